//! Reads an ORM's attributes and conventions, and says the same in `#[django(...)]` options.
//!
//! Each library's module gives a [`Table`] or [`Values`]. `options` writes those into a copy of the
//! item, which the rest of the front end reads as if the user had written it. Without the package's
//! `orm` key, `ignored` only compares.

mod diesel;
mod ignored;
mod options;
mod sea_orm;
mod sqlx;

use std::borrow::Cow;

use modelmap_core::schema::{Beside, Note, Orm};
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::{Attribute, DeriveInput, GenericArgument, Type};

use crate::attrs::{self, Opt};
use crate::context::{leak, leak_slice, leak_str};
use crate::source::Source;
use crate::{Derive, Item, Package};

/// What an ORM makes of a struct.
#[derive(Default)]
struct Table {
    /// The name of the class, if it is not the struct's.
    class: Option<String>,
    name: Option<String>,
    schema: Option<String>,
    /// The fields of the primary key, if the ORM names them.
    key: Vec<String>,
    /// Whether the database numbers the key, if the ORM says.
    is_numbered: Option<bool>,
    /// Whether the struct is only a group of another's columns.
    is_embedded: bool,
    /// One for each field.
    columns: Vec<Column>,
}

#[derive(Default)]
struct Column {
    name: String,
    is_skipped: bool,
    is_flattened: bool,
    is_json: bool,
    is_unique: bool,
    is_indexed: bool,
    /// The type that is read from the column, if Rust code makes the field's from it.
    converted_from: Option<Type>,
    max_length: Option<usize>,
    /// The digits and the places of a decimal.
    precision: Option<(usize, usize)>,
    link: Option<Link>,
}

/// A foreign key.
struct Link {
    target: syn::Path,
    to_field: Option<String>,
    on_delete: &'static str,
    /// Whether the target has a field with the name of Django's way back.
    is_name_taken: bool,
}

/// What an ORM stores for each variant of an enum.
enum Values {
    Texts(Vec<String>),
    /// `None` stands for the discriminant.
    Integers(Vec<Option<TokenStream>>),
}

/// The item with the ORM's facts as options, and what the options cannot say.
pub struct Translation<'a> {
    pub input: Cow<'a, DeriveInput>,
    converted: Vec<String>,
}

pub fn translate<'a>(
    derive: Derive,
    input: &'a DeriveInput,
    package: Package<'_>,
    source: &Source,
) -> Translation<'a> {
    let mut translation = Translation { input: Cow::Borrowed(input), converted: Vec::new() };
    match (derive, package.orm) {
        (Derive::Model, Some(orm)) => {
            if let Some(table) = table(orm, input, source) {
                translation.converted = options::of_table(translation.input.to_mut(), &table);
            }
        }
        (Derive::Choices, Some(orm)) => {
            if let Some(values) = values(orm, input, source) {
                options::of_values(translation.input.to_mut(), &values);
            }
        }
        (Derive::Field, Some(Orm::Sqlx)) => sqlx::newtype(translation.input.to_mut()),
        _ => {}
    }
    if derive == Derive::Model && package.owns_tables {
        options::unmanaged(translation.input.to_mut());
    }
    translation
}

impl Translation<'_> {
    /// Adds to the declaration what no option holds.
    pub fn finish(&self, item: &mut Item, package: Package<'_>, source: &Source) {
        let is_ignored = package.orm.is_none();
        match item {
            Item::Model(model) => {
                let note = is_ignored.then(|| ignored::in_model(&self.input, model)).flatten();
                if note.is_some() || package.orm.is_some() || package.owns_tables {
                    let beside = Beside {
                        orm: package.orm,
                        owns_tables: package.owns_tables,
                        converted: leak_slice(self.converted.iter().map(leak_str)),
                        ignored: Note(note.map_or("", leak_str)),
                    };
                    model.decl = leak(modelmap_core::schema::ModelDecl { beside, ..*model.decl });
                }
            }
            Item::Choices(choices) if is_ignored => {
                if let Some(note) = ignored::in_choices(&self.input, choices.decl, source) {
                    let ignored = Note(leak_str(note));
                    choices.decl = leak(modelmap_core::schema::Choices { ignored, ..*choices.decl });
                }
            }
            _ => {}
        }
    }
}

fn table(orm: Orm, input: &DeriveInput, source: &Source) -> Option<Table> {
    let syn::Data::Struct(syn::DataStruct { fields: syn::Fields::Named(fields), .. }) = &input.data else {
        return None;
    };
    let fields: Vec<_> = fields.named.iter().collect();
    match orm {
        Orm::SeaOrm => sea_orm::table(input, &fields, source),
        Orm::Diesel => Some(diesel::table(input, &fields, source)),
        Orm::Sqlx => Some(sqlx::table(input, &fields, source)),
    }
}

fn values(orm: Orm, input: &DeriveInput, source: &Source) -> Option<Values> {
    let syn::Data::Enum(data) = &input.data else { return None };
    let variants: Vec<_> = data.variants.iter().collect();
    match orm {
        Orm::SeaOrm => sea_orm::values(input, &variants),
        Orm::Diesel => diesel::values(input, &variants, source),
        Orm::Sqlx => sqlx::values(input, &variants, source),
    }
}

/// The entries of one derive's attributes. That derive reports their mistakes.
struct Said(Vec<Opt>);

impl Said {
    fn by(derive: &str, attrs: &[Attribute]) -> Self {
        Self(attrs::entries(attrs, derive))
    }

    fn get(&self, key: &str) -> Option<&Opt> {
        self.0.iter().find(|option| option.name == key)
    }

    fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    fn text(&self, key: &str) -> Option<String> {
        Some(self.get(key)?.string().ok()?.value())
    }

    /// Rust in a string, with the string's span.
    fn code<T: syn::parse::Parse>(&self, key: &str) -> Option<T> {
        let text = self.get(key)?.string().ok().filter(|text| text.value().len() < MAX_CODE)?;
        text.parse().ok()
    }
}

/// No longer string is parsed as Rust, since syn recurses.
const MAX_CODE: usize = 256;

/// Whether the item has one of these derives. A derive is not shown its own list.
fn derives(input: &DeriveInput, source: &Source, paths: &[&str]) -> bool {
    crate::expansion::shows_derive(input, paths) || source.item().is_some_and(|item| item.derives(paths))
}

fn name_of(field: &syn::Field) -> String {
    field.ident.as_ref().map(|ident| ident.unraw().to_string()).unwrap_or_default()
}

fn span_of(field: &syn::Field) -> Span {
    field.ident.as_ref().map_or_else(Span::call_site, syn::Ident::span)
}

fn fields_of(input: &DeriveInput) -> Vec<&syn::Field> {
    if let syn::Data::Struct(data) = &input.data { data.fields.iter().collect() } else { Vec::new() }
}

pub fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    match ty {
        Type::Group(inner) => last_segment(&inner.elem),
        Type::Paren(inner) => last_segment(&inner.elem),
        Type::Path(ty) => ty.path.segments.last(),
        _ => None,
    }
}

/// The `T` of `wrapper<T>`.
pub fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let last = last_segment(ty).filter(|last| last.ident == wrapper)?;
    let syn::PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    if let GenericArgument::Type(inner) = list.args.first()? { Some(inner) } else { None }
}

/// The last name of a type, without an `Option` around it.
fn type_name(ty: &Type) -> String {
    last_segment(inside(ty, "Option").unwrap_or(ty)).map(|last| last.ident.to_string()).unwrap_or_default()
}

/// Whether Django's way back from `target` to the class would have the name of one of its fields.
fn is_name_taken(target: &DeriveInput, class: &str) -> bool {
    let back = class.to_lowercase();
    fields_of(target).iter().filter(|field| !crate::expansion::is_relation(field)).any(|field| {
        let name = name_of(field);
        name.strip_suffix("_id").or(name.strip_suffix("_set")).unwrap_or(&name) == back
    })
}
