//! Writes the serde facts of an item, and only those that differ from the plain case.

use std::fmt::Write;

use modelmap_core::schema::{DataDecl, Layout, Wire, WireField, WireFlags, WireVariant};
use modelmap_frontend::Item;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use crate::emit::{self, Emit};
use crate::expand::Expansion;

/// `ty` with the way to the item's parts. A function leads there, since they may include the item.
pub fn with_data(expansion: &Expansion<'_>, ty: &TokenStream) -> TokenStream {
    let Some(decl) = expansion.parsed.data else {
        return ty.clone();
    };
    let (decl, fingerprint) = (emit::tokens(&decl), expansion.parsed.fingerprint);
    let types = expansion.parsed.type_refs.iter().map(|type_ref| expansion.resolve(type_ref).value());
    quote!({
        const fn __data() -> &'static __modelmap::__private::schema::Data {
            const { &__modelmap::__private::schema::Data { decl: #decl, types: &[#(#types),*], file: ::core::file!() } }
        }
        #ty.with_data(&__modelmap::__private::schema::DataLink::Compiled(__data), #fingerprint)
    })
}

/// Registers an item that has an excluded field, so that a dump finds it below any type.
pub fn excluding(expansion: &Expansion<'_>) -> Option<TokenStream> {
    let is_excluded = |field: &WireField| field.flags.has(WireFlags::EXCLUDE);
    let ty = match (&expansion.parsed.item, expansion.parsed.data) {
        (Item::Model(model), _) if model.decl.wire.fields.iter().any(is_excluded) => {
            let this = expansion.this();
            quote!(<#this as __modelmap::DjangoField>::TYPE)
        }
        // The description of a generic type names no parameter, and so serves for all its uses.
        (_, Some(DataDecl { wire, .. }))
            if wire
                .variants
                .iter()
                .flat_map(|variant| variant.fields)
                .chain(wire.fields)
                .any(is_excluded) =>
        {
            with_data(expansion, &quote!(__modelmap::FieldType::JSON))
        }
        _ => return None,
    };
    let name = expansion.input.ident.unraw().to_string();
    Some(quote!(__modelmap::__excluding!(#name, #ty);))
}

// Writing to a `String` cannot fail.

impl Emit for DataDecl {
    fn emit(&self, out: &mut String) {
        let Self { name, line, doc, wire } = self;
        let _ = write!(out, "DataDecl{{name:{name:?},line:{line:?},doc:{doc:?},wire:");
        Emit::emit(wire, out);
        out.push('}');
    }
}

impl Emit for Wire {
    fn emit(&self, out: &mut String) {
        let Self { layout, flags, fields, variants } = self;
        let plain = [("STRUCT", Self::STRUCT), ("ENUM", Self::ENUM), ("NEWTYPE", Self::NEWTYPE)];
        if let Some((name, _)) = plain.iter().find(|(_, plain)| plain.layout == *layout)
            && self.is_plain()
        {
            let _ = write!(out, "*Wire::{name}");
            return;
        }
        let _ = match layout {
            Layout::Struct(style) => write!(out, "Wire{{layout:Layout::Struct(Style::{style:?})"),
            other => write!(out, "Wire{{layout:Layout::{other:?}"),
        };
        let _ = write!(out, ",flags:{flags:?},fields:");
        Emit::emit(fields, out);
        out.push_str(",variants:");
        Emit::emit(variants, out);
        out.push('}');
    }
}

impl Emit for WireField {
    fn emit(&self, out: &mut String) {
        let Self { rust, json, reads, flags, with, skip_if, position, ty, doc } = self;
        out.push_str("WireField{");
        names(out, rust, json, reads, *flags);
        for (name, text) in [("with", with), ("skip_if", skip_if), ("doc", doc)] {
            if !text.is_empty() {
                let _ = write!(out, "{name}:{text:?},");
            }
        }
        let _ = write!(out, "..WireField::plain({rust:?},{position},{ty:?})}}");
    }
}

impl Emit for WireVariant {
    fn emit(&self, out: &mut String) {
        let Self { rust, json, reads, flags, style, fields } = self;
        out.push_str("WireVariant{");
        names(out, rust, json, reads, *flags);
        let _ = write!(out, "style:Style::{style:?},fields:");
        Emit::emit(fields, out);
        let _ = write!(out, ",..WireVariant::plain({rust:?})}}");
    }
}

fn names(out: &mut String, rust: &str, json: &str, reads: &[&str], flags: WireFlags) {
    if json != rust {
        let _ = write!(out, "json:{json:?},");
    }
    if !reads.is_empty() {
        let _ = write!(out, "reads:&{reads:?},");
    }
    if flags != WireFlags::NONE {
        let _ = write!(out, "flags:{flags:?},");
    }
}
