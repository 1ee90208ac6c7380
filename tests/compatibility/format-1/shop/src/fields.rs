use std::marker::PhantomData;

use modelmap::DjangoField;
use serde::{Deserialize, Serialize};

use crate::places::{Kiosk, Place};

#[derive(DjangoField, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[django(max_length = 12, unique)]
pub struct Sku(pub String);

#[derive(DjangoField)]
pub struct Id<T>(pub i64, pub PhantomData<T>);

#[derive(DjangoField)]
#[django(field = "shop.hooks.PaddedField", kwargs(width = 3))]
pub struct Padded(pub String);

#[derive(DjangoField, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[django(max_length = 5, custom(
    name = "ShelfField",
    base = "CharField",
    description = "An aisle and a bay",
    db_type(default = "char({max_length})", postgresql = "character({max_length})", mysql = "char(5)", sqlite = "text", oracle = "NCHAR(5)"),
    python_class = "shop.hooks.Shelf",
    parse = "shop.hooks.parse_shelf",
    dump = "shop.hooks.dump_shelf",
    pre_save = "shop.hooks.keep",
    lookups = ["in"],
    form_class = "django.forms.CharField",
))]
pub struct Shelf(pub String);

#[derive(DjangoField, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Address {
    #[serde(alias = "zip")]
    pub post_code: String,
    #[serde(default = "ground_floor")]
    pub floor: i8,
}

fn ground_floor() -> i8 { 0 }

#[derive(DjangoField, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Payment { Cash, Card { last_digits: u16 } }

#[derive(DjangoField)]
pub enum Venue { Place(Place), Kiosk(Kiosk) }
