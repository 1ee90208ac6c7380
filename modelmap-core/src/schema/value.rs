use super::{ChoiceValue, FieldOption, Mention, Piece, Site, Slot};

/// One `key = value` on a field, a newtype or a choices enum.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Setting {
    pub key: FieldOption,
    pub site: Site,
    pub value: Value,
}

/// A value from an attribute. What a literal means, and so how Python spells it, depends on the
/// type of its field: `"1.50"` is text for a `String` and a number for a `Decimal`.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Value {
    None,
    Bool(bool),
    Int(i128),
    Number(&'static Number),
    Text(&'static Text),
    /// A Python bytes literal and its length.
    Bytes(&'static str, usize),
    /// A variant's name, and the enum that its path names.
    Variant(&'static str, Option<Slot>),
    /// Variants joined with `|`.
    Flags(&'static [Value]),
    List(&'static [Value]),
    Tuple(&'static [Value]),
    /// A Python dict of JSON values.
    Object(&'static str),
    /// Python that is the same for every type.
    Code(&'static str),
    /// Python for text that people read, perhaps wrapped for translation.
    Prose(&'static str),
    /// A validated name, which needs no escaping.
    Name(&'static str),
    Names(&'static [&'static str]),
    Model(Slot),
    /// A model that Python owns: its label as given, and as Django compares it.
    PythonModel(&'static str, &'static str),
    /// An index into the model's through models.
    Through(usize),
    Mention(&'static Mention),
    Choices(&'static ChoiceList),
    /// The rule, and the argument of `SET(...)` or the user's Python.
    OnDelete(OnDelete, &'static Value),
    Template(&'static [Piece]),
}

/// A number with a fraction: `digits` × 10^-`places`.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Number {
    pub digits: i128,
    pub places: u32,
    /// As a Python float.
    pub code: &'static str,
    /// The bits of the nearest `f64`.
    pub float: u64,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct Text {
    pub raw: &'static str,
    /// As a Python string.
    pub code: &'static str,
    pub chars: usize,
    pub format: TextFormat,
    /// As a Python value of its format.
    pub typed: &'static str,
}

/// What else a string can be read as.
#[derive(Clone, Copy, Debug, Hash)]
pub enum TextFormat {
    Plain,
    Number(&'static Number),
    Date,
    Time,
    DateTime,
    Duration,
    Uuid,
    Ipv4,
    Ipv6,
}

/// `choices = [...]` on a plain field.
#[derive(Clone, Copy, Debug, Hash)]
pub struct ChoiceList {
    /// Pairs and named groups of pairs, as Django takes them.
    pub tree: Value,
    pub values: &'static [Value],
    pub pairs: &'static [(ChoiceValue, &'static str)],
    /// The length in characters of the longest value.
    pub longest: usize,
}

/// What happens to a row when the row that it refers to is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OnDelete {
    /// Django deletes the row.
    Cascade,
    /// Django refuses the delete.
    Protect,
    /// Django refuses the delete, unless the same operation also deletes this row.
    Restrict,
    /// Django sets the key to NULL.
    SetNull,
    /// Django sets the key to its default.
    SetDefault,
    /// Django sets the key to a given value.
    Set,
    /// Django leaves the row, and the database's constraint decides.
    DoNothing,
    /// The database deletes the row. Needs Django 6.1.
    DbCascade,
    /// The database sets the key to NULL. Needs Django 6.1.
    DbSetNull,
    /// The database sets the key to its `db_default`. Needs Django 6.1.
    DbSetDefault,
    /// A rule given as `python(...)`.
    Python,
}

impl OnDelete {
    /// Django's name for the rule, such as `"SET_NULL"`. Empty for [`OnDelete::Python`].
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cascade => "CASCADE",
            Self::Protect => "PROTECT",
            Self::Restrict => "RESTRICT",
            Self::SetNull => "SET_NULL",
            Self::SetDefault => "SET_DEFAULT",
            Self::Set => "SET",
            Self::DoNothing => "DO_NOTHING",
            Self::DbCascade => "DB_CASCADE",
            Self::DbSetNull => "DB_SET_NULL",
            Self::DbSetDefault => "DB_SET_DEFAULT",
            Self::Python => "",
        }
    }

    /// Whether the database applies the rule, so that it also holds for a delete made from Rust.
    pub const fn in_database(self) -> bool {
        matches!(self, Self::DbCascade | Self::DbSetNull | Self::DbSetDefault)
    }

    #[doc(hidden)]
    pub const fn in_python(self) -> bool {
        !self.in_database() && !matches!(self, Self::DoNothing | Self::Python)
    }
}

impl Value {
    /// The value as a number, if it is one or is text that spells one.
    pub const fn number(self) -> Option<Number> {
        match self {
            Value::Int(digits) => {
                Some(Number { digits, places: 0, code: "", float: (digits as f64).to_bits() })
            }
            Value::Number(number) | Value::Text(&Text { format: TextFormat::Number(number), .. }) => {
                Some(*number)
            }
            _ => None,
        }
    }
}

impl Number {
    pub const fn approximate(&self) -> f64 {
        f64::from_bits(self.float)
    }

    /// The number's digits when it is written with `places` places, rounded down.
    pub const fn scaled(&self, places: u32) -> Option<i128> {
        match 10_i128.checked_pow(places.abs_diff(self.places)) {
            Some(factor) if places >= self.places => self.digits.checked_mul(factor),
            Some(factor) => Some(self.digits.div_euclid(factor)),
            None => None,
        }
    }

    /// How many digits stand before the point, and how many after it without trailing zeros.
    pub const fn width(&self) -> (u32, u32) {
        let (mut digits, mut places) = (self.digits.unsigned_abs(), self.places);
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        match digits.checked_ilog10() {
            Some(log) => ((log + 1).saturating_sub(places), places),
            None => (0, 0),
        }
    }
}
