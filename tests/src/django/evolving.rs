//! A changed struct becomes a second migration that keeps the rows.

use crate::support::{Project, models, on_every_database};

mod before {
    use modelmap::{DjangoChoices, DjangoModel};

    #[derive(DjangoChoices)]
    pub enum Stage {
        New,
    }

    #[derive(DjangoModel)]
    pub struct Person {}

    #[derive(DjangoModel)]
    pub struct Ticket {
        title: String,
        votes: u8,
        stage: Stage,
        reporter: Person,
        obsolete: Option<i8>,
    }
}

mod after {
    use modelmap::{DjangoChoices, DjangoModel};

    pub use super::before::Person;

    #[derive(DjangoChoices)]
    pub enum Stage {
        New,
        Confirmed,
    }

    #[derive(DjangoModel)]
    pub struct Ticket {
        #[django(rename = "title")]
        summary: String,
        votes: u32,
        stage: Stage,
        #[django(foreign_key = Person)]
        reporter_id: i64,
        assignee: Option<Person>,
        #[django(default = 2)]
        priority: u8,
    }
}

on_every_database!(rows_survive_a_change_of_schema, |database| {
    let project = Project::new("evolving", database);
    project.export(models![before::Ticket]).verify("models/evolving.py::before");
    project.export(models![after::Ticket]).verify("models/evolving.py::after");
});
