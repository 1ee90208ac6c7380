//! Without the `orm` key: the first thing in an ORM's attributes that Django has otherwise.

use modelmap_core::schema::{ChoiceValue, Choices, FieldOption, Flatten, ModelKind, Orm, Value};
use syn::{Attribute, DeriveInput};

use super::{Said, Values, derives, diesel, fields_of, name_of, options};
use crate::source::Source;
use crate::{KeySource, ParsedModel, expansion};

/// The ORM that one of these attributes belongs to.
fn speaker<'a>(mut attrs: impl Iterator<Item = &'a Attribute>) -> Option<Orm> {
    attrs.find_map(|attr| match attr.path().get_ident()?.to_string().as_str() {
        "sea_orm" => Some(Orm::SeaOrm),
        "sqlx" => Some(Orm::Sqlx),
        name => (name == "diesel" || diesel::DB_ENUM.contains(&name)).then_some(Orm::Diesel),
    })
}

fn note(orm: Orm, difference: &str) -> String {
    format!(
        "for {} {difference}; to follow {0}, set `orm = \"{}\"` in `[package.metadata.modelmap]` of this file's package",
        orm.name(),
        orm.key()
    )
}

pub fn in_model(input: &DeriveInput, model: &ParsedModel) -> Option<String> {
    let fields = fields_of(input);
    let orm = speaker(input.attrs.iter().chain(fields.iter().flat_map(|field| &field.attrs)))?;
    let table = super::table(orm, input, &Source::new(None, &input.ident))?;
    let (given, rust, identity) = (Said::by("django", &input.attrs), model.decl.rust, model.identity);
    let name = table.name.as_ref().map(|name| options::qualified(table.schema.as_deref(), name));
    if let Some(name) = name.filter(|name| name != identity.table && !given.has("db_table"))
        && identity.kind == ModelKind::Concrete
    {
        return Some(note(
            orm,
            &format!("the table of `{rust}` is `{name}`, but for Django `{}`", identity.table),
        ));
    }
    let difference = fields.iter().zip(&table.columns).find_map(|(input, column)| {
        let (name, given) = (name_of(input), Said::by("django", &input.attrs));
        let field = model.decl.fields.iter().find(|field| field.rust == name)?;
        let is_column = matches!(field.flatten, Flatten::No);
        let is_key = matches!(model.key, KeySource::Field(slot) if slot == field.ty);
        let stored = field.settings.iter().find_map(|setting| match (setting.key, setting.value) {
            (FieldOption::DbColumn, Value::Text(text)) => Some(text.raw),
            _ => None,
        });
        let stored = stored.unwrap_or(if given.has("rename") { field.name } else { field.rust });
        if is_column && (column.is_skipped || column.is_flattened) {
            Some(format!("`{rust}::{name}` is no column, but for Django it is one"))
        } else if is_column && column.name != stored && !given.has("db_column") {
            Some(format!("the column of `{rust}::{name}` is `{}`, but for Django `{stored}`", column.name))
        } else if table.key.contains(&name)
            && !matches!(model.key, KeySource::Composite)
            && (!is_key || table.key.len() > 1)
        {
            Some(format!("the key of `{rust}` is `{}`, but not for Django", table.key.join("`, `")))
        } else {
            None
        }
    });
    Some(note(orm, &difference?))
}

pub fn in_choices(input: &DeriveInput, decl: &Choices, source: &Source) -> Option<String> {
    let syn::Data::Enum(data) = &input.data else { return None };
    let attrs = input.attrs.iter().chain(data.variants.iter().flat_map(|variant| &variant.attrs));
    // Asking the file costs time, and sqlx by itself agrees with an enum that stores its names.
    let stores_names = data.variants.iter().zip(decl.pairs).all(|(it, (own, _))| it.ident == own.to_string());
    // Other crates have a derive named `Type` too.
    let is_sqlx = || {
        expansion::shows_derive(input, &["sqlx::Type"])
            || (!stores_names && source.mentions("sqlx") && derives(input, source, &["Type", "sqlx::Type"]))
    };
    let orm = speaker(attrs).or_else(|| is_sqlx().then_some(Orm::Sqlx)).or_else(|| {
        expansion::shows_derive(input, &["DbEnum", "diesel_derive_enum::DbEnum"]).then_some(Orm::Diesel)
    })?;
    let values = super::values(orm, input, source)?;
    let difference =
        data.variants.iter().zip(decl.pairs).enumerate().find_map(|(index, (variant, (own, _)))| {
            let theirs = match (&values, own) {
                (Values::Texts(texts), _) => Some(texts[index].clone()),
                (Values::Integers(numbers), ChoiceValue::Integer(_)) => {
                    Some(numbers[index].as_ref()?.to_string())
                }
                (Values::Integers(numbers), _) => numbers[index].as_ref().map(ToString::to_string),
            };
            let theirs = theirs.map_or("an integer".to_owned(), |value| format!("`{value}`"));
            (theirs != format!("`{own}`") && !Said::by("django", &variant.attrs).has("value")).then(|| {
                format!(
                    "`{}::{}` is stored as {theirs}, but for Django as `{own}`",
                    input.ident, variant.ident
                )
            })
        });
    Some(note(orm, &difference?))
}
