//! The impls and checks of a model.

use modelmap_core::check::Check;
use modelmap_core::hash;
use modelmap_core::packed::{self, Packing};
use modelmap_core::schema::{FieldOption, Flatten, ModelKind, Setting, Site, Value, fingerprint};
use modelmap_frontend::{KeySource, ParsedModel};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::audit::{self, Finding};
use crate::emit::{self, lex};
use crate::environment::Environment;
use crate::expand::{Expansion, call_at};
use crate::guess;
use crate::types::{Resolved, fingerprints, probe, references};

pub fn expand(expansion: &Expansion<'_>, model: &ParsedModel, environment: &Environment) -> TokenStream {
    let types: Vec<_> =
        expansion.parsed.type_refs.iter().map(|type_ref| expansion.resolve(type_ref)).collect();
    let packing = packed::pack(model.identity, model.decl);
    let mut declared = declaration(model, &packing);
    declared.extend([
        key(model, &types),
        type_tables(expansion, model, &types),
        ancestry(expansion, model, &types),
    ]);
    let size = packing.setting_count.max(types.len());
    let mut items = implement(expansion.input, &declared, size, &as_field(model, &types));
    items.extend(match audit::find(expansion, model.decl, environment) {
        Finding::Checked(scanned) => {
            let (span, found) = (expansion.input.ident.span(), fingerprint(expansion, model, &types));
            let arguments = quote!(#found, #scanned, ::core::cfg!(test));
            let call = call_at((span, span), &quote!(__modelmap::__private::confirm), arguments);
            // The scan cannot hold a default to the length of `[T; N]` where that is a constant.
            let lists = model.checks.iter().filter(|(check, _)| has_list_default(model, *check));
            let checks = checks(expansion, model, lists, "false");
            quote!(#call; #checks)
        }
        Finding::Unchecked(mut items) => {
            let mut is_checked = "false";
            if let Some(guessed) = guess::checked_fingerprint(expansion, model, environment) {
                let found = fingerprint(expansion, model, &types);
                items.extend(quote!(const __IS_AS_GUESSED: ::core::primitive::bool = #found == #guessed;));
                is_checked = "__IS_AS_GUESSED";
            }
            let checks = checks(expansion, model, &model.checks, is_checked);
            quote!(#checks #items)
        }
        Finding::Unread(message) => {
            let verdicts = model.checks.iter().map(|(check, _)| verdict(expansion, model, check, "false"));
            let unread = audit::unread(expansion, &message, &verdicts.collect::<Vec<_>>());
            let checks = checks(expansion, model, &model.checks, "false");
            quote!(#checks #unread)
        }
    });
    items
}

/// `Model::fingerprint`, worked out without the whole model.
fn fingerprint(expansion: &Expansion<'_>, model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    let (declaration, types) = (expansion.parsed.fingerprint, fingerprints(types));
    let own = quote!(__modelmap::__private::fingerprint::with_types(#declaration, &[#types]));
    if model.stands_alone() {
        return own;
    }
    let this = expansion.this();
    let declared = quote!(<#this as __modelmap::__private::Declared>);
    quote!(__modelmap::__private::fingerprint::with_models(#own, #declared::BASES, #declared::THROUGHS))
}

/// The constants of `DjangoField` that not every model has.
fn as_field(model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    let key = match model.key {
        KeySource::Field(slot) => Some(fingerprints(&types[slot..=slot])),
        KeySource::Undeclared if !model.has_ancestors() => Some(fingerprint::NO_KEY.into_token_stream()),
        _ => None,
    };
    let mut items = TokenStream::new();
    if let Some(key) = key {
        let identity = hash::of(model.identity);
        let start =
            lex("const AS_FINGERPRINT: ::core::primitive::u64 = __modelmap::__private::fingerprint::model");
        items = quote!(#start(#identity, #key););
    }
    if model.identity.kind == ModelKind::Abstract {
        items.extend(quote! {
            const AS_BASE: ::core::option::Option<&'static __modelmap::__private::schema::Model> =
                ::core::option::Option::Some(<Self as __modelmap::__private::Declared>::MODEL);
        });
    }
    items
}

/// The constants of `Declared` that name no type.
fn declaration(model: &ParsedModel, packing: &Packing) -> TokenStream {
    let (texts, bytes) = (&packing.texts, packing.bytes.escape_ascii());
    let mut items = lex(&format!(
        "const PACKED: __modelmap::__private::Packed = ({texts:?}, b\"{bytes}\", ::core::file!());"
    ));
    if !packing.values.is_empty() {
        let values = emit::tokens(&packing.values.as_slice());
        items.extend(quote!(const VALUES: &'static [__modelmap::__private::schema::Value] = #values;));
    }
    if let Some(rest) = emit::rest(model.decl) {
        items.extend(quote!(const REST: &'static __modelmap::__private::schema::ModelDecl = #rest;));
    }
    items
}

fn key(model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    let key = match model.key {
        KeySource::Undeclared => return TokenStream::new(),
        KeySource::Composite => quote!(Composite),
        KeySource::Unknown => quote!(Unknown),
        KeySource::Field(slot) => {
            let ty = references(&types[slot..=slot]);
            quote!(Field(#ty))
        }
    };
    let start = lex("const KEY: __modelmap::__private::PrimaryKey = __modelmap::__private::PrimaryKey::");
    quote!(#start #key;)
}

fn type_tables(expansion: &Expansion<'_>, model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    // rustc's lints evaluate the constants that an associated one names, but do not enter a `const` block.
    let (start, types) = (lex("const TYPES: __modelmap::__private::Types = const"), references(types));
    let mut items = quote!(#start { &[#types] };);
    if !model.throughs.is_empty() {
        let throughs = model.throughs.iter().map(|ty| whole(expansion, ty));
        items.extend(
            quote!(const THROUGHS: &'static [&'static __modelmap::__private::schema::Model] = &[#(#throughs),*];),
        );
    }
    items
}

/// The model that `extends` names, and the flattened ones.
fn ancestry(expansion: &Expansion<'_>, model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    let type_refs = &expansion.parsed.type_refs;
    let (mut items, mut bases) = (TokenStream::new(), Vec::new());
    if let Some(slot) = model.parent {
        let (parent, base) = (references(&types[slot..=slot]), whole(expansion, &type_refs[slot].ty));
        bases.push(quote!(::core::option::Option::Some(#base)));
        items.extend(quote! {
            const PARENT: ::core::option::Option<&'static __modelmap::FieldType> = ::core::option::Option::Some(#parent);
        });
    }
    if !model.flattened.is_empty() {
        let flattened = model.flattened.iter().map(|slot| types[*slot].value());
        items.extend(quote!(const FLATTENED: &'static [__modelmap::FieldType] = &[#(#flattened),*];));
        let fields = model.decl.fields.iter().filter(|field| !matches!(field.flatten, Flatten::No));
        bases.extend(fields.map(|field| probe(&expansion.detached(&type_refs[field.ty].ty), "AS_BASE")));
    }
    if !bases.is_empty() {
        items.extend(quote! {
            const BASES: &'static [::core::option::Option<&'static __modelmap::__private::schema::Model>] = &[#(#bases),*];
        });
    }
    items
}

fn whole(expansion: &Expansion<'_>, ty: &syn::Type) -> TokenStream {
    let ty = expansion.detached(ty);
    quote!(<#ty as __modelmap::DjangoModel>::AS_WHOLE)
}

fn has_list_default(model: &ParsedModel, check: Check) -> bool {
    let is_list_default = |setting: &Setting| {
        matches!(
            (setting.key, setting.value),
            (FieldOption::Default | FieldOption::DbDefault, Value::List(_))
        )
    };
    matches!(check, Check::Field(index) if model.decl.fields[index].settings.iter().any(is_list_default))
}

/// `is_checked` is Rust for whether the model is known to pass.
fn verdict(expansion: &Expansion<'_>, model: &ParsedModel, check: &Check, is_checked: &str) -> TokenStream {
    let plain_fields = if matches!(check, Check::Model) { &model.plain_fields[..] } else { &[] };
    let (this, check) = (expansion.this(), emit::text(check));
    let arguments = lex(&format!("({is_checked}, __modelmap::__private::check::{check}, &{plain_fields:?})"));
    quote!(__modelmap::__private::verdict::<#this> #arguments)
}

fn checks<'a>(
    expansion: &Expansion<'_>,
    model: &ParsedModel,
    checks: impl IntoIterator<Item = &'a (Check, Vec<Site>)>,
    is_checked: &str,
) -> TokenStream {
    let checks = checks.into_iter();
    checks
        .map(|(check, sites)| expansion.check(&verdict(expansion, model, check, is_checked), sites))
        .collect()
}

/// The traits, with these constants in `Declared` and in `DjangoField`.
pub fn implement(
    input: &syn::DeriveInput,
    declared: &TokenStream,
    size: usize,
    as_field: &TokenStream,
) -> TokenStream {
    let (name, (generics, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let (parameters, features) = (input.generics.params.iter(), audit::features());
    let whole = lex(&format!("type Whole = __modelmap::__private::Whole<Self, {size}>;"));
    let own_type = lex("
        const TYPE: __modelmap::FieldType = *__modelmap::__private::model_type::<Self>();
        const AS_MODEL: __modelmap::__private::AsModel = __modelmap::__private::as_model::<Self>();
    ");
    let constants = lex("type Constants = __modelmap::__private::Rendered<Self>;");
    quote! {
        #[automatically_derived]
        impl<#(#parameters,)* __Lazy> __modelmap::__private::Declared<__Lazy> for #name #arguments #bounds {
            #declared
            #whole
        }
        #[automatically_derived]
        impl #generics __modelmap::DjangoField for #name #arguments #bounds {
            #own_type
            #as_field
        }
        #[automatically_derived]
        impl #generics __modelmap::DjangoModel for #name #arguments #bounds {
            #constants
            #features
        }
    }
}
