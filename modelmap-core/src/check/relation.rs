//! The rules for a relation that need only the two models at its ends, or its through model.

use super::Verdict;
use crate::column::{Column, Columns, Target};
use crate::django::MAX_IDENTIFIER;
use crate::konst;
use crate::registry::{Kind, Scalar};
use crate::schema::{FieldOption, FieldType, Model, OnDelete, PrimaryKey, Shape, Value};

/// `foreign_key` and its like must stand on the right sort of field.
pub const fn check_holder(column: &Column) -> Verdict {
    let Some(key) = FieldOption::first(column.own & FieldOption::RELATIONS) else {
        return Ok(());
    };
    let (site, natural) = (column.site(key), column.natural_kind());
    if column.target_key().is_none() {
        let wanted = if matches!(key, FieldOption::ManyToMany) { Kind::ToMany } else { Kind::ToOne };
        if !natural.is(wanted) {
            fail!(
                site,
                "`",
                key.name(),
                "` needs its target here; write `",
                key.name(),
                " = Model` on a field that holds keys"
            );
        }
    } else if matches!(natural, Kind::ToOne | Kind::ToMany) {
        fail!(
            site,
            "the field's type already names the target; remove `",
            key.name(),
            " = ...`, or hold a key instead of the struct"
        );
    } else if matches!(key, FieldOption::ManyToMany)
        && !matches!(column.ty.item(), Some(item) if !item.nullable)
    {
        fail!(
            site,
            "`many_to_many` needs a list or set of keys, such as `Vec<i64>`; for one key, write `foreign_key`"
        );
    } else if !matches!(key, FieldOption::ManyToMany)
        && matches!(natural, Kind::Json)
        && column.custom_class().is_none()
    {
        fail!(
            site,
            "`",
            key.name(),
            "` needs a field that holds one key; for a list of keys, write `many_to_many`"
        );
    }
    Ok(())
}

pub const fn check(column: &Column) -> Verdict {
    let site = match column.target_key() {
        Some(key) => column.site(key),
        None => column.field.type_site(),
    };
    if let Some(target @ Target::Struct(model)) = column.target() {
        let name = model.identity.name;
        if model.is_abstract() && !column.is_recursive() {
            fail!(
                site,
                "`",
                name,
                "` is abstract, so it has no rows to refer to (fields.E300); inline it with `#[django(flatten)]`"
            );
        }
        if matches!(model.primary_key(), PrimaryKey::Composite) {
            fail!(
                site,
                "Django has no relations to `",
                name,
                "`, whose primary key is composite (fields.E347); give it a single key"
            );
        }
        if column.is_primary_key() && column.is_recursive() {
            fail!(site, "a primary key cannot refer to its own model; choose another key");
        }
        if let (Some(_), Some(holder), Some(key), false) = (
            column.target_key(),
            column.as_key(),
            target.key_type(),
            column.has(FieldOption::ToField) || model.is_abstract(),
        ) && !same_key_type(holder.ty, key)
        {
            fail!(
                column.field.type_site(),
                "a key to `",
                name,
                "` must have the type of its primary key, which is `",
                key_name(key),
                "`"
            );
        }
    }
    if column.is_to_many() { many_to_many(column) } else { to_one(column) }
}

/// Whether a field of type `holder` holds the values of a column of type `key`.
pub const fn same_key_type(holder: &'static FieldType, key: &'static FieldType) -> bool {
    if let (Some(a), Some(b)) = (holder.outer_newtype(), key.outer_newtype())
        && !konst::equal(a.decl.name, b.decl.name)
        && !wraps(a.types, b.decl.name)
    {
        return false;
    }
    match (holder.leaf().shape, key.leaf().shape) {
        (Shape::Scalar(a), Shape::Scalar(b)) => a as u8 == b as u8,
        (Shape::Opaque, _) | (_, Shape::Opaque) => true,
        _ => holder.leaf().fingerprint == key.leaf().fingerprint,
    }
}

const fn wraps(types: &[FieldType], name: &str) -> bool {
    matches!(types[0].outer_newtype(), Some(inner) if konst::equal(inner.decl.name, name) || wraps(inner.types, name))
}

const fn key_name(key: &'static FieldType) -> &'static str {
    match (key.outer_newtype(), key.leaf().shape) {
        (Some(newtype), _) => newtype.decl.name,
        (_, Shape::Scalar(scalar)) => scalar.row().rust,
        (_, Shape::Choices(choices, _)) => choices.name,
        _ => Scalar::Bytes.row().rust,
    }
}

const fn to_one(column: &Column) -> Verdict {
    let site = column.site(FieldOption::OnDelete);
    match column.on_delete() {
        Some(OnDelete::SetNull | OnDelete::DbSetNull) if !column.ty.nullable || column.is_primary_key() => {
            fail!(
                site,
                "this rule sets the key to NULL, which it cannot hold (fields.E320); make the type an `Option`, or choose another rule"
            );
        }
        Some(OnDelete::SetDefault) if !column.has(FieldOption::Default) => {
            fail!(
                site,
                "`set_default` needs a default (fields.E321); add `default = ...`, or choose another rule"
            );
        }
        Some(OnDelete::DbSetDefault) if !column.has(FieldOption::DbDefault) => {
            fail!(
                site,
                "`db_set_default` needs a database default (fields.E322); add `db_default = ...`, or choose another rule"
            );
        }
        Some(rule) if rule.in_database() && matches!(column.flag(FieldOption::DbConstraint), Some(false)) => {
            fail!(
                site,
                "the database applies this rule through the key's constraint; remove `db_constraint = false`"
            );
        }
        _ => {}
    }
    if !column.is_one_to_one()
        && (column.is(FieldOption::Unique) || column.is_primary_key())
        && column.custom_class().is_none()
    {
        let key = if column.is(FieldOption::Unique) { FieldOption::Unique } else { FieldOption::PrimaryKey };
        fail!(
            column.site(key),
            "a unique foreign key is a one-to-one relation (fields.W342); write `one_to_one` instead"
        );
    }
    if let (true, Some(owner), Some(target)) =
        (column.is(FieldOption::ParentLink), column.owner, column.target())
        && !owner.this.is_abstract()
        && !owner.is_open()
        && !is_mixed_in(owner, target)
        && !matches!(owner.concrete_parent(), Some(parent) if parent.table_owner().identity().label == target.label())
    {
        fail!(
            column.site(FieldOption::ParentLink),
            "`parent_link` must lead to the model that this one `extends`, and past a proxy to its table; change it, or remove it"
        );
    }
    Ok(())
}

/// Whether a mixin has the target's name. `extends` takes one parent, and any other stands there.
const fn is_mixed_in(model: &Model, target: Target) -> bool {
    const fn last_part(path: &str) -> &str {
        let mut start = path.len();
        while start > 0 && path.as_bytes()[start - 1] != b'.' {
            start -= 1;
        }
        path.split_at(start).1
    }
    each!(mixin in model.decl.mixins => {
        if konst::equal(last_part(mixin), last_part(target.dotted())) {
            return true;
        }
    });
    false
}

const fn many_to_many(column: &Column) -> Verdict {
    if column.is(FieldOption::Symmetrical) && !column.is_recursive() {
        fail!(
            column.site(FieldOption::Symmetrical),
            "only a relation to the same model can be symmetrical; remove `symmetrical`"
        );
    }
    if column.is_symmetrical() && matches!(column.value(FieldOption::RelatedName), Some(Value::Name(_))) {
        fail!(
            column.site(FieldOption::RelatedName),
            "a symmetrical relation has no reverse name (fields.W345); add `symmetrical = false`, or remove `related_name`"
        );
    }
    if column.has(FieldOption::Through) {
        each!(key in &[FieldOption::DbTable, FieldOption::DbConstraint] => {
            if column.has(*key) {
                fail!(column.site(*key), "`", key.name(), "` belongs on the `through` model; move it there");
            }
        });
    } else if column.has(FieldOption::ThroughFields) {
        fail!(
            column.site(FieldOption::ThroughFields),
            "`through_fields` needs a through model; add `through = Model`"
        );
    }
    match column.owner {
        Some(owner) if !owner.this.is_abstract() => check_join(column, owner),
        _ => Ok(()),
    }
}

/// The rules that depend on the model whose table has the field, which may have inherited it.
pub const fn check_join(column: &Column, model: &'static Model) -> Verdict {
    if let (Some(through), Some(target)) = (column.through(), column.target()) {
        return through_model(column, model, through, target);
    }
    let site = column.site(FieldOption::DbTable);
    if matches!(model.this.primary_key(), PrimaryKey::Composite) {
        fail!(
            site,
            "a model with a composite primary key can have no many-to-many field (fields.E347); give it a single key"
        );
    }
    let join = column.join(model);
    if let Some(table) = join.table
        && konst::total_len(&table) > MAX_IDENTIFIER
    {
        fail!(
            site,
            "the join table's name `",
            table[0],
            table[1],
            table[2],
            "` is longer than the 63 bytes that PostgreSQL keeps; give the field a shorter `db_table`"
        );
    }
    each!(end in &[join.from, join.to] => {
        // Django names the keys of the join table's model after the two models.
        if let Some([name, ..]) = end && is_taken_in_join(name) {
            fail!(site, "the join table's model cannot have a key named `", name, "`; `rename` the model of that name, or use a `through` model");
        }
        if let Some(name) = end
            && konst::total_len(name) > MAX_IDENTIFIER
        {
            fail!(site, "the join table's column `", name[0], name[1], name[2], "` is longer than 63 bytes (models.E019); `rename` the model, or use a `through` model");
        }
    });
    Ok(())
}

const fn is_taken_in_join(name: &str) -> bool {
    matches!(name.as_bytes(), b"id" | b"pk" | b"objects" | b"save" | b"delete")
}

const fn through_model(
    column: &Column,
    model: &'static Model,
    through: &'static Model,
    target: Target,
) -> Verdict {
    let (site, name) = (column.site(FieldOption::Through), through.identity().name);
    if through.this.is_abstract() {
        fail!(
            site,
            "the through model `",
            name,
            "` is abstract, so it has no table (fields.E331); remove `abstract` from it"
        );
    }
    if through.is_open() {
        return Ok(());
    }
    let ends = [model.identity().label, column.target_label(target, model)];
    if let Some(Value::Names(names)) = column.value(FieldOption::ThroughFields) {
        let mut index = 0;
        while index < 2 {
            let site = column.site(FieldOption::ThroughFields);
            let Some(key) = Columns::find(through, names[index]) else {
                fail!(
                    site,
                    "`",
                    name,
                    "` has no field `",
                    names[index],
                    "` (fields.E338); name its key to this model, then its key to the target"
                );
            };
            if !(key.is_to_one() && matches!(key.target(), Some(end) if end.label() == ends[index])) {
                let wanted = if index == 0 { model.identity().dotted } else { target.dotted() };
                fail!(
                    site,
                    "`",
                    name,
                    ".",
                    names[index],
                    "` is not a key to `",
                    wanted,
                    "` (fields.E339); name the key to this model first"
                );
            }
            index += 1;
        }
        return Ok(());
    }
    let (mut from, mut to) = (0, 0);
    let mut keys = Columns::all(through);
    while let Some(key) = keys.next() {
        if let (Some(end), true) = (key.target(), key.is_to_one()) {
            from += (end.label() == ends[0]) as usize;
            to += (end.label() == ends[1]) as usize;
        }
    }
    let wanted = if ends[0] == ends[1] { 2 } else { 1 };
    if from < wanted || to < wanted {
        fail!(
            site,
            "`",
            name,
            "` needs a key to `",
            model.identity().dotted,
            "` and a key to `",
            target.dotted(),
            "` (fields.E336); add what is missing"
        );
    }
    if from > wanted || to > wanted {
        let id = if wanted == 2 {
            "E333"
        } else if from > 1 {
            "E334"
        } else {
            "E335"
        };
        fail!(
            site,
            "`",
            name,
            "` has more keys than the relation needs (fields.",
            id,
            "); name the two with `through_fields = [\"from\", \"to\"]`"
        );
    }
    Ok(())
}
