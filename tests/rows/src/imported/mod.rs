//! The untouched output of `modelmap import django --rows`, on the tables of the project that it came from.
//! A test of the command holds `models.rs` to what it writes.

#[rustfmt::skip]
#[allow(dead_code)]
mod models;

use std::ops::Bound::{Excluded, Included, Unbounded};

use modelmap::DjangoRow;
use serde::{Deserialize, Serialize};

use self::models::{atlas, auth, depot, estate};
use crate::support::{Backend, Lab, Outcome, assert_refused, on_every_database};

/// For `--type`. It has no derive of modelmap's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Address {
    street: String,
    number: u8,
}

/// Reads the table, which must not be empty, and writes each row back.
async fn write_back<T: DjangoRow, DB: Backend>(lab: &Lab<'_, DB>) -> Outcome<Vec<T>> {
    let rows = T::fetch_all(&lab.pool).await?;
    assert!(!rows.is_empty());
    for row in &rows {
        row.update(&lab.pool).await?;
    }
    Ok(rows)
}

on_every_database!(each_table_is_read_written_back_and_added_to, async |lab| {
    let apps = if lab.is("postgres") { "django.contrib.postgres estate depot atlas" } else { "estate depot" };
    lab.django_with(apps, "imported.py::fill");
    relations(lab).await?;
    values(lab).await?;
    if lab.is("postgres") {
        native_columns(lab).await?;
    }
    lab.django_with(apps, "imported.py::read_what_rust_wrote");
    Ok(())
});

async fn relations<DB: Backend>(lab: &Lab<'_, DB>) -> Outcome {
    let place = |name: &str| estate::Place { id: 0, name: name.into() };
    let depots: Vec<depot::Depot> = write_back(lab).await?;
    assert_eq!(Vec::from_iter(depots.iter().map(|depot| &*depot.place.name)), ["South", "North"]);
    assert_eq!((&*depots[1].staff, &*depots[1].visitors), (&[1][..], &[1][..]));
    let east = depot::Depot { place: place("East"), staff: Vec::new(), ..depots[1].clone() };
    let east = east.insert(&lab.pool).await?;
    assert_eq!((east.place.id, east.place_ptr_id), (5, 5));

    let shift = write_back::<depot::Shift, _>(lab).await?.remove(0);
    let shift = depot::Shift { id: 0, depot_id: east.place_ptr_id, ..shift };
    depot::Shift::insert_many(&lab.pool, &[shift.clone(), shift]).await?;

    let night = write_back::<depot::Crew, _>(lab).await?.remove(0).group;
    depot::Crew { group: auth::Group { id: 0, name: "Day".into(), ..night } }.insert(&lab.pool).await?;

    assert_eq!(write_back::<depot::Kiosk, _>(lab).await?[0].place.name, "Stand");
    let till = depot::Till { number: 0 }.insert(&lab.pool).await?;
    depot::Kiosk { place: place("Booth"), till_ptr_id: till.number, place_ptr_id: 0 }
        .insert(&lab.pool)
        .await?;

    assert_eq!(write_back::<depot::Reminder, _>(lab).await?[0].note.object_id, 1);
    Ok(())
}

async fn values<DB: Backend>(lab: &Lab<'_, DB>) -> Outcome {
    let fields: Vec<depot::CustomField> = write_back(lab).await?;
    assert_eq!((fields[0].tint, fields[1].tint), (Some(depot::CustomFieldTint::Red), None));
    assert_eq!((&*fields[1].size, &*fields[1].legacy), ("", "old"));
    let json = serde_json::to_value(&fields[0])?;
    assert_eq!((&json["level"], serde_json::from_value(json.clone())?), (&(-1).into(), fields[0].clone()));
    let custom_field = depot::CustomField { id: 0, objects: 4, ..fields[1].clone() };
    depot::ChoiceField { custom_field, customfield_ptr_id: 0 }.insert(&lab.pool).await?;

    lab.execute("UPDATE depot_customfield SET level = 7 WHERE id = 1").await?;
    let named = ["`CustomField.level` of the row with the key 1", "7"];
    assert_refused(depot::CustomField::fetch_all(&lab.pool).await, &named);
    fields[0].update(&lab.pool).await?;

    let parcel = write_back::<depot::Parcel, _>(lab).await?.remove(0);
    assert_eq!((parcel.serial, &*parcel.scan, &*parcel.tags[0]), (1 << 40, "scans/a.pdf", "x"));
    let longer = depot::Parcel { label: "still too long".into(), ..parcel.clone() };
    assert_refused(longer.update(&lab.pool).await, &["`Parcel.label`", "14 characters"]);
    let new = depot::Parcel { id: 0, label: "new".into(), ..parcel }.insert(&lab.pool).await?;
    let changed = depot::Parcel { data: serde_json::json!({"a": 1}), ..new };
    assert_eq!(changed.update(&lab.pool).await?.data, changed.data);
    Ok(())
}

async fn native_columns<DB: Backend>(lab: &Lab<'_, DB>) -> Outcome {
    let surveys: Vec<atlas::Survey> = write_back(lab).await?;
    let [empty, full] = &surveys[..] else { panic!("{surveys:?}") };
    assert_eq!((empty.pages, full.pages), ((Excluded(0), Excluded(0)), (Included(1), Excluded(5))));
    assert_eq!(full.prices, Some((Excluded("-1.5".parse()?), Included(2.into()))));
    assert_eq!(full.hours, Some((Included("2030-01-31T12:00:00.000005Z".parse()?), Unbounded)));
    assert_eq!(full.facts["say \"hi\"\\"].as_deref(), Some("a, b=>c"));
    assert_eq!((&full.facts["none"], full.facts[""].as_deref()), (&None, Some("NULL")));
    assert_eq!((&*full.stems.0, full.corner.as_deref()), ("'green':1 'hill':2", Some("(0,1)")));
    assert_eq!(full.grid, Some(vec![vec![1, 2], vec![3, 4]]));

    let uncast = sqlx::raw_sql("SELECT * FROM atlas_survey ORDER BY id");
    assert_eq!(atlas::Survey::load(&lab.pool, uncast).await?, surveys);
    assert!(atlas::Region::get(&lab.pool, &"world.europe".into()).await?.is_some());
    let five_bits = atlas::Survey { bits: Some(atlas::Bits("01010".into())), ..full.clone() };
    assert_refused(five_bits.update(&lab.pool).await, &["bit(4)"]);

    let copies = [empty, full].map(|survey| atlas::Survey { id: 0, ..survey.clone() });
    assert_eq!(atlas::Survey::insert_many(&lab.pool, &copies).await?, [3, 4]);
    Ok(())
}
