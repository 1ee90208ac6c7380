//! The impls and checks of a model.

use modelmap_core::check::Check;
use modelmap_core::hash;
use modelmap_core::packed::{self, Packing};
use modelmap_core::schema::{FieldOption, Flatten, ModelKind, Setting, Site, Value, fingerprint};
use modelmap_frontend::{KeySource, ParsedModel};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::audit::{self, Finding};
use crate::emit;
use crate::environment::Environment;
use crate::expand::{Expansion, call_at};
use crate::types::{Resolved, probe};

pub fn expand(expansion: &Expansion<'_>, model: &ParsedModel, environment: &Environment) -> TokenStream {
    let types: Vec<_> =
        expansion.parsed.type_refs.iter().map(|type_ref| expansion.resolve(type_ref)).collect();
    let checks = match audit::find(expansion, model.decl, environment) {
        Finding::Checked(scanned) => {
            let (span, found) = (expansion.input.ident.span(), fingerprint(expansion, model, &types));
            let arguments = quote!(#found, #scanned, ::core::cfg!(test));
            let call = call_at((span, span), &quote!(__modelmap::__private::confirm), arguments);
            // The scan cannot hold a default to the length of `[T; N]` where that is a constant.
            let lists: Vec<_> =
                model.checks.iter().filter(|(check, _)| has_list_default(model, *check)).collect();
            let checks = (!lists.is_empty()).then(|| checks(expansion, model, lists));
            quote!(const _: () = #call; #checks)
        }
        Finding::Unchecked(audit) => {
            let checks = checks(expansion, model, &model.checks);
            quote!(#checks #audit)
        }
        Finding::Unread(message) => {
            let verdicts: Vec<_> = model.checks.iter().map(|(check, _)| verdict(model, check)).collect();
            let unread = audit::unread(&expansion.input.ident, &message, &verdicts);
            let checks = checks(expansion, model, &model.checks);
            quote!(#checks #unread)
        }
    };
    let packing = packed::pack(model.identity, model.decl);
    let size = packing.setting_count.max(types.len());
    let mut declared = declaration(model, &packing);
    declared.extend([
        key(model, &types),
        type_tables(expansion, model, &types),
        ancestry(expansion, model, &types),
    ]);
    let mut items = implement(expansion.input, &declared, size, &as_field(model, &types));
    items.extend(checks);
    items
}

/// `Model::fingerprint`, worked out without the whole model.
fn fingerprint(expansion: &Expansion<'_>, model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    let (declaration, types) = (expansion.parsed.fingerprint, types.iter().map(Resolved::fingerprint));
    let own = quote!(__modelmap::__private::fingerprint::with_types(#declaration, &[#(#types),*]));
    if !has_ancestors(model) && model.throughs.is_empty() {
        return own;
    }
    let this = expansion.this();
    let declared = quote!(<#this as __modelmap::__private::Declared>);
    quote!(__modelmap::__private::fingerprint::with_models(#own, #declared::BASES, #declared::THROUGHS))
}

fn has_ancestors(model: &ParsedModel) -> bool {
    model.parent.is_some() || !model.flattened.is_empty()
}

/// The constants of `DjangoField` that not every model has.
fn as_field(model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    let key = match model.key {
        KeySource::Field(slot) => Some(types[slot].fingerprint()),
        KeySource::Undeclared if !has_ancestors(model) => Some(fingerprint::NO_KEY.into_token_stream()),
        _ => None,
    };
    let mut items = TokenStream::new();
    if let Some(key) = key {
        let identity = hash::of(model.identity);
        items.extend(quote! {
            const AS_FINGERPRINT: ::core::primitive::u64 = __modelmap::__private::fingerprint::model(#identity, #key);
        });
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
    let (texts, bytes) = (&packing.texts, Literal::byte_string(&packing.bytes));
    let mut items =
        quote!(const PACKED: __modelmap::__private::Packed = (&[#(#texts,)* ::core::file!()], #bytes););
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
            let ty = &types[slot];
            quote!(Field(#ty))
        }
    };
    quote!(const KEY: __modelmap::__private::schema::PrimaryKey = __modelmap::__private::schema::PrimaryKey::#key;)
}

fn type_tables(expansion: &Expansion<'_>, model: &ParsedModel, types: &[Resolved]) -> TokenStream {
    // rustc's lints evaluate the constants that an associated one names, but do not enter a `const` block.
    let mut items =
        quote!(const TYPES: &'static [&'static __modelmap::FieldType] = const { &[#(#types),*] };);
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
        let (parent, base) = (&types[slot], whole(expansion, &type_refs[slot].ty));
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

/// These checks of the model, and the `__MODEL` that they run on.
fn verdict(model: &ParsedModel, check: &Check) -> TokenStream {
    let plain_fields = if matches!(check, Check::Model) { &model.plain_fields[..] } else { &[] };
    let (module, check) = (quote!(__modelmap::__private::check), emit::source(check));
    quote!(#module::run(__MODEL, #module::#check, &[#(#plain_fields),*]))
}

fn checks<'a>(
    expansion: &Expansion<'_>,
    model: &ParsedModel,
    checks: impl IntoIterator<Item = &'a (Check, Vec<Site>)>,
) -> TokenStream {
    let checks = checks.into_iter().map(|(check, sites)| expansion.check(&verdict(model, check), sites));
    let this = expansion.this();
    quote! {
        const __MODEL: &__modelmap::__private::schema::Model = <#this as __modelmap::__private::Declared>::MODEL;
        #(#checks)*
    }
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
    quote! {
        #[automatically_derived]
        impl<#(#parameters,)* __Lazy> __modelmap::__private::Declared<__Lazy> for #name #arguments #bounds {
            #declared
            type Whole = __modelmap::__private::Whole<Self, #size>;
        }
        #[automatically_derived]
        impl #generics __modelmap::DjangoField for #name #arguments #bounds {
            const TYPE: __modelmap::FieldType = *__modelmap::__private::model_type::<Self>();
            const AS_MODEL: ::core::option::Option<&'static __modelmap::FieldType> =
                ::core::option::Option::Some(__modelmap::__private::model_type::<Self>());
            #as_field
        }
        #[automatically_derived]
        impl #generics __modelmap::DjangoModel for #name #arguments #bounds {
            type Constants = __modelmap::__private::Rendered<Self>;
            #features
        }
    }
}
