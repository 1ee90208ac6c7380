//! JSON as Python's `json.dumps` spells it. SQLite and MariaDB compare JSON as text, so with any other
//! spacing or escapes Django's `filter(field=value)` would miss the row.

use std::io::{self, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::ser::{Formatter, Serializer};

use super::{Cell, inspect};
use crate::row::problem::{Converted, Problem};

/// serde_json writes any depth, and reads only this.
const MAX_DEPTH: usize = 127;

pub fn store<T: Serialize + ?Sized>(value: &T) -> Converted<Cell<'static>> {
    let (mut bytes, mut has_null) = (Vec::with_capacity(128), false);
    let mut serializer = Serializer::with_formatter(&mut bytes, Python { has_null: &mut has_null, depth: 0 });
    value.serialize(&mut serializer).map_err(Problem::new)?;
    // serde_json writes NaN as null, which would not be read back.
    if has_null {
        inspect::require_finite(value)?;
    }
    Ok(Cell::Json(String::from_utf8(bytes).map_err(Problem::new)?.into()))
}

/// A `Vec<u8>` is binary, where any other `Vec` is JSON.
pub fn store_bytes<T: Serialize>(bytes: &[T]) -> Converted<Cell<'static>> {
    Ok(Cell::Bytes(inspect::bytes(bytes)?.into()))
}

pub fn load<T: DeserializeOwned>(cell: Cell<'_>) -> Converted<T> {
    match &cell {
        Cell::Json(text) => serde_json::from_str(text)
            .map_err(|error| Problem::new(format_args!("the JSON does not fit the type: {error}"))),
        Cell::Null => serde_json::from_str("null").map_err(|_| cell.mismatch("JSON")),
        _ => Err(cell.mismatch("JSON")),
    }
}

struct Python<'a> {
    has_null: &'a mut bool,
    depth: usize,
}

impl Python<'_> {
    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(io::Error::other(format!(
                "JSON with more than {MAX_DEPTH} levels could not be read back"
            )));
        }
        out.write_all(bracket)
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(bracket)
    }
}

impl Formatter for Python<'_> {
    fn write_null<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        *self.has_null = true;
        out.write_all(b"null")
    }

    fn write_f32<W: Write + ?Sized>(&mut self, out: &mut W, number: f32) -> io::Result<()> {
        self.write_f64(out, widened(number))
    }

    /// Rust and Python change to an exponent at the same sizes, and Python's has a sign and two digits.
    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, number: f64) -> io::Result<()> {
        let text = format!("{number:?}");
        match text.split_once('e').and_then(|(digits, power)| Some((digits, power.parse::<i32>().ok()?))) {
            Some((digits, power)) => write!(out, "{digits}e{power:+03}"),
            None => out.write_all(text.as_bytes()),
        }
    }

    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        if text.bytes().all(|byte| byte <= b'~') {
            return out.write_all(text.as_bytes());
        }
        text.encode_utf16().try_for_each(|unit| match u8::try_from(unit) {
            Ok(byte @ ..=b'~') => out.write_all(&[byte]),
            _ => write!(out, "\\u{unit:04x}"),
        })
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        if is_first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.begin_array_value(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}

/// The `f64` that is written like this `f32`. A cast would turn 0.1 into 0.10000000149, which fails
/// `le = 0.1`, and would change a 0.1 of Django's each time that Rust saved the row.
pub fn widened(number: f32) -> f64 {
    format!("{number:e}").parse().ok().filter(|wide| *wide as f32 == number).unwrap_or(number.into())
}
