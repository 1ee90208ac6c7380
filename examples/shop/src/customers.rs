//! Who buys.

use modelmap::DjangoModel;
use serde::Serialize;
use uuid::Uuid;

use crate::catalog::Product;
use crate::common::Timestamps;

#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "email", admin(inlines = ["Address"]))]
pub struct Customer {
    pub id: Uuid,
    /// Empty for a guest.
    #[django(one_to_one = "settings.AUTH_USER_MODEL")]
    pub user_id: Option<i32>,
    #[django(email, unique)]
    pub email: String,
    #[django(max_length = 120)]
    pub name: String,
    #[django(many_to_many = Product, related_name = "wished_by")]
    pub wishlist: Vec<i64>,
    #[django(flatten)]
    pub timestamps: Timestamps,
}

#[derive(DjangoModel, Clone, Serialize)]
#[django(display = "street", verbose_name_plural = "addresses")]
#[django(unique(name = "one_default_address", fields = ["customer"], condition = is_default))]
pub struct Address {
    pub id: i64,
    #[django(foreign_key = Customer, related_name = "addresses")]
    pub customer_id: Uuid,
    #[django(max_length = 200)]
    pub street: String,
    #[django(max_length = 80)]
    pub city: String,
    #[django(max_length = 12)]
    pub postcode: String,
    /// An ISO 3166 code, such as DE.
    #[django(max_length = 2, pattern = "^[A-Z]{2}$")]
    pub country: String,
    #[django(default = false)]
    pub is_default: bool,
}
