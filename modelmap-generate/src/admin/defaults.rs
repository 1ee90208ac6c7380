//! What a model's pages show when nobody says.

use super::lookup::{self, Site};
use super::secrets::{is_secret, is_unlisted};
use crate::index::lineage;
use modelmap_core::column::{Column, Columns, Origin};
use modelmap_core::order;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldOption, Model, PrimaryKey, Value};

/// More columns than this do not fit beside the filters.
const MAX_COLUMNS: usize = 7;
const MAX_FILTERS: usize = 6;
const MAX_WIDE_INPUTS: usize = 3;
/// Each searched column is a scan of the table's text.
const MAX_SEARCHED: usize = 4;

/// The model's fields, without a link to its parent. The struct's own come first, as they say most.
fn fields(model: &'static Model) -> Vec<Column> {
    let mut fields: Vec<_> =
        Columns::all(model).iter().filter(|column| !column.is(FieldOption::ParentLink)).collect();
    order::sort_by_key(&mut fields, |column| column.origin == Origin::Abstract);
    fields
}

fn names(model: &'static Model, keep: impl Fn(&Column) -> bool) -> impl Iterator<Item = String> {
    fields(model).into_iter().filter(move |column| keep(column)).map(|column| column.name().concat())
}

fn has_choices(column: &Column) -> bool {
    column.choices().is_some() || column.has(FieldOption::Choices)
}

/// Whether the field's class is one whose lookups are known.
fn is_standard(column: &Column) -> bool {
    let mut ty = column.ty;
    while let Some(newtype) = ty.outer_newtype() {
        if newtype.decl.class.is_some() {
            return false;
        }
        ty = &newtype.types[newtype.decl.field.ty];
    }
    column.custom_class().is_none()
}

/// Whether a form can have the field.
pub fn is_editable(column: &Column) -> bool {
    let kind = column.mapping().kind;
    let is_automatic = [FieldOption::AutoNow, FieldOption::AutoNowAdd, FieldOption::ParentLink]
        .iter()
        .any(|key| column.is(*key));
    !is_automatic
        && !kind.is_auto()
        && !column.has(FieldOption::Generated)
        && column.flag(FieldOption::Editable).unwrap_or(!kind.is(Kind::Binary) || column.choices().is_some())
}

/// Whether a form has a widget for this relation. The rows of a through model have an inline instead.
pub fn is_chosen(column: &Column) -> bool {
    column.target().is_some() && is_editable(column) && !column.has(FieldOption::Through)
}

pub fn list_display(model: &'static Model) -> Vec<String> {
    let is_listed = |column: &Column| {
        let is_bulky =
            matches!(column.mapping().kind, Kind::ToMany | Kind::Json | Kind::Array | Kind::Binary);
        let is_prose = column.mapping().is("TextField") && column.is(FieldOption::Blank);
        let is_numbered = column.mapping().kind.is_auto() || column.is_random_key();
        let may_dangle = column.flag(FieldOption::DbConstraint) == Some(false);
        (!is_bulky || column.choices().is_some())
            && !(is_prose || is_numbered || may_dangle || is_unlisted(model, column))
    };
    // The first column is the link to the row, so it must never be empty.
    let is_label = |column: &Column| {
        is_listed(column)
            && column.kind().is(Kind::Text)
            && !column.nullable()
            && !has_choices(column)
            && !is_file(column)
    };
    let shown = lookup::display(model).and_then(|name| Columns::find(model, name));
    let has_text = lineage(model).iter().any(|base| !matches!(base.decl.display, Value::None));
    let label = if has_text { shown } else { fields(model).into_iter().find(is_label) };
    let first = label.filter(is_label).map_or_else(|| "__str__".to_owned(), |column| column.name().concat());
    let repeated = label.map(|column| column.name().concat());
    let others = names(model, is_listed).filter(|name| Some(name) != repeated.as_ref());
    std::iter::once(first).chain(others).take(MAX_COLUMNS).collect()
}

fn is_file(column: &Column) -> bool {
    column.mapping().accepts & FieldOption::UploadTo.bit() != 0
}

pub fn list_filter(model: &'static Model) -> Vec<String> {
    let is_filtered = |column: &Column| {
        let suits = match column.mapping().kind {
            Kind::Bool | Kind::Date | Kind::DateTime => true,
            // Django cannot read these back from a filter's link.
            Kind::Duration | Kind::Binary | Kind::Json | Kind::Array | Kind::ToOne | Kind::ToMany => false,
            _ => has_choices(column),
        };
        // Django would list every distinct value of a generated column.
        suits && is_standard(column) && !column.has(FieldOption::Generated) && !is_secret(model, column)
    };
    names(model, is_filtered).take(MAX_FILTERS).collect()
}

/// Empty only if the key is a secret or composite, since Django completes a relation only to a model that can be searched.
pub fn search_fields(site: &Site<'_>, model: &'static Model) -> Vec<String> {
    let is_searched = |model, column: &Column| {
        column.mapping().kind.is(Kind::Text)
            && is_standard(column)
            && !(has_choices(column) || is_file(column) || is_unlisted(model, column))
            // PostgreSQL has no LIKE for some collations.
            && !column.has(FieldOption::DbCollation)
    };
    let text: Vec<_> = names(model, |column| is_searched(model, column)).take(MAX_SEARCHED).collect();
    if !text.is_empty() {
        return text;
    }
    // A row without text is known by its key, and by the names of the rows that it refers to.
    let related = fields(model).into_iter().filter(Column::is_to_one).filter_map(|key| {
        let target = site.target(model, &key)?;
        let name =
            Columns::find(target, lookup::display(target)?).filter(|name| is_searched(target, name))?;
        Some(format!("{}__{}", key.name().concat(), name.name().concat()))
    });
    let key = if super::is_composite(model) { None } else { key_search(site, model) };
    related.take(MAX_SEARCHED).chain(key).collect()
}

/// A search for the primary key's value, which may be in the table that the key refers to.
fn key_search(site: &Site<'_>, model: &'static Model) -> Option<String> {
    let (mut path, mut next) = (Vec::new(), Some(model));
    while let Some(model) = next.take() {
        let Some(key) = fields(model).into_iter().find(Column::is_primary_key) else {
            let is_automatic = matches!(model.this.primary_key(), PrimaryKey::Undeclared);
            path.push(if is_automatic { "id" } else { "pk" }.to_owned());
            break;
        };
        path.push(key.name().concat());
        if is_secret(model, &key) {
            return None;
        } else if key.is_to_one() {
            next = site.target(model, &key);
            path.extend(next.is_none().then(|| "pk".to_owned()));
        } else if !is_standard(&key) {
            // It is the one lookup that every class has.
            return Some(path.join("__") + "__exact");
        }
    }
    Some(format!("={}", path.join("__")))
}

/// A table, unless its inputs would run off the page.
pub fn inline_class(model: &'static Model) -> &'static str {
    let is_wide = |column: &Column| {
        let kind = column.mapping().kind;
        let is_narrow = kind.is(Kind::Bool) || kind.is_number() || has_choices(column);
        is_editable(column) && !is_narrow && !column.is_random_key()
    };
    // One of them is the key to the page, which has no input.
    if names(model, is_wide).count() > MAX_WIDE_INPUTS + 1 { "StackedInline" } else { "TabularInline" }
}

/// The fields that no form can have, but that are worth a look.
pub fn readonly_fields(model: &'static Model) -> Vec<String> {
    let is_worth_it = |column: &Column| {
        let kind = column.mapping().kind;
        !is_editable(column) && !kind.is_auto() && !kind.is(Kind::Binary) && !is_unlisted(model, column)
    };
    names(model, is_worth_it).collect()
}
