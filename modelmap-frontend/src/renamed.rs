//! `renamed_from`: the Rust name that an item, a field or a variant had before.

use darling::Result;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Ident, LitStr};

use crate::attrs::{self, Opt};
use crate::context::{Context, error, leak_str};
use crate::names;

pub const KEY: &str = "renamed_from";

/// The old names that the fields of one struct, or the variants of one enum, have given so far.
#[derive(Default)]
pub struct Siblings(Vec<(&'static str, Ident)>);

impl Siblings {
    /// Takes the option out of the list. Gives the old name of `ident`, and the span of the key.
    pub fn take(
        &mut self,
        cx: &mut Context,
        options: &mut Vec<Opt>,
        ident: &Ident,
    ) -> Option<(&'static str, Span)> {
        let option = attrs::take(options, KEY)?;
        let literal = cx.ok(option.string())?;
        let old = cx.ok(old_name(&literal.value(), literal, Some(ident)))?;
        if let Some((_, earlier)) = self.0.iter().find(|(taken, _)| *taken == old) {
            let message = format!("`{earlier}` is also renamed from `{old}`; remove one `renamed_from`");
            cx.fail(literal, message);
        }
        self.0.push((old, ident.unraw()));
        Some((old, option.span()))
    }
}

/// Accepts the option on a type whose name the database does not hold.
pub fn discard(cx: &mut Context, options: &mut Vec<Opt>, ident: &Ident) {
    Siblings::default().take(cx, options, ident);
}

/// A model's `"Old"` or `"old_app.Name"`, where `app` is the app that it is in now.
pub fn model(option: &Opt, ident: &Ident, app: &str) -> Result<&'static str> {
    let literal = option.string()?;
    let text = literal.value();
    let Some((old_app, name)) = text.split_once('.') else {
        return old_name(&text, literal, Some(ident));
    };
    if !names::is_identifier(old_app) {
        return Err(error(literal, "expected the old app's label and the struct's name: \"shop.Order\""));
    }
    let name = old_name(name, literal, (old_app == app).then_some(ident))?;
    Ok(leak_str(format!("{old_app}.{name}")))
}

fn old_name(text: &str, at: &LitStr, own: Option<&Ident>) -> Result<&'static str> {
    let name = text.strip_prefix("r#").unwrap_or(text);
    // The prefix lets a keyword pass, which a raw identifier may be. The comparison refuses spaces and comments.
    let prefixed = format!("_{name}");
    let is_identifier = name.starts_with(|first: char| !first.is_numeric())
        && name != "_"
        && syn::parse_str::<Ident>(&prefixed).is_ok_and(|ident| ident == prefixed);
    if !is_identifier {
        Err(error(at, "expected the old name as it was written in Rust, which is one identifier"))
    } else if own.is_some_and(|own| own.unraw() == name) {
        Err(error(
            at,
            format_args!("`{name}` is the present name; give the old one, or remove `renamed_from`"),
        ))
    } else {
        Ok(leak_str(name))
    }
}
