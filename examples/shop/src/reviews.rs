//! What buyers think.

use modelmap::{DjangoChoices, DjangoModel};
use serde::Serialize;

use crate::catalog::Product;
use crate::common::Timestamps;
use crate::customers::Customer;

#[derive(DjangoChoices, Clone, Serialize)]
#[repr(i16)]
pub enum Rating {
    Poor = 1,
    Fair,
    Good,
    VeryGood,
    Excellent,
}

/// A review stays, unsigned, when its author closes their account.
#[derive(DjangoModel, Clone, Serialize)]
#[django(ordering = ["-created"], unique(fields = ["product", "author"]))]
#[django(permissions = [("moderate_review", "Can hide a review")])]
pub struct Review {
    pub id: i64,
    #[django(related_name = "reviews")]
    pub product: Product,
    pub author: Option<Customer>,
    pub rating: Rating,
    #[django(blank)]
    pub text: String,
    #[django(default = false)]
    pub hidden: bool,
    #[django(flatten)]
    pub timestamps: Timestamps,
}
