//! What modelmap reads of serde's and sqlx's attributes. Those derives report their own mistakes.

use darling::ast::NestedMeta;
use proc_macro2::{Delimiter, TokenTree};
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

use crate::attrs::{as_string, peel};

fn entries(meta: &Meta) -> Vec<Meta> {
    let Meta::List(list) = meta else {
        return Vec::new();
    };
    let items = NestedMeta::parse_meta_list(list.tokens.clone()).unwrap_or_default();
    items
        .into_iter()
        .filter_map(|item| if let NestedMeta::Meta(meta) = item { Some(meta) } else { None })
        .collect()
}

#[derive(Clone, Copy)]
pub enum Direction {
    Write,
    Read,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Write, Self::Read];
}

/// The entries of one derive's attributes on an item, a field or a variant.
pub struct Entries(Vec<Meta>);

impl Entries {
    pub fn of(attrs: &[Attribute], derive: &str) -> Self {
        let own = attrs.iter().filter(|attr| attr.path().is_ident(derive));
        Self(own.flat_map(|attr| entries(&attr.meta)).collect())
    }

    fn named(&self, key: &str) -> impl Iterator<Item = &Meta> {
        self.0.iter().filter(move |meta| meta.path().is_ident(key))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, key: &str) -> bool {
        self.named(key).next().is_some()
    }

    /// The string in `key = "..."`, or one of those in `key(serialize = "...", deserialize = "...")`.
    pub fn text(&self, key: &str, direction: Direction) -> Option<String> {
        let side = ["serialize", "deserialize"][direction as usize];
        self.named(key).find_map(|meta| match meta {
            Meta::List(_) => Self(entries(meta)).texts(side).next(),
            _ => string(meta),
        })
    }

    /// The string of each `key = "..."`.
    pub fn texts(&self, key: &str) -> impl Iterator<Item = String> {
        self.named(key).filter_map(string)
    }
}

fn string(meta: &Meta) -> Option<String> {
    Some(as_string(&meta.require_name_value().ok()?.value)?.value())
}

pub fn has(attrs: &[Attribute], derive: &str, key: &str) -> bool {
    Entries::of(attrs, derive).has(key)
}

/// Whether a switch is given bare or as `true`.
pub fn is_on(attrs: &[Attribute], derive: &str, key: &str) -> bool {
    // Every field with an option is asked, and few have the word. Parsing costs far more than looking.
    let is_key = |token: TokenTree| match token {
        TokenTree::Ident(word) => word == key,
        // What `macro_rules!` passes as `$option:meta` is in an invisible group.
        TokenTree::Group(group) => group.delimiter() == Delimiter::None,
        _ => false,
    };
    let has_key = |attr: &Attribute| matches!(&attr.meta, Meta::List(list) if list.tokens.clone().into_iter().any(is_key));
    attrs.iter().any(has_key)
        && Entries::of(attrs, derive).named(key).any(|meta| match meta {
            Meta::NameValue(entry) => {
                matches!(peel(&entry.value), Expr::Lit(ExprLit { lit: Lit::Bool(flag), .. }) if flag.value)
            }
            _ => true,
        })
}

/// The string in `key = "..."`, or in `key(serialize = "...")`: what Rust writes.
pub fn written(attrs: &[Attribute], derive: &str, key: &str) -> Option<String> {
    Entries::of(attrs, derive).text(key, Direction::Write)
}

/// The names in `#[repr(...)]`.
pub fn representations(attrs: &[Attribute]) -> Vec<String> {
    let reprs = attrs.iter().filter(|attr| attr.path().is_ident("repr")).flat_map(|attr| entries(&attr.meta));
    reprs.filter_map(|meta| meta.path().get_ident().map(ToString::to_string)).collect()
}
