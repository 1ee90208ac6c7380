//! The table of options: one row for each key of `#[django(...)]` that the schema keeps on a field.

/// A set of [`FieldOption`]s, one bit each.
pub type OptionSet = u128;

#[derive(Clone, Copy, Debug)]
pub struct OptionRow {
    /// The key in `#[django(...)]`, which is also Django's argument if it has one.
    pub name: &'static str,
    pub syntax: Syntax,
    /// Whether the value may be `python(...)` instead, which modelmap passes on without knowing it.
    pub takes_python: bool,
    pub scope: Scope,
    /// Whether a newtype may have the option, as a default for its fields.
    pub suits_newtype: bool,
}

/// How an option's value is written. The front end has a reader for each.
#[derive(Clone, Copy, Debug)]
pub enum Syntax {
    /// On or off, with the value that it has when it is not given.
    Switch(bool),
    /// An integer from one number to another, with the id of Django's check for that, or `""`.
    Count(usize, usize, &'static str),
    /// A value that the column will hold.
    Stored,
    /// A value that the column's are compared with.
    Bound,
    Step,
    ChoiceList,
    DeleteRule,
    /// A model, or nothing if the field's type names it.
    Target,
    ThroughModel,
    KeyPair,
    Class,
    Expression,
    IpProtocol,
    ReverseName,
    QueryName,
    /// The name of a field of the related model.
    TargetField,
    /// The name of a field of this model.
    OwnField,
    /// The same, for a field that holds a date.
    DateField,
    SqlName,
    /// Text that people read, which may be translated.
    Prose,
    Text,
    Comment,
    RelativePath,
    Regex,
    /// The dotted path of a Python object.
    Dotted,
    Callables,
    Messages,
    Filter,
    /// The front end takes the option out of the list before it reads the others.
    Apart,
}

/// What an option describes.
#[derive(Clone, Copy, Debug)]
pub enum Scope {
    /// The values. The mappings that accept it name it, and it goes to the inner field of an
    /// `ArrayField` or a `GeneratedField`.
    Values,
    /// The column as a whole, whatever its class.
    Column,
    /// Any field at all, so that it needs no check against the type.
    Any,
}

macro_rules! options {
    ($($key:ident $name:literal $syntax:expr, $python:literal, $scope:ident, $newtype:literal;)*) => {
        /// An option of a field. Arguments are written in this order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum FieldOption {
            $($key,)*
        }

        impl FieldOption {
            pub const ALL: &[FieldOption] = &[$(FieldOption::$key,)*];
            /// The options of [`Scope::Any`].
            pub const UNIVERSAL: OptionSet =
                $((matches!(Scope::$scope, Scope::Any) as OptionSet) << FieldOption::$key as u32)|*;
            /// Those, and the options of [`Scope::Column`].
            pub const OUTER: OptionSet =
                $((!matches!(Scope::$scope, Scope::Values) as OptionSet) << FieldOption::$key as u32)|*;

            pub const fn row(self) -> &'static OptionRow {
                use Syntax::*;
                match self {
                    $(FieldOption::$key => &OptionRow {
                        name: $name,
                        syntax: $syntax,
                        takes_python: $python,
                        scope: Scope::$scope,
                        suits_newtype: $newtype,
                    },)*
                }
            }
        }
    };
}

/// PostgreSQL's limits.
const MAX_VARCHAR: usize = 10_485_760;
const MAX_PRECISION: usize = 1000;

options! {
    //               name                 syntax                           python  scope    newtype
    OnDelete         "on_delete"          DeleteRule,                      false,  Values,  true;
    ParentLink       "parent_link"        Switch(false),                   false,  Values,  false;
    Through          "through"            ThroughModel,                    false,  Values,  false;
    ThroughFields    "through_fields"     KeyPair,                         false,  Values,  false;
    Symmetrical      "symmetrical"        Switch(false),                   false,  Values,  true;
    ToField          "to_field"           TargetField,                     false,  Values,  true;
    RelatedName      "related_name"       ReverseName,                     false,  Values,  true;
    RelatedQueryName "related_query_name" QueryName,                       false,  Values,  true;
    LimitChoicesTo   "limit_choices_to"   Filter,                          false,  Values,  true;
    DbConstraint     "db_constraint"      Switch(true),                    false,  Values,  true;
    Swappable        "swappable"          Switch(true),                    false,  Values,  true;
    DbTable          "db_table"           SqlName,                         false,  Values,  false;
    PrimaryKey       "primary_key"        Switch(false),                   false,  Column,  false;
    MaxLength        "max_length"         Count(1, MAX_VARCHAR, "E121"),   true,   Values,  true;
    MaxDigits        "max_digits"         Count(1, MAX_PRECISION, "E133"), true,   Values,  true;
    DecimalPlaces    "decimal_places"     Count(0, MAX_PRECISION, "E131"), true,   Values,  true;
    Size             "size"               Count(0, MAX_VARCHAR, ""),       true,   Column,  true;
    Protocol         "protocol"           IpProtocol,                      false,  Values,  true;
    UnpackIpv4       "unpack_ipv4"        Switch(false),                   false,  Values,  true;
    Path             "path"               Text,                            true,   Values,  true;
    Match            "match"              Regex,                           true,   Values,  true;
    Recursive        "recursive"          Switch(false),                   false,  Values,  true;
    AllowFiles       "allow_files"        Switch(true),                    false,  Values,  true;
    AllowFolders     "allow_folders"      Switch(false),                   false,  Values,  true;
    AllowUnicode     "allow_unicode"      Switch(false),                   true,   Values,  true;
    UploadTo         "upload_to"          RelativePath,                    true,   Values,  true;
    Storage          "storage"            Dotted,                          true,   Values,  true;
    HeightField      "height_field"       OwnField,                        false,  Values,  false;
    WidthField       "width_field"        OwnField,                        false,  Values,  false;
    Encoder          "encoder"            Dotted,                          true,   Values,  true;
    Decoder          "decoder"            Dotted,                          true,   Values,  true;
    AutoNow          "auto_now"           Switch(false),                   false,  Values,  true;
    AutoNowAdd       "auto_now_add"       Switch(false),                   false,  Values,  true;
    DbPersist        "db_persist"         Switch(true),                    false,  Column,  true;
    Choices          "choices"            ChoiceList,                      true,   Values,  true;
    Null             "null"               Switch(false),                   false,  Values,  true;
    Blank            "blank"              Switch(false),                   true,   Column,  true;
    Default          "default"            Stored,                          false,  Column,  true;
    DbDefault        "db_default"         Stored,                          false,  Column,  true;
    Unique           "unique"             Switch(false),                   false,  Column,  true;
    UniqueForDate    "unique_for_date"    DateField,                       false,  Column,  false;
    UniqueForMonth   "unique_for_month"   DateField,                       false,  Column,  false;
    UniqueForYear    "unique_for_year"    DateField,                       false,  Column,  false;
    DbIndex          "db_index"           Switch(false),                   true,   Column,  true;
    DbColumn         "db_column"          SqlName,                         false,  Column,  false;
    DbCollation      "db_collation"       SqlName,                         true,   Values,  true;
    DbTablespace     "db_tablespace"      SqlName,                         true,   Any,     true;
    DbComment        "db_comment"         Comment,                         false,  Column,  true;
    Editable         "editable"           Switch(true),                    true,   Any,     true;
    Serialize        "serialize"          Switch(true),                    true,   Any,     true;
    AutoCreated      "auto_created"       Switch(false),                   false,  Column,  true;
    Validators       "validators"         Callables,                       true,   Values,  true;
    ErrorMessages    "error_messages"     Messages,                        false,  Any,     true;
    VerboseName      "verbose_name"       Prose,                           false,  Any,     true;
    HelpText         "help_text"          Prose,                           false,  Any,     true;
    Kwargs           "kwargs"             Apart,                           false,  Values,  true;
    // The options from here on steer the mapping and are not arguments of the field.
    Field            "field"              Class,                           true,   Values,  true;
    ForeignKey       "foreign_key"        Target,                          false,  Values,  false;
    OneToOne         "one_to_one"         Target,                          false,  Values,  false;
    ManyToMany       "many_to_many"       Target,                          false,  Values,  false;
    Array            "array"              Switch(false),                   false,  Values,  true;
    Generated        "generated"          Expression,                      false,  Column,  false;
    DbType           "db_type"            SqlName,                         false,  Column,  true;
    Email            "email"              Switch(false),                   false,  Values,  true;
    Url              "url"                Switch(false),                   false,  Values,  true;
    Slug             "slug"               Switch(false),                   false,  Values,  true;
    File             "file"               Switch(false),                   false,  Values,  true;
    Image            "image"              Switch(false),                   false,  Values,  true;
    Ge               "ge"                 Bound,                           false,  Values,  true;
    Gt               "gt"                 Bound,                           false,  Values,  true;
    Le               "le"                 Bound,                           false,  Values,  true;
    Lt               "lt"                 Bound,                           false,  Values,  true;
    MultipleOf       "multiple_of"        Step,                            false,  Values,  true;
    MinLength        "min_length"         Count(0, MAX_VARCHAR, ""),       true,   Values,  true;
    Pattern          "pattern"            Regex,                           true,   Values,  true;
    Constrained      "constrained"        Switch(true),                    false,  Values,  true;
    Strict           "strict"             Switch(true),                    false,  Values,  true;
    Coerce           "coerce"             Switch(false),                   false,  Values,  true;
    EnumField        "enum_field"         Switch(false),                   false,  Values,  true;
    Managed          "managed"            Switch(true),                    false,  Any,     false;
    RenamedFrom      "renamed_from"       Apart,                           false,  Any,     false;
}

impl FieldOption {
    /// The keys that are arguments of a Django field.
    pub const ARGUMENTS: OptionSet = FieldOption::Field.bit() - 1;
    pub const BOUNDS: OptionSet =
        FieldOption::set(&[FieldOption::Ge, FieldOption::Gt, FieldOption::Le, FieldOption::Lt]);
    /// The keys that become validators.
    pub const VALIDATED: OptionSet = FieldOption::BOUNDS
        | FieldOption::set(&[FieldOption::MultipleOf, FieldOption::MinLength, FieldOption::Pattern]);
    pub const TEXT_HINTS: OptionSet = FieldOption::set(&[
        FieldOption::Email,
        FieldOption::Url,
        FieldOption::Slug,
        FieldOption::File,
        FieldOption::Image,
    ]);
    pub const RELATIONS: OptionSet =
        FieldOption::set(&[FieldOption::ForeignKey, FieldOption::OneToOne, FieldOption::ManyToMany]);
    /// The keys that may store a list item by item.
    pub const LISTS: OptionSet =
        FieldOption::set(&[FieldOption::ManyToMany, FieldOption::Array, FieldOption::DbType]);
    pub const ENUM_ONLY: OptionSet =
        FieldOption::set(&[FieldOption::Strict, FieldOption::Coerce, FieldOption::EnumField]);

    pub const fn name(self) -> &'static str {
        self.row().name
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|key| key.name() == name)
    }

    pub const fn bit(self) -> OptionSet {
        1 << self as u32
    }

    pub const fn set(keys: &[FieldOption]) -> OptionSet {
        let mut set = 0;
        each!(key in keys => { set |= key.bit(); });
        set
    }

    /// The first key of a set.
    pub const fn first(keys: OptionSet) -> Option<FieldOption> {
        match keys {
            0 => None,
            _ => Some(FieldOption::ALL[keys.trailing_zeros() as usize]),
        }
    }
}
