//! What the shop sells.

use modelmap::{DjangoField, DjangoModel};
use serde::Serialize;

use crate::common::{Money, Timestamps};

/// A shelf of the shop, which may stand inside another.
#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "name", ordering = ["name"], verbose_name_plural = "categories")]
#[django(admin(prepopulated_fields(slug = ["name"])))]
pub struct Category {
    pub id: i64,
    #[django(max_length = 80)]
    pub name: String,
    #[django(slug, unique)]
    pub slug: String,
    #[django(related_name = "children")]
    pub parent: Option<Box<Self>>,
}

#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "name")]
pub struct Tag {
    pub id: i64,
    #[django(max_length = 40, unique)]
    pub name: String,
}

/// The size of a parcel, in millimetres.
#[derive(DjangoField, Clone, Serialize)]
pub struct Dimensions {
    pub length: u32,
    pub width: u32,
    pub height: u32,
}

/// Something for sale.
#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "name", ordering = ["name"])]
#[django(index(name = "product_on_sale", fields = ["category", "name"], condition = listed && stock > 0))]
#[django(admin(list_filter = ["listed", "category", "created"]))]
pub struct Product {
    pub id: i64,
    #[django(max_length = 16, unique, pattern = "^[A-Z0-9-]+$", verbose_name = "SKU")]
    pub sku: String,
    #[django(max_length = 120)]
    pub name: String,
    #[django(blank)]
    pub description: String,
    pub price: Money,
    /// Units in the warehouse that no order has claimed.
    #[django(default = 0, db_default)]
    pub stock: u32,
    #[django(default = true)]
    pub listed: bool,
    pub parcel: Option<Dimensions>,
    #[django(on_delete = "protect", related_name = "products")]
    pub category: Category,
    #[django(related_name = "products")]
    pub tags: Vec<Tag>,
    #[django(flatten)]
    pub timestamps: Timestamps,
}
