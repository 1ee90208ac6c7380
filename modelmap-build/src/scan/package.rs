//! The scanned package and its path dependencies, as their manifests describe them.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use modelmap_core::hash::HashMap;
use modelmap_core::registry::known::KNOWN;
use modelmap_core::schema::{Databases, Orm};
use modelmap_frontend::bases::HandWritten;
use modelmap_frontend::manifest::{self, Manifest, Table, Toml};

use super::Cfg;
use super::macros;
use super::targets::{Layout, Target};

pub type PackageId = usize;

/// The package whose models are written.
pub const ROOT: PackageId = 0;

#[derive(Default)]
pub struct Packages {
    pub list: Vec<Package>,
    /// Every manifest that was read.
    pub manifests: BTreeSet<PathBuf>,
    /// The folder that rustc names files from.
    pub base: PathBuf,
    /// Whether the workspace has a table for modelmap, which nothing reads.
    pub has_workspace_settings: bool,
    /// Whether the workspace may have other members.
    pub is_in_workspace: bool,
    lock_file: OnceCell<String>,
    by_dir: HashMap<PathBuf, PackageId>,
    workspaces: HashMap<PathBuf, Option<Rc<Workspace>>>,
}

#[derive(Clone, Default)]
pub struct Package {
    pub name: String,
    pub app: String,
    pub constrained: bool,
    pub databases: Databases,
    pub orm: Option<Orm>,
    pub owns_tables: bool,
    pub bases: Vec<HandWritten>,
    pub lib: Option<Target>,
    pub bins: Vec<Target>,
    pub dependencies: Vec<Dependency>,
    /// The `[features]` table.
    pub declared_features: HashMap<String, Vec<String>>,
    /// The features that are on.
    pub features: BTreeSet<String>,
    pub has_build_script: bool,
    /// Whether its build script does more than call modelmap.
    pub may_set_cfg: bool,
    /// The macros that it offers, if it is a proc-macro crate.
    proc_macros: Vec<String>,
}

impl Package {
    /// Those of the `[features]` table, and the optional dependencies.
    pub fn feature_names(&self) -> Vec<String> {
        let optional = self.dependencies.iter().filter(|dependency| dependency.is_optional);
        optional.map(|dependency| &dependency.key).chain(self.declared_features.keys()).cloned().collect()
    }
}

#[derive(Clone)]
pub struct Dependency {
    /// Its key in the manifest.
    pub key: String,
    /// Its name in source.
    pub crate_name: String,
    pub source: Source,
    /// The features that the manifest asks of it, with `default` if that is one.
    pub features: Vec<String>,
    pub is_optional: bool,
}

#[derive(Clone)]
pub enum Source {
    Path(PackageId),
    /// A package whose source is not read, by its real name.
    Foreign(String),
    /// Why the manifest cannot be read, which matters only if a model leads there.
    Unreadable(String),
}

struct Workspace {
    dir: PathBuf,
    manifest: Table,
}

impl Packages {
    pub fn load(dir: &Path, cfg: &Cfg) -> Result<Self, String> {
        let mut packages = Self::default();
        packages.add(dir, cfg)?;
        Ok(packages)
    }

    /// A package without a manifest, which may name any crate that has well-known types.
    pub fn lone(name: &str) -> Self {
        let crates = modelmap_core::order::distinct(
            KNOWN.iter().map(|known| known.package).chain(["modelmap", "sqlx"]),
        );
        let dependencies = crates.into_iter().map(|name| Dependency {
            key: name.to_owned(),
            crate_name: name.to_owned(),
            source: Source::Foreign(name.to_owned()),
            features: Vec::new(),
            is_optional: false,
        });
        let (name, app, dependencies) = (name.to_owned(), name.to_owned(), dependencies.collect());
        Self { list: vec![Package { name, app, dependencies, ..Package::default() }], ..Self::default() }
    }

    pub fn root(&self) -> &Package {
        &self.list[ROOT]
    }

    /// The macros of the package's path dependencies.
    pub fn proc_macros_of(&self, id: PackageId) -> impl Iterator<Item = &String> {
        self.list[id].dependencies.iter().flat_map(|dependency| match dependency.source {
            Source::Path(id) => &self.list[id].proc_macros[..],
            _ => &[],
        })
    }

    /// Whether a package whose source is not read depends on modelmap, and so may map its own types.
    pub fn uses_modelmap(&self, package: &str) -> bool {
        let read =
            || std::fs::read_to_string(self.base.join("Cargo.lock")).unwrap_or_default().replace('-', "_");
        let (name, mut entries) =
            (format!("name = \"{package}\""), self.lock_file.get_or_init(read).split("[[package]]"));
        entries.any(|entry| {
            entry.contains(&name) && [" \"modelmap\",", " \"modelmap "].iter().any(|it| entry.contains(it))
        })
    }

    fn add(&mut self, dir: &Path, cfg: &Cfg) -> Result<PackageId, String> {
        let dir = without_dots(dir);
        if let Some(&id) = self.by_dir.get(&dir) {
            return Ok(id);
        }
        let manifest = Manifest::load(&dir)?;
        self.manifests.insert(dir.join("Cargo.toml"));
        let (id, table) = (self.list.len(), &manifest.table);
        let workspace = self.workspace_of(&dir, table);
        if id == ROOT {
            self.base = workspace.as_ref().map_or(&dir, |workspace| &workspace.dir).clone();
            self.is_in_workspace = workspace.as_ref().is_some_and(|root| {
                root.dir != dir || lookup(&root.manifest, &["workspace", "members"]).is_some()
            });
            self.has_workspace_settings = workspace
                .as_ref()
                .is_some_and(|root| lookup(&root.manifest, &["workspace", "metadata", "modelmap"]).is_some());
        }
        let edition = match lookup(table, &["package", "edition"]) {
            Some(Toml::Table(_)) => workspace
                .as_ref()
                .and_then(|root| lookup(&root.manifest, &["workspace", "package", "edition"])),
            own => own,
        };
        let edition = edition.and_then(Toml::as_str).unwrap_or("2015");
        let layout = Layout { dir: &dir, package: &manifest.name, edition, manifest: table };
        let features = table.get("features").and_then(Toml::as_table).into_iter().flatten();
        let script = match lookup(table, &["package", "build"]) {
            Some(Toml::Bool(false)) => None,
            Some(Toml::Text(path)) => Some(dir.join(path)),
            _ => Some(dir.join("build.rs")).filter(|path| path.is_file()),
        };
        let is_proc_macro = ["proc-macro", "proc_macro"]
            .iter()
            .any(|key| lookup(table, &["lib", key]).and_then(Toml::as_bool) == Some(true));
        let macro_source =
            layout.lib().filter(|_| is_proc_macro).and_then(|lib| std::fs::read_to_string(lib.file).ok());
        self.list.push(Package {
            name: manifest.name.clone(),
            app: manifest.app.clone(),
            constrained: manifest.constrained,
            databases: manifest.databases,
            orm: manifest.orm,
            owns_tables: manifest.owns_tables,
            bases: manifest.bases.clone(),
            lib: layout.lib(),
            bins: if id == ROOT { layout.bins() } else { Vec::new() },
            declared_features: features.map(|(name, implied)| (name.clone(), texts(Some(implied)))).collect(),
            has_build_script: script.is_some(),
            may_set_cfg: script.is_some_and(|path| !only_calls_modelmap(&path)),
            proc_macros: macros::offered_by(&macro_source.unwrap_or_default()),
            ..Package::default()
        });
        self.by_dir.insert(dir.clone(), id);

        let targets = table.get("target").and_then(Toml::as_table).into_iter().flatten();
        let for_target =
            targets.filter(|(key, _)| cfg.admits_target(key)).map(|(_, it)| it.get("dependencies"));
        for list in [table.get("dependencies")].into_iter().chain(for_target) {
            for (key, entry) in list.and_then(Toml::as_table).into_iter().flatten() {
                let dependency = self.dependency(key, entry, &dir, workspace.as_deref(), cfg);
                self.list[id].dependencies.push(dependency);
            }
        }
        Ok(id)
    }

    fn dependency(
        &mut self,
        key: &str,
        entry: &Toml,
        dir: &Path,
        workspace: Option<&Workspace>,
        cfg: &Cfg,
    ) -> Dependency {
        let flag = |entry: &Toml, key: &str| entry.get(key).and_then(Toml::as_bool);
        let inherited = workspace.filter(|_| flag(entry, "workspace") == Some(true)).and_then(|workspace| {
            Some((lookup(&workspace.manifest, &["workspace", "dependencies", key])?, &*workspace.dir))
        });
        let (origin, dir) = inherited.unwrap_or((entry, dir));
        let mut features = [entry, origin].map(|entry| texts(entry.get("features"))).concat();
        let defaults = |entry| flag(entry, "default-features").or(flag(entry, "default_features"));
        if defaults(origin) != Some(false) || defaults(entry) == Some(true) {
            features.push("default".to_owned());
        }
        let renamed = origin.get("package").and_then(Toml::as_str);
        let package = renamed.unwrap_or(key);
        let source = match origin.get("path").and_then(Toml::as_str) {
            Some(path) if package != "modelmap" => {
                self.add(&dir.join(path), cfg).map_or_else(Source::Unreadable, Source::Path)
            }
            _ => Source::Foreign(package.replace('-', "_")),
        };
        let lib = match source {
            Source::Path(id) if renamed.is_none() => self.list[id].lib.as_ref(),
            _ => None,
        };
        Dependency {
            key: key.to_owned(),
            crate_name: lib.map_or_else(|| key.replace('-', "_"), Target::crate_name),
            source,
            features,
            is_optional: flag(entry, "optional") == Some(true),
        }
    }

    fn workspace_of(&mut self, dir: &Path, manifest: &Table) -> Option<Rc<Workspace>> {
        if let Some(root) = lookup(manifest, &["package", "workspace"]).and_then(Toml::as_str) {
            return self.workspace_at(&without_dots(&dir.join(root)));
        }
        dir.ancestors().find_map(|ancestor| {
            let workspace = self.workspace_at(ancestor)?;
            let covers = |key| {
                let paths = texts(lookup(&workspace.manifest, &["workspace", key]));
                paths.iter().any(|path| dir.starts_with(ancestor.join(path)))
            };
            (covers("members") || !covers("exclude")).then_some(workspace)
        })
    }

    fn workspace_at(&mut self, dir: &Path) -> Option<Rc<Workspace>> {
        let read = || {
            let path = dir.join("Cargo.toml");
            let manifest = manifest::read(&path).ok().filter(|table| table.contains_key("workspace"))?;
            self.manifests.insert(path);
            Some(Rc::new(Workspace { dir: dir.to_owned(), manifest }))
        };
        self.workspaces.entry(dir.to_owned()).or_insert_with(read).clone()
    }
}

fn only_calls_modelmap(script: &Path) -> bool {
    let is_plain = |line: &str| {
        let code =
            line.split("//").next().filter(|code| !code.trim_start().starts_with("#[cfg(")).unwrap_or("");
        let mut words = code.split(|c: char| !c.is_alphanumeric());
        words.all(|word| matches!(word, "" | "use" | "fn" | "main" | "modelmap" | "build"))
    };
    std::fs::read_to_string(script).is_ok_and(|text| text.lines().all(is_plain))
}

/// Cargo resolves `..` in a dependency's path by its text, not through links.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == std::path::Component::ParentDir {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    plain
}

pub fn lookup<'a>(table: &'a Table, keys: &[&str]) -> Option<&'a Toml> {
    let (first, rest) = keys.split_first()?;
    rest.iter().try_fold(table.get(*first)?, |value, key| value.get(key))
}

pub fn texts(list: Option<&Toml>) -> Vec<String> {
    list.and_then(Toml::as_list).into_iter().flatten().filter_map(Toml::as_str).map(str::to_owned).collect()
}
