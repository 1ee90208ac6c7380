//! Each `on_delete` rule, on real rows.

use modelmap::DjangoModel;

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoModel)]
struct Owner {
    id: i64,
}

#[derive(DjangoModel)]
struct InPython {
    #[django(on_delete = "cascade")]
    cascade: Option<Owner>,
    #[django(on_delete = "protect")]
    protect: Option<Owner>,
    #[django(on_delete = "restrict")]
    restrict: Option<Owner>,
    #[django(on_delete = "set_null")]
    set_null: Option<Owner>,
    #[django(on_delete = "set_default", default = 1)]
    set_default: Owner,
    #[django(foreign_key = Owner, on_delete = set(2))]
    set_value_id: Option<i64>,
    #[django(on_delete = set(python("spare_owner", imports = ["from app.hooks import spare_owner"])))]
    set_called: Option<Owner>,
    #[django(on_delete = "do_nothing")]
    do_nothing: Option<Owner>,
}

on_every_database!(djangos_rules, |database| {
    Project::new("deleting", database)
        .copy("models/hooks.py", "app/hooks.py")
        .export(models![InPython])
        .verify("models/deleting.py");
});

#[derive(DjangoModel)]
struct InDatabase {
    #[django(on_delete = "db_cascade")]
    cascade: Option<Owner>,
    #[django(on_delete = "db_set_null")]
    set_null: Option<Owner>,
}

#[derive(DjangoModel)]
struct Defaulted {
    #[django(on_delete = "db_set_default", db_default = 1)]
    owner: Owner,
}

on_every_database!(django_6_1, the_databases_rules, |database| {
    let project = Project::new("deleting-in-database", database);
    // MariaDB has no ON DELETE SET DEFAULT.
    if database == Database::MariaDb {
        project.export(models![InDatabase]);
    } else {
        project.export(models![InDatabase, Defaulted]).verify("models/deleting_in_database.py::set_default");
    }
    project.verify("models/deleting_in_database.py");
});

#[test]
fn the_two_kinds_of_rule_cannot_meet() {
    #[derive(DjangoModel)]
    struct Mixed {
        #[django(on_delete = "cascade")]
        parent: InDatabase,
    }

    let project = Project::new("deleting-mixed", Database::Sqlite);
    let error = modelmap::Export::new(project.dir()).model::<Mixed>().write().unwrap_err().to_string();
    assert!(error.contains("E323") && error.contains("deleting.rs"), "{error}");
    assert!(!project.dir().join("app").exists());
}
