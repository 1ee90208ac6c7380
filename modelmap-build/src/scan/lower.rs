//! Gives a type its meaning, with the constructors that the `DjangoField` impls use. The two must
//! agree step for step, or the fingerprints differ and the audit fails.

use std::rc::Rc;
use std::sync::OnceLock;

use modelmap_core::check::{self, Problem};
use modelmap_core::hash::{self, HashMap};
use modelmap_core::schema::{
    Data, FieldType, Member, Model, ModelRef, Newtype, NewtypeDecl, PrimaryKey, Union,
};
use modelmap_frontend::{
    self as frontend, Item, KeySource, Location, Package, Parsed, ParsedModel, Reading, TypeRef, leak,
};
use syn::spanned::Spanned;

use super::derives::Aliases;
use super::failure::{BEYOND, Failure};
use super::tree::{Body, DefId, Tree};
use super::types::{Env, Ty};
use super::{MAX_DEPTH, located, located_all};

/// How many parts one written type may expand to. Aliases that each double the last grow exponentially.
const MAX_STEPS: usize = 100_000;

/// `None` while the value is being worked out.
pub type Memo<T> = HashMap<DefId, Option<Result<T, Failure>>>;

pub struct Lowering<'t, 'p> {
    pub tree: &'t mut Tree<'p>,
    pub derive_aliases: Aliases,
    /// The aliases that are being expanded.
    pub aliases: Vec<DefId>,
    /// The models that have been referred to, in order.
    pub reached: Vec<DefId>,
    pub models: Memo<&'static Model>,
    pub data: Vec<(DefId, &'static OnceLock<Data>)>,
    /// Each item's type, and the steps that it took.
    items: Memo<(FieldType, usize)>,
    parsed: HashMap<DefId, Result<Option<Rc<Parsed>>, Failure>>,
    depth: usize,
    steps: usize,
}

impl<'t, 'p> Lowering<'t, 'p> {
    pub fn new(tree: &'t mut Tree<'p>) -> Self {
        Self {
            tree,
            derive_aliases: Aliases::default(),
            aliases: Vec::new(),
            reached: Vec::new(),
            models: Memo::default(),
            data: Vec::new(),
            items: Memo::default(),
            parsed: HashMap::default(),
            depth: 0,
            steps: 0,
        }
    }

    /// Runs one level of a recursion, within the limits.
    pub fn descend<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Failure>) -> Result<T, Failure> {
        self.steps = if self.depth == 0 { 0 } else { self.steps + 1 };
        if self.depth >= MAX_DEPTH || self.steps > MAX_STEPS {
            return Err(Failure::Limit(format!(
                "this type nests more than {MAX_DEPTH} deep or has more than {MAX_STEPS} parts, {BEYOND}; \
                 wrap it in a struct that derives `DjangoField` with `#[django(json)]`"
            )));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// Works a definition's value out once, and notices if that needs the value itself.
    pub fn once<T: Clone>(
        &mut self,
        memo: fn(&mut Self) -> &mut Memo<T>,
        id: DefId,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        match memo(self).get(&id) {
            Some(Some(known)) => return known.clone(),
            Some(None) => {
                let name = &self.tree.defs[id].name;
                return Err(Failure::Invalid(format!(
                    "`{name}` is defined through itself; break the cycle of keys, bases or newtypes"
                )));
            }
            None => memo(self).insert(id, None),
        };
        let result = work(self);
        memo(self).insert(id, Some(result.clone()));
        result
    }

    /// Whether an item has one of the derives, as far as that shows without parsing more files.
    pub fn is_derived(&mut self, id: DefId) -> Result<bool, Failure> {
        Ok(self.parsed.contains_key(&id) || self.tree.derive_of(id, &self.derive_aliases, false)?.is_some())
    }

    /// The front end's reading of an item, if it has one of the derives.
    pub fn parsed(&mut self, id: DefId) -> Result<Option<Rc<Parsed>>, Failure> {
        if let Some(known) = self.parsed.get(&id) {
            return known.clone();
        }
        let derive = self.tree.derive_of(id, &self.derive_aliases, true)?;
        let package = &self.tree.packages.list[self.tree.crate_of(self.tree.defs[id].module).package];
        let def = &mut self.tree.defs[id];
        let input = if let Body::Data(input) = &mut def.body { input.take() } else { None };
        let parsed = derive.zip(input).map(|(derive, mut input)| {
            frontend::apply_attribute_macros(&mut input);
            let package = Package {
                name: &package.name,
                app: &package.app,
                constrained: package.constrained,
                databases: package.databases,
                orm: package.orm,
                owns_tables: package.owns_tables,
                bases: &package.bases,
                file: Some(&def.real_file),
            };
            frontend::parse(derive, &input, package)
                .map(Rc::new)
                .map_err(|error| Failure::Broken(located_all(def.file, error.into())))
        });
        self.tree.inputs.extend(parsed.iter().flatten().flat_map(|parsed| parsed.sources.clone()));
        self.parsed.entry(id).or_insert(parsed.transpose()).clone()
    }

    /// The model that a type is, or points to.
    pub fn model_in(&mut self, ty: &Ty) -> Result<Option<DefId>, Failure> {
        let Ty::Item(id, _) = *ty.pointee() else {
            return Ok(None);
        };
        Ok(self.parsed(id)?.filter(|parsed| matches!(parsed.item, Item::Model(_))).map(|_| id))
    }

    /// The model that a written type must be.
    pub fn named_model(&mut self, written: &syn::Type, env: &Env) -> Result<DefId, Failure> {
        let ty = self.expand(written, env)?;
        match (self.model_in(&ty)?, ty.pointee()) {
            (Some(id), _) => Ok(id),
            (None, Ty::Unknown(name)) => Err(unmapped(name)),
            (None, _) => Err(Failure::not_a_model()),
        }
    }

    pub fn type_ref(&mut self, type_ref: &TypeRef, env: &Env) -> Result<FieldType, Failure> {
        if matches!(type_ref.reading, Reading::Model) {
            let id = self.named_model(&type_ref.ty, env)?;
            return self.lower(&Ty::Item(id, Vec::new()));
        }
        let ty = self.expand(&type_ref.ty, env)?;
        let lowered = self.lower(&ty);
        let is_option = ty.is_option();
        let or_opaque = |lowered: Result<FieldType, Failure>| match lowered {
            Err(Failure::Unmapped(_)) => Ok(&FieldType::OPAQUE),
            other => other.map(leak),
        };
        Ok(match &type_ref.reading {
            Reading::Field | Reading::Model => lowered?,
            Reading::Json => FieldType::json(or_opaque(lowered)?, is_option),
            Reading::Lenient => FieldType::lenient(or_opaque(lowered)?, is_option),
            Reading::Flags(set) => {
                let set = self.expand(set, env)?;
                FieldType::flags_in(leak(lowered?), leak(self.lower(&set)?))
            }
        })
    }

    /// The same, with any failure tied to the type's line.
    pub fn type_ref_of(&mut self, id: DefId, type_ref: &TypeRef, env: &Env) -> Result<FieldType, Failure> {
        self.type_ref(type_ref, env).map_err(|failure| failure.at(self.tree.defs[id].file, &type_ref.ty))
    }

    pub fn lower(&mut self, ty: &Ty) -> Result<FieldType, Failure> {
        self.descend(|this| {
            Ok(match ty {
                Ty::Scalar(scalar) => FieldType::scalar(*scalar),
                Ty::Option(inner) => FieldType::optional(leak(this.lower(inner)?)),
                Ty::Pointer(inner) | Ty::Borrowed(inner) => this.lower(inner)?,
                Ty::Collection(collection, item) => {
                    FieldType::collection(*collection, leak(this.lower(item)?))
                }
                Ty::Array(item, length) => FieldType::array(leak(this.lower(item)?), *length),
                Ty::Map(key, value) => FieldType::map(leak(this.lower(key)?), leak(this.lower(value)?)),
                Ty::Tuple(items) => FieldType::tuple(Vec::leak(
                    items.iter().map(|item| this.lower(item)).collect::<Result<_, _>>()?,
                )),
                Ty::BitFlags(set) => FieldType::flags(leak(this.lower(set)?)),
                Ty::Item(id, arguments) if arguments.is_empty() => this.remembered_item(*id)?,
                Ty::Item(id, arguments) => this.item(*id, arguments)?,
                Ty::Unknown(name) => return Err(unmapped(name)),
            })
        })
    }

    /// An item counts with all its parts each time, since the checks and the renderers walk them each time.
    fn remembered_item(&mut self, id: DefId) -> Result<FieldType, Failure> {
        let before = self.steps;
        let work = |this: &mut Self| Ok((this.item(id, &[])?, this.steps - before));
        let (ty, steps) = self.once(|this| &mut this.items, id, work)?;
        self.steps = before + steps;
        Ok(ty)
    }

    fn item(&mut self, id: DefId, arguments: &[Rc<Ty>]) -> Result<FieldType, Failure> {
        let Some(parsed) = self.parsed(id)? else {
            return Err(Failure::Unmapped(format!(
                "`{}` has none of modelmap's derives; derive `DjangoModel` for a table, `DjangoChoices` for \
                 choices or `DjangoField` for a newtype or JSON, or for a hand-written impl write the files with `modelmap::Export`",
                self.tree.defs[id].name
            )));
        };
        let (env, file) = (self.env(id, arguments)?, self.tree.defs[id].file);
        match &parsed.item {
            Item::Model(model) => self.model_ref(id, &parsed, model, &env),
            Item::Choices(choices) => Ok(FieldType::choices(choices.decl, file, parsed.fingerprint)),
            Item::Newtype(decl) => self.newtype(id, &parsed, decl, &env),
            Item::Variants(variants) => {
                let mut members = Vec::new();
                for variant in variants {
                    let written = &variant.ty;
                    let ty = self.expand(written, &env).map_err(|failure| failure.at(file, written))?;
                    match self.model_in(&ty)? {
                        Some(_) => members.push((variant, ty)),
                        None => {
                            if let Some((_, site)) = variants.iter().find_map(|variant| variant.renamed_from)
                            {
                                check::renamed_variant(false, site)
                                    .map_err(|problem| Failure::Broken(blame(file, &parsed, &problem)))?;
                            }
                            return Ok(self.with_data(id, &parsed, FieldType::JSON));
                        }
                    }
                }
                let members = members.iter().map(|(variant, ty)| {
                    let renamed_from = variant.renamed_from.map_or("", |(old, _)| old);
                    Ok(Member { suffix: variant.suffix, renamed_from, model: Some(leak(self.lower(ty)?)) })
                });
                let union = leak(Union { members: Vec::leak(members.collect::<Result<_, _>>()?) });
                Ok(self.with_data(id, &parsed, FieldType::union(union)))
            }
            Item::Json => Ok(self.with_data(id, &parsed, FieldType::JSON)),
        }
    }

    /// Only the key and the bases are resolved, since models refer to each other in cycles.
    fn model_ref(
        &mut self,
        id: DefId,
        parsed: &Parsed,
        model: &ParsedModel,
        env: &Env,
    ) -> Result<FieldType, Failure> {
        let mut slot = |slot: usize| self.type_ref_of(id, &parsed.type_refs[slot], env);
        let model_ref = ModelRef {
            identity: model.identity,
            key: match model.key {
                KeySource::Undeclared => PrimaryKey::Undeclared,
                KeySource::Field(key) => PrimaryKey::Field(leak(slot(key)?)),
                KeySource::Composite => PrimaryKey::Composite,
                KeySource::Unknown => PrimaryKey::Unknown,
            },
            parent: model.parent.map(&mut slot).transpose()?.map(leak),
            flattened: Vec::leak(model.flattened.iter().copied().map(slot).collect::<Result<_, _>>()?),
            load: None,
        };
        self.reached.push(id);
        Ok(FieldType::model(leak(model_ref), hash::of(model.identity)))
    }

    fn newtype(
        &mut self,
        id: DefId,
        parsed: &Parsed,
        decl: &'static NewtypeDecl,
        env: &Env,
    ) -> Result<FieldType, Failure> {
        // A generic newtype has a mapping only where its argument does. Any other always has one.
        let is_generic = self.tree.defs[id].generics.type_params().next().is_some();
        let types = parsed.type_refs.iter().map(|type_ref| {
            if is_generic { self.type_ref(type_ref, env) } else { self.type_ref_of(id, type_ref, env) }
        });
        let types = Vec::leak(types.collect::<Result<_, _>>()?);
        let newtype = leak(Newtype { decl, types, file: self.tree.defs[id].file });
        check::newtype(newtype).map_err(|problem| Failure::Broken(blame(newtype.file, parsed, &problem)))?;
        Ok(FieldType::newtype(newtype, parsed.fingerprint))
    }
}

fn unmapped(name: &str) -> Failure {
    Failure::Unmapped(format!(
        "the build script knows no mapping for {name}; if a macro, a hand-written impl or a registry or git \
         dependency gives it one, write the files with `modelmap::Export`; otherwise name the type that its column \
         holds, as in `#[django(stored_as = String)]`"
    ))
}

/// A failed check's message, at the line of the token that it blames.
pub fn blame(file: &str, parsed: &Parsed, problem: &Problem) -> String {
    match parsed.sites.get(problem.site as usize) {
        Some(Location::Token(span)) => located(file, *span, problem.message()),
        Some(Location::Type(slot)) => located(file, parsed.type_refs[*slot].ty.span(), problem.message()),
        None => format!("{file}: {}", problem.message()),
    }
}
