//! The rules of SeaORM, from `sea-orm-macros/src/derives/{entity_model,column,active_enum,model_ex}.rs`.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{DeriveInput, Lit};

use super::{Column, Link, Said, Table, Values, fields_of, inside, is_name_taken, name_of, type_name};
use crate::source::{Source, names_of};
use crate::{case, expansion};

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

pub fn table(input: &DeriveInput, fields: &[&syn::Field], source: &Source) -> Option<Table> {
    let said = Said::by(DERIVE, &input.attrs);
    let is_entity = input.ident == "Model";
    if !is_entity && said.0.is_empty() {
        return None;
    }
    let name = said.text("table_name").or_else(|| match source.result(&path(&["Entity", "table_name"]))? {
        Lit::Str(name) => Some(name.value()),
        _ => None,
    });
    let class = is_entity.then(|| source.module_name().or_else(|| name.clone())).flatten();
    let class = class.map(|name| pascal(&name.replace(|c: char| !c.is_alphanumeric(), "_")));
    let (rule, listed) = (said.text("rename_all"), variants(source, &path(&["Column"])));
    let mut columns: Vec<_> = fields.iter().map(|field| column(field, rule.as_deref(), &listed)).collect();
    let relations = relations(source);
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
        !matches!(source.result(&path(&["PrimaryKey", "auto_increment"])), Some(Lit::Bool(it)) if !it.value)
    });
    Some(Table {
        class,
        name,
        schema: said.text("schema_name"),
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

/// A `belongs_to` over one column.
struct Relation {
    entity: syn::Path,
    /// The variants of the two columns.
    from: String,
    to: String,
    on_delete: &'static str,
}

/// Those of the enum `Relation`, and of the fields that `#[sea_orm::model]` takes away.
fn relations(source: &Source) -> Vec<Relation> {
    let variants = variants(source, &path(&["Relation"]));
    let listed = variants.iter().filter_map(|variant| {
        Relation::new(&variant.attrs, Said::by(DERIVE, &variant.attrs).code("belongs_to")?)
    });
    let fields = source.item().map(|item| fields_of(&item.input)).unwrap_or_default();
    let held = fields.into_iter().filter(|field| expansion::is_relation(field)).filter_map(|field| {
        let target = inside(&field.ty, "BelongsTo").or_else(|| inside(&field.ty, "HasOne"))?;
        let syn::Type::Path(entity) = inside(target, "Option").unwrap_or(target) else { return None };
        let said = Said::by(DERIVE, &field.attrs);
        (said.has("belongs_to") || said.has("self_ref"))
            .then(|| Relation::new(&field.attrs, entity.path.clone()))?
    });
    listed.chain(held).collect()
}

impl Relation {
    fn new(attrs: &[syn::Attribute], entity: syn::Path) -> Option<Self> {
        let said = Said::by(DERIVE, attrs);
        // With these the key may lead to no row, or the relation may not be compiled.
        let is_loose = ["on_condition", "skip_fk", "via", "reverse"].iter().any(|key| said.has(key))
            || attrs.iter().any(|attr| attr.path().is_ident("cfg"));
        let column =
            |key| Some(pascal(&said.code::<syn::Path>(key)?.segments.last()?.ident.unraw().to_string()));
        let on_delete = match said.text("on_delete").as_deref() {
            Some("Cascade") => "cascade",
            Some("SetNull") => "set_null",
            _ => "protect",
        };
        (!is_loose).then_some(Self { entity, from: column("from")?, to: column("to")?, on_delete })
    }

    /// A key to an entity that is no model stays a plain column.
    fn link(&self, field: &syn::Field, class: &str, source: &Source) -> Option<Link> {
        let mut module = names_of(&self.entity);
        module.pop().filter(|last| last == "Entity")?;
        let names = [&module[..], &path(&["Model"])].concat();
        let parent = source.data(&names).filter(|parent| parent.is_model())?;
        let fields = fields_of(&parent.input);
        let held = fields.iter().find(|held| variant_of(held) == self.to)?;
        let key = key(&fields, &module, source);
        let is_key = key == [name_of(held)];
        let is_unique = is_key || (key.len() == 1 && Said::by(DERIVE, &held.attrs).has("unique"));
        // The path was read from the file, so an error about it can point only at the field.
        let written = syn::LitStr::new(&self.entity.to_token_stream().to_string(), super::span_of(field));
        let mut target: syn::Path = written.parse().ok()?;
        target.segments.last_mut()?.ident = syn::Ident::new("Model", written.span());
        (is_unique && type_name(&held.ty) == type_name(&field.ty)).then(|| Link {
            target,
            to_field: (!is_key).then(|| name_of(held)),
            on_delete: self.on_delete,
            is_name_taken: is_name_taken(&parent.input, class),
        })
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
