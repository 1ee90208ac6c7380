use modelmap::{DjangoModel, Export};
use sea_orm::entity::prelude::*;
use sea_orm::{Database, IntoActiveModel, NotSet, QueryOrder, Schema};
use serde_json::json;

use crate::cake::{Recipe, Size, Sweetness};
use crate::site::Site;
use crate::tea_set::Tea;
use crate::{bakery, cake, fruit, opening_hour, tea_set};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn models(export: Export) -> Export {
    export.model::<fruit::Model>().model::<opening_hour::Model>().model::<tea_set::Model>()
}

async fn create(db: &DbConn, entity: impl EntityTrait) -> Outcome {
    db.execute(&Schema::new(db.get_database_backend()).create_table_from_entity(entity)).await?;
    Ok(())
}

async fn share(site: &Site) -> Outcome {
    let db = &Database::connect(site.url()).await?;
    create(db, cake::Entity).await?;
    create(db, fruit::Entity).await?;
    create(db, bakery::Entity).await?;
    create(db, opening_hour::Entity).await?;
    let cake = cake::Model {
        number: 0,
        name: " Sacher ".to_owned(),
        size: Size::Large,
        sweetness: Some(Sweetness::Strong),
        price: "12.50".parse()?,
        batch: Uuid::from_u128(1),
        baked: "2030-01-31T09:30:00.123456789+02:00".parse()?,
        cooled: Some("2030-01-31T11:00:00.5".parse()?),
        sold: None,
        extra: json!({"z": 1.0, "a": [null]}),
        recipe: Recipe { eggs: 6 },
        shelf_days: 3,
        photo: vec![0, 255],
        is_eaten: false,
    };
    let cake = cake::ActiveModel { number: NotSet, ..cake.into_active_model() }.insert(db).await?;
    let apple = fruit::Model { id: 7, common_name: "Apple".to_owned(), cake_id: Some(cake.number) };
    apple.clone().into_active_model().insert(db).await?;
    let bakery = bakery::Model { id: Uuid::from_u128(2), name: "Demel".to_owned() };
    bakery.clone().into_active_model().insert(db).await?;
    let monday = opening_hour::Model { bakery_id: bakery.id, day: 1, opens: "08:00:00".parse()? };
    monday.clone().into_active_model().insert(db).await?;
    let set = tea_set::Model {
        id: 1,
        best: Tea::Rooibos,
        teas: vec![Tea::Rooibos, Tea::EarlGrey],
        notes: vec!["hot, strong".to_owned(), String::new()],
        cups: None,
    };
    if site.is_postgres() {
        db.execute(&Schema::new(db.get_database_backend()).create_enum_from_entity(tea_set::Entity)[0])
            .await?;
        create(db, tea_set::Entity).await?;
        tea_set::ActiveModel { id: NotSet, ..set.clone().into_active_model() }.insert(db).await?;
    }

    site.edit("on_sea_orm.py");

    let added = cake::Model {
        number: 2,
        name: "Linzer".to_owned(),
        size: Size::Small,
        sweetness: Some(Sweetness::Mild),
        price: "3.25".parse()?,
        batch: Uuid::from_u128(3),
        baked: "2030-02-01T09:00:00Z".parse()?,
        cooled: Some("2030-02-01T10:00:00".parse()?),
        sold: Some("2030-02-02".parse()?),
        extra: json!({"b": 1}),
        recipe: Recipe { eggs: 2 },
        shelf_days: 7,
        photo: vec![1, 2, 3],
        is_eaten: false,
    };
    let edited = cake::Model { name: "Sachertorte".to_owned(), ..cake };
    assert_eq!(cake::Entity::find().order_by_asc(cake::Column::Number).all(db).await?, [edited, added]);
    let plum = fruit::Model { id: 99, common_name: "Plum".to_owned(), cake_id: Some(2) };
    assert_eq!(fruit::Entity::find().order_by_asc(fruit::Column::Id).all(db).await?, [apple, plum]);
    let hours = bakery.find_related(opening_hour::Entity).order_by_asc(opening_hour::Column::Day).all(db);
    assert_eq!(
        hours.await?,
        [monday.clone(), opening_hour::Model { day: 2, opens: "09:15:00".parse()?, ..monday }]
    );
    if site.is_postgres() {
        let notes = vec!["hot, strong".to_owned(), String::new(), "new".to_owned()];
        let edited = tea_set::Model { notes, cups: Some(vec![1, 2]), ..set };
        let added = tea_set::Model {
            id: 2,
            best: Tea::EarlGrey,
            teas: vec![Tea::EarlGrey],
            notes: vec![],
            cups: None,
        };
        assert_eq!(tea_set::Entity::find().order_by_asc(tea_set::Column::Id).all(db).await?, [edited, added]);
    }
    Ok(())
}

fn run(kind: &'static str) -> Outcome {
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(share(&Site::new(kind, models)))
}

#[test]
fn the_admin_and_sea_orm_share_sqlite() -> Outcome {
    run("sqlite")
}

#[test]
fn the_admin_and_sea_orm_share_postgres() -> Outcome {
    run("postgres")
}

#[test]
fn the_constants_have_the_names_of_sea_orm() {
    assert_eq!((cake::Model::MODEL_NAME, cake::Model::DB_TABLE), ("cake", cake::Entity.table_name()));
    assert!(opening_hour::Model::DJANGO_SOURCE.starts_with("class OpeningHour("));
    let ours: Vec<_> = fruit::Model::FIELDS.iter().map(|field| field.column).collect();
    let theirs: Vec<_> = <fruit::Column as sea_orm::Iterable>::iter().map(|column| column.as_str()).collect();
    assert_eq!(ours, theirs);
}
