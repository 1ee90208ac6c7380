//! Which file a module is in.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use modelmap_core::hash::HashMap;
use proc_macro2::Span;
use syn::{Ident, LitStr};

use super::failure::{BEYOND, Failure};
use super::tree::name_of;
use super::{MAX_DEPTH, located};

/// How often one crate may read one file. Files that each mount the next twice grow exponentially.
const MAX_MOUNTS: usize = 256;

/// A position in the source, as far as it decides where other files are looked for.
#[derive(Clone)]
pub struct Place {
    file: PathBuf,
    /// The same, without links or `..`.
    pub real: Rc<Path>,
    /// The file's name as rustc shows it.
    pub shown: &'static str,
    /// Where `mod name;` looks.
    module_dir: PathBuf,
    /// What `#[path]` is relative to.
    path_dir: PathBuf,
    /// The real paths of the files that led here.
    chain: Vec<Rc<Path>>,
    /// The file and line that named this file.
    named_at: Option<(&'static str, Span)>,
}

impl Place {
    /// A file that keeps its modules beside it, as a crate's root does.
    pub fn root(file: &Path, base: &Path) -> Self {
        let dir = file.parent().unwrap_or(file);
        Self {
            file: file.to_owned(),
            shown: String::leak(file.strip_prefix(base).unwrap_or(file).display().to_string()),
            module_dir: dir.to_owned(),
            path_dir: dir.to_owned(),
            real: file.canonicalize().as_deref().unwrap_or(file).into(),
            chain: Vec::new(),
            named_at: None,
        }
    }

    /// The inside of `mod name { ... }`.
    pub fn inline(&self, name: &Ident, path: Option<&str>) -> Self {
        let dir = path.map_or_else(|| self.module_dir.join(name_of(name)), |path| self.path_dir.join(path));
        Self { module_dir: dir.clone(), path_dir: dir, ..self.clone() }
    }

    /// The file of `mod name;`.
    pub fn module_file(&self, name: &Ident, path: Option<&str>, base: &Path) -> Result<Self, Failure> {
        if let Some(path) = path {
            return self.nested(&self.path_dir.join(path), name.span(), base);
        }
        let dir = self.module_dir.join(name_of(name));
        let (beside, within) = (dir.with_extension("rs"), dir.join("mod.rs"));
        let file = if !beside.is_file() && within.is_file() { within } else { beside };
        Ok(Self { module_dir: dir, ..self.nested(&file, name.span(), base)? })
    }

    /// The file of `include!("path")`.
    pub fn included(&self, path: &LitStr, base: &Path) -> Result<Self, Failure> {
        self.nested(&self.file.with_file_name(path.value()), path.span(), base)
    }

    fn nested(&self, file: &Path, span: Span, base: &Path) -> Result<Self, Failure> {
        let chain = self.chain.iter().chain([&self.real]).cloned().collect();
        let place = Self { chain, named_at: Some((self.shown, span)), ..Self::root(file, base) };
        if place.chain.contains(&place.real) {
            return Err(
                place.error(Failure::Broken, "contains itself; break the cycle of `#[path]` or `include!`")
            );
        }
        if self.chain.len() > MAX_DEPTH {
            return Err(place.error(
                Failure::Unresolved,
                &format!("is nested more than {MAX_DEPTH} files deep, {BEYOND}; flatten them"),
            ));
        }
        Ok(place)
    }

    /// Notes the file among `inputs` even if it is missing, so that its arrival starts a new scan.
    pub fn read(&self, inputs: &mut BTreeSet<PathBuf>) -> Result<String, Failure> {
        inputs.insert(self.file.clone());
        // A pipe or a device would never end.
        if !self.file.is_file() {
            return Err(self.error(Failure::Broken, "is not a file; create it, or correct the path"));
        }
        std::fs::read_to_string(&self.file)
            .map_err(|error| self.error(Failure::Broken, &format!("cannot be read: {error}")))
    }

    pub fn count_mount(&self, mounts: &mut HashMap<Rc<Path>, usize>) -> Result<(), Failure> {
        let count = mounts.entry(self.real.clone()).or_default();
        *count += 1;
        if *count > MAX_MOUNTS {
            return Err(self.error(
                Failure::Unresolved,
                &format!("is in the crate over {MAX_MOUNTS} times, {BEYOND}; `use` one module instead"),
            ));
        }
        Ok(())
    }

    fn error(&self, kind: fn(String) -> Failure, problem: &str) -> Failure {
        let message = format!("`{}` {problem}", self.shown);
        kind(self.named_at.map_or_else(|| message.clone(), |(file, span)| located(file, span, &message)))
    }
}
