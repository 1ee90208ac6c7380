//! The impl of a newtype, a union or a JSON value.

use modelmap_core::schema::{NewtypeDecl, Site};
use modelmap_frontend::{Reading, Wrapper};
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::expand::Expansion;
use crate::types::{mentions_parameter, probe};
use crate::{emit, wire};

/// `DjangoField` with this `TYPE`, where the `bounded` types are fields too.
pub fn implement(input: &DeriveInput, bounded: &[TokenStream], ty: &TokenStream) -> TokenStream {
    let (name, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let given = bounds.into_iter().flat_map(|bounds| &bounds.predicates);
    let bounds = quote!(where #(#given,)* #(#bounded: __modelmap::DjangoField,)*);
    quote! {
        #[automatically_derived]
        impl #parameters __modelmap::DjangoField for #name #arguments #bounds {
            const TYPE: __modelmap::FieldType = #ty;
        }
    }
}

pub fn newtype(expansion: &Expansion<'_>, decl: &'static NewtypeDecl) -> TokenStream {
    let (input, parsed) = (expansion.input, expansion.parsed);
    let (decl, fingerprint) = (emit::tokens(&decl), parsed.fingerprint);
    let types = parsed.type_refs.iter().map(|type_ref| expansion.resolve(type_ref).value());
    let newtype = quote!(&__modelmap::__private::schema::Newtype { decl: #decl, types: &[#(#types),*], file: ::core::file!() });
    let generic: Vec<_> = parsed
        .type_refs
        .iter()
        .filter(|type_ref| mentions_parameter(input, &expansion.detached(&type_ref.ty)))
        .collect();
    if !generic.is_empty() {
        // The options are checked on each field that uses the newtype, where its type is known.
        let bounded =
            generic.iter().filter(|type_ref| matches!(type_ref.reading, Reading::Field | Reading::Flags(_)));
        let bounded: Vec<_> = bounded.map(|type_ref| expansion.detached(&type_ref.ty)).collect();
        return implement(input, &bounded, &quote!(__modelmap::FieldType::newtype(#newtype, #fingerprint)));
    }
    let as_field = implement(input, &[], &quote!(__modelmap::FieldType::newtype(__NEWTYPE, #fingerprint)));
    let sites: Vec<_> = (0..parsed.sites.len() as Site).collect();
    let check = expansion.check(&quote!(__modelmap::__private::check::newtype(__NEWTYPE)), &sites);
    quote! {
        const __NEWTYPE: &__modelmap::__private::schema::Newtype = #newtype;
        #as_field
        #check
    }
}

pub fn variants(expansion: &Expansion<'_>, variants: &[Wrapper]) -> TokenStream {
    let models: Vec<_> =
        variants.iter().map(|variant| probe(&expansion.detached(&variant.ty), "AS_MODEL")).collect();
    let members = variants.iter().zip(&models).map(|(Wrapper { suffix, renamed_from, ty: _ }, model)| {
        let old = renamed_from.map_or("", |(old, _)| old);
        quote!(__modelmap::__private::schema::Member { suffix: #suffix, renamed_from: #old, model: #model })
    });
    let union = quote!(__modelmap::FieldType::union(&__modelmap::__private::schema::Union { members: &[#(#members),*] }));
    let mut items = implement(expansion.input, &[], &wire::with_data(expansion, &union));
    if let Some((_, site)) = variants.iter().find_map(|variant| variant.renamed_from) {
        let check = quote!(__modelmap::__private::check::renamed_variant(#((#models).is_some())&&*, #site));
        items.extend(expansion.check(&check, &[site]));
    }
    items
}

pub fn json(expansion: &Expansion<'_>) -> TokenStream {
    implement(expansion.input, &[], &wire::with_data(expansion, &quote!(__modelmap::FieldType::JSON)))
}
