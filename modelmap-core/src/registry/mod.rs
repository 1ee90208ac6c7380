//! The mapping registry: one ordered table from a Rust kind and its hints to a Django field class
//! and a Pydantic type. The first row that matches wins.

mod kind;
pub mod known;
mod option;
mod scalar_row;
mod scalars;
mod spelling;

pub use kind::Kind;
pub use option::{FieldOption, OptionRow, OptionSet, Scope, Syntax};
pub use scalar_row::{Import, Limit, ScalarRow};
pub use scalars::Scalar;
pub use spelling::{Adapter, Spelling};

use crate::konst;
use FieldOption::*;

#[derive(Debug)]
pub struct Mapping {
    pub kind: Kind,
    /// The row matches only with this hint.
    pub hint: OptionSet,
    pub class: &'static str,
    /// The Python type of the value in a schema. A relation's is that of the nested class or the key.
    pub pydantic: &'static str,
    /// The options that the class takes.
    pub accepts: OptionSet,
    /// Django's default `max_length`, or 0.
    pub max_length: usize,
}

const COLUMN: OptionSet = (FieldOption::OUTER & !Size.bit())
    | FieldOption::set(&[Field, Kwargs, Null, Validators, Choices, Constrained]);
const ORDERED: OptionSet = COLUMN | FieldOption::BOUNDS;
const NUMBER: OptionSet = ORDERED | MultipleOf.bit();
const AUTO: OptionSet = NUMBER & !FieldOption::set(&[Generated, DbPersist, DbDefault, Constrained]);
const CLOCK: OptionSet = ORDERED | FieldOption::set(&[AutoNow, AutoNowAdd]);
const SIZED: OptionSet = COLUMN | FieldOption::set(&[MinLength, MaxLength]);
const TEXT: OptionSet = SIZED | FieldOption::set(&[Pattern, DbCollation]);
const FILE: OptionSet = SIZED | FieldOption::set(&[File, UploadTo, Storage]);
const PATH: OptionSet =
    SIZED | FieldOption::set(&[Pattern, Path, Match, Recursive, AllowFiles, AllowFolders]);
const RELATION: OptionSet = FieldOption::UNIVERSAL
    | FieldOption::set(&[Field, Kwargs, Null, Blank, Default, Choices, DbIndex, AutoCreated])
    | FieldOption::set(&[RelatedName, RelatedQueryName, LimitChoicesTo, DbConstraint, Swappable]);
const TO_ONE: OptionSet = RELATION
    | (COLUMN & !FieldOption::set(&[Generated, DbPersist]))
    | FieldOption::set(&[ForeignKey, OneToOne, OnDelete, ToField]);
const TO_MANY: OptionSet =
    RELATION | FieldOption::set(&[ManyToMany, Through, ThroughFields, Symmetrical, DbTable]);

const fn mapping(kind: Kind, class: &'static str, pydantic: &'static str, accepts: OptionSet) -> Mapping {
    Mapping { kind, hint: 0, class, pydantic, accepts, max_length: 0 }
}

impl Mapping {
    const fn when(self, hint: FieldOption) -> Self {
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
pub const MAPPINGS: &[Mapping] = &[
    mapping(Kind::Text,       "EmailField",                "str",                TEXT).when(Email).length(254),
    mapping(Kind::Text,       "SlugField",                 "str",                TEXT | AllowUnicode.bit()).when(Slug).length(50),
    mapping(Kind::Text,       "ImageField",                "str",                FILE | HeightField.bit() | WidthField.bit()).when(Image).length(100),
    mapping(Kind::Text,       "FileField",                 "str",                FILE).when(File).length(100),
    mapping(Kind::Text,       "URLField",                  "str",                TEXT).when(Url).length(200),
    mapping(Kind::Text,       "FilePathField",             "str",                PATH).when(Path).length(100),
    mapping(Kind::Text,       "CharField",                 "str",                TEXT).when(MaxLength),
    mapping(Kind::Text,       "TextField",                 "str",                TEXT),
    mapping(Kind::ToOne,      "OneToOneField",             "the model",          TO_ONE | ParentLink.bit()).when(OneToOne),
    mapping(Kind::ToOne,      "ForeignKey",                "the model",          TO_ONE),
    mapping(Kind::ToMany,     "ManyToManyField",           "list",               TO_MANY),
    mapping(Kind::Auto64,     "BigAutoField",              "int",                AUTO),
    mapping(Kind::Auto32,     "AutoField",                 "int",                AUTO),
    mapping(Kind::Auto16,     "SmallAutoField",            "int",                AUTO),
    mapping(Kind::Int64,      "BigIntegerField",           "int",                NUMBER),
    mapping(Kind::Int32,      "IntegerField",              "int",                NUMBER),
    mapping(Kind::Int16,      "SmallIntegerField",         "int",                NUMBER),
    mapping(Kind::Positive64, "PositiveBigIntegerField",   "int",                NUMBER),
    mapping(Kind::Positive32, "PositiveIntegerField",      "int",                NUMBER),
    mapping(Kind::Positive16, "PositiveSmallIntegerField", "int",                NUMBER),
    mapping(Kind::Bool,       "BooleanField",              "bool",               COLUMN),
    mapping(Kind::Float,      "FloatField",                "float",              NUMBER),
    mapping(Kind::Decimal,    "DecimalField",              "decimal.Decimal",    NUMBER | MaxDigits.bit() | DecimalPlaces.bit()),
    mapping(Kind::DateTime,   "DateTimeField",             "datetime.datetime",  CLOCK),
    mapping(Kind::Date,       "DateField",                 "datetime.date",      CLOCK),
    mapping(Kind::Time,       "TimeField",                 "datetime.time",      CLOCK),
    mapping(Kind::Duration,   "DurationField",             "datetime.timedelta", ORDERED),
    mapping(Kind::Uuid,       "UUIDField",                 "uuid.UUID",          COLUMN),
    mapping(Kind::Ip,         "GenericIPAddressField",     "ipaddress.IPv4Address | ipaddress.IPv6Address", COLUMN | Protocol.bit() | UnpackIpv4.bit()),
    mapping(Kind::Binary,     "BinaryField",               "bytes",              SIZED),
    mapping(Kind::WideInt,    "BinaryField",               "int",                COLUMN),
    mapping(Kind::Json,       "JSONField",                 "typing.Any",         SIZED | Encoder.bit() | Decoder.bit()),
    mapping(Kind::Array,      "ArrayField",                "list",               !0),
];

/// The row for a kind with these hints.
pub const fn select(kind: Kind, hints: OptionSet) -> &'static Mapping {
    each!(mapping in MAPPINGS => {
        if mapping.kind as u8 == kind as u8 && hints & mapping.hint == mapping.hint {
            return mapping;
        }
    });
    panic!("every kind has a row without a hint");
}

/// The row for one of Django's own field classes.
pub const fn by_class(class: &str) -> Option<&'static Mapping> {
    each!(mapping in MAPPINGS => {
        if mapping.is(class) {
            return Some(mapping);
        }
    });
    None
}
