//! Writes what an ORM says as `#[django(...)]` options, unless the user's own say it.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Attribute, DeriveInput, LitStr, Type, parse_quote_spanned};

use super::{Column, Link, Said, Table, Values, inside, name_of, span_of, type_name};
use crate::names;

const RELATIONS: &[&str] = &["foreign_key", "one_to_one", "many_to_many"];
/// The options by which the user says what a column holds.
const STORAGE: &[&str] = &["stored_as", "json", "array", "flags", "field"];

/// The options of an item, a field or a variant.
struct Options<'a> {
    attrs: &'a mut Vec<Attribute>,
    given: Said,
    span: Span,
}

impl<'a> Options<'a> {
    fn of(attrs: &'a mut Vec<Attribute>, span: Span) -> Self {
        Self { given: Said::by("django", attrs), attrs, span }
    }

    fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.given.has(key))
    }

    fn is_on(&self, key: &str) -> bool {
        self.given.get(key).is_some_and(|option| option.flag().unwrap_or(true))
    }

    fn imply(&mut self, key: &str, value: impl ToTokens) {
        if !self.given.has(key) {
            let key = syn::Ident::new(key, self.span);
            self.attrs.push(parse_quote_spanned!(self.span=> #[django(#key = #value)]));
        }
    }

    fn imply_text(&mut self, key: &str, text: &str) {
        self.imply(key, LitStr::new(text, self.span));
    }

    fn imply_number(&mut self, key: &str, number: i128) {
        let sign = (number < 0).then(|| quote!(-));
        let mut number = Literal::u128_unsuffixed(number.unsigned_abs());
        number.set_span(self.span);
        self.imply(key, quote!(#sign #number));
    }
}

pub fn unmanaged(input: &mut DeriveInput) {
    let mut options = Options::of(&mut input.attrs, input.ident.span());
    if !options.is_on("abstract") && !options.is_on("proxy") {
        options.imply("managed", false);
    }
}

/// Gives the fields whose values pass through Rust code that may refuse them.
pub fn of_table(input: &mut DeriveInput, table: &Table) -> Vec<String> {
    let syn::Data::Struct(data) = &mut input.data else { return Vec::new() };
    let mut options = Options::of(&mut input.attrs, input.ident.span());
    let is_embedded = table.is_embedded && !options.has_any(&["db_table", "abstract", "proxy"]);
    let has_table = !(is_embedded || options.is_on("abstract") || options.is_on("proxy"));
    let is_keyed = |field: &syn::Field| {
        Said::by("django", &field.attrs).get("primary_key").is_some_and(|key| key.flag().unwrap_or(true))
    };
    let has_own_key = options.given.has("primary_key") || data.fields.iter().any(is_keyed);
    let key = if has_own_key { &[][..] } else { &table.key[..] };
    if let Some(class) = &table.class {
        options.imply_text("rename", class);
    }
    if is_embedded {
        options.imply("abstract", true);
    }
    if let Some(name) = table.name.as_ref().filter(|_| has_table) {
        options.imply_text("db_table", &qualified(table.schema.as_deref(), name));
    }
    if key.len() > 1 && has_table {
        options.imply("primary_key", quote!([#(#key),*]));
    }
    let siblings: Vec<_> = data.fields.iter().map(name_of).collect();
    let mut converted = Vec::new();
    for (field, column) in data.fields.iter_mut().zip(&table.columns) {
        let (name, span) = (name_of(field), span_of(field));
        let options = Options::of(&mut field.attrs, span);
        let mut field = Field { is_key: key == [name.as_str()], name, ty: &mut field.ty, column, options };
        if field.is_column() {
            converted.extend(field.store().then(|| field.name.clone()));
            field.describe(&siblings, table.is_numbered);
        }
    }
    converted
}

/// Django passes a name in quotes to the database as it stands.
pub fn qualified(schema: Option<&str>, name: &str) -> String {
    match schema.filter(|schema| *schema != "public") {
        Some(schema) => format!("\"{schema}\".\"{name}\""),
        None => name.to_owned(),
    }
}

struct Field<'a> {
    name: String,
    ty: &'a mut Type,
    column: &'a Column,
    /// Whether it is the whole primary key.
    is_key: bool,
    options: Options<'a>,
}

impl Field<'_> {
    fn is_column(&mut self) -> bool {
        let options = &mut self.options;
        let key = if self.column.is_skipped { "skip" } else { "flatten" };
        if (self.column.is_skipped || self.column.is_flattened) && !options.has_any(&["skip", "flatten"]) {
            options.imply(key, true);
            return false;
        }
        !options.is_on("skip") && !options.is_on("flatten")
    }

    /// Says what the column holds, and tells whether Rust converts that with code of its own.
    fn store(&mut self) -> bool {
        if self.options.has_any(STORAGE) || self.options.given.has("many_to_many") {
            return false;
        }
        let mut is_converted = false;
        if let Some(stored) = &self.column.converted_from {
            match (integer_range(self.ty), integer_range(stored)) {
                (Some(own), Some(held)) => self.bound(own, held),
                _ => is_converted = true,
            }
            *self.ty = stored.clone();
        }
        if let Some(value) = without_json(self.ty) {
            *self.ty = value;
            self.options.imply("json", true);
        } else if self.column.is_json {
            self.options.imply("json", true);
        } else if is_array(self.ty) {
            self.options.imply("array", true);
        }
        is_converted
    }

    /// Keeps a wider integer within the field's own.
    fn bound(&mut self, own: (i128, i128), held: (i128, i128)) {
        if own.0 > held.0 && !self.options.given.has("gt") {
            self.options.imply_number("ge", own.0);
        }
        if own.1 < held.1 && !self.options.given.has("lt") {
            self.options.imply_number("le", own.1);
        }
    }

    fn describe(&mut self, siblings: &[String], is_numbered: Option<bool>) {
        let Column { is_unique, is_indexed, max_length, precision, .. } = *self.column;
        let has_own_class = self.options.has_any(STORAGE) || self.options.has_any(RELATIONS);
        let link = self.column.link.as_ref().filter(|_| !self.options.has_any(RELATIONS));
        self.name_column(siblings, link.is_some());
        let options = &mut self.options;
        if self.is_key {
            options.imply("primary_key", true);
        } else if is_unique {
            options.imply("unique", true);
        } else if is_indexed {
            options.imply("db_index", true);
        }
        match (link, type_name(self.ty).as_str(), max_length, precision) {
            (Some(link), ..) => self.link(link),
            _ if has_own_class => {}
            (_, "String", Some(length @ 1..), _) => options.imply_number("max_length", length as i128),
            (_, "Decimal" | "BigDecimal", _, Some((digits, places))) => {
                options.imply_number("max_digits", digits as i128);
                options.imply_number("decimal_places", places as i128);
            }
            (_, integer, ..) if self.is_key && !options.has_any(&["default", "db_default"]) => {
                if let Some(class) = is_numbered.and_then(|is_numbered| key_class(integer, is_numbered)) {
                    options.imply_text("field", class);
                }
            }
            _ => {}
        }
    }

    /// Gives the field a name that Django allows, on the ORM's column.
    fn name_column(&mut self, siblings: &[String], is_linked: bool) {
        let is_stem_taken =
            self.name.strip_suffix("_id").is_some_and(|stem| siblings.iter().any(|it| it == stem));
        let words: Vec<_> = self.name.split('_').filter(|word| !word.is_empty()).collect();
        let is_refused = self.name.ends_with('_') || self.name.contains("__");
        let rename = match words.join("_") {
            plain if !is_refused => (is_linked && is_stem_taken).then(|| plain + "_key"),
            plain if names::is_reserved_on_models(&plain) || siblings.contains(&plain) => {
                Some(plain + "_field")
            }
            plain => Some(plain),
        };
        let is_renamed = rename.is_some() || self.options.given.has("rename");
        if (is_renamed || self.column.name != self.name) && !self.options.given.has("many_to_many") {
            self.options.imply_text("db_column", &self.column.name);
        }
        if let Some(rename) = rename {
            self.options.imply_text("rename", &rename);
        }
    }

    fn link(&mut self, link: &Link) {
        let (options, target) = (&mut self.options, &link.target);
        options
            .imply(if self.is_key || self.column.is_unique { "one_to_one" } else { "foreign_key" }, target);
        let can_be_null = inside(self.ty, "Option").is_some() && !self.is_key;
        let rule = if link.on_delete == "set_null" && !can_be_null { "protect" } else { link.on_delete };
        options.imply_text("on_delete", rule);
        if let Some(field) = &link.to_field {
            options.imply_text("to_field", field);
        }
        if link.is_name_taken {
            options.imply_text("related_name", &format!("%(class)s_{}_set", self.name.trim_matches('_')));
        }
    }
}

/// The class of an integer key, which Django's own rule chooses by the field's name.
fn key_class(integer: &str, is_numbered: bool) -> Option<&'static str> {
    let classes = match integer {
        "i8" | "i16" => ["SmallIntegerField", "SmallAutoField"],
        "i32" => ["IntegerField", "AutoField"],
        "i64" => ["BigIntegerField", "BigAutoField"],
        "u8" => ["PositiveSmallIntegerField", "SmallAutoField"],
        "u16" => ["PositiveIntegerField", "AutoField"],
        "u32" | "u64" => ["PositiveBigIntegerField", "BigAutoField"],
        _ => return None,
    };
    Some(classes[usize::from(is_numbered)])
}

fn integer_range(ty: &Type) -> Option<(i128, i128)> {
    Some(crate::choices::Repr::named(&type_name(ty))?.range())
}

/// The value in sqlx's `Json<T>`, with any `Option` around it.
fn without_json(ty: &Type) -> Option<Type> {
    match inside(ty, "Option") {
        Some(inner) => {
            let value = inside(inner, "Json")?;
            Some(parse_quote_spanned!(ty.span()=> ::core::option::Option<#value>))
        }
        None => inside(ty, "Json").cloned(),
    }
}

/// Each of the ORMs stores a `Vec` of anything but bytes as an array of PostgreSQL.
pub fn is_array(ty: &Type) -> bool {
    inside(inside(ty, "Option").unwrap_or(ty), "Vec").is_some_and(|item| type_name(item) != "u8")
}

pub fn of_values(input: &mut DeriveInput, values: &Values) {
    let syn::Data::Enum(data) = &mut input.data else { return };
    let mut options = Options::of(&mut input.attrs, input.ident.span());
    if options.has_any(&["value_type", "rename_all", "flags"]) {
        return;
    }
    let values: Vec<Option<TokenStream>> = match values {
        Values::Texts(texts) => {
            options.imply_text("value_type", "text");
            texts.iter().map(|text| Some(quote!(#text))).collect()
        }
        Values::Integers(numbers) => {
            options.imply_text("value_type", "integer");
            numbers.clone()
        }
    };
    for (variant, value) in data.variants.iter_mut().zip(values) {
        value
            .into_iter()
            .for_each(|it| Options::of(&mut variant.attrs, variant.ident.span()).imply("value", it));
    }
}

/// Makes a newtype of a `Vec` an array.
pub fn of_array(attrs: &mut Vec<Attribute>, value: &syn::Field) {
    let mut options = Options::of(attrs, value.ty.span());
    let inner = Said::by("django", &value.attrs);
    if !STORAGE.iter().chain(&["custom"]).any(|key| options.given.has(key) || inner.has(key)) {
        options.imply("array", true);
    }
}
