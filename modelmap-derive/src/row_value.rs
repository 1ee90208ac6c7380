//! The impls that let an enum, a newtype, a union or a JSON value be in a row.
//!
//! A type that is in no row must still compile. So each impl has bounds for all that it needs, with a
//! `for<'_>` where rustc would otherwise check them at once.

use modelmap_core::schema::NewtypeDecl;
use modelmap_frontend::{Item, Reading};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Meta};

use crate::expand::Expansion;

pub fn expand(expansion: &Expansion<'_>) -> TokenStream {
    let input = expansion.input;
    let impls = match (&expansion.parsed.item, &input.data) {
        (Item::Choices(_), _) => choices(input),
        // The field of a packed struct cannot be borrowed.
        (Item::Newtype(decl), Data::Struct(data)) if !has_word(&input.attrs, "repr", "packed") => {
            newtype(expansion, decl, &data.fields)
        }
        (Item::Variants(_), Data::Enum(data)) => {
            [json(input, false), union(input, data)].into_iter().collect()
        }
        (Item::Json, _) => json(input, true),
        _ => return TokenStream::new(),
    };
    quote!(__modelmap::__if_rows! { use __modelmap::__row; #impls })
}

/// One half of a conversion: the bounds of its impl, and the body of its function.
type Half = (TokenStream, TokenStream);

/// `Store` and `Load`, in the given way or else in every one.
fn implement(input: &DeriveInput, way: Option<TokenStream>, store: Half, load: Half) -> TokenStream {
    let (name, (_, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let mut generics = input.generics.clone();
    generics.params.extend(way.is_none().then(|| syn::GenericParam::Type(syn::parse_quote!(__Way))));
    let (generics, way) = (generics.split_for_impl().0, way.unwrap_or(quote!(__Way)));
    let given: Vec<_> = bounds.into_iter().flat_map(|bounds| &bounds.predicates).collect();
    let ((store_bounds, store), (load_bounds, load)) = (store, load);
    quote! {
        #[automatically_derived]
        impl #generics __row::Store<#way> for #name #arguments where #(#given,)* #store_bounds {
            fn store(&self) -> __row::Converted<__row::Cell<'_>> { #store }
        }
        #[automatically_derived]
        impl #generics __row::Load<#way> for #name #arguments
        where #(#given,)* for<'__any> Self: ::core::marker::Sized, #load_bounds {
            fn load(__cell: __row::Cell<'_>) -> __row::Converted<Self> { #load }
        }
    }
}

fn choices(input: &DeriveInput) -> TokenStream {
    let store = quote!(__row::Choice::into_cell(__modelmap::DjangoChoices::value(self), __CHOICES));
    let load = quote! {
        let __value = __row::Choice::from_cell(&__cell, __CHOICES)?;
        <Self as __modelmap::DjangoChoices>::from_value(__value).map_err(__row::Problem::new)
    };
    implement(input, None, (quote!(), store), (quote!(), load))
}

fn as_json(ty: &impl ToTokens) -> [(TokenStream, TokenStream); 2] {
    [
        (quote!(for<'__any> #ty: __row::Serialize), quote!(__row::json::store)),
        (quote!(for<'__any> #ty: __row::DeserializeOwned), quote!(__row::json::load)),
    ]
}

fn json(input: &DeriveInput, in_every_way: bool) -> TokenStream {
    let [(store_bound, store), (load_bound, load)] = as_json(&quote!(Self));
    let way = (!in_every_way).then(|| quote!(__row::Whole));
    implement(input, way, (store_bound, quote!(#store(self))), (load_bound, quote!(#load(__cell))))
}

fn newtype(expansion: &Expansion<'_>, decl: &NewtypeDecl, fields: &syn::Fields) -> TokenStream {
    let (ty, reading) = {
        let type_ref = &expansion.parsed.type_refs[decl.field.ty];
        (&type_ref.ty, &type_ref.reading)
    };
    let is_value = |field: &syn::Field| {
        field.ty.to_token_stream().to_string() == ty.to_token_stream().to_string()
            && !has_word(&field.attrs, "django", "skip")
    };
    let (values, markers): (Vec<_>, Vec<_>) =
        fields.iter().zip(fields.members()).partition(|(field, _)| is_value(field));
    let [(_, value)] = &values[..] else { return TokenStream::new() };
    let (marker_types, markers): (Vec<_>, Vec<_>) =
        markers.into_iter().map(|(field, member)| (&field.ty, member)).unzip();
    let [(store_bound, store), (load_bound, load)] = match reading {
        Reading::Json => as_json(ty),
        _ => [
            (quote!(#ty: __row::Store<__Way>), quote!(<#ty as __row::Store<__Way>>::store)),
            (quote!(for<'__any> #ty: __row::Load<__Way>), quote!(<#ty as __row::Load<__Way>>::load)),
        ],
    };
    let load_bounds = quote!(#load_bound, #(for<'__any> #marker_types: ::core::default::Default,)*);
    let load = quote! {
        ::core::result::Result::Ok(Self { #value: #load(__cell)?, #(#markers: ::core::default::Default::default(),)* })
    };
    implement(expansion.input, None, (store_bound, quote!(#store(&self.#value))), (load_bounds, load))
}

/// The derive asks for this way only if each variant turns out to wrap a model.
fn union(input: &DeriveInput, data: &syn::DataEnum) -> TokenStream {
    let variants: Vec<_> = data.variants.iter().map(|variant| &variant.ident).collect();
    let types: Vec<_> =
        data.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.ty).collect();
    let positions: Vec<_> = (0..variants.len()).collect();
    let store = quote! {
        match self {
            #(Self::#variants(__held) => <#types as __row::Store>::store(__held).map(|__cell| __cell.in_variant(#positions)),)*
        }
    };
    let load = quote! {
        match __cell {
            #(__row::Cell::Variant(#positions, __held) => <#types as __row::Load>::load(*__held).map(Self::#variants),)*
            __other => ::core::result::Result::Err(__other.mismatch("a related row")),
        }
    };
    let bounds = |bound: TokenStream| quote!(#(for<'__any> #types: __row::#bound,)*);
    implement(
        input,
        Some(quote!(__row::Variants)),
        (bounds(quote!(Store)), store),
        (bounds(quote!(Load)), load),
    )
}

/// Whether `#[name(...)]` has this word among its options.
fn has_word(attributes: &[syn::Attribute], name: &str, word: &str) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident(name) => {
            list.tokens.clone().into_iter().any(|token| token.to_string() == word)
        }
        _ => false,
    })
}
