//! The lines of a class that are not fields of the struct: a composite key, generic relations, managers.

use darling::{FromMeta, Result};
use syn::LitStr;

use super::{Parts, meta};
use crate::attrs::{self, Opt, as_string};
use crate::context::{Context, error, leak_str};
use crate::expression::Template;
use crate::{Reading, code, field_options, literal, names};
use modelmap_core::check::Check;
use modelmap_core::python;
use modelmap_core::schema::{Attribute, AttributeKind, Field, Piece, Role};

pub const KEYS: &[&str] = &["primary_key", "managers", "generic_foreign_key", "generic_relation"];

#[derive(Default, FromMeta)]
#[darling(default, from_word = || Ok(Self::default()))]
struct GenericForeignKey {
    name: Option<LitStr>,
    ct_field: Option<LitStr>,
    fk_field: Option<LitStr>,
    for_concrete_model: Option<bool>,
}

pub fn parse(cx: &mut Context, option: &Opt, fields: &[Field], parts: &mut Parts) -> Result<Option<Check>> {
    let mut out = Template::default();
    let (name, kind) = match option.name.as_str() {
        "primary_key" => (composite_key(cx, &mut out, option)?, AttributeKind::CompositeKey),
        "generic_foreign_key" => {
            (generic_foreign_key(cx, &mut out, option)?, AttributeKind::GenericForeignKey)
        }
        "generic_relation" => (generic_relation(cx, &mut out, option)?, AttributeKind::GenericRelation),
        _ => {
            for manager in option.nested(cx)? {
                let (expr, mut out) = (manager.expr()?, Template::default());
                out.code(&code::reference(cx, expr)?).code(if as_string(expr).is_some() { "()" } else { "" });
                add(cx, (&manager.name, AttributeKind::Manager), &manager, out, fields, parts)?;
            }
            return Ok(None);
        }
    };
    add(cx, (&name, kind), option, out, fields, parts)?;
    Ok(Some(Check::Attribute(parts.attributes.len() - 1)))
}

fn add(
    cx: &mut Context,
    (name, kind): (&str, AttributeKind),
    option: &Opt,
    out: Template,
    fields: &[Field],
    parts: &mut Parts,
) -> Result<()> {
    let is_expected =
        matches!((name, kind), ("pk", AttributeKind::CompositeKey) | ("objects", AttributeKind::Manager));
    let is_valid = names::is_identifier(name)
        && !names::is_reserved_on_models(name)
        && !name.contains("__")
        && !name.ends_with('_');
    if !is_expected && !is_valid {
        return Err(
            option.error(format_args!("`{name}` cannot name an attribute of a model; choose another name"))
        );
    }
    let attributes = parts
        .attributes
        .iter()
        .filter(|attribute| attribute.kind != AttributeKind::Meta)
        .map(|attribute| attribute.name);
    if fields.iter().map(|field| field.name).chain(attributes).any(|taken| taken == name) {
        return Err(option.error(format_args!(
            "the model already has something named `{name}` (models.E006); choose another name"
        )));
    }
    parts.attributes.push(Attribute {
        name: leak_str(name),
        kind,
        site: cx.site(option.span()),
        pieces: out.finish(),
    });
    Ok(())
}

fn composite_key(cx: &mut Context, out: &mut Template, option: &Opt) -> Result<String> {
    let names = option.items().ok().filter(|names| names.len() > 1);
    let names = names.ok_or_else(|| {
        option.error("write `primary_key = [\"a\", \"b\"]` here, or put `primary_key` on a single field")
    })?;
    meta::distinct(option.expr()?)?;
    for (index, name) in names.into_iter().enumerate() {
        out.code(if index > 0 { ", " } else { "models.CompositePrimaryKey(" });
        meta::field_name(cx, out, name, Role::KeyPart)?;
    }
    out.code(")");
    Ok("pk".to_owned())
}

fn generic_foreign_key(cx: &mut Context, out: &mut Template, option: &Opt) -> Result<String> {
    let key = GenericForeignKey::from_meta(&option.meta).map_err(|error| error.with_span(&option.key))?;
    out.code("GenericForeignKey(");
    for (given, default, role, after) in [
        (&key.ct_field, "content_type", Role::ContentType, ", "),
        (&key.fk_field, "object_id", Role::Any, ""),
    ] {
        let name = given.clone().unwrap_or_else(|| LitStr::new(default, option.span()));
        out.quoted(cx.mention(&field_options::identifier(&name)?, role, name.span())).code(after);
    }
    out.code(if key.for_concrete_model == Some(false) { ", for_concrete_model=False)" } else { ")" });
    Ok(key.name.map_or_else(|| "content_object".to_owned(), |name| name.value()))
}

fn generic_relation(cx: &mut Context, out: &mut Template, option: &Opt) -> Result<String> {
    const KEYS: &[&str] =
        &["name", "to", "content_type_field", "object_id_field", "related_query_name", "for_concrete_model"];
    let mut given = option.nested(cx)?;
    let (Some(name), Some(to)) = (attrs::take(&mut given, "name"), attrs::take(&mut given, "to")) else {
        return Err(option.error("write `generic_relation(name = \"tags\", to = Model)`"));
    };
    out.code("GenericRelation(");
    match as_string(to.expr()?) {
        Some(label) => {
            field_options::python_model(label).map(|_| out.code(&python::string(&label.value())))?
        }
        None => out.piece(Piece::Model(cx.type_ref(to.ty()?, Reading::Model))),
    };
    for entry in given {
        let value = match entry.name.as_str() {
            "for_concrete_model" => literal::boolean(entry.flag()?).to_owned(),
            "related_query_name" => {
                names::check_generic_query_name(entry.string()?)?;
                python::string(&entry.string()?.value())
            }
            "content_type_field" | "object_id_field" => {
                python::string(&field_options::identifier(entry.string()?)?)
            }
            _ => return Err(entry.unknown(KEYS)),
        };
        out.code(&format!(", {}={value}", entry.name));
    }
    out.code(")");
    name.string()
        .map(LitStr::value)
        .map_err(|_| error(&name.key, "expected the attribute's name as a string"))
}
