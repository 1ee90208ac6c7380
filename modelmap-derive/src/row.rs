//! The impls of `DjangoRow`. They only hand each field over; all else is worked out from the schema.

use modelmap_core::schema::{AttributeKind, Field, FieldOption, Flatten, Piece};
use modelmap_frontend::{Item, KeySource, Parsed, ParsedModel, Reading};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput};

use crate::emit::lex;
use crate::expand::{Expansion, call_at};

/// `parsed` is `None` if the item is not a valid model.
pub fn expand(input: &DeriveInput, parsed: Option<&Parsed>) -> TokenStream {
    match (&input.data, parsed) {
        (Data::Struct(data), Some(parsed @ Parsed { item: Item::Model(model), .. })) => {
            implement(&Expansion { input, parsed }, model, &data.fields)
        }
        (Data::Struct(data), _) if !matches!(data.fields, syn::Fields::Unnamed(_)) => fallback(input),
        _ => {
            let problem = "`DjangoRow` is for a model; remove it, since a type with `DjangoChoices` or `DjangoField` \
                can be in a row as it is";
            syn::Error::new(input.ident.span(), problem).into_compile_error()
        }
    }
}

/// `DjangoModel` reports the mistakes. The key depends on its broken constant, so rustc reports no more.
fn fallback(input: &DeriveInput) -> TokenStream {
    if !input.generics.params.is_empty() {
        return TokenStream::new();
    }
    let key = quote!(
        <__row::Candidate<{ __row::key_case::<__This>(0) }, (), __row::Implicit> as __row::Keyed>::Key
    );
    let traits = traits(input, &input.ident.to_token_stream(), &[], &quote!(::core::unreachable!()), &key);
    quote!(#traits const __PLAIN: &[::core::primitive::bool] = &[false];)
}

fn implement(expansion: &Expansion<'_>, model: &ParsedModel, inputs: &syn::Fields) -> TokenStream {
    let (mut stores, mut loads, mut plain, mut items) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    // `?` would be more for rustc to check and to compile.
    let or_return = lex("{
        ::core::result::Result::Ok(__value) => __value,
        ::core::result::Result::Err(__problem) => return ::core::result::Result::Err(__problem),
    }");
    let mut fields = model.decl.fields.iter().enumerate().peekable();
    for input in inputs {
        let (member, ty) = (&input.ident, input.ty.to_token_stream());
        let name = member.as_ref().map(IdentExt::unraw);
        let Some((index, field)) =
            fields.next_if(|(_, field)| name.as_ref().is_some_and(|it| it == field.rust))
        else {
            loads.push(quote!(#member: <#ty as __row::Skipped>::fill()));
            continue;
        };
        let (type_ref, span) = (&expansion.parsed.type_refs[field.ty], ends(&ty));
        // A bound that fails is spanned on the user's type.
        let (store, load) = if matches!(type_ref.reading, Reading::Json) {
            (quote!(__row::json::store::<#ty>), quote!(__row::Record::json::<#ty>))
        } else {
            let way = format_ident!("__Way{index}");
            let case = call_at(span, &quote!(__row::way::<__This>), quote!(__PLAIN, #index));
            items.push(quote!(type #way = __row::Way<{ #case }>;));
            (quote!(<#ty as __row::Store<#way>>::store), quote!(__row::Record::load::<#ty, #way>))
        };
        let store = call_at(span, &store, quote!(&self.#member));
        let load = call_at(span, &load, quote!(__record, #index));
        stores.push(quote!(#index => #store,));
        loads.push(quote!(#member: match #load #or_return));
        plain.push(is_plain(expansion, field));
    }
    if model.has_ancestors() || matches!(model.key, KeySource::Unknown) {
        let check = call_at(ends(&expansion.input.ident), &quote!(__row::check_model::<__This>), quote!());
        items.push(quote!(const _: () = #check;));
    }
    let key = key(expansion, model).unwrap_or_else(|error| {
        items.push(error.into_compile_error());
        quote!(::core::primitive::i64)
    });
    let build = quote!(::core::result::Result::Ok(Self { #(#loads,)* }));
    let traits = traits(expansion.input, &expansion.this(), &stores, &build, &key);
    quote!(#traits const __PLAIN: &[::core::primitive::bool] = &[#(#plain),*]; #(#items)*)
}

/// Rust for whether the field is known to be one value in one column, without a look at the model.
fn is_plain(expansion: &Expansion<'_>, field: &Field) -> TokenStream {
    let type_ref = &expansion.parsed.type_refs[field.ty];
    match (&type_ref.reading, field.flatten, field.keys & FieldOption::LISTS) {
        (Reading::Json, Flatten::No, 0) => quote!(true),
        (Reading::Field, Flatten::No, 0) => {
            let ty = expansion.detached(&type_ref.ty);
            quote!(__row::is_plain(<#ty as __modelmap::DjangoField>::AS_FIELD))
        }
        _ => quote!(false),
    }
}

/// The functions are `#[inline]` so that they are compiled only for a model whose rows are used.
fn traits(
    input: &DeriveInput,
    this: &TokenStream,
    stores: &[TokenStream],
    build: &TokenStream,
    key: &TokenStream,
) -> TokenStream {
    let (name, (generics, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let parameters: Vec<_> = input.generics.params.iter().collect();
    let given = bounds.into_iter().flat_map(|bounds| &bounds.predicates);
    quote! {
        use __modelmap::__row;

        type __This = #this;

        #[automatically_derived]
        impl #generics __row::Fields for #name #arguments #bounds {
            #[inline]
            fn field(&self, __index: ::core::primitive::usize) -> __row::Converted<__row::Cell<'_>> {
                match __index {
                    #(#stores)*
                    _ => ::core::result::Result::Ok(__row::Cell::Null),
                }
            }
        }
        #[automatically_derived]
        impl #generics __row::Mapped for #name #arguments #bounds {
            #[inline]
            fn cache() -> &'static __row::Cache {
                static __CACHE: __row::Cache = __row::Cache::new();
                &__CACHE
            }

            #[inline]
            fn build(__record: &__row::Record<'_>) -> __row::Converted<Self> {
                #build
            }
        }
        #[automatically_derived]
        impl #generics __row::Keyed for #name #arguments #bounds {
            type Key = #key;
        }
        #[automatically_derived]
        impl #generics __modelmap::DjangoRow for #name #arguments #bounds {
            type Key = <Self as __row::Keyed>::Key;
        }
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl<#(#parameters,)* __Way> __row::Store<__Way> for #name #arguments #bounds {
            #[inline]
            fn store(&self) -> __row::Converted<__row::Cell<'_>> {
                ::core::result::Result::Ok(__row::Cell::Struct(self))
            }
        }
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl<#(#parameters,)* __Way> __row::Load<__Way> for #name #arguments #bounds {
            #[inline]
            fn load(__cell: __row::Cell<'_>) -> __row::Converted<Self> {
                <Self as __row::Mapped>::build(&*__cell.into_record()?)
            }
        }
        #[automatically_derived]
        impl<'__row, #(#parameters,)* __Row> __row::FromRow<'__row, __Row> for #name #arguments
        where
            #(#given,)*
            __Row: __row::Row<Database: __modelmap::RowDatabase>,
            __row::Case<{ __row::flatness::<__This>(__PLAIN) }>: __row::Flat<__Row>,
        {
            fn from_row(__fetched: &'__row __Row) -> __row::Result<Self> {
                __row::from_row(__fetched)
            }
        }
    }
}

fn ends(tokens: &impl ToTokens) -> (Span, Span) {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// Only rustc knows what an `Option` or a base is, so it picks the key among the fields that may hold it.
fn key(expansion: &Expansion<'_>, model: &ParsedModel) -> syn::Result<TokenStream> {
    let fields = model.decl.fields;
    let held_in = |slot: usize| {
        let type_ref = &expansion.parsed.type_refs[slot];
        let (ty, meaning) = (&type_ref.ty, expansion.resolve(type_ref).value());
        quote!(<__row::Candidate<{ __row::key_part(&#meaning) }, #ty, ()> as __row::Keyed>::Key)
    };
    if let (KeySource::Field(slot), false) = (model.key, model.has_ancestors()) {
        return Ok(held_in(slot));
    }
    if let Some(composite) =
        model.decl.attributes.iter().find(|line| line.kind == AttributeKind::CompositeKey)
    {
        let part = |name: &str| {
            let index = fields
                .iter()
                .position(|field| field.name == name || name.strip_suffix("_id") == Some(field.name));
            let index = fields.iter().position(|field| field.rust == name).or(index).ok_or_else(|| {
                let problem = format!("`DjangoRow` needs the type of `{name}`; declare each part of the key in this struct, or the key in the base that has them");
                syn::Error::new(expansion.input.ident.span(), problem)
            })?;
            Ok(held_in(fields[index].ty))
        };
        let names = composite
            .pieces
            .iter()
            .filter_map(|piece| if let Piece::Field(part) = piece { Some(part.name) } else { None });
        let parts = names.map(part).collect::<syn::Result<Vec<_>>>()?;
        return Ok(quote!((#(#parts),*)));
    }
    let may_hold_key = |field: &Field| match model.key {
        KeySource::Field(slot) => field.ty == slot,
        _ => !matches!(field.flatten, Flatten::No) || field.keys & FieldOption::ParentLink.bit() != 0,
    };
    let candidates = (0..fields.len()).filter(|index| may_hold_key(&fields[*index]));
    let chain = candidates.fold(quote!(__row::Implicit), |next, index| {
        let ty = &expansion.parsed.type_refs[fields[index].ty].ty;
        quote!(__row::Candidate<{ __row::key_case::<__This>(#index) }, #ty, #next>)
    });
    Ok(quote!(<#chain as __row::Keyed>::Key))
}
