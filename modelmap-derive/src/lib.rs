//! The derive macros of [modelmap](https://docs.rs/modelmap). Depend on that crate, whose documentation has
//! an example and the attributes of each derive.

mod audit;
mod choices;
mod emit;
mod environment;
mod expand;
mod fallback;
mod field;
mod guess;
mod manual;
mod model;
#[cfg(feature = "rows")]
mod row;
#[cfg(feature = "rows")]
mod row_value;
mod types;
mod wire;

use modelmap_frontend::Derive;
use proc_macro::TokenStream;

// rustdoc puts each of these comments below the text on modelmap's re-export, where examples can run.

/// The derive reads its options from `#[django(...)]`, and implements the traits `DjangoModel` and `DjangoField`.
#[proc_macro_derive(DjangoModel, attributes(django))]
pub fn derive_model(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Model, input.into()).into()
}

/// The derive reads its options from `#[django(...)]`, and implements the traits `DjangoChoices` and `DjangoField`.
#[proc_macro_derive(DjangoChoices, attributes(django))]
pub fn derive_choices(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Choices, input.into()).into()
}

/// The derive reads its options from `#[django(...)]`, and implements the trait `DjangoField`.
#[proc_macro_derive(DjangoField, attributes(django))]
pub fn derive_field(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Field, input.into()).into()
}

/// The derive reads the same `#[django(...)]` as `DjangoModel`, and implements the traits `DjangoRow` and `sqlx::FromRow`.
#[proc_macro_derive(DjangoRow, attributes(django))]
pub fn derive_row(input: TokenStream) -> TokenStream {
    expand::derive_row(input.into()).into()
}

/// Builds modelmap's own documentation. Not public API.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(input: TokenStream) -> TokenStream {
    manual::page(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}
