use super::{Choices, DataLink, Field, Line, ModelRef, OptionSet, PrimaryKey, Wire, fingerprint};
use crate::hash::mix;
use crate::registry::Scalar;
pub use crate::registry::known::Collection;

/// What a Rust type means to Django.
///
/// Its contents are private. A hand-written `DjangoField` impl takes it from another type.
#[derive(Clone, Copy, Debug)]
pub struct FieldType {
    #[doc(hidden)]
    pub shape: Shape,
    #[doc(hidden)]
    pub nullable: bool,
    /// The options that newtypes and enums give to the fields that use them.
    #[doc(hidden)]
    pub keys: OptionSet,
    /// Why the type cannot be a column, or `""`.
    #[doc(hidden)]
    pub flaw: &'static str,
    /// Whether a newtype brings Python of its own, whose names a field could hide.
    #[doc(hidden)]
    pub has_imports: bool,
    /// How many models a union has.
    #[doc(hidden)]
    pub members: usize,
    /// The `N` of `[T; N]`. The scan knows only a literal, so it is no part of the fingerprint.
    #[doc(hidden)]
    pub length: Option<usize>,
    #[doc(hidden)]
    pub fingerprint: u64,
    #[doc(hidden)]
    pub link: Option<&'static DataLink>,
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Scalar(Scalar),
    Optional(&'static FieldType),
    Collection(Collection, &'static FieldType),
    Map(&'static FieldType, &'static FieldType),
    Tuple(&'static [FieldType]),
    Model(&'static ModelRef),
    Union(&'static Union),
    /// The enum, and the file that declares it.
    Choices(&'static Choices, &'static str),
    /// A set of the enum's flags, and the integer that holds it unless `BitFlags` does.
    Flags(&'static FieldType, Option<&'static FieldType>),
    Newtype(&'static Newtype),
    /// A value stored as JSON, whatever the type would otherwise mean.
    Json(&'static FieldType),
    /// A type of which nothing is known.
    Opaque,
}

#[derive(Clone, Copy, Debug)]
pub struct Newtype {
    pub decl: &'static NewtypeDecl,
    pub types: &'static [FieldType],
    pub file: &'static str,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct NewtypeDecl {
    pub name: &'static str,
    pub line: Line,
    /// The wrapped value, with the newtype's options.
    pub field: Field,
    pub class: Option<CustomClass>,
    pub wire: &'static Wire,
    pub imports: &'static [&'static str],
}

/// The `Field` subclass that is generated for a newtype.
#[derive(Clone, Copy, Debug, Hash)]
pub struct CustomClass {
    pub name: &'static str,
    pub base: &'static str,
    pub source: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Union {
    pub members: &'static [Member],
}

/// A variant of an enum that may be a union, and the model that it wraps if it wraps one.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// `_` and the variant in snake case.
    pub suffix: &'static str,
    /// The suffix that the variant's old name gave, or `""`.
    pub renamed_from: &'static str,
    pub model: Option<&'static FieldType>,
}

const NESTED_OPTION: &str = "a column has one NULL, so it cannot tell `None` from `Some(None)`; \
    use one `Option`, or store the value with `#[django(json)]`";
const BURIED_MODEL: &str = "a model can be a relation only alone, or in a plain list or set; \
    use a through model, or store copies with `#[django(json)]`";

#[doc(hidden)]
impl FieldType {
    pub const OPAQUE: Self = Self::new(Shape::Opaque, 1);

    const fn new(shape: Shape, fingerprint: u64) -> Self {
        Self {
            shape,
            nullable: false,
            keys: 0,
            flaw: "",
            has_imports: false,
            members: 0,
            length: None,
            fingerprint,
            link: None,
        }
    }

    /// A type that takes its traits from the one that it wraps.
    const fn around(shape: Shape, inner: &Self, fingerprint: u64) -> Self {
        Self { shape, fingerprint: mix(fingerprint, inner.fingerprint), link: None, ..*inner }
    }

    pub const fn scalar(scalar: Scalar) -> Self {
        Self::new(Shape::Scalar(scalar), mix(2, scalar as u64))
    }

    pub const fn optional(inner: &'static Self) -> Self {
        let flaw = if inner.nullable { NESTED_OPTION } else { inner.flaw };
        let fingerprint = fingerprint::optional(inner.fingerprint);
        Self { shape: Shape::Optional(inner), nullable: true, flaw, fingerprint, link: None, ..*inner }
    }

    pub const fn collection(collection: Collection, item: &'static Self) -> Self {
        let is_relation = matches!(item.leaf().shape, Shape::Model(_))
            && !item.nullable
            && !matches!(collection, Collection::Array);
        Self {
            flaw: if is_relation || !item.holds_model() { "" } else { BURIED_MODEL },
            has_imports: item.has_imports,
            members: item.members,
            ..Self::new(
                Shape::Collection(collection, item),
                fingerprint::collection(collection, item.fingerprint),
            )
        }
    }

    pub const fn array(item: &'static Self, length: Option<usize>) -> Self {
        Self { length, ..Self::collection(Collection::Array, item) }
    }

    pub const fn map(key: &'static Self, value: &'static Self) -> Self {
        let flaw = if key.holds_model() || value.holds_model() { BURIED_MODEL } else { "" };
        Self { flaw, ..Self::new(Shape::Map(key, value), mix(mix(10, key.fingerprint), value.fingerprint)) }
    }

    pub const fn tuple(items: &'static [Self]) -> Self {
        let mut tuple = Self::new(Shape::Tuple(items), 11);
        each!(item in items => {
            tuple.fingerprint = mix(tuple.fingerprint, item.fingerprint);
            if item.holds_model() {
                tuple.flaw = BURIED_MODEL;
            }
        });
        tuple
    }

    pub const fn model(model: &'static ModelRef, identity: u64) -> Self {
        let key = match model.primary_key() {
            PrimaryKey::Field(key) => key.fingerprint,
            PrimaryKey::Undeclared => fingerprint::NO_KEY,
            PrimaryKey::Composite => 1,
            PrimaryKey::Unknown => 2,
        };
        Self::new(Shape::Model(model), fingerprint::model(identity, key))
    }

    /// A union if every variant wraps a model, and otherwise a JSON value.
    pub const fn union(union: &'static Union) -> Self {
        let mut ty = Self::new(Shape::Union(union), 12);
        each!(member in union.members => {
            let Some(model) = member.model else {
                return Self::JSON;
            };
            ty.fingerprint = mix(crate::hash::bytes(ty.fingerprint, member.suffix.as_bytes()), model.fingerprint);
            ty.fingerprint = crate::hash::bytes(ty.fingerprint, member.renamed_from.as_bytes());
            ty.members += 1;
        });
        ty
    }

    pub const fn choices(choices: &'static Choices, file: &'static str, fingerprint: u64) -> Self {
        Self { keys: choices.keys, ..Self::new(Shape::Choices(choices, file), fingerprint) }
    }

    /// `BitFlags<E>`.
    pub const fn flags(set: &'static Self) -> Self {
        let flaw = match set.shape {
            Shape::Choices(Choices { flags: Some(_), .. }, _) => "",
            _ => "this enum is not a flag set; give it `#[derive(DjangoChoices)]` and `#[django(flags)]`",
        };
        Self { flaw, ..Self::around(Shape::Flags(set, None), set, 13) }
    }

    /// An integer with `flags = E`.
    pub const fn flags_in(holder: &'static Self, set: &'static Self) -> Self {
        let flags = Self::flags(set);
        Self {
            shape: Shape::Flags(set, Some(holder)),
            nullable: holder.nullable,
            fingerprint: mix(flags.fingerprint, holder.fingerprint),
            ..flags
        }
    }

    pub const fn newtype(newtype: &'static Newtype, fingerprint: u64) -> Self {
        let inner = &newtype.types[newtype.decl.field.ty];
        Self {
            keys: inner.keys | newtype.decl.field.keys,
            has_imports: inner.has_imports || !newtype.decl.imports.is_empty(),
            ..Self::around(Shape::Newtype(newtype), inner, fingerprint)
        }
    }

    /// A struct or enum that is stored as JSON.
    pub const JSON: Self = Self::new(Shape::Json(&Self::OPAQUE), 14);

    /// Any type with `json`. Only what shapes the column goes into the fingerprint, so that the scan
    /// need not understand the type.
    pub const fn json(inner: &'static Self, optional: bool) -> Self {
        let nullable = optional || inner.nullable;
        let fingerprint = mix(15, nullable as u64 + 2 * inner.is_collection() as u64);
        Self { nullable, members: inner.members, ..Self::new(Shape::Json(inner), fingerprint) }
    }

    /// A type for which the user names the Python field class, so that it need not have a mapping.
    pub const fn lenient(inner: &'static Self, optional: bool) -> Self {
        match inner.shape {
            Shape::Opaque if optional => Self::optional(inner),
            _ => *inner,
        }
    }

    /// The type without the `Option`s and newtypes around it.
    pub const fn leaf(&'static self) -> &'static Self {
        let mut ty = self;
        loop {
            ty = match ty.shape {
                Shape::Optional(inner) => inner,
                Shape::Newtype(newtype) => &newtype.types[newtype.decl.field.ty],
                _ => return ty,
            };
        }
    }

    /// The outermost newtype, looking through `Option`.
    pub const fn outer_newtype(&self) -> Option<&'static Newtype> {
        match self.shape {
            Shape::Newtype(newtype) => Some(newtype),
            Shape::Optional(inner) => inner.outer_newtype(),
            _ => None,
        }
    }

    /// The item of a list or set.
    pub const fn item(&'static self) -> Option<&'static Self> {
        match self.leaf().shape {
            Shape::Collection(_, item) => Some(item),
            _ => None,
        }
    }

    /// Whether an empty value is a valid one.
    pub const fn is_collection(&'static self) -> bool {
        match self.leaf().shape {
            Shape::Collection(..) | Shape::Map(..) | Shape::Tuple(_) => true,
            Shape::Json(inner) => inner.is_collection(),
            _ => false,
        }
    }

    /// The union that the type is, or is a list of, whether or not it is stored as JSON.
    pub const fn union_within(&'static self) -> Option<&'static Union> {
        match self.leaf().shape {
            Shape::Union(union) => Some(union),
            Shape::Json(inner) | Shape::Collection(_, inner) => inner.union_within(),
            _ => None,
        }
    }

    pub const fn holds_model(&'static self) -> bool {
        match self.leaf().shape {
            Shape::Model(_) => true,
            Shape::Collection(_, item) => item.holds_model(),
            Shape::Map(..) | Shape::Tuple(_) => !self.leaf().flaw.is_empty(),
            _ => false,
        }
    }
}
