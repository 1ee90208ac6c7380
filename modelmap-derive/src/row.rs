//! The impls of `DjangoRow`. They only hand each field over; all else is worked out from the schema.

use modelmap_core::schema::{AttributeKind, Field, FieldOption, Flatten, Piece};
use modelmap_frontend::{Item, KeySource, Parsed, ParsedModel, Reading};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput};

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
    let key =
        quote!(<__row::Candidate<{ __row::key_case(__MODEL, 0) }, (), __row::Implicit> as __row::Keyed>::Key);
    traits(input, &input.ident.to_token_stream(), &[], &quote!(::core::unreachable!()), &key)
}

fn implement(expansion: &Expansion<'_>, model: &ParsedModel, inputs: &syn::Fields) -> TokenStream {
    let (mut stores, mut loads, mut checks) = (Vec::new(), Vec::new(), Vec::new());
    for input in inputs {
        let (member, ty) = (&input.ident, &input.ty);
        let is_field = |field: &Field| member.as_ref().is_some_and(|member| member.unraw() == field.rust);
        let Some(index) = model.decl.fields.iter().position(is_field) else {
            loads.push(quote!(#member: <#ty as __row::Skipped>::fill()));
            continue;
        };
        let [store, load] = conversions(expansion, &model.decl.fields[index], index, ty);
        let value = call_at(ends(ty), &store, quote!(&self.#member));
        stores.push(quote!(#index => #value,));
        // Passed without the closure, the function would give a bound's error twice.
        let value = call_at(ends(ty), &load, quote!(__cell));
        loads.push(quote!(#member: __record.field(#index, |__cell| #value)?));
        let check = call_at(ends(ty), &quote!(__row::check_field), quote!(__MODEL, #index));
        checks.push(quote!(const _: () = #check;));
    }
    let check = call_at(ends(&expansion.input.ident), &quote!(__row::check_model), quote!(__MODEL));
    let key = key(expansion, model).unwrap_or_else(|error| {
        checks.push(error.into_compile_error());
        quote!(::core::primitive::i64)
    });
    let build = quote!(::core::result::Result::Ok(Self { #(#loads,)* }));
    let traits = traits(expansion.input, &expansion.this(), &stores, &build, &key);
    quote!(#traits const _: () = #check; #(#checks)*)
}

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

        const __MODEL: &__modelmap::__private::schema::Model = <#this as __modelmap::DjangoModel>::AS_WHOLE;

        #[automatically_derived]
        impl #generics __row::Fields for #name #arguments #bounds {
            fn field(&self, __index: ::core::primitive::usize) -> __row::Converted<__row::Cell<'_>> {
                match __index {
                    #(#stores)*
                    _ => ::core::result::Result::Ok(__row::Cell::Null),
                }
            }
        }
        #[automatically_derived]
        impl #generics __row::Mapped for #name #arguments #bounds {
            const MODEL: &'static __modelmap::__private::schema::Model = __MODEL;

            fn cache() -> &'static __row::Cache {
                static __CACHE: __row::Cache = __row::Cache::new();
                &__CACHE
            }

            #[allow(clippy::redundant_closure)]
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
            fn store(&self) -> __row::Converted<__row::Cell<'_>> {
                ::core::result::Result::Ok(__row::Cell::Struct(self))
            }
        }
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl<#(#parameters,)* __Way> __row::Load<__Way> for #name #arguments #bounds {
            fn load(__cell: __row::Cell<'_>) -> __row::Converted<Self> {
                <Self as __row::Mapped>::build(&*__cell.into_record()?)
            }
        }
        #[automatically_derived]
        impl<'__row, #(#parameters,)* __Row> __row::FromRow<'__row, __Row> for #name #arguments
        where
            #(#given,)*
            __Row: __row::Row<Database: __modelmap::RowDatabase>,
            __row::Case<{ __row::flatness(__MODEL) }>: __row::Flat<__Row>,
        {
            fn from_row(__fetched: &'__row __Row) -> __row::Result<Self> {
                __row::from_row(__fetched)
            }
        }
    }
}

/// The functions that write and read a field. A bound that fails is spanned on the user's type.
fn conversions(expansion: &Expansion<'_>, field: &Field, index: usize, ty: &syn::Type) -> [TokenStream; 2] {
    if matches!(expansion.parsed.type_refs[field.ty].reading, Reading::Json) {
        return [quote!(__row::json::store::<#ty>), quote!(__row::json::load::<#ty>)];
    }
    let way = quote!(<__row::Case<{ __row::way(__MODEL, #index) }> as __row::Select>::Way);
    [quote!(<#ty as __row::Store<#way>>::store), quote!(<#ty as __row::Load<#way>>::load)]
}

fn ends(tokens: &impl ToTokens) -> (Span, Span) {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// Only rustc knows what an `Option` or a base is, so it picks the key among the fields that may hold it.
fn key(expansion: &Expansion<'_>, model: &ParsedModel) -> syn::Result<TokenStream> {
    let fields = model.decl.fields;
    let candidate = |case: TokenStream, index: usize, next: TokenStream| {
        let ty = &expansion.parsed.type_refs[fields[index].ty].ty;
        quote!(__row::Candidate<{ __row::#case(__MODEL, #index) }, #ty, #next>)
    };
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
            let candidate = candidate(quote!(key_part), index, quote!(()));
            Ok(quote!(<#candidate as __row::Keyed>::Key))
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
    let chain =
        candidates.fold(quote!(__row::Implicit), |next, index| candidate(quote!(key_case), index, next));
    Ok(quote!(<#chain as __row::Keyed>::Key))
}
