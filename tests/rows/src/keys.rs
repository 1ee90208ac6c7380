//! Each kind of primary key, and the names of tables and columns.

use std::marker::PhantomData;

use modelmap::{DjangoField, DjangoModel, DjangoRow};
use uuid::Uuid;

use crate::support::{assert_refused, models, on_every_database};

models!(Counter, Bare, LogLine, Ticket, Country, Setting, Seat, Passport, Awkward, Lottery, Voucher);

#[derive(DjangoField, Clone, Copy, Debug, PartialEq)]
pub struct Id<T>(i32, PhantomData<T>);

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Counter {
    id: Option<Id<Self>>,
    value: i64,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Bare {
    id: Option<u16>,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct LogLine {
    text: String,
    #[django(skip)]
    cached: Vec<u128>,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Ticket {
    id: Option<Uuid>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Country {
    #[django(primary_key, max_length = 2)]
    code: String,
    name: String,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Setting {
    #[django(primary_key, max_length = 9, default = "main")]
    name: Option<String>,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Lottery {
    #[django(primary_key, db_default = 7)]
    number: Option<i32>,
    prize: String,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Voucher {
    #[django(primary_key, max_length = 9, db_default = python("models.Value('first')"))]
    code: Option<String>,
    prize: String,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(primary_key = ["country", "number"])]
pub struct Seat {
    number: u8,
    country: Country,
    holder: String,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Passport {
    #[django(one_to_one, primary_key)]
    country: Box<Country>,
    colour: String,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
#[django(db_table = "lab order")]
pub struct Awkward {
    #[django(primary_key, db_column = "Key")]
    number: i64,
    from: String,
    r#type: String,
    #[django(rename = "select")]
    choice: bool,
    #[django(db_column = "größe ?")]
    size: i32,
}

fn counter(id: Option<i32>, value: i64) -> Counter {
    Counter { id: id.map(|id| Id(id, PhantomData)), value }
}

on_every_database!(given_and_missing_keys_come_back_in_the_order_of_the_rows, async |lab| {
    let rows = [counter(None, 0), counter(Some(900), 1), counter(None, 2), counter(Some(800), 3)];
    let keys = Counter::insert_many(&lab.pool, &rows).await?;
    assert_eq!((keys[1].0, keys[3].0), (900, 800));
    for (value, key) in (0..).zip(keys) {
        assert_eq!(Counter::get(&lab.pool, &key).await?, Some(counter(Some(key.0), value)));
    }
    assert_eq!(Counter::insert_many(&lab.pool, &[]).await?, []);
    assert_refused(rows[0].update(&lab.pool).await, &["`Counter.id`", "no row yet"]);
    assert_refused(rows[0].delete(&lab.pool).await, &["`Counter.id`", "no row yet"]);
    match counter(Some(0), 4).insert(&lab.pool).await {
        refused if lab.is("mariadb") => assert_refused(refused, &["cannot store the key 0"]),
        stored => assert_eq!(stored?, counter(Some(0), 4)),
    }
    Ok(())
});

on_every_database!(more_rows_than_a_statement_has_parameters_keep_their_keys, async |lab| {
    let mut rows: Vec<_> = (0..70_000).map(|value| counter(None, value)).collect();
    let keys = Counter::insert_many(&lab.pool, &rows).await?;
    rows.iter_mut().zip(keys).for_each(|(row, key)| row.id = Some(key));
    assert!(Counter::fetch_all(&lab.pool).await? == rows);
    Ok(())
});

on_every_database!(more_bytes_than_a_packet_holds_are_split, async |lab| {
    let lines: Vec<_> =
        (0..20).map(|n| LogLine { text: n.to_string().repeat(700_000), cached: Vec::new() }).collect();
    assert_eq!(LogLine::insert_many(&lab.pool, &lines).await?, Vec::from_iter(1..=20));
    assert!(LogLine::fetch_all(&lab.pool).await? == lines);
    Ok(())
});

on_every_database!(a_struct_may_have_no_key_or_nothing_else, async |lab| {
    let line = LogLine { text: "started".to_owned(), cached: vec![1] };
    let stored = LogLine { text: "started".to_owned(), cached: Vec::new() };
    assert_eq!(line.insert(&lab.pool).await?, stored);
    assert_eq!(LogLine::load(&lab.pool, sqlx::query("SELECT text FROM lab_logline")).await?.len(), 1);
    assert_eq!(LogLine::get(&lab.pool, &1).await?, Some(stored));

    assert_eq!(Bare::insert_many(&lab.pool, &[Bare { id: None }, Bare { id: None }]).await?, [1, 2]);
    assert_eq!(Bare { id: Some(2) }.update(&lab.pool).await?, Bare { id: Some(2) });
    assert!(matches!(Bare { id: Some(3) }.update(&lab.pool).await, Err(sqlx::Error::RowNotFound)));
    Ok(())
});

on_every_database!(a_missing_key_gets_its_default, async |lab| {
    let keys = Ticket::insert_many(&lab.pool, &[Ticket { id: None }, Ticket { id: None }]).await?;
    assert!(keys[0] != keys[1] && keys.iter().all(|key| key.get_version_num() == 4));
    assert_eq!(Ticket::get(&lab.pool, &keys[1]).await?, Some(Ticket { id: Some(keys[1]) }));
    assert_eq!(Setting { name: None }.insert(&lab.pool).await?.name.unwrap(), "main");
    assert_eq!(Lottery { number: None, prize: String::new() }.insert(&lab.pool).await?.number, Some(7));
    assert_eq!(
        Voucher::insert_many(&lab.pool, &[Voucher { code: None, prize: String::new() }]).await?,
        ["first"]
    );
    Ok(())
});

on_every_database!(a_key_may_be_text_a_relation_or_composite, async |lab| {
    let peru = Country { code: "PE".to_owned(), name: "Peru".to_owned() }.insert(&lab.pool).await?;
    assert_eq!(Country::get(&lab.pool, &"much too long\0".to_owned()).await?, None);

    let passport = Passport { country: Box::new(peru.clone()), colour: "red".to_owned() };
    assert_eq!(passport.insert(&lab.pool).await?, passport);
    assert_eq!(Passport::get(&lab.pool, &peru.code).await?, Some(passport));

    let seat = |number, holder: &str| Seat { number, country: peru.clone(), holder: holder.to_owned() };
    let keys = Seat::insert_many(&lab.pool, &[seat(3, "c"), seat(1, "a"), seat(2, "b")]).await?;
    assert_eq!(keys[0], ("PE".to_owned(), 3));
    assert_eq!(seat(1, "z").update(&lab.pool).await?, seat(1, "z"));
    assert!(seat(2, "").delete(&lab.pool).await? && !seat(2, "").delete(&lab.pool).await?);
    assert_eq!(Seat::get(&lab.pool, &keys[2]).await?, None);
    assert_eq!(Seat::fetch_all(&lab.pool).await?, [seat(1, "z"), seat(3, "c")]);
    lab.django("models.py::read_seats");
    Ok(())
});

on_every_database!(names_are_quoted, async |lab| {
    let row = Awkward { number: 5, from: "a".to_owned(), r#type: "b".to_owned(), choice: true, size: 1 };
    let row = Awkward { size: 2, choice: false, ..row.insert(&lab.pool).await? };
    assert_eq!(row.update_fields(&lab.pool, &["size", "type", "select", "from_field"]).await?, row);
    lab.django("models.py::read_awkward");
    assert!(row.delete(&lab.pool).await?);
    Ok(())
});
