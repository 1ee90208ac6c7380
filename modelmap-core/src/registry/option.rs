/// A set of [`Key`]s, one bit each.
pub type Keys = u128;

macro_rules! keys {
    ($($key:ident $name:literal,)*) => {
        /// An option of a field. Arguments are written in this order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Key {
            $($key,)*
        }

        impl Key {
            pub const ALL: &[Key] = &[$(Key::$key,)*];

            /// The key in `#[django(...)]`, which is also Django's argument if it has one.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Key::$key => $name,)*
                }
            }
        }
    };
}

keys! {
    OnDelete "on_delete",
    ParentLink "parent_link",
    Through "through",
    ThroughFields "through_fields",
    Symmetrical "symmetrical",
    ToField "to_field",
    RelatedName "related_name",
    RelatedQueryName "related_query_name",
    LimitChoicesTo "limit_choices_to",
    DbConstraint "db_constraint",
    Swappable "swappable",
    DbTable "db_table",
    PrimaryKey "primary_key",
    MaxLength "max_length",
    MaxDigits "max_digits",
    DecimalPlaces "decimal_places",
    Size "size",
    Protocol "protocol",
    UnpackIpv4 "unpack_ipv4",
    Path "path",
    Match "match",
    Recursive "recursive",
    AllowFiles "allow_files",
    AllowFolders "allow_folders",
    AllowUnicode "allow_unicode",
    UploadTo "upload_to",
    Storage "storage",
    HeightField "height_field",
    WidthField "width_field",
    Encoder "encoder",
    Decoder "decoder",
    AutoNow "auto_now",
    AutoNowAdd "auto_now_add",
    DbPersist "db_persist",
    Choices "choices",
    Null "null",
    Blank "blank",
    Default "default",
    DbDefault "db_default",
    Unique "unique",
    UniqueForDate "unique_for_date",
    UniqueForMonth "unique_for_month",
    UniqueForYear "unique_for_year",
    DbIndex "db_index",
    DbColumn "db_column",
    DbCollation "db_collation",
    DbTablespace "db_tablespace",
    DbComment "db_comment",
    Editable "editable",
    Serialize "serialize",
    AutoCreated "auto_created",
    Validators "validators",
    ErrorMessages "error_messages",
    VerboseName "verbose_name",
    HelpText "help_text",
    Kwargs "kwargs",
    // The keys from here on steer the mapping and are not arguments of the field.
    Field "field",
    ForeignKey "foreign_key",
    OneToOne "one_to_one",
    ManyToMany "many_to_many",
    Array "array",
    Generated "generated",
    Email "email",
    Url "url",
    Slug "slug",
    File "file",
    Image "image",
    Ge "ge",
    Gt "gt",
    Le "le",
    Lt "lt",
    MultipleOf "multiple_of",
    MinLength "min_length",
    Pattern "pattern",
    Constrained "constrained",
    Strict "strict",
    Coerce "coerce",
    EnumField "enum_field",
}

impl Key {
    /// The keys that are arguments of a Django field.
    pub const ARGUMENTS: Keys = Key::Field.bit() - 1;
    pub const BOUNDS: Keys = Key::set(&[Key::Ge, Key::Gt, Key::Le, Key::Lt]);
    /// The keys that become validators.
    pub const VALIDATED: Keys = Key::BOUNDS | Key::set(&[Key::MultipleOf, Key::MinLength, Key::Pattern]);
    pub const TEXT_HINTS: Keys = Key::set(&[Key::Email, Key::Url, Key::Slug, Key::File, Key::Image]);
    pub const RELATIONS: Keys = Key::set(&[Key::ForeignKey, Key::OneToOne, Key::ManyToMany]);
    pub const ENUM_ONLY: Keys = Key::set(&[Key::Strict, Key::Coerce, Key::EnumField]);
    /// The keys that suit every field, so that they need no check against its type.
    pub const UNIVERSAL: Keys = Key::set(&[
        Key::VerboseName,
        Key::HelpText,
        Key::ErrorMessages,
        Key::Editable,
        Key::Serialize,
        Key::DbTablespace,
    ]);
    /// The keys that describe a column as a whole. The rest describe its values, and go to the
    /// inner field of an `ArrayField` or a `GeneratedField`.
    pub const OUTER: Keys = Key::UNIVERSAL
        | Key::set(&[
            Key::PrimaryKey,
            Key::Size,
            Key::DbPersist,
            Key::Blank,
            Key::Default,
            Key::DbDefault,
            Key::Unique,
            Key::UniqueForDate,
            Key::UniqueForMonth,
            Key::UniqueForYear,
            Key::DbIndex,
            Key::DbColumn,
            Key::DbComment,
            Key::AutoCreated,
            Key::Generated,
        ]);

    pub const fn bit(self) -> Keys {
        1 << self as u32
    }

    pub const fn set(keys: &[Key]) -> Keys {
        let mut set = 0;
        each!(key in keys => { set |= key.bit(); });
        set
    }

    /// The first key of a set.
    pub const fn first(keys: Keys) -> Option<Key> {
        match keys {
            0 => None,
            _ => Some(Key::ALL[keys.trailing_zeros() as usize]),
        }
    }
}
