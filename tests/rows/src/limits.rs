//! Values that one side can hold and the other cannot.

use chrono::{DateTime, NaiveDate, NaiveTime, TimeDelta, Utc};
use modelmap::{DjangoModel, DjangoRow, Stored};
use rust_decimal::Decimal;
use serde_json::{Value, json};

use crate::choices::Status;
use crate::support::{assert_refused, models, on_every_database, run};
use crate::values::Arrays;

models!(Reading);

#[derive(DjangoModel, DjangoRow, Clone, Debug, Default, PartialEq)]
pub struct Reading {
    id: Option<i64>,
    day: Option<NaiveDate>,
    at: Option<DateTime<Utc>>,
    time: Option<NaiveTime>,
    length: Option<TimeDelta>,
    price: Option<Decimal>,
    #[django(max_digits = 5, decimal_places = 2)]
    fee: Option<Decimal>,
    link: Option<url::Url>,
    #[django(max_length = 3)]
    code: String,
    total: u64,
    ratio: Option<f64>,
    samples: Vec<Option<f64>>,
    words: Vec<String>,
    #[django(constrained = false)]
    level: u8,
    #[django(strict = false)]
    status: Option<Status>,
    narrow: f32,
    letter: Option<char>,
    document: Option<Value>,
}

on_every_database!(a_value_that_does_not_fit_is_refused_and_nothing_is_written, async |lab| {
    let empty = Reading::default;
    let nested = |depth| Some((0..depth).fold(json!(1), |inner, _| json!([inner])));
    let year = |year| NaiveDate::from_ymd_opt(year, 1, 1);
    let mut cases = vec![
        (Reading { day: year(10_000), ..empty() }, "day", "years 1 to 9999"),
        (Reading { day: year(0), ..empty() }, "day", "years 1 to 9999"),
        (Reading { at: Some(DateTime::<Utc>::MAX_UTC), ..empty() }, "at", "years 1 to 9999"),
        (Reading { time: NaiveTime::from_hms_milli_opt(23, 59, 59, 1500), ..empty() }, "time", "leap second"),
        (Reading { length: Some(TimeDelta::MAX), ..empty() }, "length", "64 bits"),
        (Reading { fee: Some("1.005".parse()?), ..empty() }, "fee", "5 digits with 2 places"),
        (Reading { fee: Some("1000".parse()?), ..empty() }, "fee", "5 digits with 2 places"),
        (
            Reading { link: Some(format!("https://a.example/{:0200}", 0).parse()?), ..empty() },
            "link",
            "holds 200",
        ),
        // PostgreSQL itself would cut the spaces off in silence.
        (Reading { code: "abc  ".to_owned(), ..empty() }, "code", "holds 3"),
        (Reading { samples: vec![Some(f64::NAN)], ..empty() }, "samples", "cannot hold NaN"),
        (Reading { document: nested(128), ..empty() }, "document", "127 levels"),
    ];
    let rounded = Reading { price: Some("1234567890.1234567".parse()?), ..empty() };
    let huge = Reading { total: u64::MAX, ..empty() };
    let infinite = Reading { ratio: Some(f64::INFINITY), ..empty() };
    let nul = Reading { code: "a\0b".to_owned(), ..empty() };
    let nul_in_json = Reading { words: vec!["\0".to_owned()], ..empty() };
    let mut accepted =
        vec![Reading { code: "😀😀😀".to_owned(), words: vec!["\\u0000".to_owned()], ..empty() }];
    for (case, is_refused) in [
        ((rounded, "price", "SQLite would round"), lab.is("sqlite")),
        ((huge, "total", "18446744073709551615 does not fit"), !lab.is("mariadb")),
        ((infinite, "ratio", "cannot hold inf"), lab.is("mariadb")),
        ((nul, "code", "NUL"), lab.is("postgres")),
        ((nul_in_json, "words", "NUL"), lab.is("postgres")),
    ] {
        if is_refused { cases.push(case) } else { accepted.push(case.0) }
    }
    cases.extend(
        (!lab.is("postgres")).then(|| (Reading { ratio: Some(f64::NAN), ..empty() }, "ratio", "NaN")),
    );

    // MariaDB's own limit is 31 levels.
    accepted.extend((!lab.is("mariadb")).then(|| Reading { document: nested(127), ..empty() }));

    let stored = empty().insert(&lab.pool).await?;
    for (row, field, reason) in cases {
        let parts = [&format!("`Reading.{field}`"), reason];
        assert_refused(row.insert(&lab.pool).await, &parts);
        assert_refused(Reading { id: stored.id, ..row.clone() }.update(&lab.pool).await, &parts);
        assert_refused(
            Reading::insert_many(&lab.pool, &[empty(), row]).await,
            &[parts[0], reason, "index 1"],
        );
    }
    assert_eq!(Reading::fetch_all(&lab.pool).await?, [stored]);
    for row in accepted {
        assert_eq!(Reading { id: None, ..row.insert(&lab.pool).await? }, row);
    }
    lab.django("values.py::list_readings");
    Ok(())
});

on_every_database!(a_stored_value_that_the_type_cannot_hold_names_the_row, async |lab| {
    for (assignment, field, reason) in [
        ("level = 300", "level", "300 does not fit `u8`"),
        ("status = 'gone'", "status", "\"gone\" is not a value of `Status`"),
        ("narrow = 1e300", "narrow", "does not fit `f32`"),
        ("letter = ''", "letter", "does not fit `char`"),
        ("words = '[1]'", "words", "expected a string"),
        ("link = 'nowhere'", "link", "not a URL"),
    ] {
        let key = Reading::default().insert(&lab.pool).await?.id.unwrap();
        lab.execute(&format!("UPDATE lab_reading SET {assignment} WHERE id = {key}")).await?;
        let place = format!("`Reading.{field}` of the row with the key {key}");
        assert_refused(Reading::get(&lab.pool, &key).await, &[&place, reason]);
    }
    let text = sqlx::query_scalar::<_, Stored<NaiveDate>>("SELECT 'soon'").fetch_one(&lab.pool).await;
    assert_refused(text, &["expected a date"]);
    Ok(())
});

on_every_database!(nanoseconds_are_dropped_and_a_decimal_has_its_columns_places, async |lab| {
    let at = DateTime::from_timestamp(-1, 999_999_999);
    let row = Reading { at, fee: Some("1.5".parse()?), ..Reading::default() }.insert(&lab.pool).await?;
    assert_eq!(row.at, DateTime::from_timestamp(-1, 999_999_000));
    assert_eq!(row.fee.unwrap().to_string(), "1.50");
    Ok(())
});

#[test]
fn a_decimal_with_spare_places_in_sqlite_is_rounded_as_django_rounds_it() {
    run::<sqlx::Sqlite>(async |lab| {
        let cases = [
            ("1.005", "1.00"),
            ("1.015", "1.02"),
            ("-9.9951", "-10.00"),
            ("0.1 + 0.2", "0.30"),
            ("7", "7.00"),
        ];
        for (stored, read) in cases {
            let key = Reading::default().insert(&lab.pool).await?.id.unwrap();
            lab.execute(&format!(
                "UPDATE lab_reading SET fee = {stored}, words = '[\"{read}\"]' WHERE id = {key}"
            ))
            .await?;
            assert_eq!(Reading::get(&lab.pool, &key).await?.unwrap().fee.unwrap().to_string(), read);
        }
        lab.django("values.py::read_fees");
        Ok(())
    });
}

#[test]
fn inner_lists_of_different_lengths_are_refused() {
    #[derive(DjangoModel, DjangoRow, Debug)]
    #[django(db_table = "lab_arrays")]
    struct Ragged {
        #[django(array)]
        grid: Vec<Vec<i16>>,
    }

    run::<sqlx::Postgres>(async |lab| {
        for grid in [vec![vec![1], vec![2, 3]], vec![vec![]]] {
            assert_refused(Ragged { grid }.insert(&lab.pool).await, &["`Ragged.grid`", "one length"]);
        }
        assert!(Arrays::fetch_all(&lab.pool).await?.is_empty());
        Ok(())
    });
    run::<sqlx::Sqlite>(async |lab| {
        assert_refused(Ragged { grid: Vec::new() }.insert(&lab.pool).await, &["only PostgreSQL has arrays"]);
        Ok(())
    });
}
