//! The rules that need a resolved type but only one model. rustc runs them for the derive, and the
//! scan runs them before it writes. Rules across models are in `modelmap-generate`.

#![allow(clippy::result_large_err, reason = "a `const fn` cannot box its error")]

/// Ends a check with a message in parts.
macro_rules! fail {
    ($site:expr, $($part:expr),+ $(,)?) => {
        return Err($crate::check::Problem::new($site, &[$($part),+]))
    };
}

mod admin;
mod defaults;
mod field;
mod kinds;
mod model;
mod operations;
mod relation;
mod template;
mod value;

pub use relation::same_key_type;

use crate::column::Column;
use crate::konst;
use crate::registry::Scalar;
use crate::schema::{Field, FieldOption, FieldType, Flatten, Model, Newtype, OptionSet, Shape, Site, Value};

pub const RENAMED_IN_JSON: &str = "this type is stored as JSON, where serde reads the names; \
    write `#[serde(alias = \"...\")]` with the old name in place of `renamed_from`";

const MAX_PARTS: usize = 10;
const MAX_MESSAGE: usize = 1024;

/// A mistake, and the token to blame.
#[derive(Clone, Copy, Debug)]
pub struct Problem {
    pub site: Site,
    parts: [&'static str; MAX_PARTS],
}

pub type Verdict = Result<(), Problem>;

/// A part of a model that is checked on its own, so that each reports its own mistake.
#[derive(Clone, Copy, Debug)]
pub enum Check {
    /// The rules that span fields, and the fields that have no options to check.
    Model,
    Field(usize),
    Attribute(usize),
    Index(usize),
    Constraint(usize),
    Display,
    Admin(usize),
}

impl Problem {
    const fn new(site: Site, given: &[&'static str]) -> Self {
        let mut parts = [""; MAX_PARTS];
        parts.split_at_mut(given.len()).0.copy_from_slice(given);
        Self { site, parts }
    }

    pub fn message(&self) -> String {
        self.parts.concat()
    }

    /// Stops compilation. rustc leaves a `track_caller` frame out of its report, so the error
    /// stands at the token that the generated call is spanned on, with no trace.
    #[track_caller]
    pub const fn raise(&self) {
        let (mut message, mut len) = ([0; MAX_MESSAGE], 0);
        each!(part in &self.parts => {
            if len + part.len() <= MAX_MESSAGE {
                message.split_at_mut(len).1.split_at_mut(part.len()).0.copy_from_slice(part.as_bytes());
                len += part.len();
            }
        });
        panic!("{}", konst::text(message.split_at(len).0));
    }
}

/// Runs one check. `plain_fields` are those that [`Check::Model`] takes along.
pub const fn run(model: &'static Model, check: Check, plain_fields: &[usize]) -> Verdict {
    let decl = model.decl;
    match check {
        Check::Model => {
            each!(index in plain_fields => { tri!(model_field(model, *index)); });
            model::check(model)
        }
        Check::Field(index) => model_field(model, index),
        Check::Attribute(index) => template::check(model, decl.attributes[index].pieces),
        Check::Index(index) => template::check(model, decl.indexes[index].pieces),
        Check::Constraint(index) => template::check(model, decl.constraints[index].pieces),
        Check::Admin(index) => admin::check(model, &decl.admin[index]),
        Check::Display => match decl.display {
            Value::Mention(mention) => template::check_mention(model, mention),
            _ => Ok(()),
        },
    }
}

/// Runs every check, up to the first mistake.
pub const fn all(model: &'static Model) -> Verdict {
    let (decl, mut index) = (model.decl, 0);
    while index < decl.fields.len() {
        tri!(model_field(model, index));
        index += 1;
    }
    each!(attribute in decl.attributes => { tri!(template::check(model, attribute.pieces)); });
    each!(entry in decl.indexes => { tri!(template::check(model, entry.pieces)); });
    each!(entry in decl.constraints => { tri!(template::check(model, entry.pieces)); });
    each!(option in decl.admin => { tri!(admin::check(model, option)); });
    tri!(run(model, Check::Display, &[]));
    model::check(model)
}

/// Checks a newtype's options against the type that it wraps.
pub const fn newtype(newtype: &'static Newtype) -> Verdict {
    let column = Column::new(&newtype.decl.field, newtype.types, None);
    if let Some(class) = &newtype.decl.class
        && let Some(base) = crate::registry::by_class(class.base)
        && !base.kind.same_family(column.natural_kind())
        && !matches!(column.ty.leaf().shape, Shape::Opaque)
    {
        let natural = crate::registry::select(column.natural_kind(), 0).class;
        fail!(
            column.field.type_site(),
            "the class `",
            class.base,
            "` cannot hold this type; write `custom(base = \"",
            natural,
            "\")`"
        );
    }
    field::check(&column)
}

/// Checks the `renamed_from` of a variant, which only a union of models has a use for.
pub const fn renamed_variant(is_union: bool, site: Site) -> Verdict {
    if !is_union {
        fail!(site, RENAMED_IN_JSON);
    }
    Ok(())
}

const fn model_field(model: &'static Model, index: usize) -> Verdict {
    let field = &model.decl.fields[index];
    let ty = &model.types[field.ty];
    if cannot_be_wrong(field, ty) || model.inlines(field) {
        return Ok(());
    }
    if matches!(field.flatten, Flatten::Always(_)) {
        fail!(
            field.type_site(),
            "`flatten` needs an abstract model, or the model that this one `extends`; ",
            "give the type `#[derive(DjangoModel)]` and `#[django(abstract)]`, or remove `flatten`",
        );
    }
    let (whole, mut member) = (Column::new(field, model.types, Some(model)), 0);
    while let Some(column) = whole.unfolded(member) {
        tri!(field::check(&column));
        member += 1;
    }
    custom_arguments(&whole)
}

/// A class that `custom(...)` generates takes the arguments of its base, and no others.
const fn custom_arguments(column: &Column) -> Verdict {
    if let (Some(name), Some(newtype)) = (column.custom_class(), column.ty.outer_newtype())
        && let Some(class) = &newtype.decl.class
        && konst::equal(name, class.name)
        && let Some(base) = crate::registry::by_class(class.base)
        && let Some(key) = FieldOption::first(column.keys & FieldOption::ARGUMENTS & !base.accepts)
    {
        fail!(
            column.site(key),
            "`",
            key.name(),
            "` does not apply to `",
            name,
            "`, whose base is `",
            class.base,
            "`; remove it, or change `base`"
        );
    }
    Ok(())
}

/// Checks a value of a key against the column that `to_field` names, which only the project can find.
pub const fn key_value(column: &Column, value: Value, what: &'static str) -> Verdict {
    value::check(column, value, value::Use::Compared, what, column.field.site)
}

/// Whether the field is of a common sort that breaks no rule. Most are, which keeps the checks cheap.
const fn cannot_be_wrong(field: &Field, ty: &FieldType) -> bool {
    const MAX_LENGTH: OptionSet = FieldOption::MaxLength.bit();
    const PRIMARY_KEY: OptionSet = FieldOption::PrimaryKey.bit();
    let inner = if let Shape::Optional(inner) = ty.shape { inner } else { ty };
    matches!(field.flatten, Flatten::No)
        && field.name.len() <= crate::django::MAX_IDENTIFIER
        && !crate::django::is_system_column(field.name)
        && ty.flaw.is_empty()
        && matches!(
            ((field.keys | ty.keys) & !FieldOption::UNIVERSAL, inner.shape, ty.nullable),
            (0, Shape::Scalar(_) | Shape::Map(..) | Shape::Json(_), _)
                | (0, Shape::Collection(_, FieldType { shape: Shape::Scalar(_), .. }), _)
                | (MAX_LENGTH, Shape::Scalar(Scalar::Str), _)
                | (PRIMARY_KEY, Shape::Scalar(Scalar::I32 | Scalar::I64 | Scalar::Uuid), false)
        )
}
