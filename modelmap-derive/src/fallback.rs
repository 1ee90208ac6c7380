//! The impls for an item with mistakes. Without them, each use of the item would be one more error.
//!
//! The errors stand inside the constant that everything else depends on. rustc then knows that the
//! constant is broken, and drops each check that would have read it.

use modelmap_frontend::Derive;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::{field, model};

pub fn expand(derive: Derive, input: &DeriveInput, error: darling::Error) -> TokenStream {
    let errors = error.into_iter().map(|error| error.write_errors());
    let broken = quote!([#(#errors),*][0]);
    match derive {
        Derive::Model => {
            let declared = quote! {
                const PACKED: __modelmap::__private::Packed = #broken;
                const TYPES: __modelmap::__private::Types = &[];
            };
            model::implement(input, &declared, 0, &TokenStream::new())
        }
        Derive::Field => field::implement(input, &[], &broken),
        Derive::Choices => {
            let as_field = field::implement(input, &[], &broken);
            let (name, (generics, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
            let is_numbered = matches!(&input.data, syn::Data::Enum(data) if data.variants.iter().any(|variant| variant.discriminant.is_some()));
            let value = if is_numbered {
                quote!(::core::primitive::i64)
            } else {
                quote!(&'__a ::core::primitive::str)
            };
            let is_plain = input.generics.params.is_empty();
            let as_choices = is_plain.then(|| quote! {
                #[automatically_derived]
                impl #generics __modelmap::DjangoChoices for #name #arguments #bounds {
                    type Value<'__a> = #value;
                    const DJANGO_SOURCE: &'static ::core::primitive::str = "";
                    const CHOICES: &'static [(<Self as __modelmap::DjangoChoices>::Value<'static>, &'static ::core::primitive::str)] = &[];
                    const VARIANTS: &'static [Self] = &[];
                    fn value(&self) -> <Self as __modelmap::DjangoChoices>::Value<'static> { ::core::unreachable!() }
                    fn label(&self) -> &'static ::core::primitive::str { "" }
                    fn from_value(_: <Self as __modelmap::DjangoChoices>::Value<'_>) -> ::core::result::Result<Self, __modelmap::UnknownChoice> {
                        ::core::unreachable!()
                    }
                }
            });
            quote!(#as_field #as_choices)
        }
    }
}
