//! The rules for a field's defaults and choices.

use super::Verdict;
use super::value::{Use, check, limit};
use crate::column::Column;
use crate::konst;
use crate::registry::{Kind, Mapping};
use crate::schema::{ChoiceList, FieldOption, FieldType, OnDelete, Shape, Value};

pub const fn check_values(column: &Column, mapping: &Mapping) -> Verdict {
    if let Some(Value::Choices(list)) = column.value(FieldOption::Choices) {
        each!(value in list.values => {
            if let (Value::Text(text), Kind::Text, Some(length)) = (value, mapping.kind, column.max_length(mapping))
                && text.chars > length
            {
                fail!(column.site(FieldOption::Choices), "the choice ", text.code, " is longer than `max_length` (fields.E009); raise it");
            }
            tri!(check(column, *value, Use::Stored, "choices", column.site(FieldOption::Choices)));
        });
    }
    each!(key in &[FieldOption::Default, FieldOption::DbDefault] => {
        if let Some(default) = column.value(*key) {
            if mapping.kind.is_auto() {
                fail!(column.site(*key), "the database numbers this key, so it can have no `", key.name(), "`; remove one of the two");
            }
            tri!(check(column, default, Use::Stored, key.name(), column.site(*key)));
            if !has_its_length(column.ty, default) {
                fail!(column.site(*key), "`", key.name(), "` must have as many items as the `N` of `[T; N]`; add or remove some, or use a `Vec`");
            }
            if !is_a_choice(column, default) {
                fail!(column.site(*key), "`", key.name(), "` is not one of the field's `choices`; pick one of them, or add it to them");
            }
            tri!(within_limits(column, mapping, default, *key));
        }
    });
    if let Some(Value::OnDelete(OnDelete::Set, replacement)) = column.value(FieldOption::OnDelete) {
        tri!(check(column, *replacement, Use::Stored, "set(...)", column.site(FieldOption::OnDelete)));
    }
    Ok(())
}

/// A default that a CHECK refuses would fail the migration that adds its column.
const fn within_limits(column: &Column, mapping: &Mapping, default: Value, key: FieldOption) -> Verdict {
    let (Some(number), true) = (default.number(), mapping.kind.is_number()) else {
        return Ok(());
    };
    let value = number.approximate();
    each!(bound in &[column.bound_key(FieldOption::Ge, FieldOption::Gt), column.bound_key(FieldOption::Le, FieldOption::Lt)] => {
        let holds = match (bound, limit(column, *bound)) {
            (FieldOption::Ge, Some(limit)) => value >= limit,
            (FieldOption::Gt, Some(limit)) => value > limit,
            (FieldOption::Le, Some(limit)) => value <= limit,
            (_, Some(limit)) => value < limit,
            (_, None) => true,
        };
        if !holds {
            fail!(column.site(key), "`", key.name(), "` is outside the field's own `", bound.name(), "`; change one of them");
        }
    });
    Ok(())
}

/// Whether each list within the value is as long as its array type.
const fn has_its_length(ty: &'static FieldType, value: Value) -> bool {
    let (ty, Value::List(items)) = (ty.leaf(), value) else {
        return true;
    };
    let mut index = 0;
    each!(item in items => {
        let item_type = match ty.shape {
            Shape::Collection(_, item_type) => item_type,
            Shape::Tuple(types) if index < types.len() => &types[index],
            _ => break,
        };
        if !has_its_length(item_type, *item) {
            return false;
        }
        index += 1;
    });
    match (ty.shape, ty.length) {
        (Shape::Json(inner), _) => has_its_length(inner, value),
        (_, Some(length)) => length == items.len(),
        (_, None) => true,
    }
}

const fn is_a_choice(column: &Column, value: Value) -> bool {
    let Some(Value::Choices(list)) = column.value(FieldOption::Choices) else {
        return true;
    };
    let (kind, has_check) = (column.mapping().kind, column.is(FieldOption::Constrained));
    match value {
        // Another class may give `choices` a meaning of its own, such as several at once.
        _ if column.custom_class().is_some() && !has_check => true,
        // Django does not validate a blank value.
        Value::Text(text) if text.raw.is_empty() && !has_check && may_be_blank(column) => true,
        _ => is_listed(list, value, kind),
    }
}

const fn may_be_blank(column: &Column) -> bool {
    match column.flag(FieldOption::Blank) {
        Some(flag) => flag,
        None => column.nullable(),
    }
}

const fn is_listed(list: &ChoiceList, value: Value, kind: Kind) -> bool {
    each!(choice in list.values => {
        let is_same = match (*choice, value, choice.number(), value.number()) {
            (Value::Text(a), Value::Text(b), ..) if konst::equal(a.raw, b.raw) => true,
            (Value::Text(_), Value::Text(_), ..) if kind.is(Kind::Text) => false,
            (Value::Bool(a), Value::Bool(b), ..) => a == b,
            (.., Some(a), Some(b)) => a.float == b.float,
            // Two spellings of one time or UUID give the same Python.
            (Value::Text(a), Value::Text(b), ..) => !a.typed.is_empty() && konst::equal(a.typed, b.typed),
            (_, value, ..) => matches!(value, Value::None | Value::Code(_) | Value::Variant(..)),
        };
        if is_same {
            return true;
        }
    });
    false
}
