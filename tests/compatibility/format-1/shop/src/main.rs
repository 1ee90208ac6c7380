//! Prints what the public API gives.

use std::error::Error;
use std::fmt::Debug;

use format_1_shop::{choices::*, columns::*, orders::*, places::*};
use modelmap::dump::{Dump, ModelDump, Selection, Tracked};
use modelmap::fixture::Fixture;
use modelmap::{
    ChoiceValue, DjangoChoices, DjangoModel, Export, FieldChoices, FieldInfo, JoinTable, OnDelete, Relation,
    RelationKind, UnknownChoice,
};
use serde_json::json;

type Outcome = Result<(), Box<dyn Error>>;

const ORDER: &str = include_str!("order.json");

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["constants"] => constants(),
        ["dumps"] => dumps(),
        ["json"] => Ok(println!("{}", serde_json::to_string(&order()?)?)),
        ["write-fixture", path] => Ok(fixture()?.write(path)?),
        ["read-fixture", path] => read_fixture(path),
        ["export", dir] => Ok(export(Export::new(dir).admin(true).pydantic(true)).write()?),
        _ => Err("unknown command".into()),
    }
}

macro_rules! models {
    ($($model:ty),+) => {
        fn print_models() { $(print_model::<$model>();)+ }
        fn export(export: Export) -> Export { export$(.model::<$model>())+ }
    };
}

models!(
    Stamped, Customer, Product, Order, Place, Store, Depot, Landmark, Kiosk, Clerk, WorkShift, Sign, Lease, Note,
    Visit, Legacy, Types, Options, Enums, BookingWithANameThatFillsMostOfAnIdentifier, Ranking
);

/// The structs may gain fields, so `Debug` is not used on them.
fn print_model<M: DjangoModel>() {
    println!("{}.{} in {:?}\n{}", M::APP_LABEL, M::MODEL_NAME, M::DB_TABLE, M::DJANGO_SOURCE);
    for FieldInfo { rust_name, name, column, class, nullable, .. } in M::FIELDS {
        println!("field {rust_name} {name} {column:?} {class} {nullable}");
    }
    for FieldChoices { field, choices, .. } in M::CHOICES {
        println!("choices {field} {choices:?}");
    }
    for Relation { field, kind, targets, on_delete, join_table, .. } in M::RELATIONS {
        let join = join_table.map(|JoinTable { name, source_column, target_column, .. }| [name, source_column, target_column]);
        println!("relation {field} {kind:?} {targets:?} {:?} {join:?}", on_delete.map(OnDelete::name));
    }
    println!();
}

fn print_enum<E: DjangoChoices>() where E::Value<'static>: Debug {
    println!("{}\nchoices {:?}", E::DJANGO_SOURCE, E::CHOICES);
    for variant in E::VARIANTS {
        println!("variant {:?} {:?}", variant.value(), variant.label());
    }
    println!();
}

fn constants() -> Outcome {
    print_models();
    let enums = [
        print_enum::<Status>, print_enum::<Size>, print_enum::<Level>, print_enum::<Access>,
        print_enum::<Extra>, print_enum::<Huge>, print_enum::<Rate>, print_enum::<Fee>,
        print_enum::<Day>, print_enum::<Hour>, print_enum::<Moment>, print_enum::<Term>,
        print_enum::<Conforming>, print_enum::<Ejecting>,
    ];
    enums.iter().for_each(|print| print());

    let unknown: Result<Level, UnknownChoice> = Level::from_value(3);
    assert!(unknown.is_err());
    assert_eq!(Status::from_value("done")?, Status::Delivered);
    assert_eq!(Order::RELATIONS[0].kind, RelationKind::ForeignKey);
    assert_eq!(Order::RELATIONS[0].on_delete, Some(OnDelete::Protect));
    let first: ChoiceValue = Order::CHOICES[0].choices[0].0;
    assert!(first == "draft" && first.to_string() == "draft");
    Ok(())
}

fn order() -> serde_json::Result<Order> {
    serde_json::from_str(ORDER)
}

fn dumps() -> Outcome {
    let tracked: Tracked<Order> = serde_json::from_str(ORDER)?;
    let order = tracked.clone().into_inner();
    let nested = Selection::new().with("id").within("customer", ["full_name", "address.floor"]);
    let dumps: [(&str, Dump<'_, Order>); 9] = [
        ("plain", order.dump()),
        ("by_alias", order.dump().by_alias()),
        ("exclude_none", order.dump().exclude_none()),
        ("exclude_defaults", order.dump().exclude_defaults()),
        ("exclude_unset", tracked.dump().exclude_unset()),
        ("include", order.dump().include(["revision", "products.-1.name", "products.0.sku"])),
        ("exclude", order.dump().exclude(["customer", "products.__all__.price"])),
        ("from_iter", order.dump().include(Selection::from_iter(vec!["status".to_owned()]))),
        ("indent", order.dump().include(nested).indent(2)),
    ];
    for (name, dump) in dumps {
        let text = dump.to_json()?;
        assert_eq!(dump.to_value()?, serde_json::from_str::<serde_json::Value>(&text)?);
        println!("{name} {text}");
    }
    println!("list {}", order.products.dump().include(["__all__.id"]).to_json()?);
    for (name, value) in tracked.customer.fields()? {
        println!("field {name} {value}");
    }
    println!("copy {}", order.customer.copy_with(json!({"full_name": "Grace"}))?.dump().to_json()?);
    let refusal: Result<Customer, modelmap::Error> = order.customer.copy_with(json!({"full_name": "G"}));
    assert!(refusal.is_err());
    Ok(())
}

fn fixture() -> Result<Fixture, Box<dyn Error>> {
    let (order, mut fixture) = (order()?, Fixture::new());
    assert!(fixture.is_empty());
    fixture.add_all(&order.products)?.add(&order)?;
    Ok(fixture)
}

fn read_fixture(path: &str) -> Outcome {
    let read = Fixture::read(path)?;
    let again: Fixture = read.to_json()?.parse()?;
    for fixture in [read, again, Fixture::from_bytes(&std::fs::read(path)?)?] {
        assert_eq!(fixture.len(), 4);
        assert_eq!(fixture.rows::<Order>()?, [order()?]);
    }
    Ok(())
}
