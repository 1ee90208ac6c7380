//! Resolves a path in the type namespace.

use proc_macro2::Span;

use super::failure::{BEYOND, Failure};
use super::foreign::{self, ForeignPath};
use super::globs::Reaches;
use super::package::{ROOT, Source};
use super::tree::{Binding, DefId, ModuleId, Scope, Tree};
use super::{MAX_DEPTH, located};

pub type ImportId = usize;

/// What a name stands for, if anything. The error is a file that cannot be read, or a limit.
pub type Resolution = Result<Option<Target>, Failure>;

#[derive(Clone)]
pub enum Target {
    Module(ModuleId),
    Def(DefId),
    /// Something in a crate whose source is not read.
    Foreign(ForeignPath),
    /// A name that is declared nowhere in sight, so that one of these globs must bring it.
    Globbed(Vec<ForeignPath>),
}

/// How a path's first segment is looked up.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Type,
    Import,
    /// After a leading `::`.
    Global,
    ExternCrate,
}

#[derive(Clone)]
pub struct Import {
    pub module: ModuleId,
    pub path: Vec<String>,
    start: Start,
    file: &'static str,
    span: Span,
    progress: Progress,
}

#[derive(Clone)]
enum Progress {
    Waiting,
    Running,
    /// Found while an import that it may depend on was still running.
    Provisional(Option<Target>),
    Done(Option<Target>),
}

#[derive(Default)]
pub struct Resolver {
    imports: Vec<Import>,
    provisional: Vec<ImportId>,
    depth: usize,
    /// Counts the answers that may yet change. What is found while it moves must not be kept.
    pub doubts: usize,
    pub reaches: Reaches,
}

impl Import {
    pub fn new(module: ModuleId, file: &'static str, span: Span, is_global: bool) -> Self {
        let start = if is_global { Start::Global } else { Start::Import };
        Self { module, path: Vec::new(), start, file, span, progress: Progress::Waiting }
    }

    pub fn of_crate(module: ModuleId, file: &'static str, span: Span, name: String) -> Self {
        Self { path: vec![name], start: Start::ExternCrate, ..Self::new(module, file, span, false) }
    }
}

impl Resolver {
    pub fn add(&mut self, import: Import) -> ImportId {
        self.imports.push(import);
        self.imports.len() - 1
    }
}

impl Tree<'_> {
    pub fn resolve_path(&mut self, module: ModuleId, path: &syn::Path) -> Resolution {
        let names: Vec<_> =
            path.segments.iter().map(|segment| super::tree::name_of(&segment.ident)).collect();
        self.resolve(module, if path.leading_colon.is_some() { Start::Global } else { Start::Type }, &names)
    }

    fn resolve(&mut self, module: ModuleId, start: Start, path: &[String]) -> Resolution {
        let Some((first, rest)) = path.split_first() else {
            return Ok(Some(Target::Module(self.crate_of(module).root)));
        };
        let mut target = self.first_segment(module, start, first)?;
        for name in rest {
            target = match target {
                Some(Target::Module(module)) if name == "super" => {
                    self.modules[module].parent.map(Target::Module)
                }
                Some(Target::Module(module)) => match self.member(module, name)? {
                    None => self.foreign_member(module, name)?,
                    found => found,
                },
                Some(Target::Foreign(path)) => Some(Target::Foreign(foreign::join(&path, name))),
                Some(Target::Globbed(paths)) => {
                    Some(Target::Globbed(paths.iter().map(|path| foreign::join(path, name)).collect()))
                }
                Some(Target::Def(_)) | None => None,
            };
        }
        Ok(target)
    }

    fn first_segment(&mut self, module: ModuleId, start: Start, name: &str) -> Resolution {
        let (root, is_2015) = (self.crate_of(module).root, self.crate_of(module).is_2015);
        let module = match (name, start) {
            (_, Start::ExternCrate) => return self.dependency(module, name),
            ("crate", _) => return Ok(Some(Target::Module(root))),
            ("self", _) => return Ok(Some(Target::Module(module))),
            ("super", _) => return Ok(self.modules[module].parent.map(Target::Module)),
            (_, Start::Import | Start::Global) if is_2015 => root,
            (_, Start::Global) => return self.extern_crate(module, name),
            _ => module,
        };
        let mut target = self.declared(module, name, Some(module))?;
        // rustc rejects an import that a glob and a crate could both start, so the cheaper goes first.
        if target.is_none() && start == Start::Import && !is_2015 {
            target = self.extern_crate(module, name)?;
        }
        if target.is_none() {
            target = self.globbed(module, name)?;
        }
        if target.is_none() {
            target = foreign::prelude(name).map(Target::Foreign);
        }
        if target.is_none() {
            target = self.extern_crate(module, name)?;
        }
        if target.is_none() {
            target = self.foreign_member(module, name)?;
        }
        Ok(target)
    }

    fn member(&mut self, module: ModuleId, name: &str) -> Resolution {
        self.enter(module)?;
        match self.declared(module, name, Some(module))? {
            None => self.globbed(module, name),
            found => Ok(found),
        }
    }

    /// What the module declares or imports by name, as far as all of `viewers` can see it.
    pub fn declared(&mut self, module: ModuleId, name: &str, viewers: Scope) -> Resolution {
        for (scope, binding) in self.modules[module].names.get(name).cloned().unwrap_or_default() {
            let target = match binding {
                _ if !self.covers(scope, viewers) => None,
                Binding::Module(module) => self.enter(module)?.then_some(Target::Module(module)),
                Binding::Def(def) => Some(Target::Def(def)),
                Binding::Import(import) => self.imported(import)?,
            };
            if target.is_some() {
                return Ok(target);
            }
        }
        Ok(None)
    }

    pub fn covers(&self, outer: Scope, inner: Scope) -> bool {
        outer.is_none_or(|outer| {
            inner.is_some_and(|inner| self.ancestors(inner).any(|module| module == outer))
        })
    }

    /// An import that leads back to itself names nothing, which lets `use uuid::uuid` find the crate.
    pub fn imported(&mut self, id: ImportId) -> Resolution {
        let resolver = &mut self.resolver;
        let import = &mut resolver.imports[id];
        match &import.progress {
            Progress::Done(target) => return Ok(target.clone()),
            Progress::Provisional(target) => {
                resolver.doubts += 1;
                return Ok(target.clone());
            }
            Progress::Running => {
                resolver.doubts += 1;
                return Ok(None);
            }
            Progress::Waiting if resolver.depth >= MAX_DEPTH => {
                let message =
                    format!("over {MAX_DEPTH} imports lead here, {BEYOND}; import the item more directly");
                return Err(Failure::Unresolved(located(import.file, import.span, message)));
            }
            Progress::Waiting => import.progress = Progress::Running,
        }
        let (module, start, path, doubts) =
            (import.module, import.start, import.path.clone(), resolver.doubts);
        resolver.depth += 1;
        let target = self.resolve(module, start, &path);

        let resolver = &mut self.resolver;
        resolver.depth -= 1;
        resolver.imports[id].progress = match target.clone() {
            Err(_) => Progress::Waiting,
            Ok(target) if resolver.depth == 0 || resolver.doubts == doubts => Progress::Done(target),
            Ok(target) => {
                resolver.provisional.push(id);
                Progress::Provisional(target)
            }
        };
        if resolver.depth == 0 {
            resolver.provisional.drain(..).for_each(|id| resolver.imports[id].progress = Progress::Waiting);
            resolver.doubts = doubts;
        }
        target
    }

    fn extern_crate(&mut self, module: ModuleId, name: &str) -> Resolution {
        let original = self.crate_of(module).extern_names.get(name).cloned();
        self.dependency(module, original.as_deref().unwrap_or(name))
    }

    fn dependency(&mut self, module: ModuleId, name: &str) -> Resolution {
        let (krate, packages) = (self.crate_of(module), self.packages);
        let package = &packages.list[krate.package];
        let dependency = package.dependencies.iter().find(|dependency| dependency.crate_name == name);
        let library = match (name, dependency.map(|dependency| &dependency.source)) {
            ("self", _) => return Ok(Some(Target::Module(krate.root))),
            ("std" | "core" | "alloc", _) => return Ok(Some(Target::Foreign(vec!["std".to_owned()]))),
            (_, Some(Source::Foreign(package))) => return Ok(Some(Target::Foreign(vec![package.clone()]))),
            (_, Some(Source::Unreadable(error))) => return Err(Failure::Broken(error.clone())),
            (_, Some(Source::Path(package))) => *package,
            // A binary names its package's library as it would a dependency.
            _ if krate.package == ROOT
                && package.lib.as_ref().is_some_and(|lib| lib.crate_name() == name) =>
            {
                ROOT
            }
            _ => return Ok(None),
        };
        Ok(self.library(library).map(Target::Module))
    }
}
