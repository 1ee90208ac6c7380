//! Between the JSON of a module of [`crate::pydantic`] and the JSON that serde gives the type itself.

use modelmap_core::registry::Spelling;
use serde_json::Value;
use serde_json::value::Serializer;

use super::json::Json;
use crate::pydantic::{base64, hex, utf8};

pub fn to_own(spelling: Option<Spelling>, value: &Json) -> serde_json::Result<Json> {
    let given = || value.read::<Value>();
    let bytes: Vec<u8> = match spelling.filter(|_| *value != Json::Null) {
        Some(Spelling::Utf8 | Spelling::SecretUtf8) => utf8::deserialize(given()?)?,
        Some(Spelling::Base64) => base64::deserialize(given()?)?,
        Some(Spelling::Hex) => hex::deserialize(given()?)?,
        #[cfg(feature = "chrono")]
        Some(Spelling::Iso8601 | Spelling::Seconds) => {
            let length: chrono::TimeDelta = crate::pydantic::iso8601::deserialize(given()?)?;
            return Json::of(&(length.num_seconds(), length.subsec_nanos()));
        }
        _ => return Ok(value.clone()),
    };
    Json::of(&bytes)
}

/// A duration needs no conversion, since both of its modules read ISO 8601.
pub fn from_own(spelling: Option<Spelling>, own: Json) -> serde_json::Result<Json> {
    let bytes = || own.read::<Vec<u8>>();
    Json::of(&match spelling {
        Some(Spelling::Utf8 | Spelling::SecretUtf8) => utf8::serialize(&bytes()?, Serializer)?,
        Some(Spelling::Base64) => base64::serialize(&bytes()?, Serializer)?,
        Some(Spelling::Hex) => hex::serialize(&bytes()?, Serializer)?,
        _ => return Ok(own),
    })
}
