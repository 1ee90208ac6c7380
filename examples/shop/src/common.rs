//! What several tables share.

use chrono::{DateTime, Utc};
use modelmap::{DjangoField, DjangoModel};
use rust_decimal::Decimal;
use serde::Serialize;

/// An amount in the shop's currency.
#[derive(DjangoField, Clone, Serialize)]
#[django(max_digits = 10, decimal_places = 2, ge = 0)]
pub struct Money(pub Decimal);

/// When a row was made and last changed.
#[derive(DjangoModel, Clone, Serialize)]
#[django(abstract)]
pub struct Timestamps {
    #[django(auto_now_add)]
    pub created: DateTime<Utc>,
    #[django(auto_now)]
    pub updated: DateTime<Utc>,
}
