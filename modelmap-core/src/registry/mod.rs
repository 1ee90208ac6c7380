//! The mapping registry: one ordered table from a Rust kind and its hints to a Django field class
//! and a Pydantic type. The first row that matches wins.

mod kind;
mod known;
mod option;
mod scalars;

pub use kind::Kind;
pub use option::{Key, Keys};
pub use scalars::{Scalar, ScalarRow};

use crate::konst;
use Key::*;

#[derive(Debug)]
pub struct Unit {
    pub kind: Kind,
    /// The row matches only with this hint.
    pub hint: Keys,
    pub class: &'static str,
    /// The Python type of the value in a schema. A relation's is that of the nested class or the key.
    pub pydantic: &'static str,
    /// The options that the class takes.
    pub accepts: Keys,
    /// Django's default `max_length`, or 0.
    pub max_length: usize,
}

const COLUMN: Keys =
    (Key::OUTER & !Size.bit()) | Key::set(&[Field, Kwargs, Null, Validators, Choices, Constrained]);
const ORDERED: Keys = COLUMN | Key::BOUNDS;
const NUMBER: Keys = ORDERED | MultipleOf.bit();
const AUTO: Keys = NUMBER & !Key::set(&[Generated, DbPersist, DbDefault, Constrained]);
const CLOCK: Keys = ORDERED | Key::set(&[AutoNow, AutoNowAdd]);
const SIZED: Keys = COLUMN | Key::set(&[MinLength, MaxLength]);
const TEXT: Keys = SIZED | Key::set(&[Pattern, DbCollation]);
const FILE: Keys = SIZED | Key::set(&[File, UploadTo, Storage]);
const PATH: Keys = SIZED | Key::set(&[Pattern, Path, Match, Recursive, AllowFiles, AllowFolders]);
const RELATION: Keys = Key::UNIVERSAL
    | Key::set(&[Field, Kwargs, Null, Blank, Default, Choices, DbIndex, AutoCreated])
    | Key::set(&[RelatedName, RelatedQueryName, LimitChoicesTo, DbConstraint, Swappable]);
const TO_ONE: Keys = RELATION
    | (COLUMN & !Key::set(&[Generated, DbPersist]))
    | Key::set(&[ForeignKey, OneToOne, OnDelete, ToField]);
const TO_MANY: Keys = RELATION | Key::set(&[ManyToMany, Through, ThroughFields, Symmetrical, DbTable]);

const fn unit(kind: Kind, class: &'static str, pydantic: &'static str, accepts: Keys) -> Unit {
    Unit { kind, hint: 0, class, pydantic, accepts, max_length: 0 }
}

impl Unit {
    const fn when(self, hint: Key) -> Self {
        Self { hint: hint.bit(), accepts: self.accepts | hint.bit(), ..self }
    }

    const fn length(self, max_length: usize) -> Self {
        Self { max_length, ..self }
    }

    pub const fn is(&self, class: &str) -> bool {
        konst::equal(self.class, class)
    }
}

#[rustfmt::skip]
pub const UNITS: &[Unit] = &[
    unit(Kind::Text,       "EmailField",                "str",                TEXT).when(Email).length(254),
    unit(Kind::Text,       "SlugField",                 "str",                TEXT | AllowUnicode.bit()).when(Slug).length(50),
    unit(Kind::Text,       "ImageField",                "str",                FILE | HeightField.bit() | WidthField.bit()).when(Image).length(100),
    unit(Kind::Text,       "FileField",                 "str",                FILE).when(File).length(100),
    unit(Kind::Text,       "URLField",                  "str",                TEXT).when(Url).length(200),
    unit(Kind::Text,       "FilePathField",             "str",                PATH).when(Path).length(100),
    unit(Kind::Text,       "CharField",                 "str",                TEXT).when(MaxLength),
    unit(Kind::Text,       "TextField",                 "str",                TEXT),
    unit(Kind::ToOne,      "OneToOneField",             "the model",          TO_ONE | ParentLink.bit()).when(OneToOne),
    unit(Kind::ToOne,      "ForeignKey",                "the model",          TO_ONE),
    unit(Kind::ToMany,     "ManyToManyField",           "list",               TO_MANY),
    unit(Kind::Auto64,     "BigAutoField",              "int",                AUTO),
    unit(Kind::Auto32,     "AutoField",                 "int",                AUTO),
    unit(Kind::Auto16,     "SmallAutoField",            "int",                AUTO),
    unit(Kind::Int64,      "BigIntegerField",           "int",                NUMBER),
    unit(Kind::Int32,      "IntegerField",              "int",                NUMBER),
    unit(Kind::Int16,      "SmallIntegerField",         "int",                NUMBER),
    unit(Kind::Positive64, "PositiveBigIntegerField",   "int",                NUMBER),
    unit(Kind::Positive32, "PositiveIntegerField",      "int",                NUMBER),
    unit(Kind::Positive16, "PositiveSmallIntegerField", "int",                NUMBER),
    unit(Kind::Bool,       "BooleanField",              "bool",               COLUMN),
    unit(Kind::Float,      "FloatField",                "float",              NUMBER),
    unit(Kind::Decimal,    "DecimalField",              "decimal.Decimal",    NUMBER | MaxDigits.bit() | DecimalPlaces.bit()),
    unit(Kind::DateTime,   "DateTimeField",             "datetime.datetime",  CLOCK),
    unit(Kind::Date,       "DateField",                 "datetime.date",      CLOCK),
    unit(Kind::Time,       "TimeField",                 "datetime.time",      CLOCK),
    unit(Kind::Duration,   "DurationField",             "datetime.timedelta", ORDERED),
    unit(Kind::Uuid,       "UUIDField",                 "uuid.UUID",          COLUMN),
    unit(Kind::Ip,         "GenericIPAddressField",     "ipaddress.IPv4Address | ipaddress.IPv6Address", COLUMN | Protocol.bit() | UnpackIpv4.bit()),
    unit(Kind::Binary,     "BinaryField",               "bytes",              SIZED),
    unit(Kind::WideInt,    "BinaryField",               "int",                COLUMN),
    unit(Kind::Json,       "JSONField",                 "typing.Any",         SIZED | Encoder.bit() | Decoder.bit()),
    unit(Kind::Array,      "ArrayField",                "list",               !0),
];

/// The unit for a kind with these hints.
pub const fn select(kind: Kind, hints: Keys) -> &'static Unit {
    each!(unit in UNITS => {
        if unit.kind as u8 == kind as u8 && hints & unit.hint == unit.hint {
            return unit;
        }
    });
    panic!("every kind has a row without a hint");
}

/// The unit for one of Django's own field classes.
pub const fn by_class(class: &str) -> Option<&'static Unit> {
    each!(unit in UNITS => {
        if unit.is(class) {
            return Some(unit);
        }
    });
    None
}
