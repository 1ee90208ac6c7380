//! Puts whole models together, checks them, and gathers those of the root package.

use modelmap_core::audit::{ANY_MODEL, Seen};
use modelmap_core::check;
use modelmap_core::hash::HashSet;
use modelmap_core::schema::{Model, ModelRef, Shape};
use modelmap_frontend::{Item, Parsed, ParsedModel, leak};
use modelmap_generate::Project;

use super::failure::Failure;
use super::lower::{Lowering, blame};
use super::package::ROOT;
use super::tree::DefId;
use super::types::{Env, Ty};

pub struct Found {
    pub project: Project,
    pub seen: Vec<Seen>,
}

impl Lowering<'_, '_> {
    /// The root package's models, or every mistake in them.
    pub fn models(mut self) -> Result<Found, Vec<String>> {
        let (mut failures, mut errors) = (Vec::new(), Vec::new());
        self.derive_aliases = self.tree.load_candidates(&mut failures);
        if !failures.is_empty() {
            let limit = failures.iter().find(|failure| matches!(failure, Failure::Unresolved(_)));
            self.tree.unread = limit.map(|limit| (ANY_MODEL.to_owned(), limit.clone().message()));
            return Err(failures.into_iter().map(Failure::message).collect());
        }
        let (mut models, mut seen, mut places) = (Vec::new(), Vec::new(), HashSet::default());
        let mut next = 0;
        // Resolving a name may parse another file, and so add definitions.
        while let Some(def) = self.tree.defs.get(next) {
            let (id, module) = (next, def.module);
            next += 1;
            match self.own_model(id) {
                Ok(Some((model, declaration))) => {
                    self.tree.suspect_model(id);
                    let module = self.tree.modules[module].path.clone();
                    let (line, fingerprint) = (model.decl.line.0, model.fingerprint(declaration));
                    seen.push(Seen {
                        module,
                        name: model.decl.rust.to_owned(),
                        line,
                        declaration,
                        fingerprint,
                    });
                    // A file that the library and a binary both declare holds each model once.
                    let def = &self.tree.defs[id];
                    if places.insert((def.real_file.clone(), line, def.column, fingerprint)) {
                        models.push(model);
                    }
                }
                Ok(None) => {}
                Err(failure) => errors.extend(failure.message().lines().map(str::to_owned)),
            }
        }
        if !errors.is_empty() {
            // A broken enum fails each model that uses it.
            let mut reported = HashSet::default();
            errors.retain(|error| reported.insert(error.clone()));
            return Err(errors);
        }
        // The audit does not cover the rest, so a trial could settle no doubt about it.
        let doubts = self.tree.doubts.clone();
        let context = self.context();
        self.tree.doubts = doubts;
        Ok(Found { project: Project { models, context, extras: Default::default() }, seen })
    }

    fn is_own(&self, id: DefId) -> bool {
        self.tree.crate_of(self.tree.defs[id].module).package == ROOT
    }

    /// The model and its declaration's fingerprint, if it is the root package's. Other items are checked.
    fn own_model(&mut self, id: DefId) -> Result<Option<(&'static Model, u64)>, Failure> {
        if !self.is_own(id) || !self.is_derived(id)? {
            return Ok(None);
        }
        let Some(parsed) = self.parsed(id)? else {
            return Ok(None);
        };
        match parsed.item {
            Item::Model(_) => self.model(id).map(|model| Some((model, parsed.fingerprint))),
            // What only rustc can resolve is no mistake in a newtype that no model uses.
            Item::Newtype(_) => match self.lower(&Ty::Item(id, Vec::new())) {
                Err(broken @ Failure::Broken(_)) => Err(broken),
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// The dependencies' models that the root package's lead to. Their own builds report their mistakes.
    fn context(&mut self) -> Vec<&'static Model> {
        let (mut context, mut next) = (Vec::new(), 0);
        self.read_data();
        while let Some(&id) = self.reached.get(next) {
            next += 1;
            if !self.is_own(id) {
                context.extend(self.model(id));
                self.read_data();
            }
        }
        context
    }

    fn model(&mut self, id: DefId) -> Result<&'static Model, Failure> {
        self.once(
            |this| &mut this.models,
            id,
            |this| match (
                this.parsed(id)?.as_deref(),
                this.lower(&Ty::Item(id, Vec::new())).map(|ty| ty.shape),
            ) {
                (Some(parsed @ Parsed { item: Item::Model(model), .. }), Ok(Shape::Model(model_ref))) => {
                    this.assemble(id, parsed, model, model_ref)
                }
                (Some(Parsed { item: Item::Model(model), .. }), Err(failure)) => {
                    Err(this.noted(id, model, failure))
                }
                (_, Err(failure)) => Err(failure),
                _ => Err(Failure::not_a_model()),
            },
        )
    }

    fn assemble(
        &mut self,
        id: DefId,
        parsed: &Parsed,
        model: &ParsedModel,
        this: &'static ModelRef,
    ) -> Result<&'static Model, Failure> {
        let (env, file) = (self.env(id, &[])?, self.tree.defs[id].file);
        let (mut types, mut errors) = (Vec::with_capacity(parsed.type_refs.len()), Vec::new());
        for type_ref in &parsed.type_refs {
            match self.type_ref_of(id, type_ref, &env) {
                Ok(ty) => types.push(ty),
                Err(failure) => errors.push(self.noted(id, model, failure).message()),
            }
        }
        fail_on(errors)?;

        let mut bases = Vec::new();
        for &slot in model.parent.iter().chain(&model.flattened) {
            let written = &parsed.type_refs[slot].ty;
            let is_base = Some(slot) == model.parent || self.is_abstract(written, &env)?;
            bases.push(is_base.then(|| self.model_named(written, &env, file)).transpose()?);
        }
        let throughs = model.throughs.iter().map(|written| self.model_named(written, &env, file));
        let throughs = Vec::leak(throughs.collect::<Result<_, _>>()?);
        let whole =
            leak(Model { decl: model.decl, this, types: types.leak(), bases: bases.leak(), throughs, file });

        let problems =
            model.checks.iter().filter_map(|(check, _)| check::run(whole, *check, &model.plain_fields).err());
        // If rustc's own run of the checks passes, the scan has misread a type.
        fail_on(problems.map(|problem| blame(file, parsed, &problem)).collect())
            .map_err(|failure| self.noted(id, model, Failure::Unresolved(failure.message())))?;
        Ok(whole)
    }

    /// rustc reports every other failure itself, in better words.
    fn noted(&mut self, id: DefId, model: &ParsedModel, failure: Failure) -> Failure {
        if let (Failure::Unresolved(reason), true) = (&failure, self.is_own(id)) {
            let name = format!("{} {}", model.decl.rust, model.decl.line.0);
            self.tree.unread.get_or_insert((name, reason.lines().next().unwrap_or_default().to_owned()));
        }
        failure
    }

    fn is_abstract(&mut self, written: &syn::Type, env: &Env) -> Result<bool, Failure> {
        let ty = self.expand(written, env)?;
        Ok(self.model_in(&ty)?.is_some()
            && matches!(self.lower(&ty)?.shape, Shape::Model(model) if model.is_abstract()))
    }

    fn model_named(&mut self, written: &syn::Type, env: &Env, file: &str) -> Result<&'static Model, Failure> {
        let model = self.named_model(written, env).and_then(|id| self.descend(|this| this.model(id)));
        model.map_err(|failure| failure.at(file, written))
    }
}

fn fail_on(errors: Vec<String>) -> Result<(), Failure> {
    if errors.is_empty() { Ok(()) } else { Err(Failure::Broken(errors.join("\n"))) }
}
