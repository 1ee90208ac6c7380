//! Notes where a reading rests on something that the scan cannot see, so that rustc is asked first.
//!
//! A doubt costs a run of `cargo check`, so code that plainly changes no model raises none.

use modelmap_core::registry::known::KNOWN;
use modelmap_frontend::Derive;

use super::features;
use super::foreign::{self, ForeignPath};
use super::macros::Words;
use super::names::{Resolution, Target};
use super::package::ROOT;
use super::tree::{DefId, ModuleId, State, Tree};

/// Packages that pass on the well-known types under their own names, and hide no name of the prelude.
const FAMILIAR: &[&str] = &["diesel", "modelmap", "sea_orm", "serde", "serde_with", "sqlx"];

/// The types that need no import and have no mapping.
const UNMAPPED_PRELUDE: &[&str] = &["Result", "i128", "u128"];

/// The first reason for each kind of doubt.
#[derive(Clone, Debug, Default)]
pub struct Doubts {
    /// Why rustc may read a model otherwise.
    pub reading: Option<String>,
    /// Why rustc may not derive a model that the scan found. Only a trial shows that.
    pub presence: Option<String>,
    /// Why rustc may derive a model that the scan did not find.
    pub absence: Option<String>,
}

fn is_familiar(package: &str) -> bool {
    FAMILIAR.contains(&package) || KNOWN.iter().any(|known| known.package == package)
}

impl Tree<'_> {
    pub fn doubt_reading(&mut self, reason: impl FnOnce() -> String) {
        self.doubts.reading.get_or_insert_with(reason);
    }

    /// Resolves the path of a type that a model depends on.
    pub fn resolve_written(&mut self, module: ModuleId, path: &syn::Path) -> Resolution {
        // Most types are one word, and a module has the same few words again and again.
        let word = path.segments.first().filter(|_| path.segments.len() == 1 && path.leading_colon.is_none());
        let word = word.map(|word| word.ident.to_string());
        if let Some(target) = word.as_ref().and_then(|word| self.modules[module].written.get(word)) {
            return Ok(target.clone());
        }
        let target = self.resolve_path(module, path)?;
        self.modules[module].written.extend(word.map(|word| (word, target.clone())));
        if self.doubts.reading.is_none() {
            self.doubts.reading = match &target {
                Some(Target::Def(id)) => self.gate_of(*id),
                Some(Target::Foreign(path)) => self.foreign_doubt(module, std::slice::from_ref(path)),
                Some(Target::Globbed(paths)) => self.foreign_doubt(module, paths),
                Some(Target::Module(_)) => None,
                None if UNMAPPED_PRELUDE.iter().any(|name| path.is_ident(name)) => None,
                None => path.segments.last().map(|last| format!("`{}` is declared out of sight", last.ident)),
            };
        }
        Ok(target)
    }

    fn foreign_doubt(&self, module: ModuleId, paths: &[ForeignPath]) -> Option<String> {
        if paths.iter().all(|path| path[0] == "std") {
            return None;
        }
        let user = &self.packages.list[self.crate_of(module).package];
        let Some(known) = foreign::recognise(paths, user) else {
            let path = paths.iter().find(|path| self.packages.uses_modelmap(&path[0]))?;
            return Some(format!("`{}` may have a mapping of its own", path.join("::")));
        };
        if !paths.iter().any(|path| is_familiar(&path[0])) {
            return Some(format!("`{}` is taken for the type of `{}`", paths[0].join("::"), known.package));
        }
        (known.package != "std" && !features::is_on_in_modelmap(&self.packages.list, known.package))
            .then(|| format!("no manifest turns on modelmap's feature `{}`", known.package))
    }

    /// For a name that `module` does not declare in plain sight, and that is now looked for elsewhere.
    pub fn suspect_macros(&mut self, module: ModuleId, name: &str) {
        if self.doubts.reading.is_some() {
            return;
        }
        // Each call is worked out once, however many names are looked for.
        for call in std::mem::take(&mut self.modules[module].calls) {
            let names = self.names_of(&call);
            let made = &mut self.modules[module].made;
            match names {
                Some(names) => made.names.extend(names.into_iter().map(|name| (name, call.clone()))),
                None => made.anything = Some(call),
            }
        }
        let made = &self.modules[module].made;
        let call = made.names.get(name).or(made.anything.as_ref());
        self.doubts.reading = call.map(|call| format!("the macro `{}` may declare `{name}`", call.name));
    }

    /// For the tokens of a macro, a function or an impl.
    pub fn suspect_code(&mut self, words: &Words, file: &str) {
        if words.derives {
            self.doubt_reading(|| format!("{file} has a derive inside a macro or a function"));
        } else if words.implements {
            self.doubt_reading(|| format!("{file} has a hand-written `impl DjangoField`"));
        }
    }

    /// For a name that may come through a glob of a crate whose source is not read.
    pub fn suspect_globs(&mut self, globs: &[ForeignPath], name: &str) {
        if let Some(path) = globs.iter().find(|path| !is_familiar(&path[0])) {
            self.doubt_reading(|| format!("`{}::*` may bring `{name}`", path.join("::")));
        }
    }

    /// For a derive that is spelt like one of modelmap's.
    pub fn suspect_derive(&mut self, id: DefId, path: &syn::Path, derive: Derive) {
        let module = self.defs[id].module;
        // A macro cannot hide a derive in silence, so the doubts of this lookup are none.
        let reading = self.doubts.reading.clone();
        let target = self.resolve_path(module, path);
        self.doubts.reading = reading;
        let is_ours = match target {
            Ok(Some(Target::Foreign(path))) => path[0] == "modelmap",
            Ok(Some(Target::Globbed(paths))) => paths.iter().any(|path| path[0] == "modelmap"),
            // `#[macro_use] extern crate modelmap;`
            Ok(None) if path.get_ident().is_some() => {
                !self.modules[module].names.contains_key(derive.name())
                    && self.crate_of(module).extern_names.contains_key("modelmap")
            }
            _ => false,
        };
        if !is_ours {
            let reason =
                format!("the derive `{}` on `{}` may not be modelmap's", derive.name(), self.defs[id].name);
            self.defs[id].gate.get_or_insert(reason);
        }
    }

    /// For a model of the root package.
    pub fn suspect_model(&mut self, id: DefId) {
        let gate = self.gate_of(id);
        self.doubts.reading = self.doubts.reading.take().or_else(|| gate.clone());
        self.doubts.presence = self.doubts.presence.take().or(gate);
    }

    fn gate_of(&self, id: DefId) -> Option<String> {
        let modules = self.ancestors(self.defs[id].module).map(|module| &self.modules[module].gate);
        std::iter::once(&self.defs[id].gate).chain(modules).flatten().next().cloned()
    }

    /// Looks for macros that may make a model, in the root package's files whether parsed or not.
    pub fn suspect_hidden_models(&mut self) {
        let mut module = 0;
        while module < self.modules.len() && self.doubts.absence.is_none() {
            if self.crate_of(module).package == ROOT {
                let calls = match &self.modules[module].state {
                    State::Unparsed(_, Some(text)) => self.calls_in_text(ROOT, text, true),
                    _ => self.modules[module].calls.clone(),
                };
                let open = calls.into_iter().find(|call| self.names_of(call).is_none());
                let call = open.or_else(|| self.modules[module].made.anything.clone());
                self.doubts.absence = call.map(|call| format!("the macro `{}` may make a model", call.name));
            }
            module += 1;
        }
    }
}
