//! The rules of Diesel, from `diesel_derives/src/{model,associations,enum_}.rs`, and of diesel-derive-enum.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, DeriveInput, Ident, Meta, Token};

use super::{Column, Link, Said, Table, Values, derives, fields_of, is_name_taken, name_of, type_name};
use crate::attrs::{self, Opt};
use crate::case;
use crate::source::{self, Source, names_of};

const DERIVE: &str = "diesel";

/// The derives that find a column by the field's name. `Queryable` alone goes by its position.
const BY_NAME: &[&str] = &["Selectable", "Insertable", "AsChangeset", "QueryableByName", "HasQuery"];

/// Every capital starts a word, as in serde.
fn snake(name: &Ident) -> String {
    let mut words = String::new();
    for (index, c) in name.unraw().to_string().char_indices() {
        words.extend((index > 0 && c.is_uppercase()).then_some('_').into_iter().chain(c.to_lowercase()));
    }
    words
}

fn table_path(input: &DeriveInput) -> Vec<String> {
    let given = Said::by(DERIVE, &input.attrs).get("table_name").and_then(|option| option.path().ok());
    given.map_or_else(|| vec![snake(&input.ident) + "s"], |path| names_of(&path))
}

/// The Rust name of the field's column in the `table!`.
fn column_name(field: &syn::Field) -> String {
    let said = Said::by(DERIVE, &field.attrs);
    let given = said.get("column_name").and_then(|option| names_of(&option.path().ok()?).pop());
    given.or_else(|| said.text("column_name")).unwrap_or_else(|| name_of(field))
}

fn given_key(input: &DeriveInput) -> Option<Vec<String>> {
    let said = Said::by(DERIVE, &input.attrs);
    let list = said.get("primary_key")?.meta.require_list().ok()?;
    let names = list.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated).ok()?;
    Some(names.iter().map(|name| name.unraw().to_string()).collect())
}

pub fn table(input: &DeriveInput, fields: &[&syn::Field], source: &Source) -> Table {
    let path = table_path(input);
    // `Queryable` needs no import of the table, which `diesel print-schema` puts in this module.
    let usual = ["crate".to_owned(), "schema".to_owned(), path.last().cloned().unwrap_or_default()];
    let declared = source.table(&path).or_else(|| source.table(&usual).filter(|_| path.len() == 1));
    let mut names: Vec<_> = fields.iter().map(|field| column_name(field)).collect();
    if let Some(declared) = declared.as_ref().filter(|it| it.columns.len() == fields.len())
        && source.item().is_some_and(|item| item.derives(&["Queryable", "diesel::Queryable"]))
        && !BY_NAME.iter().any(|name| derives(input, source, &[name, &format!("diesel::{name}")]))
    {
        names = declared.columns.iter().map(|column| column.name.clone()).collect();
    }
    let mut columns: Vec<_> =
        fields.iter().zip(&names).map(|(field, name)| column(field, name, declared.as_ref())).collect();
    for option in Said::by(DERIVE, &input.attrs).0.iter().filter(|option| option.name == "belongs_to") {
        if let Some((target, key)) = belongs_to(option)
            && let Some(index) = names.iter().position(|name| *name == key)
        {
            columns[index].link = link(input, fields[index], target, source);
        }
    }
    let key = given_key(input).or(declared.as_ref().map(|it| it.key.clone()).filter(|key| !key.is_empty()));
    let field_of = |column: &String| Some(name_of(fields[names.iter().position(|name| name == column)?]));
    let embeds = |field: &&syn::Field| {
        input.ident == type_name(&field.ty) && Said::by(DERIVE, &field.attrs).has("embed")
    };
    let is_embedded = source.mentions("embed")
        && source.neighbours().any(|other| {
            table_path(&other.input).last() == path.last() && fields_of(&other.input).iter().any(embeds)
        });
    let key = key.unwrap_or_else(|| vec!["id".to_owned()]);
    Table {
        name: declared.as_ref().map(|it| it.sql_name.clone()).or(path.last().cloned()),
        schema: declared.and_then(|it| it.schema),
        key: key.iter().map(field_of).collect::<Option<_>>().unwrap_or_default(),
        is_embedded,
        columns,
        ..Table::default()
    }
}

fn column(field: &syn::Field, name: &str, table: Option<&source::Table>) -> Column {
    let said = Said::by(DERIVE, &field.attrs);
    let declared = table.and_then(|table| table.columns.iter().find(|column| column.name == name));
    let is = |wanted: &str| declared.is_some_and(|column| column.ty.iter().any(|name| name == wanted));
    Column {
        name: declared.map_or(name, |column| &column.sql_name).to_owned(),
        is_skipped: said.has("select_expression"),
        is_flattened: said.has("embed"),
        is_json: (is("Json") || is("Jsonb")) && !is("Array"),
        converted_from: said.get("deserialize_as").and_then(|option| option.ty().ok()),
        max_length: declared.and_then(|column| column.max_length),
        ..Column::default()
    }
}

/// The parent, and the column that holds its key.
fn belongs_to(option: &Opt) -> Option<(syn::Path, String)> {
    let read = |input: ParseStream| {
        let (parent, mut key) = (input.parse::<syn::Path>()?, None);
        if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let (_, _, name): (Ident, Token![=], Ident) = (input.parse()?, input.parse()?, input.parse()?);
            input.parse::<Option<Token![,]>>()?;
            key = Some(name.unraw().to_string());
        }
        Ok((parent, key))
    };
    let (parent, key) = option.meta.require_list().ok()?.parse_args_with(read).ok()?;
    let key = key.or_else(|| Some(snake(&parent.segments.last()?.ident) + "_id"))?;
    Some((parent, key))
}

/// A key to a struct that is no model stays a plain column.
fn link(input: &DeriveInput, field: &syn::Field, target: syn::Path, source: &Source) -> Option<Link> {
    let mut is_taken = false;
    if let Some(parent) = source.data(&names_of(&target)) {
        let key = given_key(&parent.input).unwrap_or_else(|| vec!["id".to_owned()]);
        let held = fields_of(&parent.input).into_iter().find(|field| key == [column_name(field)]);
        held.filter(|held| parent.is_model() && type_name(&held.ty) == type_name(&field.ty))?;
        is_taken = is_name_taken(&parent.input, &input.ident.to_string());
    }
    // Diesel knows no rule, and a cascade that the database lacks would lose rows.
    Some(Link { target, to_field: None, on_delete: "protect", is_name_taken: is_taken })
}

/// The string of `#[name = "..."]`, as diesel-derive-enum 2 spells its options.
fn bare(attrs: &[Attribute], name: &str) -> Option<String> {
    attrs.iter().find_map(|attr| match &attr.meta {
        Meta::NameValue(entry) if entry.path.is_ident(name) => Some(attrs::as_string(&entry.value)?.value()),
        _ => None,
    })
}

/// The attributes that only diesel-derive-enum has.
pub const DB_ENUM: &[&str] = &["db_enum", "DbValueStyle", "ExistingTypePath", "PgType", "DieselType"];

pub fn values(input: &DeriveInput, variants: &[&syn::Variant], source: &Source) -> Option<Values> {
    let name = |variant: &syn::Variant| variant.ident.unraw().to_string();
    if input.attrs.iter().any(|attr| DB_ENUM.iter().any(|name| attr.path().is_ident(name)))
        || derives(input, source, &["DbEnum", "diesel_derive_enum::DbEnum"])
    {
        let style = Said::by("db_enum", &input.attrs).text("value_style");
        let style = style.or_else(|| bare(&input.attrs, "DbValueStyle"));
        let text = |variant: &&syn::Variant| {
            let rename = Said::by("db_enum", &variant.attrs).text("rename");
            rename.or_else(|| bare(&variant.attrs, "db_rename")).unwrap_or_else(|| {
                case::sqlx_variant(style.as_deref().unwrap_or("snake_case"), &name(variant))
            })
        };
        return Some(Values::Texts(variants.iter().map(text).collect()));
    }
    let said = Said::by(DERIVE, &input.attrs);
    // `sql_type` also stands beside hand-written impls, whose values no attribute tells.
    if !said.has("rename_all") && !derives(input, source, &["Enum", "diesel::Enum", "diesel::types::Enum"]) {
        return None;
    }
    let stored = type_name(&said.get("sql_type")?.ty().ok()?);
    if ["TinyInt", "SmallInt", "Integer", "BigInt", "Int2", "Int4", "Int8", "Unsigned"].contains(&&*stored) {
        return Some(Values::Integers(vec![None; variants.len()]));
    }
    let rule = said.text("rename_all").unwrap_or_default();
    let text = |variant: &&syn::Variant| {
        let rename = Said::by(DERIVE, &variant.attrs).text("rename");
        rename.unwrap_or_else(|| case::serde_variant(&rule, &name(variant)))
    };
    Some(Values::Texts(variants.iter().map(text).collect()))
}
