//! The package that is being compiled.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use modelmap_core::schema::{Databases, Orm};
use modelmap_frontend::bases::HandWritten;
use modelmap_frontend::manifest::Manifest;

pub struct Environment {
    pub package: String,
    pub app: String,
    /// What the package calls modelmap.
    pub dependency: String,
    pub has_manifest: bool,
    /// The package's `constrained` setting.
    pub constrained: bool,
    pub databases: Databases,
    pub orm: Option<Orm>,
    pub owns_tables: bool,
    pub bases: Vec<HandWritten>,
}

/// The last file read. An editor keeps the macro loaded, so the file's date is part of the key.
pub struct Cache<T>(Mutex<Option<(Version, Arc<T>)>>);

type Version = (PathBuf, Option<SystemTime>);

impl<T> Cache<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(None))
    }

    pub fn get(&self, path: &Path, read: impl FnOnce() -> Result<T, String>) -> Result<Arc<T>, String> {
        let version = (path.to_owned(), path.metadata().and_then(|file| file.modified()).ok());
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*slot {
            Some((cached, value)) if *cached == version => Ok(value.clone()),
            _ => Ok(slot.insert((version, Arc::new(read()?))).1.clone()),
        }
    }
}

impl Environment {
    pub fn current() -> Result<Arc<Self>, String> {
        static CACHE: Cache<Environment> = Cache::new();
        let dir = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let path = dir.join("Cargo.toml");
        if !dir.is_absolute() || !path.exists() {
            return Ok(Arc::new(Self::without_manifest()));
        }
        CACHE.get(&path, || {
            let manifest = Manifest::load(&dir)?;
            let dependency = manifest.renamed_dependency(&dir).unwrap_or_else(|| "modelmap".to_owned());
            let Manifest { name: package, app, constrained, databases, orm, owns_tables, bases, .. } =
                manifest;
            Ok(Self {
                package,
                app,
                dependency,
                has_manifest: true,
                constrained,
                databases,
                orm,
                owns_tables,
                bases,
            })
        })
    }

    /// For build systems other than Cargo, whose models give their own `app_label`.
    pub fn without_manifest() -> Self {
        let package = std::env::var("CARGO_PKG_NAME").unwrap_or_default();
        Self {
            app: package.replace('-', "_"),
            package,
            dependency: "modelmap".to_owned(),
            has_manifest: false,
            constrained: false,
            databases: Databases::NONE,
            orm: None,
            owns_tables: false,
            bases: Vec::new(),
        }
    }
}
