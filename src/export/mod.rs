use std::fmt;
use std::path::PathBuf;

use modelmap_core::schema::Extras;
use modelmap_core::schema::Model;
use modelmap_generate::Project;

use crate::{DjangoModel, Error};
use modelmap_generate::output::{self, Origin, Output};

mod features;

use features::{Compiled, Verdict};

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
    packages: Vec<Compiled>,
    extras: Extras,
}

impl Export {
    /// Starts an export to `dir`, which gets one folder for each app.
    ///
    /// A relative path starts at the working directory: in a test or a build script, the package's folder.
    pub fn new(dir: impl Into<PathBuf>) -> Self {
        Self { dir: dir.into(), roots: Vec::new(), packages: Vec::new(), extras: Extras::default() }
    }

    /// Adds a model, and all that it reaches through its relations and parents.
    pub fn model<M: DjangoModel>(mut self) -> Self {
        self.roots.push(M::AS_WHOLE);
        let package = M::AS_WHOLE.decl.package;
        if self.packages.iter().all(|known| known.package != package) {
            self.packages.push(Compiled { package, features: M::AS_FEATURES });
        }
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
    /// With `MODELMAP_CHECK=1` in the environment it writes nothing, and with `MODELMAP_WRITE=0` it
    /// does not look at the files either. A program that is compiled with fewer features than the files
    /// were written with drops nothing from them.
    ///
    /// # Errors
    ///
    /// Fails if Django would reject the models, if a file in the way is not this crate's output, if
    /// the folder cannot be written, if a file differs under `MODELMAP_CHECK=1`, or if only a program
    /// with other features can bring the files up to date.
    pub fn write(&self) -> Result<(), Error> {
        let project = Project { extras: self.extras, ..Project::reaching(&self.roots) };
        let files = project.render().map_err(Error::new)?;
        if output::is_switched_off() {
            return Ok(());
        }
        let output =
            Output { dir: &self.dir, package: None, check_only: output::is_check_only(), started: None };
        let warnings = match features::judge(&self.packages, &output, &files, &project.models) {
            Ok(Verdict::Write(memories)) => output
                .write_from(&files, Origin { models: &project.models, memories: &memories })
                .map(|report| report.warnings),
            Ok(Verdict::Keep(warning)) => Ok(vec![warning]),
            Err(problems) => Err(problems),
        };
        let warnings = [project.warnings(), warnings.map_err(Error::new)?].concat();
        warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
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
