//! Crates, their modules and what each declares. A module's file is parsed when it is first needed.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use syn::ext::IdentExt;
use syn::{DeriveInput, Generics, Ident, Visibility};

use super::doubts::Doubts;
use super::files::Place;
use super::macros::{Call, Made, Words};
use super::names::{Import, ImportId, Resolver};
use super::package::{PackageId, Packages};
use super::syntax::{self, Item, Kind};
use super::targets::Target;
use super::{Cfg, MAX_DEPTH, located, located_all};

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
    /// The first model with a type that only rustc may know, as in [`Audit::unread`](modelmap_core::audit::Audit), and why.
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
    Broken(String),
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
            declarers: HashMap::new(),
            renames: Vec::new(),
            resolver: Resolver::default(),
            inputs: BTreeSet::new(),
            doubts: Doubts::default(),
            unread: None,
            macro_rules: HashMap::new(),
            clashes: Vec::new(),
            cfg,
            libraries: HashMap::new(),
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
            extern_names: HashMap::new(),
            mounts: HashMap::new(),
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
    pub fn enter(&mut self, module: ModuleId) -> Result<bool, String> {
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

    fn load(&mut self, module: ModuleId, place: &Place, text: Option<String>) -> Result<bool, String> {
        let text = text.map_or_else(|| place.read(&mut self.inputs), Ok)?;
        let krate = &mut self.crates[self.modules[module].krate];
        place.count_mount(&mut krate.mounts)?;
        let Some(items) =
            syntax::parse(&text, &krate.cfg).map_err(|error| located_all(place.shown, error))?
        else {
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

    fn declare_all(&mut self, module: ModuleId, place: &Place, items: Vec<Item>) -> Result<(), String> {
        for Item { visibility, kind, gate } in items {
            let scope = self.scope(module, &visibility);
            let (next_def, next_module) = (self.defs.len(), self.modules.len());
            match kind {
                Kind::Data(data) => {
                    let (name, generics) = (data.ident.clone(), data.generics.clone());
                    self.define(module, scope, place, &name, generics, Body::Data(Some(data)));
                }
                Kind::Alias(alias) => {
                    self.define(
                        module,
                        scope,
                        place,
                        &alias.ident,
                        alias.generics,
                        Body::Alias(alias.ty.into()),
                    );
                }
                Kind::Use(item) => {
                    let import =
                        Import::new(module, place.shown, item.use_token.span, item.leading_colon.is_some());
                    self.import(scope, import, &item.tree);
                }
                Kind::ExternCrate(item) => {
                    let old = name_of(&item.ident);
                    let new = item.rename.map_or_else(|| old.clone(), |(_, new)| name_of(&new));
                    if self.modules[module].parent.is_none() {
                        self.crates[self.modules[module].krate].extern_names.insert(new.clone(), old.clone());
                    }
                    let import = Import::of_crate(module, place.shown, item.ident.span(), old);
                    let import = self.resolver.add(import);
                    self.bind(module, new, scope, Binding::Import(import));
                }
                Kind::Module { name, path, body } => {
                    self.declare_module(module, scope, place, &name, path.as_deref(), body)?;
                }
                Kind::Include(file) => {
                    self.load(module, &place.included(&file, &self.packages.base)?, None)?;
                }
                Kind::Call(call) => {
                    self.suspect_code(&call.words, place.shown);
                    self.modules[module].calls.push(Rc::new(call));
                }
                Kind::Refusal(line) => self.clashes.push(format!("{}:{line}", place.shown)),
                Kind::Rules(Call { name, words }) => {
                    self.suspect_code(&words, place.shown);
                    self.macro_rules.entry(name).or_default().push(words);
                }
                Kind::Code(words) => self.suspect_code(&words, place.shown),
            }
            if gate.is_some() {
                self.defs[next_def..].iter_mut().for_each(|def| def.gate.clone_from(&gate));
                self.modules[next_module..].iter_mut().for_each(|module| module.gate.clone_from(&gate));
                self.doubts.absence = self.doubts.absence.take().or(gate);
            }
        }
        Ok(())
    }

    fn declare_module(
        &mut self,
        parent: ModuleId,
        scope: Scope,
        place: &Place,
        ident: &Ident,
        path: Option<&str>,
        body: Option<Vec<Item>>,
    ) -> Result<(), String> {
        if self.modules[parent].depth >= MAX_DEPTH {
            let message = format_args!("modules nest more than {MAX_DEPTH} deep here; flatten them");
            return Err(located(place.shown, ident.span(), message));
        }
        let state = match body {
            Some(_) => State::Loaded,
            None => match place.module_file(ident, path, &self.packages.base) {
                Ok(place) => State::Unparsed(place, None),
                Err(error) => State::Broken(error),
            },
        };
        let full_path = format!("{}::{ident}", self.modules[parent].path);
        let module = self.add_module(self.modules[parent].krate, Some(parent), full_path, state);
        self.bind(parent, name_of(ident), scope, Binding::Module(module));
        body.map_or(Ok(()), |items| self.declare_all(module, &place.inline(ident, path), items))
    }

    fn add_module(&mut self, krate: usize, parent: Option<ModuleId>, path: String, state: State) -> ModuleId {
        let depth = parent.map_or(0, |parent| self.modules[parent].depth + 1);
        self.modules.push(Module {
            krate,
            parent,
            depth,
            path,
            names: HashMap::new(),
            globs: Vec::new(),
            state,
            calls: Vec::new(),
            made: Made::default(),
            gate: None,
        });
        self.modules.len() - 1
    }

    fn define(
        &mut self,
        module: ModuleId,
        scope: Scope,
        place: &Place,
        name: &Ident,
        generics: Generics,
        body: Body,
    ) {
        self.bind(module, name_of(name), scope, Binding::Def(self.defs.len()));
        self.defs.push(Def {
            name: name_of(name),
            module,
            file: place.shown,
            real_file: place.real.clone(),
            column: name.span().start().column,
            generics: generics.into(),
            body,
            gate: None,
        });
    }

    fn import(&mut self, scope: Scope, mut import: Import, tree: &syn::UseTree) {
        let module = import.module;
        let (last, rename) = match tree {
            syn::UseTree::Path(path) => {
                import.path.push(name_of(&path.ident));
                return self.import(scope, import, &path.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(scope, import.clone(), tree));
            }
            syn::UseTree::Glob(_) => {
                return self.modules[module].globs.push((scope, self.resolver.add(import)));
            }
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(rename) => (&rename.ident, Some(name_of(&rename.rename))),
        };
        if last != "self" || import.path.is_empty() {
            import.path.push(name_of(last));
        }
        let old = import.path.last().cloned().unwrap_or_default();
        if rename.as_deref() != Some("_") {
            self.renames.extend(rename.clone().map(|new| (old.clone(), new)));
            let import = self.resolver.add(import);
            self.bind(module, rename.unwrap_or(old), scope, Binding::Import(import));
        }
    }

    fn bind(&mut self, module: ModuleId, name: String, scope: Scope, binding: Binding) {
        self.declarers.entry(name.clone()).or_default().push(module);
        let Module { names, path, .. } = &mut self.modules[module];
        self.clashes.extend(names.contains_key(&name).then(|| format!("{path}::{name}")));
        let bindings = names.entry(name).or_default();
        // An import beside an item of the same name must be of a function or a macro, so it goes last.
        let index = if matches!(binding, Binding::Import(_)) { bindings.len() } else { 0 };
        bindings.insert(index, (scope, binding));
    }

    /// `pub(in path)` can only name an ancestor, so the length of the path tells which.
    fn scope(&self, module: ModuleId, visibility: &Visibility) -> Scope {
        let own = self.modules[module].depth;
        let depth = match visibility {
            Visibility::Public(_) => return None,
            Visibility::Inherited => own,
            Visibility::Restricted(within) => {
                let mut segments = within.path.segments.iter().map(|segment| &segment.ident).peekable();
                let is_relative = segments.peek().is_some_and(|first| *first == "self" || *first == "super");
                segments.fold(if is_relative { own } else { 0 }, |depth, name| match &*name.to_string() {
                    "crate" | "self" => depth,
                    "super" => depth.saturating_sub(1),
                    _ => depth + 1,
                })
            }
        };
        self.ancestors(module).find(|ancestor| self.modules[*ancestor].depth <= depth)
    }

    /// The module, then its parent, and so on to the root.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |module| self.modules[*module].parent)
    }
}

pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}
