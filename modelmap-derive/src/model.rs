//! The impls and checks of a model.

use modelmap_core::check::Check;
use modelmap_core::frontend::{KeySource, ParsedModel};
use modelmap_core::hash;
use modelmap_core::schema::{Flatten, ModelKind};
use proc_macro2::TokenStream;
use quote::quote;

use crate::environment::Environment;
use crate::expand::{Expansion, probe};
use crate::{audit, emit};

pub fn expand(expansion: &Expansion<'_>, model: &ParsedModel, environment: &Environment) -> TokenStream {
    let holes = &expansion.parsed.holes;
    let this = expansion.this();
    let ty = |slot: usize| expansion.resolve(&holes[slot]);
    let load = |ty| {
        let ty = expansion.detached(ty);
        quote!(<#ty as __modelmap::DjangoModel>::AS_WHOLE)
    };
    let key = match model.key {
        KeySource::Undeclared => quote!(Undeclared),
        KeySource::Composite => quote!(Composite),
        KeySource::Unknown => quote!(Unknown),
        KeySource::Field(slot) => {
            let ty = ty(slot);
            quote!(Field(&#ty))
        }
    };
    let parent = option(model.parent.map(ty).map(|ty| quote!(&#ty)));
    let flattened = model.flattened.iter().map(|slot| ty(*slot));
    let types = (0..holes.len()).map(ty);
    let parent_base = model.parent.map(|slot| option(Some(load(&holes[slot].ty))));
    let flattened_fields = model.decl.fields.iter().filter(|field| !matches!(field.flatten, Flatten::No));
    let bases = parent_base
        .into_iter()
        .chain(flattened_fields.map(|field| probe(&expansion.detached(&holes[field.ty].ty), "AS_BASE")));
    let throughs = model.throughs.iter().map(load);
    let (identity, decl) = (emit::tokens(&model.identity), emit::tokens(&model.decl));
    let impls =
        implement(expansion.input, hash::of(model.identity), model.identity.kind == ModelKind::Abstract);
    let checks = audit::expand(expansion, environment, || checks(expansion, model));
    quote! {
        const __THIS: &__modelmap::__private::schema::ModelRef = &__modelmap::__private::schema::ModelRef {
            identity: #identity,
            key: __modelmap::__private::schema::PrimaryKey::#key,
            parent: #parent,
            flattened: &[#(#flattened),*],
            load: ::core::option::Option::Some(__modelmap::__private::load::<#this>),
        };
        const __MODEL: &__modelmap::__private::schema::Model = &__modelmap::__private::schema::Model {
            decl: #decl,
            this: __THIS,
            types: &[#(#types),*],
            bases: &[#(#bases),*],
            throughs: &[#(#throughs),*],
            file: ::core::file!(),
        };
        #impls
        #checks
    }
}

fn checks(expansion: &Expansion<'_>, model: &ParsedModel) -> TokenStream {
    let checks = model.checks.iter().map(|(check, sites)| {
        let plain_fields = if matches!(check, Check::Model) { &model.plain_fields[..] } else { &[] };
        let (module, check) = (quote!(__modelmap::__private::check), emit::source(check));
        expansion.check(&quote!(#module::run(__MODEL, #module::#check, &[#(#plain_fields),*])), sites)
    });
    checks.collect()
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(
        || quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

/// The traits, in terms of the constants `__THIS` and `__MODEL`.
pub fn implement(input: &syn::DeriveInput, print: u64, is_abstract: bool) -> TokenStream {
    let (name, (generics, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let base = is_abstract.then(|| {
        quote!(
            const AS_BASE: ::core::option::Option<&'static __modelmap::__private::schema::Model> =
                ::core::option::Option::Some(__MODEL);
        )
    });
    quote! {
        #[automatically_derived]
        impl #generics __modelmap::DjangoField for #name #arguments #bounds {
            const TYPE: __modelmap::FieldType = __modelmap::FieldType::model(__THIS, #print);
            const AS_MODEL: ::core::option::Option<&'static __modelmap::FieldType> =
                ::core::option::Option::Some(&<Self as __modelmap::DjangoField>::TYPE);
            #base
        }
        #[automatically_derived]
        impl #generics __modelmap::__private::Declared for #name #arguments #bounds {
            const MODEL: &'static __modelmap::__private::schema::Model = __MODEL;
        }
        #[automatically_derived]
        impl #generics __modelmap::DjangoModel for #name #arguments #bounds {
            type Constants = __modelmap::__private::Rendered<Self, { __modelmap::__private::blocks(__MODEL) }>;
        }
    }
}
