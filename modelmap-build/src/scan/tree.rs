//! Crates, their modules and what each declares. A module's file is parsed when it is first needed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use modelmap_core::hash::HashMap;
use syn::ext::IdentExt;
use syn::{DeriveInput, Generics, Ident};

use super::doubts::Doubts;
use super::failure::Failure;
use super::files::Place;
use super::macros::{Call, Made, Words};
use super::names::{self, ImportId, Resolver};
use super::package::{PackageId, Packages};
use super::targets::Target;
use super::{Cfg, syntax};

pub type ModuleId = usize;
pub type DefId = usize;

/// The module within which a name is visible, or `None` for everywhere.
pub type Scope = Option<ModuleId>;

pub struct Tree<'a> {
    pub packages: &'a Packages,
    pub crates: Vec<Crate>,
    pub modules: Vec<Module>,
    pub defs: Vec<Def>,
    /// The modules that declare or import each name.
    pub declarers: HashMap<String, Vec<ModuleId>>,
    /// Each `use old as new`, by which a derive may have another name.
    pub renames: Vec<(String, String)>,
    pub resolver: Resolver,
    pub inputs: BTreeSet<PathBuf>,
    pub doubts: Doubts,
    /// The first model that only rustc may be able to read, as in [`Audit::unread`](modelmap_core::audit::Audit), and why.
    pub unread: Option<(String, String)>,
    /// The definitions of the `macro_rules!` with each name.
    pub macro_rules: HashMap<String, Vec<Words>>,
    /// Each `compile_error!`, and each name that a module has twice: the signs of features that exclude each other.
    pub clashes: Vec<String>,
    cfg: &'a Cfg,
    libraries: HashMap<PackageId, ModuleId>,
}

pub struct Crate {
    pub package: PackageId,
    pub root: ModuleId,
    pub is_2015: bool,
    /// The root's `extern crate old as new`, by the new name.
    pub extern_names: HashMap<String, String>,
    /// How often each file has been read into the crate.
    pub mounts: HashMap<Rc<Path>, usize>,
    pub cfg: Cfg,
}

pub struct Module {
    pub krate: usize,
    pub parent: Option<ModuleId>,
    pub depth: usize,
    /// As `module_path!()` gives it.
    pub path: String,
    pub names: HashMap<String, Vec<(Scope, Binding)>>,
    pub globs: Vec<(Scope, ImportId)>,
    /// What each type of one word in it has turned out to be.
    pub written: HashMap<String, Option<names::Target>>,
    pub state: State,
    /// The macros that may declare more in it, until they are summed up in `made`.
    pub calls: Vec<Rc<Call>>,
    pub made: Made,
    /// Why rustc may drop or change it.
    pub gate: Option<String>,
}

pub enum State {
    /// With the file's text, once that has been read.
    Unparsed(Place, Option<String>),
    Loaded,
    /// Its own `#![cfg]` is off.
    Absent,
    Broken(Failure),
}

#[derive(Clone, Copy)]
pub enum Binding {
    Module(ModuleId),
    Def(DefId),
    Import(ImportId),
}

/// A struct, an enum or an alias.
pub struct Def {
    pub name: String,
    pub module: ModuleId,
    pub file: &'static str,
    /// The file, however it was reached.
    pub real_file: Rc<Path>,
    /// Where the name starts in its line.
    pub column: usize,
    pub generics: Rc<Generics>,
    pub body: Body,
    /// Why rustc may drop or change it.
    pub gate: Option<String>,
}

pub enum Body {
    Alias(Rc<syn::Type>),
    /// The item is taken out when the front end reads it.
    Data(Option<Box<DeriveInput>>),
}

impl<'a> Tree<'a> {
    pub fn new(packages: &'a Packages, cfg: &'a Cfg) -> Self {
        Self {
            packages,
            crates: Vec::new(),
            modules: Vec::new(),
            defs: Vec::new(),
            declarers: HashMap::default(),
            renames: Vec::new(),
            resolver: Resolver::default(),
            inputs: BTreeSet::new(),
            doubts: Doubts::default(),
            unread: None,
            macro_rules: HashMap::default(),
            clashes: Vec::new(),
            cfg,
            libraries: HashMap::default(),
        }
    }

    /// The root module of a package's library.
    pub fn library(&mut self, package: PackageId) -> Option<ModuleId> {
        if !self.libraries.contains_key(&package) {
            let root = self.add_crate(package, self.packages.list[package].lib.as_ref()?);
            self.libraries.insert(package, root);
        }
        self.libraries.get(&package).copied()
    }

    pub fn add_crate(&mut self, package: PackageId, target: &Target) -> ModuleId {
        self.crates.push(Crate {
            package,
            root: self.modules.len(),
            is_2015: target.is_2015,
            extern_names: HashMap::default(),
            mounts: HashMap::default(),
            cfg: self.cfg.within(&self.packages.list[package]),
        });
        let state = State::Unparsed(Place::root(&target.file, &self.packages.base), None);
        self.add_module(self.crates.len() - 1, None, target.crate_name(), state)
    }

    /// Adds a crate whose root is not read from a file.
    pub fn add_source(&mut self, name: &str, source: &str) {
        let root = self.add_crate(super::package::ROOT, &Target::new(name, Path::new("src/lib.rs").into()));
        if let State::Unparsed(_, text) = &mut self.modules[root].state {
            *text = Some(source.to_owned());
        }
    }

    pub fn crate_of(&self, module: ModuleId) -> &Crate {
        &self.crates[self.modules[module].krate]
    }

    /// The module's text, if it is not parsed yet and can be read.
    pub fn unparsed_text(&mut self, module: ModuleId) -> Option<&str> {
        if let State::Unparsed(place, text @ None) = &mut self.modules[module].state {
            *text = place.read(&mut self.inputs).ok();
        }
        match &self.modules[module].state {
            State::Unparsed(_, text) => text.as_deref(),
            _ => None,
        }
    }

    /// Parses the module if need be, and tells whether it exists.
    pub fn enter(&mut self, module: ModuleId) -> Result<bool, Failure> {
        if matches!(self.modules[module].state, State::Unparsed(..))
            && let State::Unparsed(place, text) =
                std::mem::replace(&mut self.modules[module].state, State::Loaded)
        {
            self.modules[module].state = match self.load(module, &place, text) {
                Ok(true) => State::Loaded,
                Ok(false) => State::Absent,
                Err(error) => State::Broken(error),
            };
        }
        match &self.modules[module].state {
            State::Broken(error) => Err(error.clone()),
            state => Ok(matches!(state, State::Loaded)),
        }
    }

    pub(super) fn load(
        &mut self,
        module: ModuleId,
        place: &Place,
        text: Option<String>,
    ) -> Result<bool, Failure> {
        let text = text.map_or_else(|| place.read(&mut self.inputs), Ok)?;
        let krate = &mut self.crates[self.modules[module].krate];
        place.count_mount(&mut krate.mounts)?;
        let Some(items) = syntax::parse(place.shown, &text, &krate.cfg)? else {
            return Ok(false);
        };
        let (package, first_new) = (krate.package, self.modules.len());
        self.declare_all(module, place, items)?;
        let calls = self.calls_in_text(package, &text, false);
        for within in std::iter::once(module).chain(first_new..self.modules.len()) {
            self.modules[within].calls.extend(calls.iter().cloned());
        }
        Ok(true)
    }

    pub(super) fn add_module(
        &mut self,
        krate: usize,
        parent: Option<ModuleId>,
        path: String,
        state: State,
    ) -> ModuleId {
        let depth = parent.map_or(0, |parent| self.modules[parent].depth + 1);
        self.modules.push(Module {
            krate,
            parent,
            depth,
            path,
            names: HashMap::default(),
            globs: Vec::new(),
            written: HashMap::default(),
            state,
            calls: Vec::new(),
            made: Made::default(),
            gate: None,
        });
        self.modules.len() - 1
    }

    /// The module, then its parent, and so on to the root.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |module| self.modules[*module].parent)
    }
}

pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}
