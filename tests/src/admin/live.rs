//! The admin on the tables of a running service: Rust reads them, writes them, and keeps secrets there.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use rust_decimal::Decimal;

use super::site;
use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoField)]
struct Size {
    width: u8,
    marks: Vec<Option<Grade>>,
}

#[derive(DjangoChoices)]
enum Grade {
    Good,
    #[django(value = "")]
    Unrated,
}

#[derive(DjangoModel)]
struct Limited {
    size: Option<Size>,
    words: Vec<String>,
    counts: BTreeMap<u8, i32>,
    days: Vec<time::Date>,
    single: Option<f32>,
    link: Option<url::Url>,
    #[django(max_digits = 40, decimal_places = 2)]
    amount: Option<Decimal>,
    wait: Option<std::time::Duration>,
}

#[derive(DjangoModel)]
struct Graded {
    grade: Grade,
    second: Option<Grade>,
}

#[derive(DjangoModel)]
#[django(display = "name")]
struct Label {
    #[django(max_length = 20)]
    name: String,
}

#[derive(DjangoModel)]
#[django(display = "title", admin(
    list_display = ["__str__", "title", "stock", "weight"],
    list_editable = ["title", "stock", "weight"],
    list_per_page = 500,
    save_as = true,
))]
struct Product {
    #[django(max_length = 40)]
    title: String,
    stock: i32,
    weight: Option<f32>,
    #[django(default = false)]
    listed: bool,
    sold: Option<DateTime<Utc>>,
    notes: Vec<String>,
    #[django(related_name = "+")]
    main: Option<Label>,
    labels: Vec<Label>,
    #[django(through = Link, related_name = "linked")]
    links: Vec<Label>,
    #[django(auto_now)]
    saved: DateTime<Utc>,
}

#[derive(DjangoModel)]
struct Link {
    product: Product,
    label: Label,
    #[django(default = 0)]
    rank: i32,
    weight: Option<f32>,
}

#[derive(DjangoModel)]
#[django(display = "api_key", admin(inlines = ["Session"]))]
struct Account {
    #[django(max_length = 40)]
    api_key: String,
    private_key: Option<String>,
    password_hash: String,
    #[django(exclude)]
    recovery: String,
    #[django(exclude)]
    salary: i32,
    #[django(editable = false, default = "")]
    client_secret: String,
    name: String,
    public_key: String,
}

#[derive(DjangoModel)]
struct Session {
    #[django(primary_key, max_length = 40)]
    token: String,
    account: Account,
    #[django(foreign_key = "settings.AUTH_USER_MODEL", on_delete = "cascade")]
    user_id: Option<i32>,
    refresh_token: Option<String>,
}

#[derive(DjangoModel)]
#[django(display = "session")]
struct Visit {
    session: Session,
    account: Option<Account>,
}

fn live(name: &str, database: Database) -> Project {
    let project = site(name, database);
    project.export(|export| (models![Limited, Graded, Product, Visit])(export.admin(true)));
    project
}

on_every_database!(rust_and_a_person_share_the_rows, |database| {
    live("admin-live", database).verify("admin_site/live.py");
});

#[test]
fn no_page_shows_a_secret() {
    live("admin-secrets", Database::Sqlite).verify("admin_site/discreet.py");
}

#[test]
#[ignore = "needs Chromium and chromedriver on PATH"]
fn a_person_edits_live_rows_in_a_browser() {
    live("admin-live-browser", Database::Sqlite).verify("admin_site/live_in_browser.py::edit_live_rows");
}
