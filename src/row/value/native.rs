//! PostgreSQL's own column types, such as ranges, `hstore` and `tsvector`. They travel in their text form,
//! which every type has. A Rust type that is stored as JSON gets that text as the JSON that serde has for it.

use serde_json::{Map, Value, json};

use super::Cell;
use crate::row::problem::{Converted, Problem};

/// The first words of the types that the driver reads and writes in their binary form.
const PLAIN: &[&str] = &[
    "bigint",
    "bool",
    "boolean",
    "bytea",
    "char",
    "character",
    "date",
    "decimal",
    "double",
    "integer",
    "interval",
    "json",
    "jsonb",
    "numeric",
    "real",
    "smallint",
    "text",
    "time",
    "timestamp",
    "uuid",
    "varchar",
];

/// An SQL type, without the brackets of an array.
#[derive(Clone, Copy)]
pub struct Native(&'static str);

impl Native {
    /// `None` for a type that needs no cast.
    pub fn new(sql: &'static str) -> Option<Self> {
        match sql.split(['(', ' ']).next() {
            Some(word) if PLAIN.contains(&word) && !sql.ends_with(']') => None,
            // A cast to `bit(8)` would cut or pad the value, where the column refuses it.
            Some("bit" | "varbit") if !sql.ends_with(']') => Some(Self("varbit")),
            _ => Some(Self(sql)),
        }
    }

    pub fn sql(self) -> &'static str {
        self.0
    }

    /// The text form as JSON. That of a vector is JSON already.
    pub fn read(self, text: &str) -> Converted<Cell<'static>> {
        let json = match self.0 {
            "hstore" => read_hstore(text),
            sql if sql.ends_with("range") => read_range(sql, text),
            _ => return Ok(Cell::Json(text.to_owned().into())),
        };
        let json = json.ok_or_else(|| Problem::new(format_args!("this is not the text of a {}", self.0)))?;
        Ok(Cell::Json(json.to_string().into()))
    }

    pub fn write(self, cell: Cell<'_>) -> Converted<Cell<'_>> {
        let parsed = |json: &str| serde_json::from_str(json).ok();
        let (text, expected) = match (&cell, self.0) {
            (Cell::Null | Cell::Text(_) | Cell::Bytes(_), _) => return Ok(cell),
            (Cell::Json(json), "hstore") => (parsed(json).and_then(write_hstore), "a map of texts"),
            (Cell::Json(json), sql) if sql.ends_with("range") => {
                (parsed(json).and_then(write_range), "a pair of `Bound`s")
            }
            _ => (Some(cell.to_string()), ""),
        };
        text.map(|text| Cell::Text(text.into()))
            .ok_or_else(|| Problem::new(format_args!("a column of the type {} needs {expected}", self.0)))
    }
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Takes a quoted text off the start of `rest`.
fn unquote(rest: &mut &str) -> Option<String> {
    let (mut letters, mut text) = (rest.strip_prefix('"')?.chars(), String::new());
    loop {
        match letters.next()? {
            '"' => break,
            '\\' => text.push(letters.next()?),
            letter => text.push(letter),
        }
    }
    *rest = letters.as_str();
    Some(text)
}

/// From `"a"=>"1", "b"=>NULL`.
fn read_hstore(mut rest: &str) -> Option<Value> {
    let mut map = Map::new();
    while !rest.is_empty() {
        let key = unquote(&mut rest)?;
        rest = rest.strip_prefix("=>")?;
        map.insert(key, unquote(&mut rest).into());
        rest = rest.trim_start_matches("NULL").trim_start_matches(", ");
    }
    Some(Value::Object(map))
}

fn write_hstore(json: Value) -> Option<String> {
    let pair = |(key, value): (&String, &Value)| {
        let value = if value.is_null() { "NULL".to_owned() } else { quote(value.as_str()?) };
        Some(format!("{}=>{value}", quote(key)))
    };
    Some(json.as_object()?.iter().map(pair).collect::<Option<Vec<_>>>()?.join(", "))
}

/// From `[1,5)`, `(,"2030-01-31 09:30:00+00"]` or `empty`.
fn read_range(sql: &str, text: &str) -> Option<Value> {
    let bound = |text: &str, is_included: bool| {
        let value = match text.trim_matches('"') {
            "" => return Some(json!("Unbounded")),
            number if sql.starts_with("int") => json!(number.parse::<i64>().ok()?),
            utc if utc.ends_with("+00") => json!(utc.replace(' ', "T") + ":00"),
            other => json!(other.replace(' ', "T")),
        };
        Some(if is_included { json!({ "Included": value }) } else { json!({ "Excluded": value }) })
    };
    // Bounds that exclude one value from both sides hold nothing, and PostgreSQL stores them as `empty`.
    let (lower, upper) = match (text, sql) {
        ("empty", "daterange") => ("1970-01-01", "1970-01-01"),
        ("empty", "tstzrange") => ("1970-01-01 00:00:00+00", "1970-01-01 00:00:00+00"),
        ("empty", "tsrange") => ("1970-01-01 00:00:00", "1970-01-01 00:00:00"),
        ("empty", _) => ("0", "0"),
        _ => text.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?.split_once(',')?,
    };
    Some(json!([bound(lower, text.starts_with('['))?, bound(upper, text.ends_with(']'))?]))
}

fn write_range(json: Value) -> Option<String> {
    let bound = |bound: &Value| match bound.get("Included").or(bound.get("Excluded")) {
        Some(Value::String(text)) => Some(quote(text)),
        Some(number) => Some(number.to_string()),
        None => (bound == "Unbounded").then(String::new),
    };
    let [lower, upper] = &json.as_array()?[..] else { return None };
    let open = if lower.get("Included").is_some() { '[' } else { '(' };
    let close = if upper.get("Included").is_some() { ']' } else { ')' };
    Some(format!("{open}{},{}{close}", bound(lower)?, bound(upper)?))
}
