//! Rust expressions as values.

use darling::Result;
use syn::ext::IdentExt;
use syn::{BinOp, Expr, Lit, UnOp};

use crate::attrs::{Opt, as_call, as_items, as_string, peel};
use crate::context::{Context, error, leak, leak_slice, leak_str};
use crate::{Reading, code, text_format};
use modelmap_core::python;
use modelmap_core::schema::{ChoiceList, ChoiceValue, Text, TextFormat, Value};

/// A value whose type is the field's.
pub fn value(cx: &mut Context, expr: &Expr) -> Result<Value> {
    if let Some(code) = code::python(cx, expr) {
        return Ok(Value::Code(leak_str(code?)));
    }
    if let Some([inner]) = as_call(expr, "Some").as_deref() {
        return value(cx, inner);
    }
    if let Some(items) = as_items(expr) {
        return Ok(Value::List(leak_slice(
            items.into_iter().map(|item| value(cx, item)).collect::<Result<Vec<_>>>()?,
        )));
    }
    match peel(expr) {
        Expr::Lit(literal) => literal_value(&literal.lit, ""),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => match peel(&unary.expr) {
            Expr::Lit(literal) if matches!(literal.lit, Lit::Int(_) | Lit::Float(_)) => {
                literal_value(&literal.lit, "-")
            }
            other => Err(not_a_value(other)),
        },
        Expr::Block(block) if block.block.stmts.is_empty() => Ok(Value::Object("{}")),
        Expr::Path(path) if path.path.is_ident("None") => Ok(Value::None),
        Expr::Path(path) if path.qself.is_none() => Ok(variant(cx, &path.path)),
        Expr::Binary(union) if matches!(union.op, BinOp::BitOr(_)) => {
            let mut flags = Vec::new();
            for side in [&union.left, &union.right] {
                match value(cx, side)? {
                    Value::Flags(more) => flags.extend(more),
                    flag @ Value::Variant(..) => flags.push(flag),
                    _ => {
                        return Err(error(
                            side,
                            "`|` joins the variants of a flag set, as in `Access::Read | Access::Write`",
                        ));
                    }
                }
            }
            Ok(Value::Flags(leak_slice(flags)))
        }
        other => Err(not_a_value(other)),
    }
}

fn not_a_value(expr: &Expr) -> darling::Error {
    error(expr, "expected a literal, an enum's variant or a list; for anything else write `python(\"...\")`")
}

fn variant(cx: &mut Context, path: &syn::Path) -> Value {
    let mut segments: Vec<_> = path.segments.iter().cloned().collect();
    let name = segments.pop().map(|segment| segment.ident.unraw().to_string()).unwrap_or_default();
    let owner = (!segments.is_empty()).then(|| {
        let path = syn::Path { leading_colon: path.leading_colon, segments: segments.into_iter().collect() };
        cx.type_ref(syn::parse_quote!(#path), Reading::Lenient)
    });
    Value::Variant(leak_str(name), owner)
}

fn literal_value(literal: &Lit, sign: &str) -> Result<Value> {
    let too_large = || error(literal, "this number has too many digits; write it in `python(\"...\")`");
    match literal {
        Lit::Bool(flag) => Ok(Value::Bool(flag.value)),
        Lit::Int(number) => {
            format!("{sign}{}", number.base10_digits()).parse().map(Value::Int).map_err(|_| too_large())
        }
        Lit::Byte(byte) => Ok(Value::Int(byte.value().into())),
        Lit::Float(number) => {
            let number =
                text_format::number(&format!("{sign}{}", number.base10_digits())).ok_or_else(too_large)?;
            Ok(Value::Number(leak(number)))
        }
        Lit::Str(string) => Ok(text(&string.value())),
        Lit::Char(character) => Ok(text(&character.value().to_string())),
        Lit::ByteStr(bytes) => Ok(Value::Bytes(leak_str(python::bytes(&bytes.value())), bytes.value().len())),
        other => Err(error(other, "Python has no such literal; write a string, a number or a boolean")),
    }
}

pub fn text(raw: &str) -> Value {
    let (format, typed) =
        text_format::read(raw).map_or((TextFormat::Plain, String::new()), |typed| (typed.format, typed.code));
    let (code, typed) = (leak_str(python::string(raw)), leak_str(typed));
    Value::Text(leak(Text { raw: leak_str(raw), code, chars: raw.chars().count(), format, typed }))
}

/// Python for a value that no field gives a type to. Lists and tuples keep their brackets.
pub fn untyped(cx: &mut Context, expr: &Expr) -> Result<String> {
    if let Some(items) = as_items(expr) {
        let items = items.into_iter().map(|item| untyped(cx, item)).collect::<Result<Vec<_>>>()?;
        return Ok(bracketed(expr, &items));
    }
    match value(cx, expr)? {
        Value::None => Ok("None".to_owned()),
        Value::Bool(flag) => Ok(boolean(flag).to_owned()),
        Value::Int(number) => Ok(number.to_string()),
        Value::Number(number) => Ok(number.code.to_owned()),
        Value::Text(&Text { code, .. }) | Value::Bytes(code, _) | Value::Code(code) | Value::Object(code) => {
            Ok(code.to_owned())
        }
        _ => Err(error(expr, "a variant has no meaning here; write its stored value, or `python(\"...\")`")),
    }
}

pub fn boolean(flag: bool) -> &'static str {
    if flag { "True" } else { "False" }
}

/// The brackets for a Python list or tuple, whichever `like` is. Django tells them apart in `Meta`.
pub fn brackets(like: &Expr, len: usize) -> [&'static str; 2] {
    match (peel(like), len) {
        (Expr::Tuple(_), 1) => ["(", ",)"],
        (Expr::Tuple(_), _) => ["(", ")"],
        _ => ["[", "]"],
    }
}

pub fn bracketed(like: &Expr, items: &[String]) -> String {
    let [open, close] = brackets(like, items.len());
    format!("{open}{}{close}", items.join(", "))
}

/// Python for text that people read.
pub fn prose(cx: &mut Context, expr: &Expr) -> Result<String> {
    code::python(cx, expr).unwrap_or_else(|| Ok(cx.prose(&crate::attrs::string(expr)?.value())))
}

/// Python for a string that the database stores.
pub fn stored_text(cx: &mut Context, expr: &Expr) -> Result<String> {
    reject_nul(expr)?;
    code::python(cx, expr).unwrap_or_else(|| Ok(python::string(&crate::attrs::string(expr)?.value())))
}

/// A comment on a table or a column, which Django puts into SQL without escaping its `%`.
pub fn comment(cx: &mut Context, expr: &Expr) -> Result<String> {
    if as_string(expr).is_some_and(|text| text.value().contains('%')) {
        return Err(error(expr, "Django cannot migrate a comment with `%` on PostgreSQL; write \"percent\""));
    }
    stored_text(cx, expr)
}

pub fn reject_nul(expr: &Expr) -> Result<()> {
    match as_string(expr) {
        Some(text) if text.value().contains('\0') => {
            Err(error(text, "PostgreSQL cannot store a NUL character; remove it"))
        }
        _ => Ok(()),
    }
}

/// `key(a = 1, b = 2)` as a dict, or `key = python(...)`.
pub fn dictionary(
    cx: &mut Context,
    option: &Opt,
    item: fn(&mut Context, &Expr) -> Result<String>,
) -> Result<String> {
    if let Some(code) = option.value().and_then(|expr| code::python(cx, expr)) {
        return code;
    }
    let mut entries = Vec::new();
    for entry in option.nested(cx)? {
        let value = if entry.is_bare() { "True".to_owned() } else { item(cx, entry.expr()?)? };
        entries.push(format!("{}: {value}", python::string(&entry.name)));
    }
    Ok(format!("{{{}}}", entries.join(", ")))
}

/// `choices = ["S", ("M", "Medium"), ("Large sizes", [("L", "Large")])]`.
pub fn choice_list(cx: &mut Context, expr: &Expr) -> Result<Value> {
    let mut found = Vec::new();
    let tree = choice_tree(cx, expr, &mut found, true)?;
    if found.is_empty() {
        return Err(error(expr, "no value would be valid; list at least one, or remove `choices`"));
    }
    let longest =
        found.iter().map(|(value, _)| if let Value::Text(text) = value { text.chars } else { 0 }).max();
    Ok(Value::Choices(leak(ChoiceList {
        tree,
        values: leak_slice(
            found.iter().map(|(value, _)| *value).filter(|value| !matches!(value, Value::None)),
        ),
        pairs: leak_slice(found.iter().filter_map(|(value, label)| Some((stored(*value)?, *label)))),
        longest: longest.unwrap_or(0).max(1),
    })))
}

fn stored(value: Value) -> Option<ChoiceValue> {
    match value {
        Value::Bool(flag) => Some(ChoiceValue::Bool(flag)),
        Value::Int(number) => Some(ChoiceValue::Integer(number)),
        Value::Number(number) => Some(ChoiceValue::Float(number.approximate())),
        Value::Text(text) => Some(ChoiceValue::Text(text.raw)),
        _ => None,
    }
}

fn choice_tree(
    cx: &mut Context,
    expr: &Expr,
    found: &mut Vec<(Value, &'static str)>,
    may_group: bool,
) -> Result<Value> {
    const USAGE: &str = "expected choices such as `[\"S\", \"M\"]` or `[(\"S\", \"Small\")]` (fields.E005)";
    let mut entries = Vec::new();
    for item in as_items(expr).ok_or_else(|| error(expr, USAGE))? {
        let (choice, label) = match as_items(item).as_deref() {
            Some(&[name, group]) if may_group && as_items(group).is_some() => {
                let name = prose(cx, name)?;
                entries.push(Value::Tuple(leak_slice([
                    Value::Prose(leak_str(name)),
                    choice_tree(cx, group, found, false)?,
                ])));
                continue;
            }
            Some(&[choice, label]) => (choice, Some(label)),
            Some(_) => return Err(error(item, USAGE)),
            None => (item, None),
        };
        reject_nul(choice)?;
        let value = value(cx, choice)?;
        let plain = stored(value);
        if plain.is_none() && !(matches!(value, Value::None) && label.is_some()) {
            return Err(error(
                choice,
                "a choice is a string, a number or a boolean; for others write `choices = python(\"...\")`",
            ));
        }
        if found.iter().any(|(earlier, _)| stored(*earlier) == plain) {
            return Err(error(choice, "this choice is listed twice; remove one"));
        }
        let label = match label {
            Some(label) => crate::attrs::string(label)?.value(),
            None => plain.map(|value| value.to_string()).unwrap_or_default(),
        };
        let code = cx.prose(&label);
        entries.push(Value::Tuple(leak_slice([value, Value::Prose(leak_str(code))])));
        found.push((value, leak_str(label)));
    }
    Ok(Value::List(leak_slice(entries)))
}
