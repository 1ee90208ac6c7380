//! Indexes and unique constraints.

use modelmap::DjangoModel;

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoModel)]
#[django(index(fields = ["room", "-day"]), index(fields = ["guest"], name = "by_guest"))]
#[django(unique(fields = ["room", "day"]))]
#[django(unique(fields = ["guest", "day"], name = "%(app_label)s_%(class)s_once"))]
#[django(check(name = "room_exists", condition = room > 0, violation_error_code = "room", violation_error_message = "No such room."))]
#[django(indexes = [python("models.Index(fields=['day'], name='by_hand')")])]
#[django(constraints = [python("models.CheckConstraint(condition=models.Q(day__lte=366), name='in_year')")])]
struct Booking {
    room: i32,
    day: i32,
    guest: i32,
}

on_every_database!(plain_entries, |database| {
    Project::new("constraints", database).export(models![Booking]).verify("models/constraints.py");
});

#[derive(DjangoModel)]
#[django(unique(fields = ["owner"], condition = primary && !closed), unique(expressions = [email.to_lowercase()]))]
#[django(index(fields = ["owner"], condition = !closed, name = "open_mailboxes"))]
#[django(index(expressions = [email.len(), owner * 2], name = "by_length"))]
struct Mailbox {
    owner: i32,
    email: Option<String>,
    #[django(default = true)]
    primary: bool,
    #[django(default = false)]
    closed: bool,
}

// MariaDB has neither partial indexes nor indexes on expressions.
fn partial_entries(database: Database) {
    Project::new("partial", database).export(models![Mailbox]).verify("models/partial.py");
}

#[test]
fn partial_entries_on_sqlite() {
    partial_entries(Database::Sqlite);
}

#[test]
#[ignore = "needs PostgreSQL: see scripts/databases"]
fn partial_entries_on_postgres() {
    partial_entries(Database::Postgres);
}
