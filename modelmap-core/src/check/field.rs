//! The rules for one field.

use super::{Verdict, defaults, kinds, relation, template, value};
use crate::column::Column;
use crate::django::{MAX_IDENTIFIER, is_system_column};
use crate::konst;
use crate::registry::{Kind, Mapping};
use crate::schema::{Collection, FieldOption, OptionSet, Shape, Value};

pub const fn check(column: &Column) -> Verdict {
    tri!(type_is_storable(column));
    tri!(relation::check_holder(column));
    let mapping = column.mapping();
    tri!(class_suits_type(column, mapping));
    if column.has(FieldOption::DbType) && column.custom_class().is_none() {
        fail!(
            column.site(FieldOption::DbType),
            "`db_type` only says which column another package's class makes; name that class with `field`, or \
             generate one with `custom(db_type = \"...\")` on a newtype"
        );
    }
    if mapping.kind.is(Kind::Array) {
        tri!(array(column));
        tri!(length_is_known(column));
    } else {
        tri!(options_suit_class(column, mapping));
        tri!(value::check_limits(column, mapping));
    }
    tri!(nullability(column, mapping));
    tri!(column_name_fits(column));
    match mapping.kind {
        Kind::ToOne | Kind::ToMany => tri!(relation::check(column)),
        Kind::Text => tri!(kinds::text(column, mapping)),
        Kind::Decimal => tri!(kinds::precision(column)),
        Kind::Date | Kind::Time | Kind::DateTime => tri!(kinds::clock(column)),
        Kind::Ip => tri!(kinds::address(column)),
        _ => {}
    }
    tri!(enumeration(column, mapping));
    tri!(generated(column));
    tri!(defaults::check_values(column, mapping));
    mentions(column)
}

const fn type_is_storable(column: &Column) -> Verdict {
    let site = column.field.type_site();
    if !column.ty.flaw.is_empty() {
        fail!(site, column.ty.flaw);
    }
    if let (Shape::Flags(_, Some(holder)), Some(choices)) = (column.ty.leaf().shape, column.choices()) {
        let Shape::Scalar(scalar) = holder.leaf().shape else {
            fail!(site, "`flags = ", choices.name, "` needs an integer field; for `BitFlags`, remove it");
        };
        match scalar.row().range {
            Some((_, max)) if max >= choices.range.1 && !scalar.row().excludes_zero => {}
            _ => fail!(
                site,
                "`",
                scalar.row().rust,
                "` cannot hold every set of `",
                choices.name,
                "`; use a wider integer"
            ),
        }
    }
    Ok(())
}

/// `field = "..."` with one of Django's own classes.
const fn class_suits_type(column: &Column, mapping: &Mapping) -> Verdict {
    if !matches!(column.value(FieldOption::Field), Some(Value::Name(_))) {
        return Ok(());
    }
    let (kind, site) = (column.kind(), column.site(FieldOption::Field));
    let suits = kind.same_family(mapping.kind)
        || (column.choices().is_none()
            && match (kind, mapping.kind) {
                (Kind::ToOne | Kind::ToMany, _) => false,
                (_, Kind::Json) | (Kind::Float, Kind::Decimal) | (Kind::Decimal, Kind::Float) => true,
                (Kind::Text, Kind::Uuid | Kind::Ip) | (Kind::Uuid | Kind::Ip, Kind::Text) => true,
                _ => false,
            })
        || (kind.is(Kind::WideInt) && mapping.kind.is(Kind::Binary));
    if !suits {
        let natural = crate::registry::select(kind, 0).class;
        fail!(
            site,
            "the class `",
            mapping.class,
            "` cannot hold this type, which needs a class like `",
            natural,
            "`; remove `field`, or change the type"
        );
    }
    if mapping.kind.is_auto() && !column.is_primary_key() && column.owner.is_some() {
        fail!(
            site,
            "the class `",
            mapping.class,
            "` must be the primary key (fields.E100); add `primary_key`"
        );
    }
    Ok(())
}

const fn array(column: &Column) -> Verdict {
    match column.element() {
        Some(element) if element.target().is_none() && element.ty.members == 0 => check(&element),
        _ => fail!(
            column.site(FieldOption::Array),
            "`array` needs a list or set of plain values, such as `Vec<String>`; remove it, or change the type"
        ),
    }
}

/// Only the scan can fail this. It would leave out a CHECK that the constants have.
const fn length_is_known(column: &Column) -> Verdict {
    let ty = column.ty.leaf();
    if matches!((ty.shape, ty.length), (Shape::Collection(Collection::Array, _), None))
        && is_type_checked(column)
    {
        fail!(
            column.field.type_site(),
            "the build script cannot work out this array's length for its CHECK; write it as a number, or add `constrained = false`"
        );
    }
    Ok(())
}

pub const fn is_type_checked(column: &Column) -> bool {
    matches!(column.owner, Some(model) if model.decl.constrained && model.decl.managed)
        && column.allows_type_check()
}

const fn options_suit_class(column: &Column, mapping: &Mapping) -> Verdict {
    let mut accepted =
        if column.custom_class().is_some() { !FieldOption::ENUM_ONLY } else { mapping.accepts };
    if column.choices().is_some() && column.target().is_none() {
        accepted =
            (accepted | FieldOption::ENUM_ONLY) & !(FieldOption::VALIDATED | FieldOption::Choices.bit());
    }
    if column.member.is_some() {
        const PER_COLUMN: OptionSet = FieldOption::set(&[
            FieldOption::PrimaryKey,
            FieldOption::DbColumn,
            FieldOption::Default,
            FieldOption::DbDefault,
            FieldOption::Choices,
            FieldOption::ToField,
            FieldOption::ParentLink,
        ]);
        if let Some(key) = FieldOption::first(column.keys & PER_COLUMN) {
            fail!(
                column.site(key),
                "a union has a column for each variant, so `",
                key.name(),
                "` cannot apply; remove it"
            );
        }
    }
    let mut rejected = column.own & !accepted;
    while let Some(key) = FieldOption::first(rejected) {
        rejected &= rejected - 1;
        let is_switched_off = matches!(column.value(key), Some(Value::Bool(false)));
        if !(is_switched_off
            && key.bit()
                & (FieldOption::TEXT_HINTS
                    | const { FieldOption::set(&[FieldOption::PrimaryKey, FieldOption::Array]) })
                != 0)
        {
            let what = if key.bit() & FieldOption::ENUM_ONLY != 0 {
                "a field that is not an enum"
            } else if mapping.accepts & key.bit() != 0 {
                "an enum, whose variants are its choices"
            } else {
                ""
            };
            if !what.is_empty() {
                fail!(column.site(key), "`", key.name(), "` does not apply to ", what, "; remove it");
            }
            fail!(
                column.site(key),
                "`",
                key.name(),
                "` does not apply to this field, whose class is `",
                mapping.class,
                "`",
                remedy(key, mapping)
            );
        }
    }
    Ok(())
}

const fn remedy(key: FieldOption, mapping: &Mapping) -> &'static str {
    match (key, mapping.kind) {
        (FieldOption::Unique, Kind::ToMany) => " (fields.E330); remove it",
        (FieldOption::Validators, Kind::ToMany) => " (fields.W341); remove it",
        (FieldOption::DbComment, Kind::ToMany) => " (fields.W346); remove it",
        (FieldOption::OnDelete, Kind::ToMany) => "; set it on the keys of a `through` model",
        (FieldOption::MaxLength, kind) if kind.is_integer() => " (fields.W122); limit a number with `le`",
        (FieldOption::UploadTo | FieldOption::Storage, Kind::Text) => "; add `file` or `image`",
        (FieldOption::HeightField | FieldOption::WidthField, Kind::Text) => "; add `image`",
        (FieldOption::AllowUnicode, Kind::Text) => "; add `slug`",
        (
            FieldOption::Email
            | FieldOption::Url
            | FieldOption::Slug
            | FieldOption::File
            | FieldOption::Image,
            Kind::Text,
        ) => "; keep only one of them",
        (FieldOption::Ge | FieldOption::Gt | FieldOption::Le | FieldOption::Lt, Kind::Text) => {
            "; limit text with `min_length` and `max_length`"
        }
        (FieldOption::OnDelete | FieldOption::RelatedName | FieldOption::ToField, _) => {
            "; name its target with `foreign_key = Model`, or remove it"
        }
        (FieldOption::ParentLink, Kind::ToOne) => "; make it `one_to_one`",
        (FieldOption::Size, _) => "; add `array`, or remove it",
        _ => "; remove it, or change the field's type",
    }
}

const fn nullability(column: &Column, mapping: &Mapping) -> Verdict {
    let site = column.site(FieldOption::Null);
    if mapping.kind.is(Kind::ToMany) && column.custom_class().is_none() {
        if column.ty.nullable || column.is(FieldOption::Null) {
            fail!(
                site,
                "a many-to-many relation cannot be NULL (fields.W340); use a plain list, which may be empty"
            );
        }
    } else if column.is_primary_key() {
        let has_value = mapping.kind.is_auto()
            || column.is_random_key()
            || column.has(FieldOption::Default)
            || column.has(FieldOption::DbDefault);
        if column.is(FieldOption::Null)
            || (column.ty.nullable && !has_value && column.custom_class().is_none())
        {
            fail!(
                site,
                "a primary key cannot be NULL (fields.E007); only one with a default or an automatic value can be an `Option`"
            );
        }
        if mapping.accepts & FieldOption::UploadTo.bit() != 0 {
            fail!(
                column.site(FieldOption::PrimaryKey),
                "a file cannot be the primary key (fields.E201); choose another field"
            );
        }
    } else {
        match (column.flag(FieldOption::Null), column.ty.nullable) {
            (Some(true), false) => fail!(
                site,
                "Rust could not read NULL from this column; make the type an `Option` and remove `null`"
            ),
            (Some(false), true) => {
                fail!(site, "the column could not hold `None`; remove the `Option`, or remove `null = false`")
            }
            _ => {}
        }
    }
    Ok(())
}

const fn column_name_fits(column: &Column) -> Verdict {
    match column.column() {
        Some(name) if konst::total_len(&name) > MAX_IDENTIFIER => fail!(
            column.site(FieldOption::DbColumn),
            "the column name `",
            name[0],
            name[1],
            name[2],
            "` is longer than the 63 bytes that PostgreSQL keeps (models.E018); give a shorter `db_column` or `rename`",
        ),
        Some([name, suffix, id])
            if is_system_column(name)
                && suffix.len() + id.len() == 0
                && matches!(column.owner, Some(model) if model.decl.managed) =>
        {
            fail!(
                column.site(FieldOption::DbColumn),
                "PostgreSQL has its own column `",
                name,
                "`; set `db_column`"
            )
        }
        _ => Ok(()),
    }
}

/// Options on a field must leave room for every variant of its enum.
const fn enumeration(column: &Column, mapping: &Mapping) -> Verdict {
    let (Some(choices), None) = (column.choices(), column.target()) else {
        return Ok(());
    };
    let (fits, key) = match (mapping.kind, mapping.kind.range()) {
        (_, Some((low, high))) => (low <= choices.range.0 && choices.range.1 <= high, FieldOption::Field),
        (Kind::Text, _) => (
            !matches!(column.max_length(mapping), Some(length) if length < choices.longest),
            FieldOption::MaxLength,
        ),
        (Kind::Decimal, _) => {
            let (digits, places) = column.precision();
            let needed = choices.places as usize;
            (places >= needed && digits + needed >= choices.length + places, FieldOption::MaxDigits)
        }
        _ => (true, FieldOption::Field),
    };
    if !fits {
        let id = if mapping.kind.is(Kind::Text) { " (fields.E009)" } else { "" };
        fail!(
            column.site(key),
            "with this `",
            key.name(),
            "` the column cannot hold every value of `",
            choices.name,
            "`",
            id,
            "; remove it, or widen it"
        );
    }
    Ok(())
}

const fn generated(column: &Column) -> Verdict {
    if !column.has(FieldOption::Generated) {
        if column.own & FieldOption::DbPersist.bit() != 0 {
            fail!(
                column.site(FieldOption::DbPersist),
                "`db_persist` applies only to a generated column; add `generated = ...`, or remove it"
            );
        }
        return Ok(());
    }
    each!(key in &[FieldOption::Default, FieldOption::DbDefault, FieldOption::Editable, FieldOption::AutoNow, FieldOption::AutoNowAdd, FieldOption::PrimaryKey] => {
        if column.own & key.bit() != 0 && (matches!(key, FieldOption::Default | FieldOption::DbDefault) || column.is(*key)) {
            fail!(column.site(*key), "the database computes a generated column, so `", key.name(), "` cannot apply; remove it");
        }
    });
    match (column.value(FieldOption::Generated), column.owner) {
        (Some(Value::Template(pieces)), Some(model)) => {
            tri!(template::check(model, pieces));
            template::check_result(model, pieces, column)
        }
        _ => Ok(()),
    }
}

const fn mentions(column: &Column) -> Verdict {
    let Some(model) = column.owner else {
        return Ok(());
    };
    each!(setting in column.field.settings => {
        if let Value::Mention(mention) = setting.value {
            tri!(template::check_mention(model, mention));
        }
    });
    Ok(())
}
