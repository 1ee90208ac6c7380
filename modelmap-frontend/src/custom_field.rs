//! `custom(...)` on a newtype: the source of its own `Field` subclass.

use darling::util::SpannedValue;
use darling::{FromMeta, Result};
use syn::ext::IdentExt;
use syn::{DeriveInput, LitStr};

use crate::attrs::{self, Opt};
use crate::context::{Context, error, leak_str};
use crate::field::Settings;
use crate::{code, field_options, names};
use modelmap_core::schema::{CustomClass, FieldOption};
use modelmap_core::{django, python};

#[derive(Default, FromMeta)]
#[darling(default, from_word = || Ok(Self::default()))]
struct Custom {
    name: Option<LitStr>,
    base: Option<LitStr>,
    description: Option<String>,
    db_type: Option<SpannedValue<ColumnTypes>>,
    python_class: Option<LitStr>,
    parse: Option<LitStr>,
    dump: Option<LitStr>,
    pre_save: Option<LitStr>,
    lookups: Option<Vec<LitStr>>,
    form_class: Option<LitStr>,
}

/// `db_type = "..."`, or one for each of Django's vendors.
#[derive(Default, FromMeta)]
#[darling(default, from_expr = |expr| Ok(Self { default: Some(String::from_expr(expr)?), ..Self::default() }))]
struct ColumnTypes {
    default: Option<String>,
    postgresql: Option<String>,
    mysql: Option<String>,
    sqlite: Option<String>,
    oracle: Option<String>,
}

pub fn parse(
    cx: &mut Context,
    input: &DeriveInput,
    option: &Opt,
    settings: &Settings,
) -> Result<CustomClass> {
    let custom = Custom::from_meta(&option.meta).map_err(|error| error.with_span(&option.key))?;
    let name = custom.name.as_ref().map_or_else(|| format!("{}Field", input.ident.unraw()), LitStr::value);
    names::check_class_name(&name, &custom.name.as_ref().map_or(input.ident.span(), LitStr::span))?;
    cx.bound_names.insert(name.clone(), String::new());
    let has_length = settings.get(FieldOption::MaxLength).is_some();
    let base = match &custom.base {
        Some(base) => field_options::builtin_class(&base.value(), base)?,
        None if has_length => "CharField",
        None => "TextField",
    };
    let needed = match base {
        "CharField" => &[FieldOption::MaxLength][..],
        "DecimalField" => &[FieldOption::MaxDigits, FieldOption::DecimalPlaces],
        _ => &[],
    };
    if let Some(key) = needed.iter().find(|key| settings.get(**key).is_none()) {
        return Err(
            option.error(format_args!("a `{base}` needs `{}`; add it beside `custom(...)`", key.name()))
        );
    }

    let mut body = Vec::new();
    if let Some(description) = &custom.description {
        // Django fills in the description with `%`.
        body.push(format!("description = {}", cx.prose(&description.replace('%', "%%"))));
    }
    if let Some(types) = &custom.db_type {
        body.push(format!("db_types = {}", column_types(types, has_length)?));
    }
    if let (None, Some(converter)) = (&custom.python_class, custom.parse.as_ref().or(custom.dump.as_ref())) {
        return Err(error(
            converter,
            "a conversion needs the class that it makes or takes; add `python_class = \"package.Class\"`",
        ));
    }
    for (attribute, path, is_function) in [
        ("python_class", &custom.python_class, false),
        ("parse", &custom.parse, true),
        ("dump", &custom.dump, true),
        ("before_save", &custom.pre_save, true),
        ("form_class", &custom.form_class, false),
    ] {
        if let Some(path) = path {
            // A function may be named like the attribute that holds it, so it is spelt in full.
            let value = if is_function {
                format!("staticmethod({})", code::qualified(cx, path)?)
            } else {
                code::dotted(cx, path)?
            };
            body.push(format!("{attribute} = {value}"));
        }
    }
    if let Some(lookups) = &custom.lookups {
        let lookups =
            lookups.iter().map(|lookup| field_options::identifier(lookup).map(|name| python::string(&name)));
        body.push(format!("allowed_lookups = [{}]", lookups.collect::<Result<Vec<_>>>()?.join(", ")));
    }

    let mut source = django::statement(0, &format!("class {name}(CustomField, models.{base}):"));
    let doc = python::docstring(&attrs::doc(&input.attrs));
    source += &doc;
    match (doc.is_empty(), body.is_empty()) {
        (true, true) => body.push("pass".to_owned()),
        (false, false) => source.push('\n'),
        _ => {}
    }
    source.extend(body.iter().map(|line| django::statement(4, line)));
    Ok(CustomClass { name: leak_str(name), base, source: leak_str(source) })
}

fn column_types(types: &SpannedValue<ColumnTypes>, has_length: bool) -> Result<String> {
    let vendors = [
        ("default", &types.default),
        ("postgresql", &types.postgresql),
        ("mysql", &types.mysql),
        ("sqlite", &types.sqlite),
        ("oracle", &types.oracle),
    ];
    let mut entries = Vec::new();
    for (vendor, column) in vendors.iter().filter_map(|(vendor, column)| Some((vendor, column.as_ref()?))) {
        if column.contains("{max_length}") && !has_length {
            return Err(error(
                &types.span(),
                "this type has `{max_length}`; give the newtype a `max_length` for its fields to start from",
            ));
        }
        if column.trim().is_empty() || column.replace("{max_length}", "").contains(['{', '}', '%', ';']) {
            return Err(error(&types.span(), "expected a column type, such as \"char({max_length})\""));
        }
        entries.push(format!("\"{vendor}\": {}", python::string(column)));
    }
    Ok(format!("{{{}}}", entries.join(", ")))
}
