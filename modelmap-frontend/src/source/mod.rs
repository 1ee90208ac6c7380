//! What stands around an item in its source files.
//!
//! A derive is given one item, but SeaORM keeps a model's relations in the enum beside it, Diesel its
//! columns in a `table!`, and a length may be a `const`. The scan asks here too, so that both agree.
//! No file is read for an item that needs none of this.

mod constant;
mod outline;
mod table;

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use syn::DeriveInput;
use syn::ext::IdentExt;

use crate::manifest::{self, Toml};
pub use constant::Constant;
use outline::{Entry, Outline, Scope};
pub use table::Table;

/// How many imports and globs one lookup may follow, since they can form cycles.
const MAX_STEPS: usize = 2000;

/// The surroundings of one item.
pub struct Source {
    file: Option<PathBuf>,
    ident: syn::Ident,
    own: OnceCell<Option<(Place, Option<Data>)>>,
    read: RefCell<Vec<PathBuf>>,
}

/// A module or a block.
#[derive(Clone)]
pub struct Place {
    outline: Arc<Outline>,
    scope: usize,
}

/// A struct or an enum as it is written: before any `cfg` or attribute macro.
#[derive(Clone)]
pub struct Data {
    pub input: DeriveInput,
    derives: Vec<String>,
}

impl Data {
    fn new(entry: &Entry) -> Option<Self> {
        let Entry::Data { text, derives, .. } = entry else { return None };
        Some(Self { input: syn::parse_str(text).ok()?, derives: derives.clone() })
    }

    /// Whether a derive list has one of these paths, with or without a `cfg_attr` around it.
    pub fn derives(&self, paths: &[&str]) -> bool {
        self.derives.iter().any(|path| paths.contains(&path.as_str()))
    }

    pub fn is_model(&self) -> bool {
        self.derives.iter().any(|path| path.ends_with("DjangoModel"))
    }
}

impl Place {
    fn scope(&self) -> &Scope {
        &self.outline.scopes[self.scope]
    }

    fn at(&self, scope: usize) -> Self {
        Self { outline: self.outline.clone(), scope }
    }

    fn is(&self, other: &Self) -> bool {
        self.scope == other.scope && self.outline.path == other.outline.path
    }
}

pub fn names_of(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect()
}

pub fn only_expression(block: &syn::Block) -> Option<&syn::Expr> {
    if let [syn::Stmt::Expr(expr, None)] = &block.stmts[..] { Some(expr) } else { None }
}

impl Source {
    pub fn new(file: Option<&Path>, ident: &syn::Ident) -> Self {
        let (own, read) = Default::default();
        Self { file: file.map(Path::to_owned), ident: ident.clone(), own, read }
    }

    /// The files that the answers so far depend on.
    pub fn files(&self) -> Vec<PathBuf> {
        self.read.borrow().clone()
    }

    /// The item itself, unless a macro makes it.
    pub fn item(&self) -> Option<&Data> {
        self.own()?.1.as_ref()
    }

    /// Whether the item's file has this word. It costs less than any other question.
    pub fn mentions(&self, word: &str) -> bool {
        self.file.iter().any(|file| std::fs::read_to_string(file).is_ok_and(|text| text.contains(word)))
    }

    /// The name of the item's module, unless that is the crate's root.
    pub fn module_name(&self) -> Option<String> {
        Some(self.parent(&self.own()?.0)?.1)
    }

    /// The struct or enum at `path`, as the item would name it.
    pub fn data(&self, path: &[String]) -> Option<Data> {
        self.lookup(path).iter().find_map(|(_, entry)| Data::new(entry))
    }

    /// The structs and enums of the item's file.
    pub fn neighbours(&self) -> impl Iterator<Item = Data> {
        let scopes = self.own().into_iter().flat_map(|(place, _)| &place.outline.scopes);
        scopes.flat_map(|scope| &scope.entries).filter_map(|(_, entry)| Data::new(entry))
    }

    /// Diesel's `table!` at `path`. Where `cfg` chooses among several, they must agree on the names.
    pub fn table(&self, path: &[String]) -> Option<Table> {
        let found = self.lookup(path).into_iter();
        let mut tables = found.filter_map(|(_, it)| if let Entry::Table(it) = it { Some(it) } else { None });
        tables.next().filter(|first| tables.all(|other| first.names_alike(&other)))
    }

    /// The one expression that the function at `path` consists of.
    pub fn result(&self, path: &[String]) -> Option<syn::Expr> {
        self.lookup(path).iter().find_map(|(_, entry)| match entry {
            Entry::Function(body) => only_expression(&syn::parse_str(body).ok()?).cloned(),
            _ => None,
        })
    }

    fn own(&self) -> Option<&(Place, Option<Data>)> {
        let locate = || {
            let root = self.open(self.file.as_ref()?)?;
            let start = self.ident.span().start();
            let found = root.outline.locate(&self.ident.unraw().to_string(), (start.line, start.column));
            Some(found.map_or((root.clone(), None), |(scope, entry)| (root.at(scope), Data::new(entry))))
        };
        self.own.get_or_init(locate).as_ref()
    }

    fn open(&self, file: &Path) -> Option<Place> {
        let outline = outline::of(file)?;
        let mut read = self.read.borrow_mut();
        if !read.contains(&outline.path) {
            read.push(outline.path.clone());
        }
        Some(Place { outline, scope: 0 })
    }

    fn lookup(&self, path: &[String]) -> Vec<(Place, Entry)> {
        self.own().map_or_else(Vec::new, |(place, _)| self.lookup_in(place, path))
    }

    /// All that `path` may name, since no `cfg` is judged here.
    fn lookup_in(&self, place: &Place, path: &[String]) -> Vec<(Place, Entry)> {
        Search { source: self, tried: Vec::new() }.find(place, path)
    }

    /// The module around a place's module, and the name that it has there.
    fn parent(&self, place: &Place) -> Option<(Place, String)> {
        match place.scope().parent {
            Some(outer) if place.scope().is_block => self.parent(&place.at(outer)),
            Some(outer) => Some((place.at(outer), place.scope().name.clone())),
            None => self.declarer(&place.outline.path),
        }
    }

    /// Looks for the `mod` line of a file in the files above it.
    fn declarer(&self, file: &Path) -> Option<(Place, String)> {
        let folders = file.ancestors().skip(1).take_while(|dir| !dir.join("Cargo.toml").is_file());
        let candidates = folders.flat_map(|dir| {
            [dir.join("mod.rs"), dir.with_extension("rs"), dir.join("lib.rs"), dir.join("main.rs")]
        });
        candidates.filter(|candidate| candidate != file).find_map(|candidate| {
            let root = self.open(&candidate)?;
            let (scope, name) = root.outline.mount_of(file)?;
            Some((root.at(scope), name))
        })
    }

    fn root(&self, place: &Place) -> Place {
        let outer = std::iter::successors(Some(place.clone()), |place| Some(self.parent(place)?.0));
        outer.take(MAX_STEPS).last().unwrap_or_else(|| place.clone()).at(0)
    }

    /// The library of the package that `place` is in, or of one of its path dependencies.
    fn library(&self, place: &Place, name: &str) -> Option<Place> {
        let mut manifests = place
            .outline
            .path
            .ancestors()
            .skip(1)
            .filter_map(|dir| Some((dir, Toml::Table(manifest::read(&dir.join("Cargo.toml")).ok()?))));
        let (dir, own) = manifests.next()?;
        let is_named = |key: &str| key.replace('-', "_") == name;
        let path_in = |dir: &Path, section: &Toml| {
            let (_, entry) =
                section.get("dependencies")?.as_table()?.iter().find(|(key, _)| is_named(key))?;
            Some(dir.join(entry.get("path")?.as_str()?))
        };
        let dir = match own.get("package")?.get("name")?.as_str()? {
            package if is_named(package) => dir.to_owned(),
            _ => path_in(dir, &own)
                .or_else(|| path_in(dir, own.get("workspace")?))
                .or_else(|| manifests.find_map(|(dir, outer)| path_in(dir, outer.get("workspace")?)))?,
        };
        let manifest = manifest::read(&dir.join("Cargo.toml")).ok()?;
        let given = manifest.get("lib").and_then(|lib| lib.get("path")?.as_str());
        self.open(&dir.join(given.unwrap_or("src/lib.rs")))
    }
}

struct Search<'a> {
    source: &'a Source,
    tried: Vec<(Place, Vec<String>)>,
}

impl Search<'_> {
    fn find(&mut self, place: &Place, path: &[String]) -> Vec<(Place, Entry)> {
        const MAX_SEGMENTS: usize = 32;
        let Some((first, rest)) = path.split_first() else { return Vec::new() };
        if self.tried.len() > MAX_STEPS
            || path.len() > MAX_SEGMENTS
            || self.tried.iter().any(|(other, names)| other.is(place) && names == path)
        {
            return Vec::new();
        }
        self.tried.push((place.clone(), path.to_vec()));
        let (source, scope) = (self.source, place.scope());
        let mut found = Vec::new();
        match first.as_str() {
            "crate" => return self.find(&source.root(place), rest),
            "self" | "Self" => return self.find(place, rest),
            "super" => return source.parent(place).map_or(found, |(outer, _)| self.find(&outer, rest)),
            _ => {}
        }
        for (_, entry) in scope.entries.iter().filter(|(name, _)| name == first) {
            found.extend(match entry {
                Entry::Use(target) => self.find(place, &[target, rest].concat()),
                Entry::Scope(inner) => self.find(&place.at(*inner), rest),
                Entry::File(file) => source.open(file).map_or(Vec::new(), |inner| self.find(&inner, rest)),
                _ if rest.is_empty() => vec![(place.clone(), entry.clone())],
                _ => Vec::new(),
            });
        }
        let is_declared =
            scope.entries.iter().any(|(name, it)| name == first && !matches!(it, Entry::Use(_)));
        if !found.is_empty() || is_declared {
            return found;
        }
        for glob in &scope.globs {
            // A glob's own path does not begin in a glob, or each would be tried before every other.
            if scope.globs.iter().all(|other| other.first() != Some(first)) {
                found.extend(self.find(place, &[glob, path].concat()));
            }
        }
        match scope.parent {
            _ if !found.is_empty() => found,
            Some(outer) if scope.is_block => self.find(&place.at(outer), path),
            _ if rest.is_empty() => found,
            _ => source.library(place, first).map_or(found, |root| self.find(&root, rest)),
        }
    }
}
