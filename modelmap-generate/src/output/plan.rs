//! Works out what must change on disk, and changes nothing.

use std::path::{Path, PathBuf};

use crate::{File, bases, support};
use modelmap_core::hash::HashMap;
use modelmap_core::order;

use super::dropped::{MODELS, SCHEMAS};
use super::header::{self, Found, Generated};
use super::{Memory, Problems, disk};

const SUPPORT_MODULE: &str = "modelmap_fields";
/// The files whose header holds the features. An app has two, so one can be deleted and nothing is forgotten.
pub const REMEMBERING: [&str; 3] = [MODELS, bases::MODULE, "_modelmap/__init__.py"];
/// Python's standard library, and the packages that Django and the generated files import.
const MODULES: &str = include_str!("modules.txt");

#[derive(Default)]
pub struct Plan {
    pub changes: Vec<Change>,
    pub watched: Vec<PathBuf>,
}

pub struct Change {
    pub path: PathBuf,
    pub old: Option<Generated>,
    pub action: Action,
}

pub enum Action {
    /// Makes a file that then belongs to the user.
    Create(String),
    Replace(String),
    /// The same body under a header that names other features.
    Restamp(String),
    /// With the app's private package, whose folders go once they are empty.
    Remove(PathBuf),
}

impl Action {
    /// The file's text afterwards.
    pub fn text(&self) -> &str {
        match self {
            Self::Create(text) | Self::Replace(text) | Self::Restamp(text) => text,
            Self::Remove(_) => "",
        }
    }
}

pub fn make(
    dir: &Path,
    package: Option<&str>,
    files: &[File],
    memories: &[Memory],
) -> Result<Plan, Problems> {
    let mut plan = Plan::default();
    let mut problems = Vec::new();
    let mut owners = HashMap::default();
    // `models.py` comes last, so that Python never finds it before a module that it imports.
    let mut files: Vec<_> = files.iter().collect();
    order::sort_by_key(&mut files, |file| SCHEMAS.contains(&file.name));
    for file in files {
        let app = dir.join(file.folder());
        match owners.insert(app.clone(), file.package) {
            None if file.hand_written.is_some() && has_own_models(&app)? => {}
            None => {
                problems.extend(hides_module(&app, file.app));
                plan.scaffold(&app, file.app);
                if file.hand_written.is_some() {
                    plan.hand_over(&app)?;
                }
            }
            Some(other) if other != file.package => problems.push(two_claims(&app, file, other)),
            Some(_) => {}
        }
        let memory = memories.iter().find(|memory| memory.package == file.package);
        problems.extend(plan.generate(&app, file, memory)?);
    }
    if !problems.is_empty() {
        return Err(problems);
    }
    if let Some(package) = package {
        for app in disk::entries(dir)? {
            // A folder that cannot be listed, such as a database's volume, is not an app.
            if app.read_dir().is_ok() {
                owners.entry(app).or_insert(package);
            }
        }
    }
    let mut owners: Vec<_> = owners.into_iter().collect();
    order::sort(&mut owners);
    for (app, package) in owners {
        plan.sweep(&app, package)?;
    }
    Ok(plan)
}

impl Plan {
    fn scaffold(&mut self, app: &Path, label: &str) {
        let config = support::text(include_str!("../../python/apps.py"))
            .replace("\"app_label\"", &format!("\"{label}\""))
            .replacen("AppLabel", &class_name(label), 1);
        for (path, text) in [
            (app.join("__init__.py"), String::new()),
            (app.join("apps.py"), config),
            (app.join("migrations").join("__init__.py"), String::new()),
        ] {
            if path.ends_with("apps.py") && runs_without_config(app) {
                continue;
            }
            if !path.exists() {
                self.changes.push(Change { path: path.clone(), old: None, action: Action::Create(text) });
            }
            self.watched.push(path);
        }
    }

    /// Plans the `models.py` that is the user's from now on, in place of none or of a generated one.
    fn hand_over(&mut self, app: &Path) -> Result<(), Problems> {
        let (path, text) = (app.join(MODELS), support::text(include_str!("../../python/models.py")));
        let (old, action) = match disk::read(&path)?.map(header::read) {
            Some(Found::Generated(old)) => (Some(old), Action::Replace(text)),
            _ => (None, Action::Create(text)),
        };
        self.changes.push(Change { path: path.clone(), old, action });
        self.watched.push(path);
        Ok(())
    }

    /// Plans one file, or gives the reason why it cannot be written.
    fn generate(
        &mut self,
        app: &Path,
        file: &File,
        memory: Option<&Memory>,
    ) -> Result<Option<String>, Problems> {
        let path = app.join(file.name);
        let shown = path.display();
        // A folder without `__init__.py`, such as git leaves behind, does not hide the module.
        let package = path.with_extension("");
        if package.join("__init__.py").exists() {
            return Ok(Some(format!(
                "Python would import the package {} in place of {shown}; move it away, or choose another `app` or `out`",
                package.display()
            )));
        }
        let old = match disk::read(&path)?.map(header::read) {
            Some(Found::HandWritten) if file.name == "admin.py" => {
                return Ok(Some(format!(
                    "{shown} has no modelmap header, so it is left as it is; rename it to admin_extra.py, which the generated file imports, or switch `admin` off"
                )));
            }
            Some(Found::HandWritten) => {
                return Ok(Some(format!(
                    "{shown} has no modelmap header, so it is left as it is; move it away, or choose another `app` or `out`"
                )));
            }
            Some(Found::NewerFormat) => {
                return Ok(Some(format!(
                    "{shown} was written by a newer modelmap; run `cargo update modelmap`, or delete the file"
                )));
            }
            Some(Found::Generated(old)) if old.package != file.package => {
                return Ok(Some(two_claims(&path, file, &old.package)));
            }
            Some(Found::Generated(old)) => Some(old),
            None => None,
        };
        let remembered = old.as_ref().and_then(|old| old.features.as_deref());
        let features = memory.map_or(remembered, |memory| memory.features.as_deref());
        let text = header::prepend(file, features.filter(|_| REMEMBERING.contains(&file.name)));
        if old.as_ref().is_none_or(|old| old.text != text) {
            let is_current = old.as_ref().is_some_and(|old| old.text == header::prepend(file, remembered));
            let action = if is_current { Action::Restamp(text) } else { Action::Replace(text) };
            self.changes.push(Change { path: path.clone(), old, action });
        }
        self.watched.push(path);
        Ok(None)
    }

    /// Plans the removal of what `package` once wrote into `app`, and writes no more.
    fn sweep(&mut self, app: &Path, package: &str) -> Result<(), Problems> {
        let private = app.join(support::PACKAGE);
        for path in [python_files(app)?, python_files_below(&private)?].concat() {
            if !self.watched.contains(&path)
                && let Some(Found::Generated(old)) = disk::read(&path)?.map(header::read)
                && old.package == package
            {
                let mut for_fields = support::BASE.iter().chain(support::FIELDS);
                if for_fields.any(|(name, _)| path == app.join(name)) && migrations_need_support(app)? {
                    self.watched.push(path);
                } else {
                    self.changes.push(Change {
                        path,
                        old: Some(old),
                        action: Action::Remove(private.clone()),
                    });
                }
            }
        }
        Ok(())
    }
}

fn has_own_models(app: &Path) -> Result<bool, Problems> {
    let found = disk::read(&app.join(MODELS))?.map(header::read);
    Ok(matches!(found, Some(Found::HandWritten)) || app.join("models").join("__init__.py").exists())
}

fn migrations_need_support(app: &Path) -> Result<bool, Problems> {
    for migration in python_files(&app.join("migrations"))? {
        if String::from_utf8_lossy(&disk::read(&migration)?.unwrap_or_default()).contains(SUPPORT_MODULE) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn python_files(dir: &Path) -> Result<Vec<PathBuf>, Problems> {
    let mut paths = disk::entries(dir)?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "py" || it == "pyi") && path.is_file());
    Ok(paths)
}

fn python_files_below(dir: &Path) -> Result<Vec<PathBuf>, Problems> {
    let mut paths = python_files(dir)?;
    for entry in disk::entries(dir)? {
        // A link may lead out of the app, or in a circle.
        if entry.symlink_metadata().is_ok_and(|entry| entry.is_dir()) {
            paths.extend(python_files_below(&entry)?);
        }
    }
    Ok(paths)
}

/// Whether Django already migrates the package without an `apps.py`. A new one could give it the wrong
/// dotted name, or another type of automatic key.
fn runs_without_config(app: &Path) -> bool {
    let has_migration = |files: Vec<PathBuf>| files.iter().any(|file| !file.ends_with("__init__.py"));
    !app.join("apps.py").exists()
        && app.join("__init__.py").exists()
        && python_files(&app.join("migrations")).is_ok_and(has_migration)
}

/// As `startapp` does. An `apps.py` that exists is the user's, and may give the app a dotted name.
fn hides_module(app: &Path, label: &str) -> Option<String> {
    let config = app.join("apps.py");
    let is_new = !config.exists() && !runs_without_config(app);
    (is_new && MODULES.split_whitespace().any(|module| module == label)).then(|| {
        format!(
            "Python already has a module `{label}`, so Django cannot import an app of that name; set another `app` under `[package.metadata.modelmap]`, or write {} yourself if the app is inside a package",
            config.display()
        )
    })
}

fn two_claims(path: &Path, file: &File, other: &str) -> String {
    format!(
        "two crates claim one app, `{}`: {} belongs to `{other}`, not to `{}`; give one another `app`, or delete it if the crate was renamed",
        file.app,
        path.display(),
        file.package
    )
}

/// The name that `startapp` gives an app's configuration, without `Config`.
fn class_name(label: &str) -> String {
    let mut name = String::new();
    for mut word in label.split('_').map(str::chars) {
        name.extend(word.next().into_iter().flat_map(char::to_uppercase).chain(word));
    }
    // `AppConfig` would hide its own base class, and `_1` would leave a digit in front.
    if name == "App" || !name.starts_with(char::is_alphabetic) { format!("Main{name}") } else { name }
}
