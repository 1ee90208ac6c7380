//! Reads how serde spells an item.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, DeriveInput, Fields};

use crate::context::{Context, leak, leak_slice, leak_str, line};
use crate::serde::{self, Direction, Entries};
use crate::{Reading, attrs, case};
use modelmap_core::schema::{DataDecl, Layout, Slot, Style, Wire, WireField, WireFlags, WireVariant};

/// `rename_all` for writing and for reading.
type Rules = [Option<String>; 2];

const FLAGS: &[(&str, WireFlags)] = &[
    ("skip", WireFlags::SKIP_SERIALIZING.and(WireFlags::SKIP_DESERIALIZING)),
    ("skip_serializing", WireFlags::SKIP_SERIALIZING),
    ("skip_deserializing", WireFlags::SKIP_DESERIALIZING),
    ("flatten", WireFlags::FLATTEN),
    ("deny_unknown_fields", WireFlags::DENY_UNKNOWN),
    ("from", WireFlags::CONVERTED),
    ("try_from", WireFlags::CONVERTED),
    ("into", WireFlags::CONVERTED.and(WireFlags::WRITES_INTO)),
    ("with", WireFlags::ADAPTED),
    ("serialize_with", WireFlags::WRITES_WITH),
    ("deserialize_with", WireFlags::READS_WITH),
    ("untagged", WireFlags::UNTAGGED),
    ("other", WireFlags::OTHER),
];

pub fn model(cx: &mut Context, input: &DeriveInput, inputs: &[&syn::Field]) -> &'static Wire {
    let own = Entries::of(&input.attrs, "serde");
    let rules = rules(&own, "rename_all");
    let mut fields = Vec::new();
    for (position, source) in inputs
        .iter()
        .enumerate()
        .filter(|(_, source)| !own.is_empty() || source.attrs.iter().any(|attr| !attr.path().is_ident("doc")))
    {
        let mut field = field(source, position, &rules);
        if serde::is_on(&source.attrs, "django", "skip") {
            field = described(cx, input, source, field);
            field.flags = field.flags.and(WireFlags::NO_COLUMN);
        }
        fields.extend(Some(field).filter(|field| !field.is_plain()));
    }
    let layout = struct_layout(input, &own, Style::Named);
    leak(Wire { layout, flags: flags(&own), fields: leak_slice(fields), variants: &[] })
}

pub fn choices(input: &DeriveInput, inputs: &[&syn::Variant], is_repr: bool) -> &'static Wire {
    let own = Entries::of(&input.attrs, "serde");
    let variants = inputs.iter().map(|source| variant(source, &own)).filter(|variant| !variant.is_plain());
    let flags = flags(&own).and(if is_repr { WireFlags::CONVERTED } else { WireFlags::NONE });
    leak(Wire { layout: enum_layout(&own), flags, fields: &[], variants: leak_slice(variants) })
}

/// `value` is the field that holds the data, and `slot` its type. The others are markers.
pub fn newtype(input: &DeriveInput, inputs: &Fields, value: &syn::Field, slot: Slot) -> &'static Wire {
    let own = Entries::of(&input.attrs, "serde");
    let (rules, layout) = (rules(&own, "rename_all"), struct_layout(input, &own, style(inputs)));
    let is_bare = layout == Layout::Struct(Style::Newtype);
    let fields = inputs.iter().enumerate().filter_map(|(position, source)| {
        let ty = std::ptr::eq(source, value).then_some(slot);
        let field = WireField { ty, ..field(source, position, &rules) };
        (!is_bare || (ty.is_some() && !field.with.is_empty())).then_some(field)
    });
    leak(Wire { layout, flags: flags(&own), fields: leak_slice(fields), variants: &[] })
}

pub fn data(cx: &mut Context, input: &DeriveInput) -> &'static DataDecl {
    let own = Entries::of(&input.attrs, "serde");
    let mut body = |inputs: &Fields, rules: &Rules| -> Vec<_> {
        let read = |(position, source)| described(cx, input, source, field(source, position, rules));
        inputs.iter().enumerate().map(read).collect()
    };
    let mut wire = Wire { flags: flags(&own), ..*Wire::STRUCT };
    match &input.data {
        syn::Data::Struct(data) => {
            let mut fields = body(&data.fields, &rules(&own, "rename_all"));
            fields.retain(|field| field.ty.is_some() || !own.has("transparent"));
            wire.layout = struct_layout(input, &own, style(&data.fields));
            wire.fields = leak_slice(fields);
        }
        syn::Data::Enum(data) => {
            wire.layout = enum_layout(&own);
            wire.variants = leak_slice(data.variants.iter().map(|source| {
                let [writes, reads] = rules(&Entries::of(&source.attrs, "serde"), "rename_all");
                let [all_write, all_read] = rules(&own, "rename_all_fields");
                let fields = body(&source.fields, &[writes.or(all_write), reads.or(all_read)]);
                WireVariant { fields: leak_slice(fields), ..variant(source, &own) }
            }));
        }
        syn::Data::Union(_) => {}
    }
    leak(DataDecl {
        name: leak_str(input.ident.unraw().to_string()),
        line: line(input.ident.span()),
        doc: leak_str(attrs::doc(&input.attrs)),
        wire: leak(wire),
    })
}

fn rules(entries: &Entries, key: &str) -> Rules {
    Direction::BOTH.map(|direction| entries.text(key, direction))
}

fn flags(entries: &Entries) -> WireFlags {
    let default = match entries.text("default", Direction::Read) {
        Some(_) => WireFlags::DEFAULT_FN,
        None if entries.has("default") => WireFlags::DEFAULT,
        None => WireFlags::NONE,
    };
    FLAGS.iter().filter(|(key, _)| entries.has(key)).fold(default, |all, (_, flag)| all.and(*flag))
}

fn style(fields: &Fields) -> Style {
    match fields {
        Fields::Named(_) => Style::Named,
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Style::Newtype,
        Fields::Unnamed(_) => Style::Tuple,
        Fields::Unit => Style::Unit,
    }
}

fn struct_layout(input: &DeriveInput, own: &Entries, style: Style) -> Layout {
    match own.text("tag", Direction::Write) {
        _ if own.has("transparent") => Layout::Struct(Style::Newtype),
        Some(tag) => {
            let name =
                own.text("rename", Direction::Write).unwrap_or_else(|| input.ident.unraw().to_string());
            Layout::TaggedStruct(leak_str(tag), leak_str(name))
        }
        None => Layout::Struct(style),
    }
}

fn enum_layout(own: &Entries) -> Layout {
    match ["tag", "content"].map(|key| own.text(key, Direction::Write).map(leak_str)) {
        [Some(tag), Some(content)] => Layout::Adjacent(tag, content),
        [Some(tag), None] => Layout::Internal(tag),
        _ if own.has("untagged") => Layout::Untagged,
        _ => Layout::External,
    }
}

/// The name that serde writes, and all that it reads if they are others.
fn names(
    rust: &str,
    own: &Entries,
    rules: &Rules,
    apply: fn(&str, &str) -> String,
) -> (&'static str, &'static [&'static str]) {
    let [written, read] = Direction::BOTH.map(|direction| {
        let rule = rules[direction as usize].as_deref().unwrap_or("");
        own.text("rename", direction).unwrap_or_else(|| apply(rule, rust))
    });
    let mut reads: Vec<_> = [read].into_iter().chain(own.texts("alias")).collect();
    if reads == [written.as_str()] {
        reads.clear();
    }
    (leak_str(written), leak_slice(reads.into_iter().map(leak_str)))
}

fn field(source: &syn::Field, position: usize, rules: &Rules) -> WireField {
    let own = Entries::of(&source.attrs, "serde");
    let rust = source.ident.as_ref().map_or_else(|| position.to_string(), |name| name.unraw().to_string());
    let (json, reads) = names(&rust, &own, rules, case::serde_field);
    let is_excluded = serde::is_on(&source.attrs, "django", "exclude");
    WireField {
        json,
        reads,
        flags: flags(&own)
            .and(if is_excluded { WireFlags::EXCLUDE } else { WireFlags::NONE })
            .and(serde_as(&source.attrs)),
        // The scan does not see the path that `serde_as` writes.
        with: if has_serde_as(&source.attrs) { "serde_with::As" } else { adapter(&own).map_or("", leak_str) },
        skip_if: own.text("skip_serializing_if", Direction::Write).map_or("", leak_str),
        ..WireField::plain(leak_str(rust), position, None)
    }
}

fn has_serde_as(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident("serde_as"))
}

fn serde_as(attrs: &[Attribute]) -> WireFlags {
    if has_serde_as(attrs) { WireFlags::ADAPTED } else { WireFlags::NONE }
}

fn adapter(own: &Entries) -> Option<String> {
    ["with", "serialize_with", "deserialize_with"].iter().find_map(|key| own.text(key, Direction::Write))
}

fn variant(source: &syn::Variant, container: &Entries) -> WireVariant {
    let (own, rust) = (Entries::of(&source.attrs, "serde"), source.ident.unraw().to_string());
    let (json, reads) = names(&rust, &own, &rules(container, "rename_all"), case::serde_variant);
    let is_default = source.attrs.iter().any(|attr: &Attribute| attr.path().is_ident("default"));
    let flags = flags(&own)
        .and(serde_as(&source.attrs))
        .and(if is_default { WireFlags::DEFAULT } else { WireFlags::NONE })
        .and(if adapter(&own).is_some() { WireFlags::CONVERTED } else { WireFlags::NONE });
    WireVariant { json, reads, flags, style: style(&source.fields), ..WireVariant::plain(leak_str(rust)) }
}

/// Adds the type and the doc comment of a field that is no column.
fn described(cx: &mut Context, input: &DeriveInput, source: &syn::Field, field: WireField) -> WireField {
    let is_absent =
        field.flags.has(WireFlags::SKIP_SERIALIZING) && field.flags.has(WireFlags::SKIP_DESERIALIZING);
    if is_absent || is_named(&source.ty, "PhantomData") {
        return field;
    }
    // One description serves every use of a generic type, so what depends on a parameter is opaque.
    let ty = match is_generic(input, source.ty.to_token_stream()) {
        true if is_named(&source.ty, "Option") => syn::parse_quote!(::core::option::Option<()>),
        true => syn::parse_quote!(()),
        false => source.ty.clone(),
    };
    let doc = leak_str(attrs::unwrapped(&attrs::doc(&source.attrs)));
    WireField { ty: Some(cx.type_ref(ty, Reading::Json)), doc, ..field }
}

fn is_named(ty: &syn::Type, name: &str) -> bool {
    matches!(ty, syn::Type::Path(ty) if ty.path.segments.last().is_some_and(|last| last.ident == name))
}

fn is_generic(input: &DeriveInput, tokens: TokenStream) -> bool {
    let types = input.generics.type_params().map(|param| &param.ident);
    let names: Vec<_> = types.chain(input.generics.const_params().map(|param| &param.ident)).collect();
    !names.is_empty()
        && tokens.into_iter().any(|token| match token {
            TokenTree::Ident(name) => name == "Self" || names.contains(&&name),
            TokenTree::Group(group) => is_generic(input, group.stream()),
            _ => false,
        })
}
