//! What a column holds, as the registry and the field's options say.

use std::borrow::Cow;
use std::net::IpAddr;

use modelmap_core::column::{Column, Columns, Target};
use modelmap_core::registry::{self, Kind};
use modelmap_core::schema::{ChoiceValue, Choices, Field, FieldOption, FieldType, Model, Value};

use super::decimal::{self, Digits};
use super::{Cell, Native, calendar};
use crate::row::driver::Dialect;
use crate::row::layout;
use crate::row::problem::{Converted, Problem};

#[derive(Clone)]
pub struct Storage {
    pub kind: Kind,
    /// The items of an array.
    pub element: Option<Box<Storage>>,
    /// The characters that the column's type allows.
    max_length: Option<usize>,
    /// The digits and the places of a decimal.
    precision: Option<(usize, usize)>,
    /// The bytes of a wide integer, and whether it is in two's complement.
    width: (usize, bool),
    unpacks_ipv4: bool,
    /// Whether JSON's null stands for `None`, as it does in an `Option` with `json`.
    null_is_none: bool,
    /// Whether `""` stands for `None`. Django allows it in a blank column of choices, unless that has a CHECK.
    pub blank_is_none: bool,
    /// The column's type, if it is one of PostgreSQL's own.
    pub native: Option<Native>,
}

impl Storage {
    pub const fn plain(kind: Kind) -> Self {
        Self {
            kind,
            element: None,
            max_length: None,
            precision: None,
            width: (0, false),
            unpacks_ipv4: false,
            null_is_none: false,
            blank_is_none: false,
            native: None,
        }
    }

    /// A relation has the storage of the key that it refers to.
    pub fn of(column: &Column) -> Self {
        match column.target() {
            Some(Target::Struct(target)) if !target.is_abstract() => {
                let key = target.load.and_then(|load| referenced(load(), column));
                key.or_else(|| column.as_key()).map_or(Self::plain(Kind::Int64), |key| Self::of(&key))
            }
            Some(_) => column.as_key().map_or(Self::plain(Kind::Int64), |key| Self::of(&key)),
            None => Self::declared(column, layout::db_type(column), layout::dimensions(column)),
        }
    }

    /// With the `db_type` of a class that is not Django's own.
    fn declared(column: &Column, sql: Option<&'static str>, dimensions: usize) -> Self {
        if let (1.., Some(item)) = (dimensions, column.element()) {
            let item = Self::declared(&item, sql.and_then(|sql| sql.strip_suffix("[]")), dimensions - 1);
            return Self { element: Some(Box::new(item)), ..Self::plain(Kind::Array) };
        }
        let storage = Self::of_value(column);
        Self { native: sql.filter(|_| storage.kind != Kind::Ip).and_then(Native::new), ..storage }
    }

    pub fn innermost(&self) -> &Self {
        self.element.as_deref().map_or(self, Self::innermost)
    }

    /// The storage of a model's primary key, which Django may have added.
    pub fn of_key(model: &'static Model) -> Self {
        primary_key(model).map_or(Self::plain(Kind::Int64), |key| Self::of(&key))
    }

    /// For a value outside any model, whose column is not known and so sets no limit.
    pub fn of_type(ty: &'static FieldType) -> Self {
        const FIELD: Field = Field::new("", 0, 0, 0);
        Self::of_value(&Column::new(&FIELD, std::slice::from_ref(ty), None)).unlimited()
    }

    /// For a value that is only looked for. SQLite may hold one that is longer than its column.
    pub fn unlimited(&self) -> Self {
        Self { max_length: None, precision: None, ..self.clone() }
    }

    fn of_value(column: &Column) -> Self {
        let custom = column.ty.outer_newtype().and_then(|newtype| newtype.decl.class);
        let base = custom.filter(|_| column.custom_class().is_some());
        let mapping = base.and_then(|class| registry::by_class(class.base)).unwrap_or(column.mapping());
        let kind = if column.kind() == Kind::WideInt { Kind::WideInt } else { mapping.kind };
        let is_sized = kind == Kind::Text && !mapping.is("TextField");
        // Another package's class may set its digits itself.
        let has_digits =
            column.custom_class().is_none() || base.is_some() || column.has(FieldOption::MaxDigits);
        let lacks_blank = |choices: &Choices| {
            choices.kind == Kind::Text
                && !choices.pairs.iter().any(|(value, _)| matches!(value, ChoiceValue::Text("")))
        };
        Self {
            kind,
            element: column.element().filter(|_| kind == Kind::Array).map(|item| Box::new(Self::of(&item))),
            max_length: column.max_length(mapping).filter(|_| is_sized),
            precision: (kind == Kind::Decimal && has_digits).then(|| column.precision()),
            width: column.choices().map_or((0, false), |choices| (choices.length, choices.range.0 < 0)),
            unpacks_ipv4: column.is(FieldOption::UnpackIpv4),
            null_is_none: column.ty.leaf().nullable,
            blank_is_none: column.nullable()
                && column.choices().is_some_and(lacks_blank)
                && column.guard(column.mapping()).is_none()
                && column.flag(FieldOption::Blank) != Some(false),
            native: None,
        }
    }

    /// The value as this column takes it, or why the column would cut, round or refuse it.
    #[inline]
    pub fn admit<'a>(&self, cell: Cell<'a>, dialect: Dialect) -> Converted<Cell<'a>> {
        let cell = match (self.kind, cell) {
            (Kind::Array, Cell::List(_)) if dialect != Dialect::Postgres => {
                return Err(Problem::new(
                    "only PostgreSQL has arrays; remove `array` to store the list as JSON",
                ));
            }
            (Kind::Array, Cell::List(items)) => {
                return self.each(items, |element, item| element.admit(item, dialect));
            }
            (Kind::Decimal, cell @ Cell::Decimal(_)) => cell,
            (Kind::Decimal, Cell::Text(text)) => parse(Kind::Decimal, text)?,
            (Kind::Decimal, Cell::Float(number)) => parse(Kind::Decimal, number.to_string().into())?,
            (_, cell) => self.interpret(cell)?,
        };
        match &cell {
            Cell::Int(number) if self.kind == Kind::WideInt => return self.widen(*number),
            Cell::Int(number) => self.check_integer(*number, dialect)?,
            Cell::Float(number) => check_float(*number, dialect)?,
            Cell::Decimal(text) => self.check_decimal(text)?,
            Cell::Text(text) => self.check_text(text, dialect)?,
            Cell::Json(text) if self.null_is_none && text == "null" => return Ok(Cell::Null),
            // An escaped backslash may stand before the letters too.
            Cell::Json(text)
                if dialect == Dialect::Postgres
                    && text.contains("\\u0000")
                    && text.replace("\\\\", "").contains("\\u0000") =>
            {
                return Err(Problem::new(NUL));
            }
            Cell::Ip(address) if self.unpacks_ipv4 => return Ok(Cell::Ip(address.to_canonical())),
            _ => {}
        }
        match self.native {
            Some(native) if dialect == Dialect::Postgres => native.write(cell),
            _ => Ok(cell),
        }
    }

    /// Whether the column can hold one Rust value in several spellings.
    pub fn has_spellings(&self) -> bool {
        self.kind == Kind::Json || self.blank_is_none
    }

    /// Whether `value` is what Rust reads from `stored`, and would be written otherwise.
    pub fn respells(&self, stored: &Cell<'_>, value: &Cell<'_>) -> bool {
        let parsed = |text: &str| serde_json::from_str::<serde_json::Value>(text).ok();
        match (stored, value) {
            (Cell::Text(text), Cell::Null) => self.blank_is_none && text.is_empty(),
            (Cell::Json(old), Cell::Json(new)) => {
                old != new && parsed(old).is_some_and(|old| Some(old) == parsed(new))
            }
            _ => false,
        }
    }

    /// What a value means in this column. SQLite and MariaDB give many as text or as integers.
    #[inline]
    pub fn interpret<'a>(&self, cell: Cell<'a>) -> Converted<Cell<'a>> {
        match (self.kind, &cell) {
            (_, Cell::Null)
            | (Kind::Bool, Cell::Bool(_))
            | (Kind::Float, Cell::Float(_))
            | (Kind::Text, Cell::Text(_))
            | (Kind::Binary, Cell::Bytes(_))
            | (Kind::Uuid, Cell::Uuid(_))
            | (Kind::Ip, Cell::Ip(_))
            | (Kind::Json, Cell::Json(_))
            | (Kind::WideInt, Cell::Int(_)) => Ok(cell),
            (kind, Cell::Int(_)) if kind.is_integer() => Ok(cell),
            (kind, Cell::Clock(found, _)) if kind == *found => Ok(cell),
            _ => self.convert(cell),
        }
    }

    fn convert<'a>(&self, cell: Cell<'a>) -> Converted<Cell<'a>> {
        let decimal = |text| match self.precision {
            Some((_, places)) => Cell::Decimal(decimal::with_places(text, places)),
            None => Cell::Decimal(text),
        };
        if let (Kind::Json, Cell::Text(text), Some(native)) = (self.kind, &cell, self.native) {
            return native.read(text);
        }
        Ok(match (self.kind, cell) {
            (Kind::Bool, Cell::Int(number @ (0 | 1))) => Cell::Bool(number == 1),
            (Kind::Float, Cell::Int(number)) => Cell::Float(number as f64),
            (Kind::Duration, Cell::Int(micros)) => Cell::clock(Kind::Duration, micros)?,
            (Kind::Decimal, Cell::Decimal(text)) => decimal(text),
            (Kind::Decimal, Cell::Int(number)) => decimal(number.to_string().into()),
            (Kind::Decimal, cell @ Cell::Float(number)) => {
                decimal(decimal::from_float(number).ok_or_else(|| cell.mismatch("a decimal"))?.into())
            }
            (Kind::Array, Cell::List(items)) => self.each(items, Self::interpret)?,
            (Kind::WideInt, Cell::Bytes(bytes)) => self.narrow(&bytes)?,
            (Kind::Binary, Cell::Text(text)) => Cell::Bytes(text.into_owned().into_bytes().into()),
            (Kind::Text, cell @ (Cell::Int(_) | Cell::Uuid(_) | Cell::Ip(_) | Cell::Decimal(_))) => {
                Cell::Text(cell.to_string().into())
            }
            (kind, Cell::Text(text) | Cell::Decimal(text)) => self.interpret(parse(kind, text)?)?,
            (kind, Cell::Bytes(Cow::Borrowed(bytes))) if is_utf8(bytes) => {
                self.interpret(parse(kind, String::from_utf8_lossy(bytes))?)?
            }
            (kind, cell) => return Err(cell.mismatch(expected(kind))),
        })
    }

    fn each<'a>(
        &self,
        items: Vec<Cell<'a>>,
        convert: impl Fn(&Self, Cell<'a>) -> Converted<Cell<'a>>,
    ) -> Converted<Cell<'a>> {
        let element = self.element.as_deref().ok_or_else(|| Problem::new("`array` needs a list"))?;
        items.into_iter().map(|item| convert(element, item)).collect::<Converted<_>>().map(Cell::List)
    }

    fn check_integer(&self, number: i128, dialect: Dialect) -> Converted<()> {
        let (low, high) = match (self.kind, dialect) {
            (Kind::Positive64, Dialect::MySql) => (0, u64::MAX.into()),
            (kind, _) => kind.range().unwrap_or_default(),
        };
        if (low..=high).contains(&number) {
            return Ok(());
        }
        Err(Problem::new(format_args!("{number} does not fit the column, which holds {low} to {high}")))
    }

    fn check_decimal(&self, text: &str) -> Converted<()> {
        match self.precision {
            Some((digits, places)) if !Digits::of(text).fit(digits, places) => {
                Err(Problem::new(format_args!(
                    "{text} does not fit {digits} digits with {places} places; round it, or widen the column"
                )))
            }
            _ => Ok(()),
        }
    }

    fn check_text(&self, text: &str, dialect: Dialect) -> Converted<()> {
        match self.max_length {
            Some(limit) if text.len() > limit && text.chars().count() > limit => {
                Err(Problem::new(format_args!(
                    "{} characters do not fit the column, which holds {limit}; shorten the value, or raise `max_length`",
                    text.chars().count()
                )))
            }
            _ if dialect == Dialect::Postgres && text.contains('\0') => Err(Problem::new(NUL)),
            _ => Ok(()),
        }
    }

    fn wide_bytes(&self, number: i128) -> Vec<u8> {
        (0..self.width.0).rev().map(|byte| (number >> (8 * byte).min(127)) as u8).collect()
    }

    fn wide_number(&self, bytes: &[u8]) -> i128 {
        let is_negative = self.width.1 && bytes.first().is_some_and(|byte| *byte >= 0x80);
        bytes.iter().fold(-i128::from(is_negative), |high, byte| high << 8 | i128::from(*byte))
    }

    fn widen(&self, number: i128) -> Converted<Cell<'static>> {
        let bytes = self.wide_bytes(number);
        if self.wide_number(&bytes) != number || (number < 0 && !self.width.1) {
            return Err(Problem::new(format_args!(
                "{number} does not fit the column's {} bytes",
                bytes.len()
            )));
        }
        Ok(Cell::Bytes(bytes.into()))
    }

    fn narrow(&self, bytes: &[u8]) -> Converted<Cell<'static>> {
        let number = self.wide_number(bytes);
        // Otherwise bytes of another length, or with bits beyond an `i128`, could pass for a value.
        if self.wide_bytes(number) != bytes {
            return Err(Problem::new(format_args!("{bytes:?} is not a value of {} bytes", self.width.0)));
        }
        Ok(Cell::Int(number))
    }
}

const NUL: &str = "PostgreSQL cannot hold the character NUL; remove it, or store bytes";

fn is_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok()
}

fn check_float(number: f64, dialect: Dialect) -> Converted<()> {
    match dialect {
        Dialect::Sqlite if number.is_nan() => Err(Problem::new("SQLite would store NaN as NULL")),
        Dialect::MySql if !number.is_finite() => {
            Err(Problem::new(format_args!("MariaDB cannot hold {number}")))
        }
        _ => Ok(()),
    }
}

/// The name that a relation's `to_field` gives.
pub fn to_field(relation: &Column) -> Option<&'static str> {
    match relation.value(FieldOption::ToField)? {
        Value::Name(name) => Some(name),
        _ => None,
    }
}

fn referenced(target: &'static Model, relation: &Column) -> Option<Column> {
    to_field(relation).map_or_else(|| primary_key(target), |name| Columns::find(target, name))
}

/// A child's own key comes after its parent's.
fn primary_key(model: &'static Model) -> Option<Column> {
    Columns::all(model).iter().filter(Column::is_primary_key).last()
}

/// Text as a value of this kind.
pub fn parse(kind: Kind, text: Cow<'_, str>) -> Converted<Cell<'_>> {
    let cell = match kind {
        Kind::Text => return Ok(Cell::Text(text)),
        Kind::Json => return Ok(Cell::Json(text)),
        Kind::Bool => ["f", "t"].iter().position(|flag| *flag == text).map(|flag| Cell::Bool(flag == 1)),
        Kind::Float => text.parse().ok().map(Cell::Float),
        Kind::Decimal => decimal::plain(&text).map(|text| Cell::Decimal(text.into())),
        Kind::Uuid => uuid(&text).map(Cell::Uuid),
        Kind::Ip => text.parse::<IpAddr>().ok().map(Cell::Ip),
        Kind::Date | Kind::Time | Kind::DateTime | Kind::Duration => {
            calendar::parse(kind, &text).map(|micros| Cell::clock(kind, micros)).transpose()?
        }
        _ if kind.is_integer() => decimal::trimmed(&text).parse().ok().map(Cell::Int),
        _ => None,
    };
    cell.ok_or_else(|| Cell::Text(text).mismatch(expected(kind)))
}

fn uuid(text: &str) -> Option<u128> {
    let (mut id, mut count) = (0_u128, 0);
    for digit in text.bytes().filter(|byte| *byte != b'-') {
        (id, count) = (id << 4 | u128::from(char::from(digit).to_digit(16)?), count + 1);
    }
    (count == 32).then_some(id)
}

pub fn expected(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "a boolean",
        Kind::Float => "a float",
        Kind::Decimal => "a decimal",
        Kind::Text => "text in UTF-8",
        Kind::Ip => "an IP address",
        Kind::Uuid => "a UUID",
        Kind::Binary | Kind::WideInt => "bytes",
        Kind::Date => "a date",
        Kind::Time => "a time",
        Kind::DateTime => "a timestamp",
        Kind::Duration => "a duration",
        Kind::Json => "JSON",
        Kind::Array => "an array",
        Kind::ToOne | Kind::ToMany => "a key",
        _ => "an integer",
    }
}
