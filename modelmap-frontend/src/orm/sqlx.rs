//! The rules of sqlx's `FromRow` and `Type`, from `sqlx-macros-core/src/derives`. It names no table and no key.

use syn::DeriveInput;
use syn::ext::IdentExt;

use super::{Column, Said, Table, Values, derives, fields_of, name_of, options, type_name};
use crate::choices::Repr;
use crate::source::Source;
use crate::{case, serde};

const DERIVE: &str = "sqlx";

pub fn table(input: &DeriveInput, fields: &[&syn::Field], source: &Source) -> Table {
    let rule = Said::by(DERIVE, &input.attrs).text("rename_all").unwrap_or_default();
    let column = |field: &&syn::Field| {
        let said = Said::by(DERIVE, &field.attrs);
        Column {
            name: said.text("rename").unwrap_or_else(|| case::sqlx_variant(&rule, &name_of(field))),
            is_skipped: said.has("skip"),
            is_flattened: said.has("flatten"),
            is_json: said.has("json"),
            converted_from: said.code("try_from"),
            ..Column::default()
        }
    };
    let flattens = |field: &&syn::Field| {
        input.ident == type_name(&field.ty) && Said::by(DERIVE, &field.attrs).has("flatten")
    };
    let is_embedded = source.mentions("flatten")
        && source.neighbours().any(|other| other.is_model() && fields_of(&other.input).iter().any(flattens));
    Table { is_embedded, columns: fields.iter().map(column).collect(), ..Table::default() }
}

pub fn values(input: &DeriveInput, variants: &[&syn::Variant], source: &Source) -> Option<Values> {
    let said = Said::by(DERIVE, &input.attrs);
    if said.0.is_empty() && !derives(input, source, &["Type", "sqlx::Type", "sqlx::prelude::Type"]) {
        return None;
    }
    if serde::representations(&input.attrs).iter().any(|name| Repr::named(name).is_some()) {
        return Some(Values::Integers(vec![None; variants.len()]));
    }
    let rule = said.text("rename_all").unwrap_or_default();
    let text = |variant: &&syn::Variant| {
        let rename = Said::by(DERIVE, &variant.attrs).text("rename");
        rename.unwrap_or_else(|| case::sqlx_variant(&rule, &variant.ident.unraw().to_string()))
    };
    Some(Values::Texts(variants.iter().map(text).collect()))
}

/// A transparent type is stored as the value in it.
pub fn newtype(input: &mut DeriveInput) {
    if let syn::Data::Struct(data) = &input.data
        && let [value] = data.fields.iter().collect::<Vec<_>>()[..]
        && options::is_array(&value.ty)
        && Said::by(DERIVE, &input.attrs).has("transparent")
    {
        options::of_array(&mut input.attrs, value);
    }
}
