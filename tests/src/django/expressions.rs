//! A Rust expression in an attribute means in SQL what it means in Rust.

use chrono::NaiveDate;
use modelmap::{DjangoChoices, DjangoModel};
use rust_decimal::Decimal;

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoChoices)]
enum Kind {
    Free,
    Paid,
    Gift,
}

#[derive(DjangoModel)]
#[django(check(name = "and", condition = starts < ends && seats > 0))]
#[django(check(name = "or_in_and", condition = (seats <= 100 || outdoor) && seats != 13))]
#[django(check(name = "not", condition = !(outdoor && heated)))]
#[django(check(name = "swapped", condition = 1000 >= self.seats))]
#[django(check(name = "arithmetic", condition = sold + held * 2 <= seats))]
#[django(check(name = "range", condition = (0..10).contains(&held)))]
#[django(check(name = "list", condition = [1, 2, 4].contains(&doors)))]
#[django(check(name = "variant", condition = kind != Kind::Paid || price.is_some()))]
#[django(check(name = "matches", condition = !matches!(kind, Kind::Free | Kind::Gift) || price == None))]
#[django(check(name = "decimal", condition = price.unwrap_or(1) >= 0.5))]
#[django(check(name = "date", condition = starts >= "2000-01-01"))]
#[django(check(name = "text", condition = code.starts_with("E") && code.contains('-') && !code.ends_with("%")))]
#[django(check(name = "length", condition = code.len() <= 6 && !title.is_empty()))]
#[django(check(name = "function", condition = title == title.trim()))]
#[django(check(name = "python", condition = python("models.Q(sold__gte=0)")))]
struct Event {
    starts: NaiveDate,
    ends: NaiveDate,
    seats: i32,
    sold: i32,
    held: i32,
    doors: i32,
    outdoor: bool,
    heated: bool,
    kind: Kind,
    price: Option<Decimal>,
    #[django(max_length = 20)]
    code: String,
    title: String,
}

#[derive(DjangoModel)]
struct Line {
    #[django(max_digits = 8, decimal_places = 2)]
    price: Decimal,
    quantity: i32,
    discount: Option<i32>,
    #[django(max_length = 20)]
    first: String,
    last: String,
    #[django(generated = price * quantity, max_digits = 12, decimal_places = 2)]
    total: Decimal,
    #[django(generated = (quantity - 10).abs() % 4 - -quantity)]
    mixed: i32,
    #[django(generated = quantity - (quantity - 1))]
    grouped: i32,
    #[django(generated = quantity - discount)]
    nullable: Option<i32>,
    #[django(generated = discount.unwrap_or(0))]
    coalesced: i32,
    #[django(generated = concat(first, " ", last.to_uppercase()))]
    name: String,
    #[django(generated = last.chars().count(), db_index)]
    length: i32,
    #[django(generated = quantity > 2 && discount.is_none())]
    bulk: bool,
}

on_every_database!(conditions_and_generated_columns, |database| {
    Project::new("expressions", database).export(models![Event, Line]).verify("models/expressions.py");
});

#[derive(DjangoModel)]
struct Truth {
    a: Option<i32>,
    b: Option<i32>,
    flag: bool,
    text: String,
    #[django(generated = a.is_some() == b.is_some())]
    both_or_neither: bool,
    #[django(generated = flag && a.is_some() ^ b.is_some())]
    one: bool,
    #[django(generated = flag != a.is_none())]
    differs: bool,
    #[django(generated = matches!(a, Some(1) | None))]
    one_or_none: Option<bool>,
    #[django(generated = ![None, Some(1)].contains(&a))]
    neither: Option<bool>,
    #[django(generated = matches!(a, Some(_)))]
    some: bool,
    #[django(generated = flag && matches!(text.len(), ..1 | 2..=3 | 5..))]
    ranged: bool,
    #[django(generated = !text.trim().is_empty())]
    written: bool,
}

on_every_database!(patterns_and_compared_conditions, |database| {
    Project::new("truth", database).export(models![Truth]).verify("models/truth.py");
});

#[derive(DjangoModel)]
struct Square {
    side: i32,
    #[django(generated = side * side, db_persist = false)]
    area: i32,
}

#[test]
fn a_generated_column_may_be_virtual() {
    Project::new("virtual", Database::Sqlite).export(models![Square]).verify("models/virtual.py");
}
