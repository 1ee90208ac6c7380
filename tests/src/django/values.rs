//! Defaults, choices and Pydantic's constraints: Rust literals as typed Python values.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::Duration;

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use modelmap::{DjangoChoices, DjangoModel};
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::support::{Project, models, on_every_database};

#[derive(DjangoChoices)]
#[django(rename_all = "snake_case")]
enum Status {
    Draft,
    InReview,
}

#[derive(DjangoModel)]
struct Defaults {
    #[django(default)]
    flag: bool,
    #[django(default = -7)]
    integer: i32,
    #[django(default = 2)]
    float: f64,
    #[django(default = 19.99)]
    decimal: Decimal,
    #[django(default = "it's \"quoted\"\n\\ {x} %s 🦀")]
    text: String,
    #[django(default = "2024-02-29")]
    text_like_a_date: String,
    #[django(default = 'x')]
    letter: char,
    #[django(default = b"\x00\xff")]
    bytes: Vec<u8>,
    #[django(default = "2024-02-29")]
    date: NaiveDate,
    #[django(default = "09:30")]
    time: NaiveTime,
    #[django(default = "2024-02-29T09:30:00+02:00")]
    timestamp: DateTime<Utc>,
    #[django(default = "P1DT30M")]
    duration: Duration,
    #[django(default = "67e55044-10b1-426f-9247-bb680e5fe0c8")]
    uuid: Uuid,
    #[django(default = "192.0.2.1")]
    address: IpAddr,
    #[django(default = Status::InReview)]
    status: Status,
    #[django(default = None)]
    nothing: Option<i32>,
    #[django(default = Some(3))]
    something: Option<i32>,
    #[django(default = [])]
    empty_list: Vec<String>,
    #[django(default = ["a", "b"])]
    list: Vec<String>,
    #[django(default = {})]
    map: HashMap<String, i32>,
    #[django(default = python("timezone.now", imports = ["from django.utils import timezone"]))]
    now: DateTime<Utc>,
}

#[derive(DjangoModel)]
struct DatabaseDefaults {
    given: i32,
    #[django(default = 5, db_default)]
    repeated: i32,
    #[django(db_default = "it's 100%", max_length = 20)]
    text: String,
    #[django(db_default = false)]
    flag: bool,
    #[django(db_default = 1.25, max_digits = 4, decimal_places = 2)]
    decimal: Decimal,
    #[django(db_default = "2024-02-29")]
    date: NaiveDate,
    #[django(db_default = Status::InReview)]
    status: Status,
    #[django(db_default = [])]
    list: Vec<i32>,
    #[django(db_default = python("Now()", imports = ["from django.db.models.functions import Now"]))]
    now: DateTime<Utc>,
}

#[derive(DjangoModel)]
struct Validated {
    #[django(ge = -2, le = 2)]
    inclusive: i32,
    #[django(gt = -2, lt = 2)]
    exclusive: i32,
    #[django(gt = 0, lt = 1.0)]
    float: f64,
    #[django(gt = 0, le = 9.5, max_digits = 3, decimal_places = 2)]
    decimal: Decimal,
    #[django(gt = "2000-01-01")]
    date: NaiveDate,
    #[django(le = "PT1H")]
    duration: Duration,
    #[django(multiple_of = 5)]
    step: i32,
    #[django(min_length = 2, max_length = 4)]
    text: String,
    #[django(pattern = r"^\d{3}$")]
    digits: String,
    #[django(min_length = 1, max_length = 2)]
    list: Vec<i32>,
    #[django(min_length = 6, validators = ["django.core.validators.validate_email"])]
    address: String,
}

#[derive(DjangoModel)]
struct Enforced {
    #[django(gt = 0, lt = 1, constrained)]
    float: Option<f64>,
    #[django(ge = 0.5, constrained)]
    decimal: Option<Decimal>,
    #[django(ge = "2000-01-01", constrained)]
    date: Option<NaiveDate>,
    #[django(choices = ["S", "M"], constrained)]
    size: Option<String>,
}

#[derive(DjangoModel)]
#[django(display = "labelled")]
struct Listed {
    #[django(choices = ["S", "XL"])]
    bare: String,
    #[django(choices = [(1, "One"), (2, "Two")])]
    labelled: i32,
    #[django(choices = [("Audio", [("cd", "CD"), ("vinyl", "Vinyl")]), ("other", "Other")])]
    grouped: String,
    #[django(max_length = 3, choices = python("currencies", imports = ["from app.hooks import currencies"]))]
    called: String,
}

on_every_database!(values_reach_python_with_their_type, |database| {
    Project::new("values", database)
        .copy("models/hooks.py", "app/hooks.py")
        .export(models![Defaults, DatabaseDefaults, Validated, Enforced, Listed])
        .verify("models/values.py");
});
