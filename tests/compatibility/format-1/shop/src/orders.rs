//! The models whose rows are dumped and put in fixtures.

use std::time::Duration;

use chrono::{DateTime, NaiveDate, Utc};
use enumflags2::BitFlags;
use modelmap::DjangoModel;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::choices::{Access, Level, Size, Status};
use crate::fields::{Address, Payment, Shelf, Sku};

#[derive(DjangoModel, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[django(abstract, check(name = "%(class)s_has_revision", condition = revision > 0))]
pub struct Stamped {
    pub created: DateTime<Utc>,
    #[django(default = 1)]
    pub revision: u8,
}

/// Somebody who buys.
#[derive(DjangoModel, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(rename_all = "camelCase")]
#[django(db_table = "people", verbose_name = "buyer", verbose_name_plural = "buyers", display = "full_name")]
#[django(ordering = ["-born", "full_name"], get_latest_by = "born", select_on_save)]
#[django(permissions = [("greet", "Can greet")], default_permissions = ["view", "change"])]
#[django(mixins = ["shop.hooks.Greeting"])]
pub struct Customer {
    pub id: Uuid,
    /// As on the "passport".
    #[django(max_length = 20, min_length = 2, db_index)]
    pub full_name: String,
    #[django(email, unique, error_messages(unique = "Taken."))]
    pub email: String,
    #[django(exclude, blank)]
    pub password: String,
    pub born: Option<NaiveDate>,
    pub address: Address,
    #[django(default = Access::Read | Access::Write)]
    pub access: BitFlags<Access>,
}

#[derive(DjangoModel, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[django(admin(
    list_display = ["name", "sku", "stock"],
    list_display_links = ["name"],
    list_editable = ["stock"],
    list_filter = ["size"],
    search_fields = ["^name"],
    ordering = ["-stock"],
    fieldsets = [("", ["name", "slug", "sku"]), ("Stock", ["price", "stock", "size", "shelf"])],
    prepopulated_fields(slug = ["name"]),
    list_per_page = 50,
    empty_value_display = "none",
    save_on_top,
    mixins = ["shop.hooks.Counting"],
))]
pub struct Product {
    pub id: i64,
    #[django(max_length = 40)]
    pub name: String,
    #[django(slug, allow_unicode)]
    pub slug: String,
    pub sku: Sku,
    #[django(max_digits = 8, decimal_places = 2, gt = 0, constrained)]
    pub price: Decimal,
    #[django(default = 0, db_default)]
    pub stock: u16,
    pub size: Option<Size>,
    pub shelf: Shelf,
}

#[derive(DjangoModel, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[django(index(fields = ["status", "-created"]), unique(fields = ["customer", "created"]))]
#[django(admin(date_hierarchy = "created", raw_id_fields = ["customer"], filter_horizontal = ["products"]))]
pub struct Order {
    pub id: Option<i32>,
    #[serde(flatten)]
    pub stamped: Stamped,
    #[django(on_delete = "protect", related_name = "orders", related_query_name = "order")]
    pub customer: Customer,
    pub products: Vec<Product>,
    #[django(foreign_key = Product)]
    pub gift_id: Option<i64>,
    #[django(coerce)]
    pub status: Status,
    #[django(default = Level::Low)]
    pub level: Level,
    pub payment: Payment,
    pub wait: Duration,
    pub from: Option<String>,
    #[serde(default)]
    #[django(default = [])]
    pub notes: Vec<String>,
}
