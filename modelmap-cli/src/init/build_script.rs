//! Has the package's build script call modelmap.

use std::path::PathBuf;

use modelmap_frontend::manifest::{self, Toml};
use proc_macro2::{TokenStream, TokenTree};
use syn::{AttrStyle, Item};

use super::plan::{self, Plan};
use crate::failure::Result;
use crate::workspace::{Member, shown};

pub enum Script {
    Missing(PathBuf),
    /// The manifest says `build = false`.
    Forbidden,
    WithoutCall(PathBuf, String),
    /// It calls `build`, or writes the files with `Export`.
    Ready,
}

/// `name` is that of modelmap in the package's code.
pub fn find(member: &Member, name: &str) -> Result<Script> {
    let target = member.targets.iter().find(|target| target.kind == ["custom-build"]);
    let path = target.map_or_else(|| member.dir().join("build.rs"), |target| target.src_path.clone());
    let table = manifest::read(&member.manifest_path)?;
    if table.get("package").and_then(|package| package.get("build")) == Some(&Toml::Bool(false)) {
        return Ok(Script::Forbidden);
    }
    Ok(match plan::read(&path)? {
        None => Script::Missing(path),
        Some(text) if text.parse().is_ok_and(|tokens| mentions(tokens, name)) => Script::Ready,
        Some(text) => Script::WithoutCall(path, text),
    })
}

impl Script {
    pub fn is_ready(&self) -> bool {
        matches!(self, Self::Ready)
    }

    pub fn add(self, name: &str, plan: &mut Plan) {
        let call = format!("{name}::build();");
        let reason = format!("`{call}` writes the Django app at each build");
        match self {
            Self::Missing(path) => {
                plan.create(path, format!("fn main() {{\n    {call}\n}}\n"), Some(&reason))
            }
            Self::Forbidden => plan.note(String::from(
                "Cargo.toml says `build = false`, so nothing writes the Django app yet; remove that line, \
                 and run `modelmap init` again",
            )),
            Self::WithoutCall(path, old) => {
                let file = shown(&path);
                let Some(new) = with_call(&old, &call) else {
                    return plan.note(format!(
                        "{file} has no single, plain `fn main`, so it was left alone and nothing writes the \
                         Django app yet; add the line `{call}` at the start of its `main`"
                    ));
                };
                if !old.contains("rerun-if-") {
                    plan.note(format!(
                        "{file} used to run after any change in the package, and now runs when src/ or \
                         Cargo.toml changes; have it print `cargo::rerun-if-changed=PATH` for its other inputs"
                    ));
                }
                plan.edit(path, old, new, vec![reason]);
            }
            Self::Ready => {}
        }
    }
}

/// Whether a path begins with `name`. Comments and strings do not count.
fn mentions(tokens: TokenStream, name: &str) -> bool {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_path = matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        match token {
            TokenTree::Ident(ident) if is_path && ident == name => return true,
            TokenTree::Group(group) if mentions(group.stream(), name) => return true,
            _ => {}
        }
    }
    false
}

/// The script with `call` first in `main`, where no early return can skip it.
fn with_call(script: &str, call: &str) -> Option<String> {
    let text = script.trim_start_matches('\u{feff}');
    let file: syn::File = syn::parse_str(text).ok()?;
    let mut functions =
        file.items.iter().filter_map(|item| if let Item::Fn(it) = item { Some(it) } else { None });
    let main = functions.find(|function| function.sig.ident == "main")?;
    let is_in_the_way =
        |it: &syn::Attribute| it.path().is_ident("cfg") || matches!(it.style, AttrStyle::Inner(_));
    if main.attrs.iter().any(is_in_the_way) {
        return None;
    }
    let opened = script.len() - text.len() + main.block.brace_token.span.open().byte_range().end;
    let (end, body) = (plan::line_end(script), &script[opened..]);
    let (line, rest) = body.split_once(end).unwrap_or((body, ""));
    if !line.trim().is_empty() && !line.trim().starts_with("//") {
        let space = if body.starts_with(' ') { "" } else { " " };
        return Some(format!("{} {call}{space}{body}", &script[..opened]));
    }
    let indent = &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()];
    let indent = if indent.is_empty() { "    " } else { indent };
    Some(format!("{}{line}{end}{indent}{call}{end}{rest}", &script[..opened]))
}
