use std::path::PathBuf;
use std::{env, fmt};

use modelmap_core::schema::Extras;
use modelmap_core::schema::Model;
use modelmap_generate::Project;

use crate::{DjangoModel, Error};
use modelmap_generate::output::Output;

/// Writes Django apps from compiled models, without reading any source.
///
/// It gives the same files as the build script, and also serves the models that a scan of the
/// source cannot see, such as those made by macros.
///
/// ```no_run
/// #[derive(modelmap::DjangoModel)]
/// struct Post {
///     title: String,
/// }
///
/// fn main() -> Result<(), modelmap::Error> {
///     modelmap::Export::new("backend").model::<Post>().write()
/// }
/// ```
#[derive(Clone)]
#[must_use = "nothing is written until `write` is called"]
pub struct Export {
    dir: PathBuf,
    roots: Vec<&'static Model>,
    extras: Extras,
}

impl Export {
    /// Starts an export to `dir`, which gets one folder for each app.
    ///
    /// A relative path starts at the working directory: in a test or a build script, the package's folder.
    pub fn new(dir: impl Into<PathBuf>) -> Self {
        Self { dir: dir.into(), roots: Vec::new(), extras: Extras::default() }
    }

    /// Adds a model, and all that it reaches through its relations and parents.
    pub fn model<M: DjangoModel>(mut self) -> Self {
        self.roots.push(M::AS_WHOLE);
        self
    }

    /// Whether each app also gets `admin.py`. Without it, one that was generated before is removed.
    pub fn admin(mut self, enabled: bool) -> Self {
        self.extras.admin = enabled;
        self
    }

    /// Whether each app also gets `schemas.py`. Without it, one that was generated before is removed.
    pub fn pydantic(mut self, enabled: bool) -> Self {
        self.extras.pydantic = enabled;
        self
    }

    /// Brings the files up to date, and prints any warnings to standard error.
    ///
    /// With `MODELMAP_CHECK=1` in the environment it writes nothing.
    ///
    /// # Errors
    ///
    /// Fails if Django would reject the models, if a file in the way is not this crate's output, if
    /// the folder cannot be written, or if a file differs under `MODELMAP_CHECK=1`.
    pub fn write(&self) -> Result<(), Error> {
        let project = Project { extras: self.extras, ..Project::reaching(&self.roots) };
        let files = project.render().map_err(Error::new)?;
        let check_only = env::var_os("MODELMAP_CHECK").is_some_and(|value| value == "1");
        let output = Output { dir: &self.dir, package: None, check_only, started: None };
        for warning in output.write(&files).map_err(Error::new)?.warnings {
            eprintln!("warning: {warning}");
        }
        Ok(())
    }
}

impl fmt::Debug for Export {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let models: Vec<_> = self.roots.iter().map(|model| model.identity().dotted).collect();
        f.debug_struct("Export")
            .field("dir", &self.dir)
            .field("models", &models)
            .field("admin", &self.extras.admin)
            .field("pydantic", &self.extras.pydantic)
            .finish()
    }
}
