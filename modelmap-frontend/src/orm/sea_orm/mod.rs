//! The rules of SeaORM, from `sea-orm-macros/src/derives/{entity_model,column,active_enum,model_ex}.rs`.

mod relations;

use quote::ToTokens;
use syn::{DeriveInput, Expr, ExprLit, Lit};

use super::{Column, Said, Table, Values, name_of};
use crate::source::Source;
use crate::{attrs, case};

const DERIVE: &str = "sea_orm";

fn styled(style: &str, name: &str) -> String {
    let by = |rule| case::sqlx_variant(rule, name);
    match style {
        "camel_case" => by("PascalCase"),
        "mixed_case" => by("camelCase"),
        "snek_case" => by("snake_case"),
        "kebab_case" => by("kebab-case"),
        "shouty_snake_case" | "shouty_snek_case" => by("SCREAMING_SNAKE_CASE"),
        "SCREAMING-KEBAB-CASE" => by("kebab-case").to_uppercase(),
        "title_case" => by("snake_case").split('_').map(pascal).collect::<Vec<_>>().join(" "),
        rule => by(rule),
    }
}

fn pascal(name: &str) -> String {
    case::sqlx_variant("PascalCase", name)
}

/// The field's variant in the enum `Column`.
fn variant_of(field: &syn::Field) -> String {
    Said::by(DERIVE, &field.attrs).text("enum_name").unwrap_or_else(|| pascal(&name_of(field)))
}

fn path(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).to_owned()).collect()
}

fn variants(source: &Source, path: &[String]) -> Vec<syn::Variant> {
    match source.data(path).map(|data| data.input.data) {
        Some(syn::Data::Enum(data)) => data.variants.into_iter().collect(),
        _ => Vec::new(),
    }
}

/// The fields of the key of the entity in `module`, in the compact or the expanded format.
fn key(fields: &[&syn::Field], module: &[String], source: &Source) -> Vec<String> {
    let marked = fields.iter().filter(|field| Said::by(DERIVE, &field.attrs).has("primary_key"));
    let marked: Vec<_> = marked.map(|field| name_of(field)).collect();
    if !marked.is_empty() {
        return marked;
    }
    let listed = variants(source, &[module, &path(&["PrimaryKey"])].concat());
    let field = |variant: &syn::Variant| fields.iter().find(|field| variant.ident == variant_of(field));
    listed.iter().filter_map(field).map(|field| name_of(field)).collect()
}

/// What a function of the expanded format gives, bare or in `Some`.
fn entity_text(source: &Source, function: &str) -> Option<String> {
    let result = source.result(&path(&["Entity", function]))?;
    let text = if let Expr::Call(some) = &result { some.args.first()? } else { &result };
    Some(attrs::as_string(text)?.value())
}

pub fn table(input: &DeriveInput, fields: &[&syn::Field], source: &Source) -> Option<Table> {
    let said = Said::by(DERIVE, &input.attrs);
    let is_entity = input.ident == "Model";
    if !is_entity && said.0.is_empty() {
        return None;
    }
    let name = said.text("table_name").or_else(|| entity_text(source, "table_name"));
    let class = is_entity.then(|| source.module_name().or_else(|| name.clone())).flatten();
    let class = class.map(|name| pascal(&name.replace(|c: char| !c.is_alphanumeric(), "_")));
    let (rule, listed) = (said.text("rename_all"), variants(source, &path(&["Column"])));
    let mut columns: Vec<_> = fields.iter().map(|field| column(field, rule.as_deref(), &listed)).collect();
    let relations = relations::read(source);
    for (field, column) in fields.iter().zip(&mut columns) {
        // A column that several relations start from refers to rows of several tables.
        let mut own = relations.iter().filter(|relation| relation.from == variant_of(field));
        if let (Some(relation), None) = (own.next(), own.next()) {
            column.link = relation.link(field, &class.clone().unwrap_or(input.ident.to_string()), source);
        }
    }
    let given =
        fields.iter().find_map(|field| Said::by(DERIVE, &field.attrs).get("auto_increment")?.flag().ok());
    let is_numbered = given.unwrap_or_else(|| {
        let result = source.result(&path(&["PrimaryKey", "auto_increment"]));
        !matches!(result, Some(Expr::Lit(ExprLit { lit: Lit::Bool(it), .. })) if !it.value)
    });
    Some(Table {
        class,
        name,
        schema: said.text("schema_name").or_else(|| entity_text(source, "schema_name")),
        key: key(fields, &[], source),
        is_numbered: Some(is_numbered),
        is_embedded: false,
        columns,
    })
}

/// `listed` are the variants of a hand-written `Column`.
fn column(field: &syn::Field, rule: Option<&str>, listed: &[syn::Variant]) -> Column {
    let (said, rust, variant) = (Said::by(DERIVE, &field.attrs), name_of(field), variant_of(field));
    let renamed = listed.iter().find(|listed| listed.ident == variant);
    let given = said.text("column_name").or_else(|| Said::by(DERIVE, &renamed?.attrs).text("column_name"));
    let name = given.unwrap_or_else(|| match rule {
        Some(rule) => styled(rule, &pascal(&rust)),
        None if rust == case::snake(&pascal(&rust)) => case::snake(&variant),
        None => case::snake(&rust),
    });
    let column_type = said.text("column_type").unwrap_or_default();
    let (kind, arguments) = column_type.split_once('(').unwrap_or((&column_type, ""));
    let numbers = arguments.split(|c: char| !c.is_alphanumeric()).filter_map(|word| word.parse().ok());
    let (max_length, precision) = match (kind, &numbers.collect::<Vec<usize>>()[..]) {
        ("String" | "Char", [length]) => (Some(*length), None),
        ("Decimal" | "Money", [digits, places]) => (None, Some((*digits, *places))),
        _ => (None, None),
    };
    Column {
        name,
        is_skipped: said.has("ignore"),
        is_json: matches!(kind, "Json" | "JsonBinary"),
        is_unique: said.has("unique"),
        is_indexed: said.has("indexed"),
        max_length,
        precision,
        ..Column::default()
    }
}

pub fn values(input: &DeriveInput, variants: &[&syn::Variant]) -> Option<Values> {
    let said = Said::by(DERIVE, &input.attrs);
    said.get("db_type")?;
    let text = |variant: &&syn::Variant| {
        let own = Said::by(DERIVE, &variant.attrs);
        own.text("string_value").or_else(|| {
            Some(styled(&own.text("rename").or_else(|| said.text("rename_all"))?, &variant.ident.to_string()))
        })
    };
    let number = |variant: &&syn::Variant| {
        Some(Said::by(DERIVE, &variant.attrs).get("num_value")?.value()?.to_token_stream())
    };
    let texts: Option<_> = variants.iter().map(text).collect();
    Some(texts.map_or_else(|| Values::Integers(variants.iter().map(number).collect()), Values::Texts))
}
