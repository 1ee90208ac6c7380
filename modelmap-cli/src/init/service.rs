//! What a package shows of itself: the crates that it uses, and who makes its tables.

use std::fs;
use std::path::{Path, PathBuf};

use modelmap_build::scan::{self, Cfg, Options};
use modelmap_frontend::manifest::Manifest;
use toml_edit::Value;

use crate::package::HOST;
use crate::workspace::{Member, Workspace, shown};

/// Each of modelmap's features that is named after a crate, and the features of sqlx, SeaORM and
/// Diesel that bring that crate in.
const CRATES: &[(&str, &[&str])] = &[
    ("bigdecimal", &["bigdecimal", "numeric", "with-bigdecimal"]),
    ("bytes", &[]),
    ("chrono", &["chrono", "with-chrono"]),
    ("enumflags2", &[]),
    ("indexmap", &[]),
    ("jiff", &[]),
    ("rust_decimal", &["rust_decimal", "with-rust_decimal"]),
    ("serde_json", &["json", "serde_json", "with-json"]),
    ("time", &["time", "with-time"]),
    ("url", &[]),
    ("uuid", &["uuid", "with-uuid"]),
];
const ORMS: [&str; 3] = ["diesel", "sea-orm", "sqlx"];
const SEA_ORM_DEFAULTS: &[&str] =
    &["with-chrono", "with-json", "with-rust_decimal", "with-time", "with-uuid"];
/// Each of modelmap's features for a database, and the features of sqlx that bring its driver in.
const DRIVERS: &[(&str, &[&str])] = &[
    ("sqlx-mysql", &["all-databases", "mysql", "mysql-rsa"]),
    ("sqlx-postgres", &["all-databases", "postgres"]),
    ("sqlx-sqlite", &["all-databases", "sqlite", "sqlite-bundled", "sqlite-unbundled"]),
];

/// A key of `[package.metadata.modelmap]`, its value, and the reason for it.
pub type Setting = (&'static str, Value, String);

pub struct Service<'a> {
    pub member: &'a Member,
    pub workspace: &'a Workspace,
    /// The Rust files of the library and the binaries, without their line comments.
    sources: Vec<(PathBuf, String)>,
}

impl<'a> Service<'a> {
    pub fn read(member: &'a Member, workspace: &'a Workspace) -> Self {
        let is_product = |kind: &String| !matches!(&**kind, "test" | "bench" | "example" | "custom-build");
        let targets = member.targets.iter().filter(|target| target.kind.iter().any(is_product));
        let mut files: Vec<_> =
            targets.filter_map(|target| target.src_path.parent()).flat_map(|dir| files(dir, 16)).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
        files.sort();
        files.dedup();
        let code = |file: PathBuf| {
            let text = fs::read_to_string(&file).ok()?;
            Some((file, text.split_inclusive('\n').filter(|line| !line.trim().starts_with("//")).collect()))
        };
        Self { member, workspace, sources: files.into_iter().filter_map(code).collect() }
    }

    pub fn has_models(&self) -> bool {
        self.file_with("DjangoModel").is_some()
    }

    /// The features that the package needs of modelmap, each with the reason.
    pub fn features(&self) -> Vec<(&'static str, String)> {
        let mut features = Vec::new();
        for (name, switches) in CRATES {
            let has_types = |library: &&str| switches.iter().any(|switch| self.has_feature(library, switch));
            if self.member.depends_on(name).is_some() {
                features.push((*name, format!("the package depends on {name}")));
            } else if let Some(library) = ORMS.into_iter().find(has_types) {
                features.push((*name, format!("the package has it through {library}")));
            }
        }
        // These tie the package to one version of sqlx, so they are only for one that needs them.
        if self.file_with("DjangoRow").is_some() {
            let drivers =
                DRIVERS.iter().filter(|(_, switches)| switches.iter().any(|it| self.has_feature("sqlx", it)));
            features.extend(drivers.map(|(feature, _)| (*feature, "a struct derives DjangoRow".to_owned())));
        }
        features
    }

    /// Whether a database library of the package has a feature with this word in its name.
    pub fn has_driver(&self, word: &str) -> bool {
        let libraries = ["diesel", "diesel-async", "modelmap", "sea-orm", "sqlx"];
        let libraries = libraries.iter().filter_map(|name| self.member.depends_on(name));
        libraries.flat_map(|library| &library.features).any(|feature| feature.contains(word))
    }

    /// `orm` and `managed`, or advice if the package does not show what they should be.
    pub fn orm_settings(&self) -> Result<Vec<Setting>, String> {
        let uses = |name: &&str| self.member.depends_on(name).is_some();
        let stated = self.member.setting("orm").and_then(|orm| orm.as_str());
        let orms: Vec<_> = ["sea-orm", "diesel"].into_iter().filter(uses).collect();
        // SeaORM is built on sqlx, and DjangoRow leaves the tables to Django.
        let orm = match (stated, &orms[..]) {
            (Some(orm), _) | (None, &[orm]) => orm,
            (None, []) if uses(&"sqlx") && self.file_with("DjangoRow").is_none() => "sqlx",
            (None, []) => return Ok(Vec::new()),
            (None, _) => {
                return Err(
                    "the package depends on both sea-orm and diesel; in [package.metadata.modelmap], \
                            set `orm` to the one that your structs are for, and `managed = false`"
                        .to_owned(),
                );
            }
        };
        let named = format!("the package depends on {orm}, whose attributes then name the columns");
        let owner = match orm {
            "sqlx" => self.sql_migrations().map(|file| format!("{} makes tables", shown(&file))),
            _ => Some(format!("{orm} describes tables that its own migrations make")),
        };
        let managed = match owner {
            Some(owner) => ("managed", false.into(), format!("{owner}, so Django never changes them")),
            None => {
                let reason =
                    "no SQL migration was found, so Django makes the tables; if they exist, set it to false";
                ("managed", true.into(), reason.to_owned())
            }
        };
        Ok(vec![("orm", orm.into(), named), managed])
    }

    /// `features`, if a build with the default ones would miss the models, or their ORM's attributes.
    pub fn feature_setting(&self, manifest: &Manifest) -> Option<Setting> {
        let with = |name: &str| manifest.implied_features(&["default".to_owned(), name.to_owned()]);
        let suffices = |name: &&str| self.has_orm_with(&with(name)) && self.has_models_with(with(name));
        if !self.has_models() || suffices(&"default") {
            return None;
        }
        let mut names = manifest.declared_features();
        names.sort_by_key(|name| {
            (self.file_with(&format!("feature = \"{name}\"")).is_none(), with(name).len())
        });
        let name = names.into_iter().find(suffices)?;
        let reason = format!("the models are whole only with the feature `{name}`");
        Some(("features", Value::from_iter(["default", name]), reason))
    }

    fn has_orm_with(&self, features: &[String]) -> bool {
        let orm = ORMS.iter().find_map(|name| self.member.depends_on(name));
        orm.filter(|orm| orm.optional).is_none_or(|orm| {
            let key = orm.rename.as_ref().unwrap_or(&orm.name);
            let mut entries = features.iter().filter_map(|name| self.member.features.get(name)).flatten();
            entries.any(|entry| entry.trim_start_matches("dep:").split('/').next() == Some(key))
        })
    }

    /// A model with a mistake counts too.
    fn has_models_with(&self, features: Vec<String>) -> bool {
        let outcome = scan::package(self.member.dir(), &Options { cfg: Cfg::on_demand(|| &HOST), features });
        !outcome.is_ok_and(|outcome| outcome.project.is_ok_and(|project| project.models.is_empty()))
    }

    /// A file that shows that Rust's side makes tables.
    fn sql_migrations(&self) -> Option<PathBuf> {
        let makes_tables = |text: &str| text.to_lowercase().contains("create table");
        let is_schema = |file: &PathBuf| {
            file.extension().is_some_and(|extension| extension == "sql")
                && fs::read_to_string(file).is_ok_and(|text| makes_tables(&text))
        };
        let members = self.workspace.members.iter().map(Member::dir);
        let mut folders = [self.member.dir(), &self.workspace.root].into_iter().chain(members);
        let in_source =
            || self.sources.iter().find(|(_, text)| text.contains("migrate!(") || makes_tables(text));
        let in_sql = folders.find_map(|dir| files(dir, 3).into_iter().find(is_schema));
        in_sql.or_else(|| Some(in_source()?.0.clone()))
    }

    fn has_feature(&self, library: &str, feature: &str) -> bool {
        self.member.depends_on(library).is_some_and(|it| {
            let is_default = library == "sea-orm" && SEA_ORM_DEFAULTS.contains(&feature);
            it.features.iter().any(|on| on == feature) || (is_default && it.uses_default_features)
        })
    }

    fn file_with(&self, word: &str) -> Option<&Path> {
        self.sources.iter().find(|(_, text)| text.contains(word)).map(|(file, _)| file.as_path())
    }
}

/// The files in `dir` and `depth` levels of its folders, in order. It leaves out other packages, and
/// what tools have put there.
pub fn files(dir: &Path, depth: usize) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        dir.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let is_foreign = |dir: &Path| {
        let name = dir.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with('.')
            || ["node_modules", "target", "vendor"].contains(&&*name)
            || dir.is_symlink()
            || ["Cargo.toml", "CACHEDIR.TAG", "pyvenv.cfg", ".git"].iter().any(|sign| dir.join(sign).exists())
    };
    let (folders, mut found): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| path.is_dir());
    for folder in folders.iter().filter(|folder| depth > 0 && !is_foreign(folder)) {
        found.extend(files(folder, depth - 1));
    }
    found
}
