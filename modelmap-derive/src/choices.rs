//! The impls of a choices enum.

use modelmap_core::schema::ChoiceValue;
use modelmap_frontend::{ParsedChoices, StoredType};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::expand::{Expansion, call_at};
use crate::{emit, field};

pub fn expand(expansion: &Expansion<'_>, choices: &ParsedChoices) -> TokenStream {
    let (name, fingerprint) = (&expansion.input.ident, expansion.parsed.fingerprint);
    let decl = emit::tokens(&choices.decl);
    let as_field = field::implement(
        expansion.input,
        &[],
        &quote!(__modelmap::FieldType::choices(__CHOICES, ::core::file!(), #fingerprint)),
    );
    let value_type = |lifetime| match choices.stored_type {
        StoredType::Integer(repr) => {
            let repr = Ident::new(repr, Span::call_site());
            quote!(::core::primitive::#repr)
        }
        StoredType::Float => quote!(::core::primitive::f64),
        _ => quote!(&#lifetime ::core::primitive::str),
    };
    let (borrowed, constant, argument) =
        (value_type(quote!('a)), value_type(quote!('static)), value_type(quote!()));
    let values: Vec<_> = choices.decl.pairs.iter().map(|(value, _)| literal(*value)).collect();
    let labels: Vec<_> = choices.decl.pairs.iter().map(|(_, label)| label).collect();
    let variants = &choices.idents;
    let sqlx = choices.sqlx.map(|span| {
        let kind = Ident::new(&format!("{:?}", choices.decl.kind), Span::call_site());
        let call = call_at((span, span), &quote!(__modelmap::__sqlx!), quote!(#name __CHOICES #kind));
        quote!(#call;)
    });
    quote! {
        const __CHOICES: &__modelmap::__private::schema::Choices = #decl;
        #as_field
        #sqlx
        #[automatically_derived]
        #[allow(clippy::approx_constant)]
        impl __modelmap::DjangoChoices for #name {
            type Value<'a> = #borrowed;
            const DJANGO_SOURCE: &'static ::core::primitive::str = __CHOICES.source;
            const CHOICES: &'static [(#constant, &'static ::core::primitive::str)] = &[#((#values, #labels)),*];
            const VARIANTS: &'static [Self] = &[#(#name::#variants),*];

            fn value(&self) -> #constant {
                match *self { #(#name::#variants => #values,)* }
            }

            fn label(&self) -> &'static ::core::primitive::str {
                match *self { #(#name::#variants => #labels,)* }
            }

            fn from_value(__value: #argument) -> ::core::result::Result<Self, __modelmap::UnknownChoice> {
                #[allow(unreachable_patterns)]
                match __value {
                    #(#values => ::core::result::Result::Ok(#name::#variants),)*
                    _ => ::core::result::Result::Err(__modelmap::__private::unknown_choice(::core::stringify!(#name), &__value)),
                }
            }
        }
    }
}

fn literal(value: ChoiceValue) -> TokenStream {
    match value {
        ChoiceValue::Integer(number) => Literal::i128_unsuffixed(number).into_token_stream(),
        ChoiceValue::Float(number) => Literal::f64_suffixed(number).into_token_stream(),
        text => text.to_string().into_token_stream(),
    }
}
