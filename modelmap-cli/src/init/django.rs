//! Finds the Django project that the apps belong in, or writes one.

use std::fs;
use std::path::{Path, PathBuf};

use super::plan::{self, Plan};
use super::service::{Service, files};
use crate::failure::Result;
use crate::python::files as embedded;
use crate::workspace::{project_of, real, relative, shown};

/// The templates' package, which takes the name of the project's.
const TEMPLATE: &str = "modelmap_project";
const TEMPLATES: &[(&str, &str)] = embedded![
    "modelmap_project/__init__.py",
    "modelmap_project/database.py",
    "modelmap_project/dotenv.py",
    "modelmap_project/settings.py",
    "modelmap_project/urls.py",
    "modelmap_project/wsgi.py",
    "modelmap_project/manage.py",
];
const IGNORED: &[&str] = &["/.media/", "/.secret_key", "/.venv/", "/db.sqlite3*", "__pycache__/"];
const DRIVERS: &[(&str, &str)] = &[("postgres", "psycopg[binary]"), ("mysql", "PyMySQL[rsa]")];

/// Where the apps go.
pub struct Place {
    pub out: PathBuf,
    /// Why, if that is not yet the package's `out`.
    pub reason: Option<String>,
}

/// `is_building` is whether the build script calls modelmap already.
pub fn place(service: &Service, is_building: bool) -> Result<Place> {
    let Service { member, workspace, .. } = service;
    let out = member.out()?;
    let has_apps = out.read_dir().into_iter().flatten().flatten().any(|entry| is_generated(&entry.path()));
    if member.setting("out").is_some() || has_apps || (is_building && out.exists()) {
        return Ok(Place { out, reason: None });
    }
    let chosen = |out: PathBuf, reason: String| Ok(Place { out, reason: Some(reason) });

    let mut shared: Vec<_> =
        workspace.members.iter().filter_map(|it| it.project().and(it.out().ok())).collect();
    shared.sort();
    shared.dedup();
    // The nearest ones count: the package's, then the workspace's, then the repository's.
    let repository = workspace.root.ancestors().find(|dir| dir.join(".git").exists());
    let scopes = [Some(member.dir()), Some(&workspace.root), repository].into_iter().flatten();
    let mut found = scopes.map(projects_in).chain([shared]).filter(|projects| !projects.is_empty());
    match found.next().as_deref() {
        Some([project]) => chosen(project.clone(), "the Django project there gets the app".to_owned()),
        Some(several) => {
            let ways: Vec<_> =
                several.iter().map(|dir| format!("\"{}\"", relative(dir, member.dir()))).collect();
            Err(format!(
                "there are several Django projects; set `out` in [package.metadata.modelmap] to {}, or to a new folder",
                ways.join(" or ")
            )
            .into())
        }
        None => {
            let is_free =
                |dir: &PathBuf| !dir.exists() || dir.read_dir().is_ok_and(|mut all| all.next().is_none());
            let free = ["backend", "django_admin"]
                .map(|name| real(&member.dir().join(name)))
                .into_iter()
                .find(is_free);
            let advice = "backend/ is taken; set `out` in [package.metadata.modelmap] to a folder for Django";
            chosen(free.ok_or(advice.to_owned())?, "the folder of the new Django project".to_owned())
        }
    }
}

fn projects_in(dir: &Path) -> Vec<PathBuf> {
    let is_djangos = |file: &PathBuf| {
        file.ends_with("manage.py") && fs::read_to_string(file).is_ok_and(|text| text.contains("django"))
    };
    files(dir, 2).into_iter().filter(is_djangos).filter_map(|file| file.parent().map(real)).collect()
}

/// Whether modelmap has written this app.
pub fn is_generated(app: &Path) -> bool {
    let has_header =
        |file: &PathBuf| fs::read_to_string(file).is_ok_and(|text| text.contains("\n# modelmap: format="));
    files(app, 0).iter().filter(|file| file.extension().is_some_and(|it| it == "py")).any(has_header)
}

pub fn add(service: &Service, place: &Place, app: &str, plan: &mut Plan) -> Result<()> {
    let Place { out, reason } = place;
    if let Some(project) = project_of(out, service.member.dir()) {
        let says = |file: &PathBuf| {
            let signs = ["generated_apps()".to_owned(), format!("\"{app}"), format!("'{app}")];
            fs::read_to_string(file).is_ok_and(|text| signs.iter().any(|sign| text.contains(sign)))
        };
        let is_settings = |file: &&PathBuf| relative(file, &project).contains("settings");
        if !files(&project, 2).iter().filter(is_settings).any(says) {
            let project = shown(&project);
            plan.note(format!(
                "the Django project in {project} was left alone; add \"{app}\" to its INSTALLED_APPS"
            ));
        } else if reason.is_some() {
            plan.note(format!("the Django project in {} was left alone", shown(&project)));
        }
        return Ok(());
    }

    let is_free = |name: &&str| *name != app && !out.join(name).exists();
    let package = ["config", "django_config"].into_iter().find(is_free).ok_or_else(|| {
        format!("{} has settings but no manage.py; restore that file, or move the folder away", shown(out))
    })?;
    let rust_dir = serde_json::Value::from(relative(service.member.dir(), out));
    for (path, template) in TEMPLATES {
        let text = template
            .replace(TEMPLATE, package)
            .replace("BASE_DIR / \"..\"", &format!("BASE_DIR / {rust_dir}"));
        match path.trim_start_matches(TEMPLATE).trim_start_matches('/') {
            name @ "manage.py" => plan.create(out.join(name), text, None),
            name => {
                let reason =
                    "the database is that of DATABASE_URL, in the environment or in .env, or else SQLite";
                plan.create(out.join(package).join(name), text, (name == "settings.py").then_some(reason));
            }
        }
    }
    let drivers = DRIVERS.iter().filter(|(word, _)| service.has_driver(word));
    let drivers: String = drivers.map(|(_, package)| format!("{package}\n")).collect();
    plan.create(out.join("requirements.txt"), format!("Django>=5.2,<6.2\n{drivers}"), None);
    ignore_secrets(out.join(".gitignore"), plan)
}

fn ignore_secrets(file: PathBuf, plan: &mut Plan) -> Result<()> {
    let reason = "the secret key, the virtual environment and the SQLite file stay out of git";
    let Some(old) = plan::read(&file)? else {
        plan.create(file, IGNORED.join("\n") + "\n", Some(reason));
        return Ok(());
    };
    let (end, mut new) = (plan::line_end(&old), old.clone());
    for entry in IGNORED.iter().filter(|entry| !old.lines().any(|line| line.trim() == **entry)) {
        let gap = if new.is_empty() || new.ends_with('\n') { "" } else { end };
        new.extend([gap, entry, end]);
    }
    if new != old {
        plan.edit(file, old, new, vec![reason.to_owned()]);
    }
    Ok(())
}
