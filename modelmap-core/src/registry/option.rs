/// A set of [`FieldOption`]s, one bit each.
pub type OptionSet = u128;

macro_rules! keys {
    ($($key:ident $name:literal,)*) => {
        /// An option of a field. Arguments are written in this order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum FieldOption {
            $($key,)*
        }

        impl FieldOption {
            pub const ALL: &[FieldOption] = &[$(FieldOption::$key,)*];

            /// The key in `#[django(...)]`, which is also Django's argument if it has one.
            pub const fn name(self) -> &'static str {
                match self {
                    $(FieldOption::$key => $name,)*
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
    RenamedFrom "renamed_from",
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
    pub const ENUM_ONLY: OptionSet =
        FieldOption::set(&[FieldOption::Strict, FieldOption::Coerce, FieldOption::EnumField]);
    /// The keys that suit every field, so that they need no check against its type.
    pub const UNIVERSAL: OptionSet = FieldOption::set(&[
        FieldOption::VerboseName,
        FieldOption::HelpText,
        FieldOption::ErrorMessages,
        FieldOption::Editable,
        FieldOption::Serialize,
        FieldOption::DbTablespace,
        FieldOption::RenamedFrom,
    ]);
    /// The keys that describe a column as a whole. The rest describe its values, and go to the
    /// inner field of an `ArrayField` or a `GeneratedField`.
    pub const OUTER: OptionSet = FieldOption::UNIVERSAL
        | FieldOption::set(&[
            FieldOption::PrimaryKey,
            FieldOption::Size,
            FieldOption::DbPersist,
            FieldOption::Blank,
            FieldOption::Default,
            FieldOption::DbDefault,
            FieldOption::Unique,
            FieldOption::UniqueForDate,
            FieldOption::UniqueForMonth,
            FieldOption::UniqueForYear,
            FieldOption::DbIndex,
            FieldOption::DbColumn,
            FieldOption::DbComment,
            FieldOption::AutoCreated,
            FieldOption::Generated,
        ]);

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
