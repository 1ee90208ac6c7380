//! The options of Django's `Meta`, other than indexes and constraints.

use darling::Result;
use syn::Expr;

use super::{OWN_KEYS, Parts, REPEATABLE, attributes};
use crate::attrs::{Opt, as_items, as_string, string};
use crate::context::{Context, error, leak_str};
use crate::expression::Template;
use crate::{code, literal, names};
use modelmap_core::check::Check;
use modelmap_core::python;
use modelmap_core::schema::{Attribute, AttributeKind, Extends, Identity, ModelKind, Piece, Role};

const KEYS: &[&str] = &[
    "abstract",
    "base_manager_name",
    "constraints",
    "db_table",
    "db_table_comment",
    "db_tablespace",
    "default_manager_name",
    "default_permissions",
    "default_related_name",
    "get_latest_by",
    "indexes",
    "managed",
    "order_with_respect_to",
    "ordering",
    "permissions",
    "proxy",
    "required_db_features",
    "required_db_vendor",
    "select_on_save",
    "swappable",
    "unique_together",
    "verbose_name",
    "verbose_name_plural",
];

/// The longest name that fits `auth.Permission` after "Can change ".
const MAX_VERBOSE_NAME: usize = 244;

pub fn parse(
    cx: &mut Context,
    option: &Opt,
    identity: &Identity,
    parts: &mut Parts,
) -> Result<Option<Check>> {
    let name = option.name.as_str();
    if !KEYS.contains(&name) {
        return Err(option.unknown(&[KEYS, OWN_KEYS, REPEATABLE, attributes::KEYS].concat()));
    }
    let (site, mut out) = (cx.site(option.span()), Template::default());
    let is_structural = matches!(name, "abstract" | "proxy" | "managed" | "db_table");
    if let Some(code) = option.value().filter(|_| !is_structural).and_then(|expr| code::python(cx, expr)) {
        out.code(&code?);
    } else {
        match name {
            "abstract" | "proxy" if !option.flag()? => return Ok(None),
            "abstract" | "proxy" | "managed" | "select_on_save" => {
                out.code(literal::boolean(option.flag()?));
            }
            "ordering" => list(cx, &mut out, option.expr()?, ordering_item)?,
            "get_latest_by" if as_string(option.expr()?).is_some() => {
                ordering_item(cx, &mut out, option.expr()?)?
            }
            "get_latest_by" => list(cx, &mut out, option.expr()?, ordering_item)?,
            "order_with_respect_to" => field_name(cx, &mut out, option.expr()?, Role::Relation)?,
            "unique_together" => unique_together(cx, &mut out, option)?,
            // A proxy's table is its parent's; the name serves the constants alone.
            "db_table" if identity.kind == ModelKind::Proxy => return plain(cx, option).map(|_| None),
            _ => {
                out.code(&plain(cx, option)?);
            }
        }
    }
    let pieces = out.finish();
    parts.attributes.push(Attribute { name: leak_str(name), kind: AttributeKind::Meta, site, pieces });
    let mentions_fields = pieces.iter().any(|piece| matches!(piece, Piece::Field(_)));
    Ok(mentions_fields.then(|| Check::Attribute(parts.attributes.len() - 1)))
}

/// The options that mention no field.
fn plain(cx: &mut Context, option: &Opt) -> Result<String> {
    let expr = option.expr()?;
    match option.name.as_str() {
        "verbose_name" if string(expr)?.value().chars().count() > MAX_VERBOSE_NAME => {
            return Err(error(
                expr,
                "this is too long for the names of Django's permissions (auth.E007); keep it to 244 characters",
            ));
        }
        // The name goes into the rows of the model's permissions.
        "verbose_name" => return literal::reject_nul(expr).and_then(|()| literal::prose(cx, expr)),
        "verbose_name_plural" => return literal::prose(cx, expr),
        "db_table_comment" => return literal::comment(cx, expr),
        "permissions" => return permissions(cx, option),
        "default_permissions" | "required_db_features" => {
            let items = option.items()?.into_iter().map(|item| Ok(python::string(&string(item)?.value())));
            return Ok(literal::bracketed(expr, &items.collect::<Result<Vec<_>>>()?));
        }
        "db_table" => names::check_table_name(&string(expr)?.value(), expr)?,
        "db_tablespace" => names::check_sql_name(&string(expr)?.value(), expr)?,
        "default_related_name" => names::check_reverse_name(string(expr)?, true)?,
        _ if !names::is_identifier(&string(expr)?.value()) => {
            return Err(error(expr, "expected a Python identifier"));
        }
        _ => {}
    }
    Ok(python::string(&string(expr)?.value()))
}

fn permissions(cx: &mut Context, option: &Opt) -> Result<String> {
    let (mut entries, mut codenames) = (Vec::new(), Vec::new());
    for item in option.items()? {
        let Some(&[codename, label]) = as_items(item).as_deref() else {
            return Err(error(item, "a permission is a pair, such as `(\"publish\", \"Can publish\")`"));
        };
        literal::reject_nul(label)?;
        let text = string(codename)?.value();
        if codenames.contains(&text) {
            return Err(error(codename, "this permission is listed twice (auth.E006); remove one"));
        } else if text.chars().count() > 100 {
            return Err(error(
                codename,
                "a permission's codename has at most 100 characters (auth.E012); shorten it",
            ));
        } else if as_string(label).is_some_and(|label| label.value().chars().count() > 255) {
            return Err(error(
                label,
                "a permission's name has at most 255 characters (auth.E008); shorten it",
            ));
        }
        entries.push(literal::bracketed(
            item,
            &[literal::stored_text(cx, codename)?, literal::prose(cx, label)?],
        ));
        codenames.push(text);
    }
    Ok(literal::bracketed(option.expr()?, &entries))
}

type Item = fn(&mut Context, &mut Template, &Expr) -> Result<()>;

/// A list or a tuple, as written.
pub fn list(cx: &mut Context, out: &mut Template, expr: &Expr, item: Item) -> Result<()> {
    let items =
        as_items(expr).ok_or_else(|| error(expr, "expected a list, such as `[\"name\"]` (models.E014)"))?;
    let [open, close] = literal::brackets(expr, items.len());
    out.code(open);
    for (index, entry) in items.into_iter().enumerate() {
        out.code(if index > 0 { ", " } else { "" });
        let written = item(cx, out, entry);
        cx.ok(written);
    }
    out.code(close);
    Ok(())
}

/// A field's name in quotes. For an order it may have a `-` before it and lookups after it.
pub fn field_name(cx: &mut Context, out: &mut Template, expr: &Expr, role: Role) -> Result<()> {
    signed_name(cx, out, expr, role, role == Role::Ordering)
}

pub fn signed_name(
    cx: &mut Context,
    out: &mut Template,
    expr: &Expr,
    role: Role,
    may_descend: bool,
) -> Result<()> {
    let literal = string(expr)?;
    let text = literal.value();
    let name = text.strip_prefix('-').filter(|_| may_descend).unwrap_or(&text);
    let is_name = |part: &str| names::is_identifier(part) || names::is_keyword(part);
    let is_valid = if role == Role::Ordering {
        name.split("__").all(|part| is_name(&format!("x{part}")) && !part.is_empty())
    } else {
        is_name(name) && !name.contains("__")
    };
    if !is_valid {
        return Err(error(
            literal,
            format_args!("`{text}` is not the name of a field of this model (models.E012); name one"),
        ));
    }
    let mention = cx.mention(name, role, literal.span());
    out.code("\"").code(&text[..text.len() - name.len()]).piece(Piece::Field(mention)).code("\"");
    Ok(())
}

fn ordering_item(cx: &mut Context, out: &mut Template, expr: &Expr) -> Result<()> {
    match code::python(cx, expr) {
        Some(code) => {
            out.code(&code?);
        }
        None if string(expr)?.value() == "?" => {
            out.code("\"?\"");
        }
        None => field_name(cx, out, expr, Role::Ordering)?,
    }
    Ok(())
}

/// A list of different columns.
pub fn columns(cx: &mut Context, out: &mut Template, expr: &Expr) -> Result<()> {
    distinct(expr)?;
    list(cx, out, expr, |cx, out, name| field_name(cx, out, name, Role::Column))
}

pub fn distinct(expr: &Expr) -> Result<()> {
    let mut seen = Vec::new();
    let items = as_items(expr).filter(|items| !items.is_empty());
    for name in items.ok_or_else(|| {
        error(expr, "expected a list of one or more fields, such as `[\"name\"]` (models.E011)")
    })? {
        let text = string(name)?.value().trim_start_matches('-').to_owned();
        if seen.contains(&text) {
            return Err(error(name, "this field is listed twice; remove one"));
        }
        seen.push(text);
    }
    Ok(())
}

fn unique_together(cx: &mut Context, out: &mut Template, option: &Opt) -> Result<()> {
    match option.items()?.first() {
        Some(first) if as_string(first).is_some() => columns(cx, out, option.expr()?),
        _ => list(cx, out, option.expr()?, columns),
    }
}

/// The options that exclude or need each other.
pub fn check_combination(
    cx: &mut Context,
    options: &[Opt],
    identity: &Identity,
    extends: Extends,
    has_ancestors: bool,
) {
    let find = |key| options.iter().find(|option| option.name == key);
    if let (Some(_), Some(second)) = (find("ordering"), find("order_with_respect_to")) {
        cx.fail(
            &second.key,
            "`ordering` and `order_with_respect_to` exclude each other (models.E021); keep one",
        );
    }
    match (
        identity.kind,
        extends,
        find("proxy").filter(|proxy| proxy.flag().unwrap_or(false)),
        find("db_table"),
    ) {
        (ModelKind::Abstract, _, Some(proxy), _) => {
            cx.fail(&proxy.key, "a model is abstract or a proxy, not both; keep one")
        }
        (ModelKind::Abstract, _, _, Some(table)) => cx.fail(
            &table.key,
            "an abstract model has no table; move `db_table` to the model that inherits it",
        ),
        (_, Extends::Nothing, Some(proxy), _) => {
            cx.fail(&proxy.key, "a proxy needs the model that it stands for; add `extends = Model`")
        }
        (_, Extends::Struct(_), Some(_), Some(table)) => {
            cx.fail(&table.key, "a proxy uses its parent's table; remove `db_table`")
        }
        (_, Extends::Python(_), Some(proxy), None) => {
            cx.fail(&proxy.key, "only Python knows the parent's table; give its name with `db_table`")
        }
        _ => {}
    }
    for option in options.iter().filter(|_| identity.kind == ModelKind::Proxy) {
        if matches!(
            &*option.name,
            "index" | "unique" | "check" | "unique_together" | "primary_key" | "order_with_respect_to"
        ) {
            cx.fail(
                &option.key,
                format_args!(
                    "a proxy has no table of its own (models.E016); move `{}` to its parent",
                    option.name
                ),
            );
        }
    }
    let managers = find("managers")
        .and_then(|managers| managers.nested(&mut Context::default()).ok())
        .unwrap_or_default();
    for option in [find("base_manager_name"), find("default_manager_name")].into_iter().flatten() {
        if let (Ok(name), false) = (option.string(), has_ancestors || identity.kind == ModelKind::Abstract)
            && !(managers.iter().any(|manager| manager.name == name.value())
                || (managers.is_empty() && name.value() == "objects"))
        {
            cx.fail(
                name,
                format_args!(
                    "the model has no such manager; add `managers({} = \"package.Manager\")`",
                    name.value()
                ),
            );
        }
    }
}
