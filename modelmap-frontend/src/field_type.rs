//! `#[derive(DjangoField)]`: a newtype, a union of models, or a JSON value.

use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields};
use unicode_normalization::UnicodeNormalization;

use crate::attrs::{self, Opt};
use crate::context::{Context, leak, leak_str, line};
use crate::{Item, Reading, Wrapper, case, custom_field, field, renamed, serde};
use modelmap_core::check::RENAMED_IN_JSON;
use modelmap_core::schema::{FieldOption, NewtypeDecl, Value};

/// Beside the options whose row says so, these are about one field and so cannot be a type's defaults.
const PER_FIELD: &[&str] = &["rename", "skip", "exclude", "flatten"];

pub fn parse(cx: &mut Context, input: &DeriveInput) -> Option<Item> {
    let mut options = attrs::options(cx, &input.attrs);
    attrs::take(&mut options, "crate");
    renamed::discard(cx, &mut options, &input.ident);
    if let Data::Struct(data) = &input.data
        && let Some(inner) = wrapped_value(input, &data.fields)
    {
        options.extend(attrs::options(cx, &inner.attrs));
        // With `json` alone the inner type is not looked at, which lets a newtype contain itself.
        if !matches!(&options[..], [only] if only.name == "json" && only.is_bare()) {
            return newtype(cx, input, &data.fields, inner, options);
        }
        return Some(Item::Json);
    }
    let is_json = attrs::take_flag(cx, &mut options, "json").is_some();
    let (item, fields): (_, Vec<_>) = match &input.data {
        Data::Struct(data) => (Item::Json, data.fields.iter().collect()),
        Data::Enum(data) => {
            let may_be_union = !is_json
                && !data.variants.is_empty()
                && input.generics.type_params().next().is_none()
                && data.variants.iter().all(|variant| wrapped_type(variant).is_some());
            let (mut wrappers, mut old_names) = (Vec::new(), renamed::Siblings::default());
            for variant in &data.variants {
                let mut own = attrs::options(cx, &variant.attrs);
                if let (true, Some(ty)) = (may_be_union, wrapped_type(variant)) {
                    let old = old_names.take(cx, &mut own, &variant.ident);
                    wrappers.push(Wrapper {
                        suffix: suffix(&variant.ident.unraw().to_string()),
                        renamed_from: old.map(|(old, span)| (suffix(old), cx.site(span))),
                        ty: ty.clone(),
                    });
                }
                options.extend(own);
            }
            let item = if may_be_union { Item::Variants(wrappers) } else { Item::Json };
            (item, data.variants.iter().flat_map(|variant| &variant.fields).collect())
        }
        Data::Union(_) => {
            cx.fail(&input.ident, "a Rust `union` has no mapping; use an enum");
            return None;
        }
    };
    for field in fields {
        if matches!(input.data, Data::Struct(_)) {
            let mut own = attrs::options(cx, &field.attrs);
            attrs::take_flag(cx, &mut own, "exclude");
            options.extend(own);
        } else {
            // Other options have always been let through on the field of a variant.
            options.extend(attrs::take(
                &mut attrs::options(&mut Context::default(), &field.attrs),
                renamed::KEY,
            ));
        }
    }
    for option in options {
        let name = &option.name;
        if name == renamed::KEY {
            cx.fail(&option.key, RENAMED_IN_JSON);
        } else {
            cx.fail(
                &option.key,
                format_args!("`{name}` has no effect here, since only a newtype has options; put it on the model's field"),
            );
        }
    }
    Some(item)
}

fn wrapped_type(variant: &syn::Variant) -> Option<&syn::Type> {
    match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(&fields.unnamed[0].ty),
        _ => None,
    }
}

/// Python respells an attribute in NFKC, and Django names the field after it.
fn suffix(variant: &str) -> &'static str {
    leak_str(format!("_{}", case::snake(&variant.nfkc().collect::<String>())))
}

/// The one field that holds data, if the struct is a newtype.
fn wrapped_value<'a>(input: &DeriveInput, fields: &'a Fields) -> Option<&'a syn::Field> {
    let is_marker = |field: &syn::Field| {
        matches!(&field.ty, syn::Type::Path(ty) if ty.path.segments.last().is_some_and(|last| last.ident == "PhantomData"))
            || serde::has(&field.attrs, "django", "skip")
    };
    let is_transparent =
        ["serde", "sqlx"].iter().any(|derive| serde::has(&input.attrs, derive, "transparent"));
    let mut values = fields.iter().filter(|field| !is_marker(field));
    values
        .next()
        .filter(|_| values.next().is_none() && (is_transparent || matches!(fields, Fields::Unnamed(_))))
}

fn newtype(
    cx: &mut Context,
    input: &DeriveInput,
    fields: &Fields,
    inner: &syn::Field,
    mut options: Vec<Opt>,
) -> Option<Item> {
    attrs::reject_duplicates(cx, &mut options, &[]);
    cx.translate = attrs::take_flag(cx, &mut options, "gettext_lazy").is_some();
    options.retain(|option| {
        let is_per_field = PER_FIELD.contains(&option.name.as_str())
            || FieldOption::named(&option.name).is_some_and(|key| !key.row().suits_newtype);
        if is_per_field {
            cx.fail(
                &option.key,
                format_args!("`{}` is about one field, not a type; put it on the model's field", option.name),
            );
        }
        !is_per_field
    });
    let custom = attrs::take(&mut options, "custom");
    let (mut value, mut settings) =
        field::stored_value(cx, &input.ident, &inner.ty, options, &mut Vec::new());
    value.name = "value";
    let class = custom.and_then(|custom| {
        if settings.get(FieldOption::Field).is_some() {
            cx.fail(&custom.key, "`field` names a class and `custom` generates one; keep one");
        }
        let class = custom_field::parse(cx, input, &custom, &settings);
        let class = cx.ok(class)?;
        settings.imply(FieldOption::Field, value.site, Value::Code(class.name));
        cx.type_refs[value.ty].reading = Reading::Lenient;
        Some(class)
    });
    Some(Item::Newtype(leak(NewtypeDecl {
        name: value.rust,
        line: line(input.ident.span()),
        wire: crate::wire::newtype(input, fields, inner, value.ty),
        field: field::with_settings(value, settings),
        class,
        imports: cx.take_imports(),
    })))
}
