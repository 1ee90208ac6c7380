use std::fmt;

use modelmap_core::constants::{Constants, FieldChoices, FieldInfo, Relation};
use modelmap_core::schema::{FieldType, Model};

/// A type that a model's field can have.
///
/// Derive it for a newtype, a union of models, or a value stored as JSON. To write it by hand, take
/// the meaning of another type. A source scan cannot see such an impl, so write the files with
/// [`Export`](crate::Export).
///
/// ```
/// use modelmap::{DjangoField, FieldType};
///
/// struct Cents { amount: i64 }
///
/// impl DjangoField for Cents {
///     const TYPE: FieldType = i64::TYPE;
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Django field",
    label = "no column holds this type",
    note = "for your own type, derive `DjangoModel`, `DjangoChoices` or `DjangoField`",
    note = "for a type of chrono, uuid or another supported crate, turn on modelmap's feature of that name",
    note = "for another crate's type, name the type that its column holds, as in `#[django(stored_as = String)]`",
    note = "otherwise store it with `#[django(json)]`, name a class with `#[django(field = \"package.Field\")]`, or `#[django(skip)]` it"
)]
pub trait DjangoField {
    /// What the type means to Django.
    const TYPE: FieldType;

    /// `TYPE` as generated code names it. At each mention of a struct in a constant, rustc searches the
    /// struct's parts for a `Cell`; a reference it passes over.
    #[doc(hidden)]
    const AS_FIELD: &'static FieldType = &Self::TYPE;

    #[doc(hidden)]
    const AS_FINGERPRINT: u64 = Self::TYPE.fingerprint;

    /// The type, if it is a model. Unlike `TYPE` it never looks inside, so a recursive enum can ask.
    #[doc(hidden)]
    const AS_MODEL: Option<&'static FieldType> = None;

    /// The whole model, if it is abstract.
    #[doc(hidden)]
    const AS_BASE: Option<&'static Model> = None;
}

/// A struct that is a Django model.
///
/// Only the derive may implement it: a release can add items.
///
/// Each constant is worked out by the compiler, and only if the program uses it.
///
/// ```
/// use modelmap::DjangoModel;
///
/// #[derive(DjangoModel)]
/// #[django(app_label = "blog", ordering = ["name"])]
/// struct Tag {
///     #[django(max_length = 40, unique)]
///     name: String,
/// }
///
/// assert_eq!(Tag::DB_TABLE, "blog_tag");
/// assert_eq!(Tag::FIELDS[0].class, "CharField");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a Django model",
    label = "expected a model",
    note = "give it `#[derive(DjangoModel)]`; name a model that Python owns with a string, such as \"auth.Group\""
)]
pub trait DjangoModel: DjangoField {
    #[doc(hidden)]
    type Constants: Constants;

    // Generated code goes through these, so that a type which is no model gets the error above.
    #[doc(hidden)]
    const AS_TARGET: FieldType = Self::TYPE;
    #[doc(hidden)]
    const AS_TARGET_FINGERPRINT: u64 = Self::AS_FINGERPRINT;
    #[doc(hidden)]
    const AS_WHOLE: &'static Model = Self::Constants::MODEL;
    /// Each feature of the package: its name, whether it is on, and whether the `features` setting has it.
    #[doc(hidden)]
    const AS_FEATURES: &'static [(&'static str, bool, Option<bool>)] = &[];

    /// The class, byte for byte as it stands in `models.py`.
    const DJANGO_SOURCE: &'static str = Self::Constants::SOURCE;

    /// The struct's fields that are in the model's table or join tables, flattened ones first.
    /// A union has an entry for each variant.
    const FIELDS: &'static [FieldInfo] = Self::Constants::FIELDS;

    /// The fields that have choices.
    const CHOICES: &'static [FieldChoices] = Self::Constants::CHOICES;

    /// The relations that the model declares.
    const RELATIONS: &'static [Relation] = Self::Constants::RELATIONS;

    /// The label of the model's app.
    const APP_LABEL: &'static str = Self::Constants::THIS.identity.app;

    /// Django's `model_name`: the name of the class in lower case.
    const MODEL_NAME: &'static str = Self::Constants::THIS.identity.lower;

    /// The name of the table. A proxy has its parent's; an abstract model has `""`.
    const DB_TABLE: &'static str = Self::Constants::THIS.table();
}

/// An enum that is a set of Django choices, or of flags.
///
/// Only the derive may implement it: a release can add items.
///
/// ```
/// use modelmap::DjangoChoices;
///
/// #[derive(DjangoChoices, Debug, PartialEq)]
/// #[django(rename_all = "snake_case")]
/// enum Status { Draft, InReview }
///
/// assert_eq!(Status::InReview.value(), "in_review");
/// assert_eq!(Status::InReview.label(), "In Review");
/// assert_eq!(Status::from_value("draft"), Ok(Status::Draft));
/// assert!(Status::from_value("gone").is_err());
/// ```
pub trait DjangoChoices: DjangoField + Sized + 'static {
    /// The stored value: the enum's integer `repr` or else `i64`, `f64` for floats, and otherwise
    /// `&str`, with decimals, dates and durations as the attribute spells them.
    type Value<'a>;

    /// The class, byte for byte as it stands in `models.py`.
    const DJANGO_SOURCE: &'static str;

    /// Each stored value with its label.
    const CHOICES: &'static [(Self::Value<'static>, &'static str)];

    /// All variants, in the order of `CHOICES`.
    const VARIANTS: &'static [Self];

    /// The value that the column holds for this variant.
    fn value(&self) -> Self::Value<'static>;

    /// The label that Django shows for this variant.
    fn label(&self) -> &'static str;

    /// The variant that is stored as `value`.
    fn from_value(value: Self::Value<'_>) -> Result<Self, UnknownChoice>;
}

/// The error of [`DjangoChoices::from_value`]: no variant is stored as the value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownChoice {
    pub(crate) enum_name: &'static str,
    pub(crate) value: String,
}

impl fmt::Display for UnknownChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is not a value of `{}`", self.value, self.enum_name)
    }
}

impl std::error::Error for UnknownChoice {}
