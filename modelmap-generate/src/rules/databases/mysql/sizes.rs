//! How large a column, a row and a comment may be.

use modelmap_core::django::attribute_source;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldOption, Value};

use crate::rules::databases::column::{SqlColumn, SqlType};
use crate::rules::databases::table::Table;
use crate::rules::databases::{Refusal, refusal};

const MAX_COLUMNS: usize = 1017;
const MAX_ROW: usize = 65_535;
/// Half of a page, less what InnoDB adds to each record.
const MAX_IN_PAGE: usize = 8107;
const MAX_DIGITS: usize = 65;
const MAX_PLACES: usize = 30;
const MAX_COLUMN_COMMENT: usize = 1024;
const MAX_TABLE_COMMENT: usize = 2048;

/// The character sets that both have, by the most bytes that a character takes. `uca1400` begins the
/// collations of MariaDB that go with any set.
const CHARACTER_SETS: [&str; 4] = [
    "armscii8 ascii binary cp1250 cp1251 cp1256 cp1257 cp850 cp852 cp866 dec8 geostd8 greek hebrew hp8 keybcs2 \
     koi8r koi8u latin1 latin2 latin5 latin7 macce macroman swe7 tis620",
    "big5 cp932 euckr gb2312 gbk sjis ucs2",
    "eucjpms ujis utf8 utf8mb3",
    "gb18030 uca1400 utf16 utf16le utf32 utf8mb4",
];

/// The bytes in a character of a collation's set, if the name begins with one.
pub fn character_set(collation: &str) -> Option<usize> {
    let set = collation.split_once('_').map_or(collation, |(set, _)| set);
    let has = |names: &&str| names.split(' ').any(|name| name.eq_ignore_ascii_case(set));
    CHARACTER_SETS.iter().position(has).map(|position| position + 1)
}

/// How a column is stored, with the most bytes that a value takes.
#[derive(Clone, Copy)]
pub enum Storage {
    Fixed(usize),
    Char(usize),
    Varchar(usize),
    /// `longtext`, `longblob` or `json`.
    Long,
}

pub fn storage(ty: SqlType) -> Storage {
    let width = ty.collation.and_then(character_set).unwrap_or(4);
    // Nine digits take four bytes.
    let packed = |digits: usize| digits / 9 * 4 + (digits % 9).div_ceil(2);
    Storage::Fixed(match ty.kind {
        Kind::Text => return ty.length.map_or(Storage::Long, |length| Storage::Varchar(length * width)),
        Kind::Binary | Kind::WideInt | Kind::Json | Kind::Array => return Storage::Long,
        Kind::Ip => return Storage::Char(39 * width),
        // MariaDB has a type of 16 bytes for it, and MySQL has none.
        Kind::Uuid => return Storage::Char(32 * width),
        Kind::Decimal => packed(ty.precision.0.saturating_sub(ty.precision.1)) + packed(ty.precision.1),
        Kind::Bool => 1,
        Kind::Int16 | Kind::Positive16 | Kind::Auto16 => 2,
        Kind::Date => 3,
        Kind::Int32 | Kind::Positive32 | Kind::Auto32 => 4,
        Kind::Time => 6,
        Kind::Int64 | Kind::Positive64 | Kind::Auto64 | Kind::Float | Kind::DateTime | Kind::Duration => 8,
        Kind::ToOne | Kind::ToMany => 8,
    })
}

pub fn check(table: &Table) -> Vec<Refusal> {
    let columns = table.columns.iter().filter_map(|column| {
        Some(refusal(&column.place, format!("`{}` {}", column.label, of_column(column)?)))
    });
    let refusals: Vec<_> = columns.collect();
    // A column that is too large makes its row too large as well.
    match of_table(table).filter(|_| refusals.is_empty()) {
        Some(problem) => vec![refusal(&table.place, format!("`{}` {problem}", table.model.identity().name))],
        None => refusals,
    }
}

fn of_column(column: &SqlColumn) -> Option<String> {
    if let Some(Value::Code(comment)) = column.value(FieldOption::DbComment)
        && characters(comment) > MAX_COLUMN_COMMENT
    {
        return Some(format!("cannot have a comment of over {MAX_COLUMN_COMMENT} characters; shorten it"));
    }
    let ty = column.ty.filter(|_| !column.is_relation())?;
    match (storage(ty), ty.precision) {
        (Storage::Varchar(bytes), _) if bytes > MAX_ROW - 2 => Some(format!(
            "would take {bytes} bytes, and a whole row has {MAX_ROW}; remove `max_length`, or add `field = \"TextField\"`"
        )),
        (_, (digits, places)) if ty.kind == Kind::Decimal && (digits > MAX_DIGITS || places > MAX_PLACES) => {
            Some(format!(
                "can have at most `max_digits = {MAX_DIGITS}` and `decimal_places = {MAX_PLACES}`; lower them"
            ))
        }
        _ => None,
    }
}

fn of_table(table: &Table) -> Option<String> {
    let comment = table.model.attribute("db_table_comment");
    if comment.is_some_and(|comment| characters(&attribute_source(table.model, comment)) > MAX_TABLE_COMMENT)
    {
        return Some(format!("cannot have a comment of over {MAX_TABLE_COMMENT} characters; shorten it"));
    }
    let row = bytes(table.columns.iter(), in_row);
    let stored = || table.columns.iter().filter(|column| !column.is_virtual());
    let page = bytes(stored(), in_mariadb_page).max(bytes(stored(), in_mysql_page));
    if table.columns.len() > MAX_COLUMNS {
        Some(format!("cannot have over {MAX_COLUMNS} columns; move some to another model"))
    } else if row > MAX_ROW {
        Some(format!(
            "would have rows of {row} bytes, at 4 for each character, and the limit is {MAX_ROW}; \
             remove `max_length` from the longest texts"
        ))
    } else if page > MAX_IN_PAGE {
        Some(format!(
            "would keep {page} bytes of each row in a page, and the limit is {MAX_IN_PAGE}; \
             give its short texts a `max_length` of 64 or more, move some fields to another model"
        ))
    } else {
        None
    }
}

/// The size of a row, which has a bit for each column that may be NULL.
fn bytes<'a>(columns: impl Iterator<Item = &'a SqlColumn>, size: fn(SqlType) -> usize) -> usize {
    let may_be_null = |column: &SqlColumn| {
        column.expression().is_some() || column.field.is_some_and(|field| field.nullable())
    };
    let bits = columns.map(|column| 8 * column.ty.map_or(0, size) + usize::from(may_be_null(column)));
    bits.sum::<usize>().div_ceil(8)
}

fn in_row(ty: SqlType) -> usize {
    match storage(ty) {
        Storage::Fixed(bytes) | Storage::Char(bytes) => bytes,
        Storage::Varchar(bytes) => bytes + if bytes > 255 { 2 } else { 1 },
        Storage::Long => 12,
    }
}

/// A text that may pass 255 bytes leaves only a pointer in the page.
fn in_mariadb_page(ty: SqlType) -> usize {
    match storage(ty) {
        _ if ty.kind == Kind::Uuid => 16,
        Storage::Fixed(bytes) => bytes,
        Storage::Char(bytes @ ..=255) | Storage::Varchar(bytes @ ..=255) => bytes + 1,
        _ => 21,
    }
}

/// MySQL counts up to 40 bytes of any text.
fn in_mysql_page(ty: SqlType) -> usize {
    match storage(ty) {
        Storage::Fixed(bytes) => bytes,
        Storage::Char(bytes) | Storage::Varchar(bytes) => bytes.min(40) + 1,
        Storage::Long => 41,
    }
}

/// The length of the text that a Python literal spells. Any other code counts as empty.
fn characters(literal: &str) -> usize {
    let Some(text) = literal.strip_prefix(['"', '\'']) else { return 0 };
    let (mut rest, mut count) = (text.chars(), 0_usize);
    while let Some(character) = rest.next() {
        match (character == '\\').then(|| rest.next()).flatten() {
            Some('x') => drop(rest.nth(1)),
            Some('u') => drop(rest.nth(3)),
            _ => {}
        }
        count += 1;
    }
    count.saturating_sub(1)
}
