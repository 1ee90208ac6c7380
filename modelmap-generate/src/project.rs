//! All models at once: the rules across them, and the files of each app.

use modelmap_core::column::{Columns, Target};
use modelmap_core::hash::{self, HashSet};
use modelmap_core::schema::{Extras, Model, Shape};

use crate::index::Index;
use crate::{File, admin, beside, declared, models, pydantic, rules, support};

pub struct Project {
    /// The models to write.
    pub models: Vec<&'static Model>,
    /// Models that other crates write, which these refer to.
    pub context: Vec<&'static Model>,
    pub extras: Extras,
}

impl Project {
    /// The given compiled models, and all that they reach.
    pub fn reaching(roots: &[&'static Model]) -> Self {
        let (mut pending, mut seen, mut models) = (roots.to_vec(), HashSet::default(), Vec::new());
        while let Some(model) = pending.pop() {
            // The models that one macro makes may all have one line.
            let fingerprint = model.fingerprint(hash::of(model.decl));
            if !seen.insert((model.identity().label, model.file, model.decl.line.0, fingerprint)) {
                continue;
            }
            let targets = Columns::local(model).iter().filter_map(|column| match column.target()? {
                Target::Struct(target) => Some(target),
                Target::Python(..) => None,
            });
            let members = model
                .types
                .iter()
                .filter_map(|ty| ty.union_within())
                .flat_map(|union| union.members)
                .filter_map(|member| member.model);
            let named = model
                .types
                .iter()
                .chain(members)
                .filter_map(|ty| if let Shape::Model(named) = ty.shape { Some(named) } else { None });
            pending.extend(targets.chain(named).filter_map(|target| target.load).map(|load| load()));
            pending.extend(model.bases.iter().flatten().chain(model.throughs));
            models.push(model);
        }
        // An abstract base is copied into each app that uses it, so its own crate's app is not needed.
        let packages: HashSet<_> = models
            .iter()
            .filter(|model| !model.this.is_abstract())
            .chain(roots)
            .map(|model| model.decl.package)
            .collect();
        models.retain(|model| packages.contains(model.decl.package));
        Self { models, context: Vec::new(), extras: Extras::default() }
    }

    /// The files of every app, or every mistake, each with its file and line.
    pub fn render(&self) -> Result<Vec<File>, Vec<String>> {
        let index = Index::new(&self.models, &self.context);
        let mut errors = rules::check(&index);
        let mut files = Vec::new();
        if errors.is_empty() {
            for models in index.own_by_app() {
                match self.app_files(models, &index) {
                    Ok(more) => files.extend(more),
                    Err(more) => errors.extend(more),
                }
            }
        }
        if errors.is_empty() && self.extras.admin {
            match admin::files(&index) {
                Ok(more) => files.extend(more),
                Err(more) => errors.extend(more),
            }
        }
        // Each entity of SeaORM is named `Model`, so without the key they clash.
        if !errors.is_empty() {
            errors.extend(beside::ignored_orm(&self.models));
        }
        let mut seen = HashSet::default();
        errors.retain(|error| seen.insert(error.clone()));
        if errors.is_empty() { Ok(files) } else { Err(errors) }
    }

    /// What the build should say, although the files can be written.
    pub fn warnings(&self) -> Vec<String> {
        beside::warnings(&self.models, self.extras.admin)
    }

    /// `models.py` and the extras of one app. `models` are its own, in the order of their names.
    fn app_files(&self, models: &[&'static Model], index: &Index) -> Result<Vec<File>, Vec<String>> {
        let mut files = models::files(models)?;
        files.extend(
            [support::BASE, support::GUARD].into_iter().flat_map(|part| support::files(part, models[0])),
        );
        files.push(declared::file(models, &index.models));
        files.extend(beside::files(models, self.extras.admin));
        if self.extras.pydantic {
            files.extend(pydantic::files(models, &index.models));
        }
        Ok(files)
    }
}
