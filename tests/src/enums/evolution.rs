//! Migrations between versions of the same enums.

use crate::support::{Project, models, on_every_database};

macro_rules! version {
    ($module:ident, $label:literal $(, $added:ident)?) => {
        mod $module {
            use modelmap::{DjangoChoices, DjangoModel};

            #[derive(DjangoChoices)]
            enum State {
                #[django(label = $label, default)]
                Open,
                Closed,
                $($added,)?
            }

            #[derive(DjangoChoices)]
            enum Wide {
                #[django(value = 0x40_0000_0000_0000_0000, label = $label, default)]
                Far,
                $(#[django(value = 7)] $added,)?
            }

            #[derive(DjangoChoices)]
            #[django(flags)]
            enum Mark {
                #[django(label = $label)]
                Urgent = 1,
                $($added = 4,)?
            }

            #[derive(DjangoModel)]
            #[django(app_label = "evolution")]
            pub struct Ticket {
                #[django(coerce, db_default = State::Open)]
                state: State,
                wide: Wide,
                #[django(flags = Mark, default = Mark::Urgent)]
                marks: i16,
            }
        }
    };
}

version!(first, "Open");
version!(added, "Open", Abandoned);
version!(relabelled, "Waiting");

on_every_database!(adding_removing_and_relabelling_each_migrate, |database| {
    let project = Project::new("enum-evolution", database);
    project.export(models![first::Ticket]).verify("enums/evolution.py::seed");
    project.export(models![added::Ticket]).verify("enums/evolution.py");
    project.export(models![first::Ticket]).verify("enums/evolution.py");
    project.export(models![relabelled::Ticket]).verify("enums/evolution.py");
    let migrations = project.dir().join("evolution/migrations").read_dir().unwrap();
    let names = migrations.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(names.filter(|name| !name.starts_with('_')).count(), 4);
});
