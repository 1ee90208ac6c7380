//! The user's own Python: `python("...", imports = [...])` and dotted paths.

use darling::Result;
use syn::{Expr, LitStr};

use crate::attrs::{as_call, as_items, peel, string};
use crate::context::{Context, error};
use crate::names::{is_identifier, is_used_by_file};
use modelmap_core::django::token_end;
use modelmap_core::python;
use modelmap_core::python::imports::Import;

const MAX_NESTING: usize = 40;

/// The code of `python(...)`, or `None` if the expression is something else.
pub fn python(cx: &mut Context, expr: &Expr) -> Option<Result<String>> {
    let arguments = as_call(expr, "python")?;
    Some(read_call(cx, expr, &arguments))
}

fn read_call(cx: &mut Context, call: &Expr, arguments: &[&Expr]) -> Result<String> {
    const USAGE: &str = "write `python(\"code\")` or `python(\"code\", imports = [\"from a import b\"])`";
    let (code, imports) = match arguments {
        [code] => (code, Vec::new()),
        [code, imports] => match peel(imports) {
            Expr::Assign(entry) if matches!(&*entry.left, Expr::Path(key) if key.path.is_ident("imports")) => {
                (code, as_items(&entry.right).ok_or_else(|| error(&entry.right, USAGE))?)
            }
            other => return Err(error(other, USAGE)),
        },
        _ => return Err(error(call, USAGE)),
    };
    let code = string(code)?;
    if imports.is_empty() && code.value() == "timezone.now" {
        cx.imports.insert("from django.utils import timezone".to_owned());
    }
    for statement in imports {
        add_import(cx, string(statement)?)?;
    }
    let tidy = tidy(&code.value()).map_err(|problem| error(code, format_args!("this Python {problem}")))?;
    cx.used_names.extend(python::root_names(&tidy).map(str::to_owned));
    Ok(tidy)
}

fn add_import(cx: &mut Context, statement: &LitStr) -> Result<()> {
    let is_valid = |import: &Import| {
        let module = import.module.trim_start_matches('.');
        (is_dotted(module) || (module.is_empty() && import.name.is_some()))
            && (import.name.is_some() || module == import.module)
            && import.name.iter().chain(&import.alias).all(|name| is_identifier(name))
    };
    match Import::parse(&statement.value()) {
        Some(imports) if imports.iter().all(is_valid) => {
            cx.imports.extend(imports.iter().map(ToString::to_string));
            Ok(())
        }
        _ => Err(error(
            statement,
            "expected one import statement, such as \"from django.utils import timezone\"",
        )),
    }
}

fn is_dotted(path: &str) -> bool {
    path.split('.').all(is_identifier)
}

/// Imports the thing at `package.module.Name`, and gives the Python for it.
pub fn dotted(cx: &mut Context, path: &LitStr) -> Result<String> {
    let (module, name) = split_path(path)?;
    if *cx.bound_names.entry(name.clone()).or_insert_with(|| module.clone()) != module
        || is_used_by_file(&name)
    {
        return qualified(cx, path);
    }
    cx.imports.insert(format!("from {module} import {name}"));
    cx.used_names.insert(name.clone());
    Ok(name)
}

/// Imports the module of a dotted path, and gives the whole path.
pub fn qualified(cx: &mut Context, path: &LitStr) -> Result<String> {
    let (module, _) = split_path(path)?;
    cx.used_names.extend(module.split('.').next().map(str::to_owned));
    cx.imports.insert(format!("import {module}"));
    Ok(path.value())
}

fn split_path(path: &LitStr) -> Result<(String, String)> {
    let text = path.value();
    match text.rsplit_once('.') {
        Some((module, name)) if is_dotted(&text) => Ok((module.to_owned(), name.to_owned())),
        _ => Err(error(path, "expected a dotted Python path, such as \"package.module.Name\"")),
    }
}

/// A dotted path, or `python(...)`.
pub fn reference(cx: &mut Context, expr: &Expr) -> Result<String> {
    python(cx, expr).unwrap_or_else(|| dotted(cx, string(expr)?))
}

/// One expression on one line, with the quotes and the spaces around commas that ruff prefers.
fn tidy(code: &str) -> std::result::Result<String, &'static str> {
    let (bytes, mut at) = (code.as_bytes(), 0);
    let (mut out, mut open) = (String::new(), Vec::new());
    while at < bytes.len() {
        let end = token_end(bytes, at);
        let token = code.get(at..end).ok_or("has a string that does not end")?;
        match bytes[at] {
            b'"' | b'\'' => push_string(&mut out, token, &code[at..])?,
            b'#' | b';' | b'\\' | 0 => return Err("must be one expression, with no comment"),
            b'(' | b'[' | b'{' => {
                open.push((bytes[at], out.ends_with(|c: char| c.is_alphanumeric() || "_)]".contains(c)), 0));
                if open.len() > MAX_NESTING {
                    return Err("nests too deeply; move it to a Python module");
                }
                out.push_str(token);
            }
            b')' | b']' | b'}' => {
                let Some((opener, follows_value, commas)) = open
                    .pop()
                    .filter(|open| matches!([open.0, bytes[at]], [b'(', b')'] | [b'[', b']'] | [b'{', b'}']))
                else {
                    return Err("closes a bracket that it did not open");
                };
                out.truncate(out.trim_end().len());
                // A last comma would make ruff open the brackets, unless it makes a tuple.
                if out.ends_with(',') && !(commas == 1 && opener != b'{' && follows_value == (opener == b'['))
                {
                    out.pop();
                }
                out.push_str(token);
            }
            b',' => {
                out.truncate(out.trim_end().len());
                out.push_str(", ");
                match open.last_mut() {
                    Some((.., commas)) => *commas += 1,
                    None if out.starts_with("lambda") => {}
                    None => return Err("must be one expression; put a tuple in parentheses"),
                }
            }
            byte if byte.is_ascii_whitespace() => {
                if !out.is_empty() && !out.ends_with([' ', '(', '[', '{']) {
                    out.push(' ');
                }
            }
            _ => out.push_str(token),
        }
        at = end;
    }
    out.truncate(out.trim_end().len());
    match (open.is_empty(), out.is_empty()) {
        (false, _) => Err("has a bracket that does not close"),
        (_, true) => Err("is empty; write an expression"),
        _ => Ok(out),
    }
}

fn push_string(out: &mut String, token: &str, rest: &str) -> std::result::Result<(), &'static str> {
    if rest.starts_with("\"\"\"") || rest.starts_with("'''") {
        return Err("has a triple-quoted string; use single quotes and `\\n`");
    }
    let body = token[1..].strip_suffix(&token[..1]).filter(|body| !body.contains(['\n', '\r']));
    let body = body.filter(|body| body.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0);
    let body = body.ok_or("has a string that does not end")?;
    if body.contains(['"', '\'']) {
        out.push_str(token);
    } else {
        out.extend(["\"", body, "\""]);
    }
    Ok(())
}
