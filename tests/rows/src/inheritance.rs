//! Abstract bases, parents with tables, and proxies.

use modelmap::{DjangoModel, DjangoRow};

use crate::support::{assert_refused, models, on_every_database};

models!(Topic, Memo, Place, Restaurant, Bistro, Kiosk, Annex, ByName, Review, Vehicle, Van);

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Topic {
    id: i64,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(abstract)]
pub struct Keyed {
    id: Option<i32>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(abstract, ordering = ["-rank"])]
pub struct Ranked {
    #[django(flatten)]
    keyed: Keyed,
    rank: i32,
    #[django(foreign_key = Self)]
    follows_id: Option<i32>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Memo {
    text: String,
    #[django(flatten)]
    ranked: Ranked,
}

on_every_database!(an_abstract_base_gives_its_columns_key_and_ordering, async |lab| {
    let memo = |rank, follows_id| Memo {
        text: "a".to_owned(),
        ranked: Ranked { keyed: Keyed { id: None }, rank, follows_id },
    };
    let keys: Vec<i32> = Memo::insert_many(&lab.pool, &[memo(1, None)]).await?;
    let mut second = memo(2, Some(keys[0])).insert(&lab.pool).await?;
    (second.text, second.ranked.rank) = ("b".to_owned(), 3);
    let second = second.update_fields(&lab.pool, &["rank"]).await?;
    assert_eq!((&*second.text, second.ranked.rank), ("a", 3));
    assert_eq!(Memo::fetch_all(&lab.pool).await?[0], second);
    let flat: Memo = sqlx::query_as("SELECT * FROM lab_memo WHERE id = 2").fetch_one(&lab.pool).await?;
    assert_eq!(flat, second);
    Ok(())
});

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(ordering = ["-name"])]
pub struct Place {
    id: Option<i64>,
    name: String,
    topics: Vec<Topic>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(extends = Place)]
pub struct Restaurant {
    seats: i32,
    #[django(flatten)]
    place: Place,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(extends = Restaurant)]
pub struct Bistro {
    #[django(flatten)]
    restaurant: Restaurant,
    #[django(many_to_many = Topic, related_name = "bistros")]
    specials: Vec<i64>,
}

/// A child with a key of its own.
#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(extends = Place)]
pub struct Kiosk {
    #[django(flatten)]
    place: Place,
    #[django(primary_key, max_length = 9)]
    licence: String,
}

/// A child that holds only its link.
#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(extends = Place, ordering = ["floor"])]
pub struct Annex {
    #[django(one_to_one = Place, parent_link, primary_key)]
    site_id: i64,
    floor: i32,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(proxy, extends = Place, ordering = ["name"])]
pub struct ByName {
    #[django(flatten)]
    place: Place,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Review {
    id: Option<i64>,
    bistro: Bistro,
}

fn place(name: &str) -> Place {
    Place { id: None, name: name.to_owned(), topics: vec![Topic { id: 1 }] }
}

fn bistro(name: &str) -> Bistro {
    Bistro { restaurant: Restaurant { seats: 8, place: place(name) }, specials: vec![2] }
}

on_every_database!(a_child_has_a_row_in_each_table, async |lab| {
    Topic::insert_many(&lab.pool, &[Topic { id: 1 }, Topic { id: 2 }]).await?;
    place("Park").insert(&lab.pool).await?;
    assert_eq!(Bistro::insert_many(&lab.pool, &[bistro("A"), bistro("B")]).await?, [2, 3]);
    let mut third = bistro("C").insert(&lab.pool).await?;
    assert_eq!(Bistro::get(&lab.pool, &1).await?, None);

    third.restaurant.seats = 20;
    third.restaurant.place = Place { id: Some(4), name: "D".to_owned(), topics: vec![Topic { id: 2 }] };
    assert_eq!(third.update(&lab.pool).await?, third);
    assert_eq!(Review { id: None, bistro: third.clone() }.insert(&lab.pool).await?.bistro, third);
    let all = Bistro::fetch_all(&lab.pool).await?;
    assert_eq!(Vec::from_iter(all.iter().map(|bistro| &*bistro.restaurant.place.name)), ["D", "B", "A"]);

    let own_table = sqlx::query("SELECT * FROM lab_bistro ORDER BY 1 DESC");
    assert_eq!(Bistro::load(&lab.pool, own_table).await?, all);
    let joined = "SELECT * FROM lab_restaurant JOIN lab_place ON id = place_ptr_id WHERE seats = 20";
    assert_eq!(Restaurant::load(&lab.pool, sqlx::query(joined)).await?, [third.restaurant]);
    assert_refused(
        Restaurant::load(&lab.pool, sqlx::query("SELECT * FROM lab_place")).await,
        &["place_ptr_id"],
    );

    assert!(all[1].delete(&lab.pool).await?);
    // The park is no restaurant, so its row is not this struct's.
    let park = Restaurant { seats: 1, place: Place { id: Some(1), ..place("Gone") } };
    assert!(matches!(park.update(&lab.pool).await, Err(sqlx::Error::RowNotFound)));
    assert!(!park.delete(&lab.pool).await?);
    lab.django("models.py::read_and_add_bistros");
    assert_eq!(Bistro::fetch_all(&lab.pool).await?[0].restaurant.place.name, "From Django");
    Ok(())
});

on_every_database!(a_child_may_have_its_own_key_or_only_its_link, async |lab| {
    Topic { id: 1 }.insert(&lab.pool).await?;
    let mut kiosk = Kiosk { place: place("Corner"), licence: "K-1".to_owned() }.insert(&lab.pool).await?;
    kiosk.place.name = "Square".to_owned();
    kiosk.update_fields(&lab.pool, &["place"]).await?;
    assert_eq!(Kiosk::get(&lab.pool, &"K-1".to_owned()).await?.as_ref(), Some(&kiosk));

    let annex = Annex { site_id: kiosk.place.id.unwrap(), floor: 2 };
    annex.insert(&lab.pool).await?;
    assert_eq!(Annex::fetch_all(&lab.pool).await?, std::slice::from_ref(&annex));
    assert!(annex.delete(&lab.pool).await?);
    assert_eq!(Place::fetch_all(&lab.pool).await?.len(), 1);
    assert!(kiosk.delete(&lab.pool).await?);
    assert_eq!(Place::fetch_all(&lab.pool).await?, []);
    Ok(())
});

on_every_database!(a_proxy_uses_its_parents_table_in_its_own_order, async |lab| {
    Topic { id: 1 }.insert(&lab.pool).await?;
    let (first, second) =
        (ByName { place: place("A") }.insert(&lab.pool).await?, place("B").insert(&lab.pool).await?);
    assert_eq!(Place::fetch_all(&lab.pool).await?, [second.clone(), first.place.clone()]);
    assert_eq!(ByName::fetch_all(&lab.pool).await?, [first, ByName { place: second }]);
    Ok(())
});

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Vehicle {
    wheels: u8,
}

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
#[django(extends = Vehicle)]
pub struct Van {
    #[django(flatten)]
    vehicle: Vehicle,
    load: u32,
}

on_every_database!(a_parent_needs_no_key_in_its_struct, async |lab| {
    let vans = [4, 6].map(|wheels| Van { vehicle: Vehicle { wheels }, load: 100 });
    assert_eq!(Van::insert_many(&lab.pool, &vans).await?, [1, 2]);
    assert_eq!(Van::load(&lab.pool, sqlx::query("SELECT * FROM lab_van ORDER BY 1")).await?, vans);
    Ok(())
});
