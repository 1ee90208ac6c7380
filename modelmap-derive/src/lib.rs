//! The derive macros of [modelmap](https://docs.rs/modelmap). Depend on that crate.

mod audit;
mod choices;
mod emit;
mod environment;
mod expand;
mod fallback;
mod field;
mod model;
mod types;
mod wire;

use modelmap_frontend::Derive;
use proc_macro::TokenStream;

/// Makes a struct with named fields a Django model. Its options go in `#[django(...)]`.
///
/// The trait of the same name has an example, and `docs/attributes.md` lists the options.
#[proc_macro_derive(DjangoModel, attributes(django))]
pub fn derive_model(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Model, input.into()).into()
}

/// Makes an enum of unit variants a Django choices class, or with `#[django(flags)]` a flag set.
#[proc_macro_derive(DjangoChoices, attributes(django))]
pub fn derive_choices(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Choices, input.into()).into()
}

/// Lets a model's field have this type.
///
/// A newtype is its inner type, with the newtype's options as defaults. An enum whose variants each
/// wrap a model is a union of foreign keys. Any other struct or enum is stored as JSON.
#[proc_macro_derive(DjangoField, attributes(django))]
pub fn derive_field(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Field, input.into()).into()
}
