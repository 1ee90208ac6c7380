//! The registry as JSON, which the importers' Python reads backwards.

use modelmap_core::registry::{Import, Kind, MAPPINGS, Scalar};
use modelmap_core::schema::{FieldOption, OptionSet};
use serde_json::{Map, Value, json};

/// The scalars that an import may write, by name.
pub fn scalars() -> Map<String, Value> {
    let rows = imports().map(|(kind, Import { name, path, classes, narrower })| {
        (
            name.to_owned(),
            json!({ "kind": word(kind), "path": path, "classes": classes, "narrower": narrower }),
        )
    });
    rows.collect()
}

/// Django's field classes, by name. Of two rows for a class, the first counts.
pub fn classes() -> Map<String, Value> {
    let rows = MAPPINGS.iter().rev().map(|mapping| {
        // Django's integers are signed, whatever values they allow.
        let scalar =
            imports().find(|(kind, _)| [*kind, kind.positive(), kind.auto()].contains(&mapping.kind));
        let row = json!({
            "kind": word(mapping.kind),
            "scalar": scalar.map(|(_, import)| import.name),
            "hint": FieldOption::first(mapping.hint).map(FieldOption::name),
            "accepts": names(mapping.accepts),
            "max_length": mapping.max_length,
        });
        (mapping.class.to_owned(), row)
    });
    rows.collect()
}

pub fn names(keys: OptionSet) -> Vec<&'static str> {
    FieldOption::ALL.iter().filter(|key| keys & key.bit() != 0).map(|key| key.name()).collect()
}

fn imports() -> impl Iterator<Item = (Kind, Import)> {
    Scalar::ALL.iter().filter_map(|scalar| Some((scalar.row().kind, scalar.row().import?)))
}

/// What the Python calls a kind.
fn word(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "bool",
        Kind::Float => "float",
        Kind::Decimal => "decimal",
        Kind::Int16 | Kind::Int32 | Kind::Int64 => "integer",
        Kind::Positive16 | Kind::Positive32 | Kind::Positive64 => "positive",
        Kind::Auto16 | Kind::Auto32 | Kind::Auto64 => "auto",
        Kind::Text => "text",
        Kind::Ip => "ip",
        Kind::Uuid => "uuid",
        Kind::Binary | Kind::WideInt => "binary",
        Kind::Date => "date",
        Kind::Time => "time",
        Kind::DateTime => "datetime",
        Kind::Duration => "duration",
        Kind::Json => "json",
        Kind::Array => "array",
        Kind::ToOne => "to_one",
        Kind::ToMany => "to_many",
    }
}
