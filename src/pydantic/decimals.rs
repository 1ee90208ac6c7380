//! Decimals without rounding. rust_decimal's own `Deserialize` drops the digits that do not fit.

use rust_decimal::Decimal;
use serde_json::Value;

use super::{Spelt, decimal};
use crate::wire;

impl Spelt<decimal::Spelling> for Decimal {
    fn write(&self) -> Result<Value, String> {
        Ok(self.to_string().into())
    }

    fn read(json: &Value) -> Result<Self, String> {
        let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
        let number =
            wire::decimal::Decimal::parse(&text).ok_or_else(|| format!("expected a decimal, not {json}"))?;
        Self::from_str_exact(&number.to_string())
            .or_else(|_| Self::from_str_exact(&number.without_trailing_zeros().to_string()))
            .map_err(|_| format!("{json} has more digits than a `Decimal` holds; round it"))
    }
}
