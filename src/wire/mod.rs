//! What dumps and fixtures share: serde's JSON for a type, and the spellings of scalars in it.

pub mod adapted;
pub mod base64;
pub mod clock;
pub mod decimal;
pub mod json;
pub mod scalar;
pub mod shape;

use modelmap_core::schema::{FieldType, Layout, Shape, Style, Wire, WireField, WireFlags};

use self::json::Json;
use crate::Error;

pub fn problem(message: String) -> Error {
    Error::new(vec![message])
}

/// The name to give serde for something that it writes as `json` and reads as any of `reads`.
pub fn readable(json: &'static str, reads: &[&'static str]) -> &'static str {
    reads.first().copied().unwrap_or(json)
}

/// The JSON of the value inside the `Option`s and newtypes of `ty`.
pub fn unwrapped<'a>(ty: &FieldType, value: &'a Json) -> Option<&'a Json> {
    match ty.shape {
        Shape::Optional(inner) if *value != Json::Null => unwrapped(inner, value),
        Shape::Newtype(newtype) => {
            unwrapped(&newtype.types[newtype.decl.field.ty], newtype_value(newtype.decl.wire, value)?)
        }
        _ => Some(value),
    }
}

/// With a `PhantomData` beside the value, serde writes a newtype as a tuple.
fn newtype_value<'a>(wire: &Wire, value: &'a Json) -> Option<&'a Json> {
    let mut written = wire.fields.iter().filter(|field| !field.flags.has(WireFlags::SKIP_SERIALIZING));
    let holds_value = |field: &&WireField| field.ty.is_some();
    match (wire.layout, value) {
        _ if is_bare(wire) => Some(value),
        (Layout::Struct(Style::Tuple), Json::List(items)) => {
            items.get(written.position(|field| holds_value(&field))?)
        }
        _ => value.get(written.find(holds_value)?.json),
    }
}

/// Whether a newtype is written as its value alone.
pub fn is_bare(wire: &Wire) -> bool {
    wire.layout == Layout::Struct(Style::Newtype) || wire.flags.has(WireFlags::CONVERTED)
}
