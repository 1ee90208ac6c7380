//! Options that name a field of another model.

use super::reverse::holder;
use crate::index::{Index, Link, interpolate, lineage, mentions, place, table_lineage};
use modelmap_core::check::{key_value, same_key_type};
use modelmap_core::column::{Column, Columns, Origin, Target};
use modelmap_core::hash::HashSet;
use modelmap_core::schema::{
    Attribute, AttributeKind, FieldOption, Model, ModelKind, Piece, PrimaryKey, Shape, Value,
};

pub fn check(index: &Index) -> Vec<String> {
    let mut errors: Vec<_> = index
        .relations
        .iter()
        .filter_map(|link| Some(format!("{}: {}", link.place(), target(index, link).err()?)))
        .collect();
    let mut throughs = HashSet::default();
    for link in &index.relations {
        if let Some(through) = link.column.through() {
            errors.extend(composite_through(link, through));
            let keys = link.column.value(FieldOption::ThroughFields).map(|names| format!("{names:?}"));
            if !throughs.insert((link.model.identity().label, link.target, through.identity().label, keys)) {
                errors.push(format!(
                    "{}: `{}` repeats another relation through `{}` (models.E003); remove one",
                    link.place(),
                    link.name(),
                    through.identity().name
                ));
            }
        }
    }
    for model in index.own() {
        let problems = [generic_relations(index, model), named_managers(model)].concat();
        errors.extend(problems.iter().map(|problem| format!("{}: {problem}", place(model))));
    }
    errors
}

/// `makemigrations` creates models by name and adds their keys afterwards. It moves the keys back in
/// only if the model with the many-to-many field comes first, and a composite key cannot wait for them.
fn composite_through(link: &Link, through: &'static Model) -> Option<String> {
    let (owner, own) = (link.model.identity(), through.identity());
    let is_early = own.app == owner.app && own.lower < owner.lower && through.decl.managed;
    let holds_key = mentions(through.attribute("pk")?)
        .any(|part| Columns::find(through, part.name).is_some_and(|column| column.is_to_one()));
    (is_early && holds_key).then(|| {
        format!(
            "{}: Django would create `{}` before the keys in its composite primary key, since its name sorts before `{}`; \
             `rename` it to a later name, or write `unique(fields = [...])` in place of `primary_key`",
            place(through), own.name, owner.name,
        )
    })
}

fn target(index: &Index, link: &Link) -> Result<(), String> {
    let Some(target) = index.get(link.target) else {
        return match link.column.target() {
            // An app whose `models.py` modelmap writes has no models but the ones that it knows.
            Some(Target::Python(label, _))
                if index.own().any(|model| {
                    label.split('.').next() == Some(model.identity().app)
                        && model.decl.hand_written.is_empty()
                }) =>
            {
                Err(format!("there is no model `{label}` (fields.E300); name its struct instead"))
            }
            _ => Ok(()),
        };
    };
    let name = target.identity().name;
    if target.this.is_abstract() {
        return Err(format!(
            "`{name}` is abstract, so it has no rows to refer to (fields.E300); name a model with a table"
        ));
    }
    if matches!(target.this.primary_key(), PrimaryKey::Composite) {
        return Err(format!(
            "Django has no relations to `{name}`, whose primary key is composite (fields.E347); give it a single key"
        ));
    }
    let key = match link.column.value(FieldOption::ToField) {
        Some(Value::Name(field)) => {
            let column = to_field(target, field)?;
            column.iter().try_for_each(|column| key_values(link, column))?;
            column.map(|column| column.as_key().map_or(column.ty, |key| key.ty))
        }
        _ => Target::Struct(target.this).key_type(),
    };
    match (link.column.target_key().and(link.column.as_key()), key) {
        (Some(holder), Some(key)) if !same_key_type(holder.ty, key) => Err(format!(
            "`{}` does not have the type of the column of `{name}` that it refers to; give both one type",
            link.name()
        )),
        _ => Ok(()),
    }
}

/// A field that holds the target's struct does not say what type its `to_field` has.
fn key_values(link: &Link, column: &Column) -> Result<(), String> {
    if link.column.as_key().is_some() {
        return Ok(());
    }
    let given =
        [FieldOption::Default, FieldOption::DbDefault, FieldOption::OnDelete].into_iter().filter_map(|key| {
            match link.column.value(key)? {
                Value::OnDelete(_, replacement) => Some((*replacement, key.name())),
                value => Some((value, key.name())),
            }
        });
    let declared = table_lineage(link.model);
    let entries = declared.iter().flat_map(|model| model.decl.indexes.iter().chain(model.decl.constraints));
    let compared = entries.flat_map(|entry| entry.pieces).filter_map(|piece| match piece {
        Piece::Literal(field, value)
            if Columns::find(link.model, field.name)?.name() == link.column.name() =>
        {
            Some((*value, field.name))
        }
        _ => None,
    });
    let mut values = given.chain(compared).filter(|(value, _)| !matches!(value, Value::None));
    values.try_for_each(|(value, what)| key_value(column, value, what).map_err(|problem| problem.message()))
}

fn to_field(target: &'static Model, field: &str) -> Result<Option<Column>, String> {
    let name = target.identity().name;
    let column = match Columns::find(target, field) {
        Some(column) if column.answers_to(field) && !column.is_to_many() => column,
        Some(column) if !column.is_to_many() => {
            return Err(format!(
                "`to_field` takes the Django name (fields.E312); write `to_field = \"{}\"`",
                column.name().concat()
            ));
        }
        None if target.is_open()
            || (field == "id" && matches!(target.this.primary_key(), PrimaryKey::Undeclared)) =>
        {
            return Ok(None);
        }
        _ => {
            return Err(format!(
                "`{name}` has no column `{field}` (fields.E312); name one of its unique fields in `to_field`"
            ));
        }
    };
    let names_it =
        |name: &str| Columns::find(target, name).is_some_and(|other| other.name() == column.name());
    let is_unique = column.is(FieldOption::Unique)
        || column.is_primary_key()
        || column.is_one_to_one()
        || table_lineage(target)
            .iter()
            .flat_map(|model| model.decl.constraints)
            .any(|entry| names_it(entry.unique_field));
    if !is_unique {
        Err(format!(
            "a key refers to `{name}.{field}`, which must then be unique (fields.E311); give it `unique`"
        ))
    } else if column.origin == Origin::Parent && target.identity().kind != ModelKind::Proxy {
        Err(format!("`{field}` is in the table of a parent of `{name}`; make the key refer to that parent"))
    } else {
        Ok(Some(column))
    }
}

fn generic_relations(index: &Index, model: &'static Model) -> Vec<String> {
    let relations =
        model.decl.attributes.iter().filter(|attribute| attribute.kind == AttributeKind::GenericRelation);
    let problems = relations.filter_map(|relation| {
        let target = relation.pieces.iter().find_map(|piece| match piece {
            Piece::Model(slot) => if let Shape::Model(target) = model.types[*slot].shape { index.get(target.identity.label) } else { None },
            _ => None,
        })?;
        let text = modelmap_core::django::attribute_source(model, relation);
        let argument = |name: &str, default| text.split_once(&format!("{name}=\"")).and_then(|(_, rest)| rest.split('"').next()).unwrap_or(default);
        let wanted = format!("GenericForeignKey(\"{}\", \"{}\"", argument("content_type_field", "content_type"), argument("object_id_field", "object_id"));
        let has_key = lineage(target).into_iter().any(|base| base.decl.attributes.iter().any(|key| modelmap_core::django::attribute_source(base, key).starts_with(&wanted)));
        let name = target.identity().name;
        // Django sets this name on the target without a check.
        let query_name = interpolate(argument("related_query_name", ""), model);
        if let Some((what, _)) = holder(target, &query_name) {
            return Some(format!("`{}` would hide the {what} `{query_name}` of `{name}`; give it another `related_query_name`", relation.name));
        }
        let may_inherit_key = target.is_open() || lineage(target).iter().any(|base| !base.decl.mixins.is_empty());
        (target.this.is_abstract() || !(has_key || may_inherit_key)).then(|| {
            format!("`{}` needs `{name}` to have a table and a `generic_foreign_key` on the same fields (contenttypes.E004); add one", relation.name)
        })
    });
    problems.collect()
}

/// The front end checks these names only where nothing is inherited.
fn named_managers(model: &'static Model) -> Vec<String> {
    let bases = lineage(model);
    let has_python = |base: &&Model| !base.decl.mixins.is_empty() || !base.decl.hand_written.is_empty();
    if model.this.is_abstract() || model.is_open() || bases.iter().any(has_python) {
        return Vec::new();
    }
    let is_manager = |attribute: &&Attribute| attribute.kind == AttributeKind::Manager;
    let attributes = bases.iter().flat_map(|base| base.decl.attributes);
    let mut managers: Vec<_> = attributes.filter(is_manager).map(|manager| manager.name).collect();
    // Django gives `objects` to a model with a table and no manager, and its children inherit that.
    let has_none = |model: &'static Model| {
        !lineage(model).iter().flat_map(|base| base.decl.attributes).any(|attribute| is_manager(&attribute))
    };
    if bases.iter().any(|base| !base.this.is_abstract() && has_none(base)) {
        managers.push("objects");
    }
    let problems = ["base_manager_name", "default_manager_name"].into_iter().filter_map(|option| {
        let code = modelmap_core::django::attribute_source(model, model.attribute(option)?);
        let name = code.strip_prefix('"')?.strip_suffix('"').filter(|name| !managers.contains(name))?;
        Some(format!(
            "`{option}` names no manager of this model; add `managers({name} = \"package.Manager\")`"
        ))
    });
    problems.collect()
}
