//! `admin.py`, judged by Django's checks, its test client and a browser.

mod live;
mod options;
mod zoo;

use std::fs;

use modelmap::{DjangoModel, Export};

use crate::support::{Database, Project, models, on_every_database};
use zoo::*;

/// A project that serves the admin.
pub fn site(name: &str, database: Database) -> Project {
    let apps = ["admin", "messages", "sessions", "staticfiles"];
    let project = apps
        .iter()
        .fold(Project::new(name, database), |project, app| project.install(&format!("django.contrib.{app}")));
    project.copy("admin_site/settings.py", "local_settings.py");
    project
}

on_every_database!(every_page_opens_and_saves, |database| {
    let all = models![
        Admin, Award, Chain, Grant, Landmark, Links, Note, Pair, Profile, Sample, Seat, Stamped, Theatre
    ];
    site("admin", database).export(|export| all(export.admin(true))).verify("admin_site/pages.py");
});

#[test]
#[ignore = "needs Chromium and chromedriver on PATH"]
fn a_person_logs_in_adds_a_row_and_edits_it() {
    site("admin-browser", Database::Sqlite)
        .export(|export| export.admin(true).model::<Post>())
        .verify("admin_site/in_browser.py::log_in_add_and_edit");
}

#[test]
fn a_user_model_gets_djangos_pages_for_users() {
    #[derive(DjangoModel)]
    #[django(extends = "django.contrib.auth.models.AbstractUser")]
    struct Member {
        motto: Option<String>,
    }

    let project = site("admin-users", Database::Sqlite);
    let settings = project.read("local_settings.py") + "AUTH_USER_MODEL = \"app.Member\"\n";
    project
        .write("local_settings.py", &settings)
        .export(|export| export.admin(true).model::<Member>())
        .verify("admin_site/users.py");
}

#[test]
fn the_hash_of_any_user_model_is_withheld() {
    #[derive(DjangoModel)]
    #[django(extends = "django.contrib.auth.base_user.AbstractBaseUser")]
    struct Agent {
        name: String,
    }

    site("admin-agents", Database::Sqlite)
        .export(|export| export.admin(true).model::<Agent>())
        .verify("admin_site/agents.py");
}

#[test]
fn switching_it_off_removes_only_the_generated_files() {
    let project = Project::new("admin-off", Database::Sqlite);
    let files = || {
        let entries = fs::read_dir(project.dir().join("app")).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    };
    project.export(models![Tag]).write("app/admin_extra.py", "");
    let (before, source) = (files(), project.read("app/models.py"));
    project.export(|export| export.admin(true).model::<Tag>());
    let added: Vec<_> = files().into_iter().filter(|name| !before.contains(name)).collect();
    assert_eq!(added, ["admin.py", "modelmap_admin.py", "modelmap_forms.py"]);
    assert_eq!(project.read("app/models.py"), source);
    project.export(models![Tag]);
    assert_eq!(files(), before);
}

#[test]
fn a_hand_written_admin_is_left_alone() {
    let project = Project::new("admin-by-hand", Database::Sqlite);
    project.write("app/admin.py", "# Mine.\n").export(models![Tag]);
    let error = Export::new(project.dir()).admin(true).model::<Tag>().write().unwrap_err();
    assert!(error.to_string().contains("rename it to admin_extra.py"), "{error}");
    assert_eq!(project.read("app/admin.py"), "# Mine.\n");
}

#[test]
fn an_app_without_any_pages_has_a_valid_file() {
    site("admin-empty", Database::Sqlite)
        .export(|export| export.admin(true).model::<Hidden>().model::<Pair>())
        .migrate();
}
