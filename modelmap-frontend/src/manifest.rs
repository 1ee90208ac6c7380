//! `Cargo.toml`, and modelmap's settings in it.

use std::collections::BTreeMap;
use std::path::Path;

use toml::de::{DeTable, DeValue};

use modelmap_core::order;
use modelmap_core::schema::{Database, Databases, Extras, Orm};

use crate::bases::{self, HandWritten};

pub type Table = BTreeMap<String, Toml>;

/// As much of TOML as manifests need. Going through serde would add to every user's build.
#[derive(Clone, Debug, PartialEq)]
pub enum Toml {
    Text(String),
    Bool(bool),
    List(Vec<Toml>),
    Table(Table),
    Other,
}

impl Toml {
    fn new(value: &DeValue<'_>) -> Self {
        match value {
            DeValue::String(text) => Self::Text(text.to_string()),
            DeValue::Boolean(flag) => Self::Bool(*flag),
            DeValue::Array(items) => Self::List(items.iter().map(|item| Self::new(item.get_ref())).collect()),
            DeValue::Table(entries) => Self::Table(table(entries)),
            _ => Self::Other,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Toml> {
        self.as_table()?.get(key)
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(flag) = self { Some(*flag) } else { None }
    }

    pub fn as_list(&self) -> Option<&[Toml]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    pub fn as_table(&self) -> Option<&Table> {
        if let Self::Table(table) = self { Some(table) } else { None }
    }
}

fn table(entries: &DeTable<'_>) -> Table {
    let mut table = Table::new();
    // `collect` would add a sort to every user's build.
    table.extend(entries.iter().map(|(key, value)| (key.get_ref().to_string(), Toml::new(value.get_ref()))));
    table
}

pub fn read(path: &Path) -> Result<Table, String> {
    let text =
        std::fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let parsed = DeTable::parse(text.trim_start_matches('\u{feff}'));
    parsed
        .map(|parsed| table(parsed.get_ref()))
        .map_err(|error| format!("{} is not valid TOML: {}", path.display(), error.message()))
}

fn databases(list: &Toml) -> Result<Databases, String> {
    const KEY: &str = "`databases` in `[package.metadata.modelmap]`";
    const NAMES: &str = r#""postgresql", "sqlite" or "mysql", which also stands for MariaDB"#;
    let usage = || format!("{KEY} must be a list of strings, such as `[\"postgresql\"]`; each is {NAMES}");
    list.as_list().ok_or_else(usage)?.iter().try_fold(Databases::NONE, |named, item| {
        let name = item.as_str().ok_or_else(usage)?;
        let database = Database::ALL.into_iter().find(|database| database.vendor() == name);
        Ok(named.with(database.ok_or_else(|| format!("{KEY} cannot list {name:?}; write {NAMES}"))?))
    })
}

#[derive(Clone, Debug)]
pub struct Manifest {
    pub name: String,
    /// The app label of models that give none.
    pub app: String,
    /// The output folder, from the manifest's.
    pub out: String,
    pub extras: Extras,
    /// The features that the schema is made with, if the package names them.
    pub features: Option<Vec<String>>,
    /// Whether a column that can hold more than its Rust type gets a CHECK.
    pub constrained: bool,
    /// What one of these cannot do is a build error.
    pub databases: Databases,
    /// The library whose attributes name the tables and columns.
    pub orm: Option<Orm>,
    /// Whether Rust's migrations make the tables: `managed = false`.
    pub owns_tables: bool,
    pub bases: Vec<HandWritten>,
    pub table: Table,
}

impl Manifest {
    pub fn load(dir: &Path) -> Result<Self, String> {
        let path = dir.join("Cargo.toml");
        Self::new(read(&path)?).map_err(|problem| format!("{}: {problem}", path.display()))
    }

    fn new(table: Table) -> Result<Self, String> {
        const KEYS: &[&str] = &[
            "admin",
            "app",
            "bases",
            "constrained",
            "databases",
            "features",
            "managed",
            "orm",
            "out",
            "pydantic",
        ];
        let package = table.get("package").ok_or("there is no `[package]`; name the manifest of a crate")?;
        let name = package.get("name").and_then(Toml::as_str).ok_or("the package has no name")?.to_owned();
        let empty = Table::new();
        let settings = match package.get("metadata").and_then(|metadata| metadata.get("modelmap")) {
            Some(settings) => settings.as_table().ok_or("`package.metadata.modelmap` must be a table")?,
            None => &empty,
        };
        if let Some(key) = settings.keys().find(|key| !KEYS.contains(&key.as_str())) {
            let advice = crate::suggestion(key, KEYS)
                .unwrap_or_else(|| format!("The keys are `{}`.", KEYS.join("`, `")));
            return Err(format!("`[package.metadata.modelmap]` has no key `{key}`. {advice}"));
        }
        let text = |key: &str| {
            let value = settings.get(key).map(|value| value.as_str().filter(|text| !text.is_empty()));
            value
                .map(|text| {
                    text.map(str::to_owned).ok_or(format!(
                        "`{key}` in `[package.metadata.modelmap]` must be a string that is not empty"
                    ))
                })
                .transpose()
        };
        let flag = |key: &str| {
            let value = settings.get(key).map_or(Some(false), Toml::as_bool);
            value.ok_or(format!("`{key}` in `[package.metadata.modelmap]` must be `true` or `false`"))
        };
        let list = |key: &str| {
            let texts = |value: &Toml| {
                value.as_list()?.iter().map(|item| item.as_str().map(str::to_owned)).collect::<Option<_>>()
            };
            let problem = || format!("`{key}` in `[package.metadata.modelmap]` must be a list of strings");
            settings.get(key).map(|value| texts(value).ok_or_else(problem)).transpose()
        };
        let extras = Extras { admin: flag("admin")?, pydantic: flag("pydantic")? };
        let orm = text("orm")?.map(|name| {
            Orm::ALL.into_iter().find(|orm| orm.key() == name).ok_or(format!(
                "`orm` in `[package.metadata.modelmap]` cannot be \"{name}\"; write \"sea-orm\", \"diesel\" or \"sqlx\""
            ))
        });
        let (app, out) = (text("app")?, text("out")?);
        if out.as_deref().is_some_and(|out| Path::new(out).starts_with("~")) {
            return Err("`~` in `out` is not your home folder; give a path from the manifest's".to_owned());
        }
        app.as_deref().map_or(Ok(()), crate::check_app_label)?;
        let manifest = Self {
            app: app.unwrap_or_else(|| name.replace('-', "_")),
            out: out.unwrap_or_else(|| "generated".to_owned()),
            extras,
            features: list("features")?,
            constrained: flag("constrained")?,
            databases: settings.get("databases").map_or(Ok(Databases::NONE), databases)?,
            orm: orm.transpose()?,
            owns_tables: settings.contains_key("managed") && !flag("managed")?,
            bases: bases::read(settings.get("bases"))?,
            name,
            table,
        };
        let named = manifest.features.iter().flatten().try_for_each(|name| manifest.check_feature(name));
        named.map_err(|problem| format!("`features` in `[package.metadata.modelmap]`: {problem}"))?;
        Ok(manifest)
    }

    /// The folders of the apps in `bases`, from `out`.
    pub fn hand_written_folders(&self) -> Vec<&str> {
        self.bases.iter().map(|it| &*it.folder).collect()
    }

    /// The package's features in order, with those that stand for an optional dependency.
    pub fn declared_features(&self) -> Vec<&str> {
        let declared = self.table.get("features").and_then(Toml::as_table).into_iter().flat_map(Table::keys);
        let declared: Vec<_> = declared.map(String::as_str).collect();
        let is_hidden = |key: &str| {
            let mut entries = declared.iter().flat_map(|feature| self.entries_of(feature));
            entries.any(|entry| entry.strip_prefix("dep:") == Some(key))
        };
        let optional = self.dependencies(&["dependencies", "build-dependencies"]).filter(|(key, spec)| {
            spec.get("optional").and_then(Toml::as_bool) == Some(true) && !is_hidden(key)
        });
        order::distinct(optional.map(|(key, _)| key.as_str()).chain(declared.iter().copied()))
    }

    /// Those of `names` that are features of the package, and the features that they turn on, in order.
    pub fn implied_features<'a>(&'a self, names: impl IntoIterator<Item = &'a String>) -> Vec<String> {
        let (declared, mut on) = (self.declared_features(), Vec::new());
        let mut pending: Vec<_> = names.into_iter().map(String::as_str).collect();
        while let Some(entry) = pending.pop() {
            // `name/feature` also turns on the feature that stands for the optional dependency `name`.
            let name = entry.split('/').next().unwrap_or_default();
            let is_optional = |(key, spec): (&String, &Toml)| key == name && spec.get("optional").is_some();
            let is_meant = name == entry || self.dependencies(&["dependencies"]).any(is_optional);
            if is_meant && declared.contains(&name) && !on.contains(&name) {
                on.push(name);
                pending.extend(self.entries_of(name));
            }
        }
        order::distinct(on.into_iter().map(str::to_owned))
    }

    /// Fails unless the package has the feature. Every package has `default`.
    pub fn check_feature(&self, name: &str) -> Result<(), String> {
        let declared = self.declared_features();
        if name == "default" || declared.contains(&name) {
            return Ok(());
        }
        let advice = crate::suggestion(name, &declared);
        let advice = advice.as_deref().unwrap_or("Name one from `[features]` in its Cargo.toml.");
        Err(format!("`{}` has no feature `{name}`. {advice}", self.name))
    }

    fn entries_of(&self, feature: &str) -> impl Iterator<Item = &str> {
        let list = self.table.get("features").and_then(|features| features.get(feature)?.as_list());
        list.into_iter().flatten().filter_map(Toml::as_str)
    }

    /// The entries of these kinds of dependency, for every target.
    fn dependencies(&self, kinds: &'static [&'static str]) -> impl Iterator<Item = (&String, &Toml)> {
        let targets = self.table.get("target").and_then(Toml::as_table).into_iter().flat_map(Table::values);
        let tables = std::iter::once(&self.table).chain(targets.filter_map(Toml::as_table));
        tables
            .flat_map(move |table| kinds.iter().map(|key| table.get(*key)))
            .flatten()
            .filter_map(Toml::as_table)
            .flatten()
    }

    /// The name under which the package's code knows modelmap, if the dependency is renamed.
    pub fn renamed_dependency(&self, dir: &Path) -> Option<String> {
        let dependencies: Vec<_> = self.dependencies(&["dependencies", "dev-dependencies"]).collect();
        if dependencies.iter().any(|(name, _)| *name == "modelmap") {
            return None;
        }
        let workspace =
            dir.ancestors().find_map(|dir| read(&dir.join("Cargo.toml")).ok()?.remove("workspace"));
        let inherited = |name: &str| workspace.as_ref()?.get("dependencies")?.get(name)?.get("package");
        let is_modelmap = |(name, spec): &(&String, &Toml)| {
            spec.get("package").or_else(|| inherited(name.as_str())).and_then(Toml::as_str)
                == Some("modelmap")
        };
        dependencies.into_iter().find(is_modelmap).map(|(name, _)| name.replace('-', "_"))
    }
}
