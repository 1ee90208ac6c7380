//! Pydantic's JSON, where serde by itself would read or write another.
//!
//! `modelmap import pydantic` uses these in the structs that it writes. Each module is for
//! `#[serde(with = "...")]`, on its type or on an `Option` of it.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Upload {
//!     #[serde(with = "modelmap::pydantic::base64")]
//!     content: Vec<u8>,
//! }
//!
//! let upload: Upload = serde_json::from_str(r#"{"content": "aGk="}"#)?;
//! assert_eq!(upload.content, b"hi");
//! # Ok::<(), serde_json::Error>(())
//! ```

mod bytes;
#[cfg(feature = "rust_decimal")]
mod decimals;
#[cfg(feature = "chrono")]
mod durations;
mod union;

use serde_json::Value;

pub use union::Union;

mod sealed {
    /// A type that has a JSON form in the spelling `S`.
    pub trait Spelt<S>: Sized {
        fn write(&self) -> Result<super::Value, String>;
        fn read(json: &super::Value) -> Result<Self, String>;
    }
}

use sealed::Spelt;

impl<S, T: Spelt<S>> Spelt<S> for Option<T> {
    fn write(&self) -> Result<Value, String> {
        self.as_ref().map_or(Ok(Value::Null), T::write)
    }

    fn read(json: &Value) -> Result<Self, String> {
        if json.is_null() { Ok(None) } else { T::read(json).map(Some) }
    }
}

macro_rules! adapters {
    ($($(#[$attribute:meta])* $name:ident,)*) => {$(
        $(#[$attribute])*
        pub mod $name {
            use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

            use super::{Spelt, Value};

            #[doc(hidden)]
            pub enum Spelling {}

            /// Writes the value as Pydantic does.
            pub fn serialize<T: Spelt<Spelling>, S: Serializer>(value: &T, output: S) -> Result<S::Ok, S::Error> {
                value.write().map_err(ser::Error::custom)?.serialize(output)
            }

            /// Reads what Pydantic writes.
            pub fn deserialize<'de, T: Spelt<Spelling>, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
                T::read(&Value::deserialize(input)?).map_err(de::Error::custom)
            }
        }
    )*};
}

adapters! {
    /// A `Vec<u8>` as UTF-8 text, which is Pydantic's default.
    utf8,
    /// A `Vec<u8>` in URL-safe base64, for `ser_json_bytes="base64"`. It reads the standard alphabet too.
    base64,
    /// A `Vec<u8>` in hexadecimal, for `ser_json_bytes="hex"`.
    hex,
    /// A `String` or a `Vec<u8>` that refuses the mask which Pydantic writes in place of a secret.
    secret,
    /// A `chrono::TimeDelta` in ISO 8601, which is Pydantic's default. It reads seconds too.
    #[cfg(feature = "chrono")]
    iso8601,
    /// A `chrono::TimeDelta` in seconds, for `ser_json_timedelta="float"`. It reads ISO 8601 too.
    #[cfg(feature = "chrono")]
    float,
    /// A `rust_decimal::Decimal` that refuses a number which it would have to round.
    #[cfg(feature = "rust_decimal")]
    decimal,
}

/// An `Option` that is `None` only if its key is absent, so that `Some` can hold a `null`.
///
/// The field also needs `default` and `skip_serializing_if = "Option::is_none"`.
pub mod present {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    /// Writes the value inside the `Option`.
    pub fn serialize<T: Serialize, S: Serializer>(value: &Option<T>, output: S) -> Result<S::Ok, S::Error> {
        value.serialize(output)
    }

    /// Reads any value as `Some`.
    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        input: D,
    ) -> Result<Option<T>, D::Error> {
        T::deserialize(input).map(Some)
    }
}
