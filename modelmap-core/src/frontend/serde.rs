//! What modelmap reads of serde's and sqlx's attributes. Those derives report their own mistakes.

use darling::ast::NestedMeta;
use syn::{Attribute, Meta};

use super::attrs::as_string;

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

fn find(attrs: &[Attribute], derive: &str, key: &str) -> Option<Meta> {
    let own = attrs.iter().filter(|attr| attr.path().is_ident(derive));
    own.flat_map(|attr| entries(&attr.meta)).find(|meta| meta.path().is_ident(key))
}

pub fn has(attrs: &[Attribute], derive: &str, key: &str) -> bool {
    find(attrs, derive, key).is_some()
}

/// The string in `key = "..."`, or in `key(serialize = "...")`: what Rust writes.
pub fn written(attrs: &[Attribute], derive: &str, key: &str) -> Option<String> {
    let meta = match find(attrs, derive, key)? {
        list @ Meta::List(_) => entries(&list).into_iter().find(|meta| meta.path().is_ident("serialize"))?,
        meta => meta,
    };
    Some(as_string(&meta.require_name_value().ok()?.value)?.value())
}

/// The names in `#[repr(...)]`.
pub fn representations(attrs: &[Attribute]) -> Vec<String> {
    let reprs = attrs.iter().filter(|attr| attr.path().is_ident("repr")).flat_map(|attr| entries(&attr.meta));
    reprs.filter_map(|meta| meta.path().get_ident().map(ToString::to_string)).collect()
}
