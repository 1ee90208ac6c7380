//! The attribute macros and derives of other crates that change how an item is read.
//!
//! rustc runs an attribute macro before the derive below it. The scan does here what matters of that.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, DeriveInput, Token, parse_quote};

use crate::orm::{inside, last_segment};
use crate::serde::{self, Entries};
use crate::source::{Source, names_of};

fn is_named(attr: &Attribute, name: &str) -> bool {
    attr.path().segments.last().is_some_and(|last| last.ident == name)
}

/// Whether a derive list that is still on the item has one of these paths.
pub fn shows_derive(input: &DeriveInput, paths: &[&str]) -> bool {
    let lists = input.attrs.iter().filter(|attr| is_named(attr, "derive"));
    let parse = Punctuated::<syn::Path, Token![,]>::parse_terminated;
    let mut listed = lists.filter_map(|list| list.parse_args_with(parse).ok()).flatten();
    listed.any(|path| paths.contains(&names_of(&path).join("::").as_str()))
}

/// Whether serde_repr has serde spell an enum as its discriminant.
pub fn is_serde_repr(input: &DeriveInput, source: &Source) -> bool {
    const DERIVES: &[&str] =
        &["Serialize_repr", "Deserialize_repr", "serde_repr::Serialize_repr", "serde_repr::Deserialize_repr"];
    !serde::representations(&input.attrs).is_empty()
        && (shows_derive(input, DERIVES)
            || (source.mentions("erialize_repr") && source.item().is_some_and(|item| item.derives(DERIVES))))
}

/// Whether `#[sea_orm::model]` takes the field for a relation. It too goes by the name of the type.
pub fn is_relation(field: &syn::Field) -> bool {
    last_segment(&field.ty)
        .is_some_and(|last| ["BelongsTo", "HasOne", "HasMany"].iter().any(|it| last.ident == it))
}

/// Whether this is the second struct that `#[sea_orm::model]` makes of a model, with the same derives.
pub fn is_copy(input: &DeriveInput) -> bool {
    input.ident == "ModelEx" && input.attrs.iter().any(|attr| attr.path().is_ident("sea_orm"))
}

/// Makes an item as it is written into the item that modelmap's derive is given.
pub fn apply_attribute_macros(input: &mut DeriveInput) {
    let is_ours =
        |attr: &&Attribute| is_named(attr, "derive") && attr.to_token_stream().to_string().contains("Django");
    let above: Vec<_> = input.attrs.iter().take_while(|attr| !is_ours(attr)).collect();
    let has = |name| above.iter().any(|attr| is_named(attr, name));
    let is_entity =
        (has("model") || has("compact_model")) && input.attrs.iter().any(|it| is_named(it, "sea_orm"));
    let (skips_none, has_adapters) = (has("skip_serializing_none"), has("serde_as"));
    let fields: Vec<_> = match &mut input.data {
        syn::Data::Struct(data) => {
            if let (syn::Fields::Named(fields), true) = (&mut data.fields, is_entity) {
                fields.named =
                    std::mem::take(&mut fields.named).into_iter().filter(|it| !is_relation(it)).collect();
            }
            data.fields.iter_mut().collect()
        }
        syn::Data::Enum(data) => data.variants.iter_mut().flat_map(|variant| &mut variant.fields).collect(),
        syn::Data::Union(_) => Vec::new(),
    };
    for field in fields.into_iter().filter(|field| inside(&field.ty, "Option").is_some()) {
        let is_always = field.attrs.iter().any(|attr| is_named(attr, "serialize_always"));
        if skips_none && !is_always && !serde::has(&field.attrs, "serde", "skip_serializing_if") {
            field.attrs.push(parse_quote!(#[serde(skip_serializing_if = "Option::is_none")]));
        }
        if has_adapters && implies_default(&field.attrs) && !serde::has(&field.attrs, "serde", "default") {
            field.attrs.push(parse_quote!(#[serde(default)]));
        }
    }
}

/// `serde_as` lets a key be missing if the adapter that reads it is an `Option` too.
fn implies_default(attrs: &[Attribute]) -> bool {
    let own = Entries::of(attrs, "serde_as");
    let mut adapters = own.texts("as").chain(own.texts("deserialize_as"));
    !own.has("no_default")
        && adapters.any(|adapter| {
            adapter.split('<').next().is_some_and(|outer| outer.trim().rsplit("::").next() == Some("Option"))
        })
}
