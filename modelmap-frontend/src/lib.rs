//! Reads one item and its attributes into a declaration. The derive and the scan both use it, and
//! differ only in who resolves the types.
//!
//! Depend on [modelmap](https://docs.rs/modelmap): nothing here is stable.

mod attrs;
pub mod bases;
mod case;
mod choices;
mod code;
mod context;
mod custom_field;
mod depth;
mod expansion;
mod expression;
mod field;
mod field_options;
mod field_type;
mod kwargs;
mod literal;
pub mod manifest;
mod model;
mod names;
mod orm;
mod pattern;
mod renamed;
mod serde;
mod source;
mod text_format;
mod wire;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::Span;
use syn::DeriveInput;

pub use attrs::suggestion;
pub use choices::{ParsedChoices, StoredType};
pub use context::leak;
pub use depth::is_too_deep;
pub use expansion::{apply_attribute_macros, is_copy};
pub use names::check_app_label;
pub use source::Constant;

use context::Context;
use modelmap_core::check::Check;
use modelmap_core::hash;
use modelmap_core::schema::{DataDecl, Databases, Identity, ModelDecl, NewtypeDecl, Orm, Site, Slot};
use source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derive {
    Model,
    Choices,
    Field,
}

impl Derive {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Model, Self::Choices, Self::Field].into_iter().find(|derive| derive.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Model => "DjangoModel",
            Self::Choices => "DjangoChoices",
            Self::Field => "DjangoField",
        }
    }
}

/// The package that an item is in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Package<'a> {
    pub name: &'a str,
    /// The app label of models that give none.
    pub app: &'a str,
    /// The key `constrained` of `[package.metadata.modelmap]`.
    pub constrained: bool,
    pub databases: Databases,
    pub orm: Option<Orm>,
    /// Whether it has `managed = false`.
    pub owns_tables: bool,
    /// The apps of its `bases` key.
    pub bases: &'a [bases::HandWritten],
    /// The file that the item is in.
    pub file: Option<&'a Path>,
}

pub struct Parsed {
    pub item: Item,
    /// The parts of a JSON value or a union.
    pub data: Option<&'static DataDecl>,
    /// The types to resolve, by [`Slot`].
    pub type_refs: Vec<TypeRef>,
    /// The tokens that errors point at, by [`Site`].
    pub sites: Vec<Location>,
    /// The fingerprint of the declaration.
    pub fingerprint: u64,
    /// The constants that options name.
    pub constants: Vec<Constant>,
    /// Where the item first has `stored_as`.
    pub stand_in: Option<Span>,
    /// The source files that were read for the item.
    pub sources: Vec<PathBuf>,
}

pub enum Item {
    Model(ParsedModel),
    Choices(ParsedChoices),
    /// Its checks may blame any of the item's sites.
    Newtype(&'static NewtypeDecl),
    /// An enum whose variants each wrap one value. It is a union if they are all models.
    Variants(Vec<Wrapper>),
    Json,
}

/// A variant that wraps one value.
pub struct Wrapper {
    /// What the variant adds to the name of a union's field.
    pub suffix: &'static str,
    /// The suffix of its old name, and where that is given.
    pub renamed_from: Option<(&'static str, Site)>,
    pub ty: syn::Type,
}

pub struct ParsedModel {
    pub decl: &'static ModelDecl,
    pub identity: &'static Identity,
    pub key: KeySource,
    pub parent: Option<Slot>,
    pub flattened: Vec<Slot>,
    pub throughs: Vec<syn::Type>,
    /// Each check, with the sites that it may blame.
    pub checks: Vec<(Check, Vec<Site>)>,
    /// The fields that [`Check::Model`] takes along.
    pub plain_fields: Vec<usize>,
}

impl ParsedModel {
    pub fn has_ancestors(&self) -> bool {
        self.parent.is_some() || !self.flattened.is_empty()
    }

    /// Whether its checks need no other model's fields.
    pub fn stands_alone(&self) -> bool {
        !self.has_ancestors() && self.throughs.is_empty()
    }
}

/// Where a model's own declaration puts its primary key.
#[derive(Clone, Copy, Debug)]
pub enum KeySource {
    Undeclared,
    Field(Slot),
    Composite,
    Unknown,
}

/// A type that the declaration names.
pub struct TypeRef {
    pub ty: syn::Type,
    pub reading: Reading,
}

/// What a type is needed as.
pub enum Reading {
    /// It must have a mapping.
    Field,
    /// It must be a model.
    Model,
    /// Any type, stored as JSON.
    Json,
    /// Any type, with its mapping if it has one.
    Lenient,
    /// An integer that holds a set of this enum's flags.
    Flags(Box<syn::Type>),
}

#[derive(Clone, Copy, Debug)]
pub enum Location {
    Token(Span),
    Type(Slot),
}

pub fn parse(derive: Derive, input: &DeriveInput, package: Package<'_>) -> darling::Result<Parsed> {
    let source = Rc::new(Source::new(package.file, &input.ident));
    let translation = orm::translate(derive, input, package, &source);
    let (mut cx, input) = (Context::default(), &*translation.input);
    cx.source = Some(source.clone());
    let item = match derive {
        Derive::Model => model::parse(&mut cx, input, package).map(Item::Model),
        Derive::Choices => choices::parse(&mut cx, input).map(Item::Choices),
        Derive::Field => field_type::parse(&mut cx, input),
    };
    let data = matches!(item, Some(Item::Variants(_) | Item::Json)).then(|| wire::data(&mut cx, input));
    let (constants, stand_in) = (std::mem::take(&mut cx.constants), cx.stand_in);
    let (mut item, type_refs, sites) = cx.finish(item, input)?;
    translation.finish(&mut item, package, &source);
    let fingerprint = match &item {
        Item::Model(model) => hash::of(&(model.decl, model.identity)),
        Item::Choices(choices) => hash::of(choices.decl),
        Item::Newtype(newtype) => hash::of(newtype),
        Item::Variants(_) | Item::Json => hash::of(&data),
    };
    Ok(Parsed { item, data, type_refs, sites, fingerprint, constants, stand_in, sources: source.files() })
}

/// The path in `#[django(crate = "...")]`, which also an item with mistakes may give.
pub fn crate_path(input: &DeriveInput) -> Option<syn::Path> {
    let options = attrs::options(&mut Context::default(), &input.attrs);
    options.iter().find(|option| option.name == "crate")?.path().ok()
}
