//! `index(...)`, `unique(...)` and `check(...)`.

use darling::Result;
use syn::{Expr, LitStr};

use super::{Parts, meta};
use crate::attrs::{Opt, as_string, string};
use crate::context::{Context, error, leak_str};
use crate::expression::{self, Template};
use crate::{code, literal, names};
use modelmap_core::check::Check;
use modelmap_core::python;
use modelmap_core::schema::{Entry, Piece, Role};

const INDEX_KEYS: &[&str] =
    &["expressions", "fields", "name", "condition", "include", "opclasses", "db_tablespace"];
const UNIQUE_KEYS: &[&str] = &[
    "expressions",
    "fields",
    "name",
    "condition",
    "include",
    "opclasses",
    "deferrable",
    "nulls_distinct",
    "violation_error_code",
    "violation_error_message",
];
const CHECK_KEYS: &[&str] = &["condition", "name", "violation_error_code", "violation_error_message"];

pub fn parse(cx: &mut Context, option: &Opt, parts: &mut Parts) -> Result<Option<Check>> {
    let is_index = option.name.starts_with("index");
    let list = if is_index { &mut parts.indexes } else { &mut parts.constraints };
    if matches!(&*option.name, "indexes" | "constraints") {
        for item in option.items()? {
            let usage = || {
                error(
                    item,
                    "this list takes `python(\"...\")`; for the checked form write `index(...)`, `unique(...)` or `check(...)`",
                )
            };
            let mut out = Template::default();
            out.code(&code::python(cx, item).ok_or_else(usage)??);
            list.push(Entry {
                name: "",
                subject: "",
                unique_field: "",
                site: cx.site(option.span()),
                pieces: out.finish(),
            });
        }
        return Ok(None);
    }
    let (entry, identity) = entry(cx, option)?;
    if parts.entry_names.contains(&identity) {
        let id = if is_index { "E029" } else { "E031" };
        return Err(option.error(format_args!(
            "this gets the same name as an earlier one (models.{id}); give it its own `name`"
        )));
    }
    parts.entry_names.push(identity);
    list.push(entry);
    Ok(Some(if is_index { Check::Index(list.len() - 1) } else { Check::Constraint(list.len() - 1) }))
}

/// The entry, and what its name is or is made from.
fn entry(cx: &mut Context, option: &Opt) -> Result<(Entry, String)> {
    let (class, keys) = match option.name.as_str() {
        "index" => ("Index", INDEX_KEYS),
        "unique" => ("UniqueConstraint", UNIQUE_KEYS),
        _ => ("CheckConstraint", CHECK_KEYS),
    };
    let site = cx.site(option.span());
    let given = option.nested(cx)?;
    if let Some(unknown) = given.iter().find(|entry| !keys.contains(&entry.name.as_str())) {
        return Err(unknown.unknown(keys));
    }
    let find = |key| given.iter().find(|entry| entry.name == key);
    check_combination(option, &given)?;
    let fields: Vec<String> = find("fields")
        .map(Opt::items)
        .transpose()?
        .into_iter()
        .flatten()
        .filter_map(as_string)
        .map(LitStr::value)
        .collect();
    let subject = subject(&option.name, &fields, find("condition").is_some());
    // Django names a plain index itself.
    let needs_name =
        class != "Index" || given.iter().any(|entry| !matches!(&*entry.name, "fields" | "db_tablespace"));

    let mut out = Template::default();
    if class != "CheckConstraint" {
        out.piece(Piece::Indexed);
    }
    out.code("models.").code(class).code("(");
    let mut separator = "";
    for &key in keys {
        match (key, find(key)) {
            ("expressions", Some(entry)) => expressions(cx, &mut out, entry)?,
            (_, Some(entry)) => argument(cx, out.code(separator).piece(Piece::Argument(key)), entry, class)?,
            ("name", None) if needs_name => {
                let subject = leak_str(&*subject);
                out.code(", name=").piece(if class == "Index" {
                    Piece::IndexName(subject)
                } else {
                    Piece::ConstraintName(subject)
                });
            }
            _ => continue,
        }
        separator = ", ";
    }
    out.code(")");
    let name = find("name").map(Opt::string).transpose()?.map(LitStr::value);
    let unique_field = match &fields[..] {
        [field] if class == "UniqueConstraint" && find("condition").is_none() => leak_str(field),
        _ => "",
    };
    let entry = Entry {
        name: leak_str(name.clone().unwrap_or_default()),
        subject: leak_str(&*subject),
        unique_field,
        site,
        pieces: out.finish(),
    };
    Ok((entry, name.unwrap_or(subject)))
}

/// What an unnamed entry is named after. Migrations hold these names.
fn subject(kind: &str, fields: &[String], is_partial: bool) -> String {
    let fields: Vec<_> = fields
        .iter()
        .map(|field| field.strip_prefix('-').map_or_else(|| field.clone(), |name| format!("{name}_desc")))
        .collect();
    let covers = if fields.is_empty() { "expression".to_owned() } else { fields.join("_") };
    format!("{covers}_{kind}{}", if is_partial { "_partial" } else { "" })
}

fn check_combination(option: &Opt, given: &[Opt]) -> Result<()> {
    let find = |key| given.iter().find(|entry| entry.name == key);
    if option.name == "check" {
        return match (find("name"), find("condition")) {
            (Some(_), Some(_)) => Ok(()),
            _ => Err(option.error("write `check(name = \"...\", condition = ...)`")),
        };
    }
    match (find("fields"), find("expressions"), find("opclasses")) {
        (None, None, _) => {
            return Err(option.error(format_args!("write `{}(fields = [\"...\"])`", option.name)));
        }
        (Some(_), Some(second), _) | (None, Some(_), Some(second)) => {
            return Err(second.error("`expressions` cannot go with `fields` or `opclasses`; keep one"));
        }
        (Some(fields), _, Some(classes)) if fields.items()?.len() != classes.items()?.len() => {
            return Err(classes.error("give one operator class for each of the `fields`"));
        }
        _ => {}
    }
    match (
        find("deferrable"),
        ["condition", "include", "opclasses", "expressions"].into_iter().find_map(find),
    ) {
        (Some(deferrable), Some(other)) => {
            Err(deferrable
                .error(format_args!("a constraint with `{}` cannot be deferred; keep one", other.name)))
        }
        _ => Ok(()),
    }
}

fn expressions(cx: &mut Context, out: &mut Template, entry: &Opt) -> Result<()> {
    let items = entry.items()?;
    if items.is_empty() {
        return Err(entry.error("list at least one expression, such as `email.to_lowercase()`"));
    }
    for (index, item) in items.into_iter().enumerate() {
        if as_string(item).is_some() {
            return Err(error(item, "an expression names a field without quotes"));
        }
        expression::term(cx, out.code(if index > 0 { ", " } else { "" }), item)?;
    }
    Ok(())
}

fn argument(cx: &mut Context, out: &mut Template, entry: &Opt, class: &str) -> Result<()> {
    let code = match entry.name.as_str() {
        "fields" if class == "Index" => {
            meta::distinct(entry.expr()?)?;
            return meta::list(cx, out, entry.expr()?, |cx, out, name| {
                meta::signed_name(cx, out, name, Role::Column, true)
            });
        }
        "fields" | "include" => return meta::columns(cx, out, entry.expr()?),
        "condition" => return expression::condition(cx, out, entry.expr()?),
        "name" => checked_name(entry.string()?, class == "Index")?,
        "opclasses" => {
            let classes = entry.items()?.into_iter().map(identifier).collect::<Result<Vec<_>>>()?;
            literal::bracketed(entry.expr()?, &classes)
        }
        "deferrable" => ["models.Deferrable.DEFERRED", "models.Deferrable.IMMEDIATE"]
            [entry.one_of(&["deferred", "immediate"])?]
        .to_owned(),
        "nulls_distinct" => literal::boolean(entry.flag()?).to_owned(),
        "violation_error_message" => literal::prose(cx, entry.expr()?)?,
        _ => literal::stored_text(cx, entry.expr()?)?,
    };
    out.code(&code);
    Ok(())
}

fn identifier(expr: &Expr) -> Result<String> {
    let text = string(expr)?.value();
    if names::is_identifier(&text) {
        Ok(python::string(&text))
    } else {
        Err(error(expr, "expected the name of an operator class"))
    }
}

fn checked_name(name: &LitStr, is_index: bool) -> Result<String> {
    // Django fills in only these two here.
    let text = name.value().replace("%(app_label)s", "x").replace("%(class)s", "x");
    names::check_sql_name(&text, name)?;
    if is_index && text.chars().count() > 30 {
        Err(error(name, "an index's name has at most 30 characters (models.E034); shorten it"))
    } else if is_index && text.starts_with(|c: char| c == '_' || c.is_numeric()) {
        Err(error(
            name,
            "an index's name cannot start with `_` or a digit (models.E033); start it with a letter",
        ))
    } else {
        Ok(python::string(&name.value()))
    }
}
