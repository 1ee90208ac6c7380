//! Names and text that are harmless in Rust and not in Python or SQL.

use chrono::NaiveDate;
use modelmap::{DjangoChoices, DjangoModel};
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoModel)]
#[django(ordering = ["from"], unique(fields = ["from", "save"]), check(name = "from_is_small", condition = from < 100))]
struct Awkward {
    r#type: i32,
    from: u8,
    models: i32,
    objects: i32,
    check: i32,
    save: i32,
    pk: i32,
    order: i32,
    größe: i32,
}

/// Each field has the name of something that a later line of the class uses.
#[derive(DjangoModel)]
#[django(display = "str")]
struct Hiding {
    uuid: i32,
    id: Uuid,
    datetime: i32,
    #[django(default = "2024-02-29")]
    day: NaiveDate,
    decimal: i32,
    #[django(default = 1.5)]
    price: Decimal,
    list: i32,
    #[django(default = [])]
    items: Vec<i32>,
    timezone: i32,
    #[django(default = python("timezone.localdate", imports = ["from django.utils import timezone"]))]
    today: NaiveDate,
    str: i32,
}

#[derive(DjangoModel)]
#[django(rename = "Article", db_table = "legacy articles", ordering = ["headline"], display = "headline")]
struct Renamed {
    #[django(rename = "title")]
    headline: String,
    #[django(foreign_key = Account)]
    class_id: Option<i64>,
    r#in: Option<Account>,
}

/// Lives in C:\users\new, says """hi""" and ends with a "quote"
#[derive(DjangoModel)]
struct Documented {
    /// Lives in C:\users\new, says """hi""" and ends with a "quote"
    text: String,
}

/// Ends with a backslash\
#[derive(DjangoModel)]
struct Account {}

#[derive(DjangoModel)]
struct Transfer {
    source: Account,
    target: Account,
    watchers: Vec<Account>,
}

#[derive(DjangoChoices)]
enum State {
    Open,
    Closed,
}

#[derive(DjangoModel)]
#[django(index(fields = ["the_state_of_the_thing_at_the_end_of_the_last_period_number_1"]))]
#[django(index(fields = ["number"], condition = number > 0), index(expressions = [number + 1]))]
struct AModelWithANameSoLongThatItsTableBarelyFitsPostgresqlOne {
    the_state_of_the_thing_at_the_end_of_the_last_period_number_1: State,
    the_state_of_the_thing_at_the_end_of_the_last_period_number_2: State,
    number: i32,
}

#[derive(DjangoModel)]
#[django(index(fields = ["number"], condition = number > 0))]
struct AModelWithANameSoLongThatItsTableBarelyFitsPostgresqlTwo {
    #[django(rename = "the_state_of_the_thing_at_the_end_of_the_last_period_number_1")]
    state: State,
    number: i32,
    #[django(db_table = "short_join")]
    accounts: Vec<Account>,
}

on_every_database!(every_name_gives_a_working_model, |database| {
    let no_such_index: &[_] =
        if database == Database::MariaDb { &["models.W037", "models.W043"] } else { &[] };
    Project::new("names", database)
        .silence(no_such_index)
        .export(models![
            Awkward,
            Hiding,
            Renamed,
            Documented,
            Transfer,
            AModelWithANameSoLongThatItsTableBarelyFitsPostgresqlOne,
            AModelWithANameSoLongThatItsTableBarelyFitsPostgresqlTwo,
        ])
        .verify("models/names.py");
});

/// Users' migrations hold these names, so a release that changed them would change every database.
#[test]
fn generated_constraint_names_are_stable() {
    #[derive(DjangoModel)]
    #[django(unique(fields = ["level"]))]
    struct Gauge {
        level: u8,
    }

    for name in ["app_gauge_level_unique_df02cea5", "app_gauge_level_31c84c5b"] {
        assert!(Gauge::DJANGO_SOURCE.contains(name), "no {name} in\n{}", Gauge::DJANGO_SOURCE);
    }
}
