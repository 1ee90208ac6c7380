//! What the stages of the front end share while they read one item.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::rc::Rc;

use darling::Error;
use proc_macro2::Span;
use syn::spanned::Spanned;

use crate::source::{Constant, Source};
use crate::{Location, Reading, TypeRef};
use modelmap_core::hash::HashMap;
use modelmap_core::python;
use modelmap_core::schema::{Line, Mention, Role, Site, Slot};

/// The schema is `'static`, so that constants can hold it. A declaration made at run time is leaked
/// to match: it is small, and lives until the macro's or the build script's process ends anyway.
pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub fn leak_slice<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::leak(values.into_iter().collect())
}

pub fn leak_str(text: impl Into<String>) -> &'static str {
    String::leak(text.into())
}

pub fn error(at: &impl Spanned, message: impl Display) -> Error {
    Error::custom(message).with_span(at)
}

pub fn line(span: Span) -> Line {
    Line(u32::try_from(span.start().line).unwrap_or(0))
}

#[derive(Default)]
pub struct Context {
    errors: Vec<Error>,
    pub type_refs: Vec<TypeRef>,
    pub sites: Vec<Location>,
    pub imports: BTreeSet<String>,
    /// The module that each imported name comes from, to notice two paths that end alike.
    pub bound_names: HashMap<String, String>,
    /// The names that the user's Python reads.
    pub used_names: BTreeSet<String>,
    /// Whether text that people read is wrapped in `gettext_lazy`.
    pub translate: bool,
    /// Absent where options are only looked at.
    pub source: Option<Rc<Source>>,
    pub constants: Vec<Constant>,
    pub stand_in: Option<Span>,
}

impl Context {
    pub fn fail(&mut self, at: &impl Spanned, message: impl Display) {
        self.errors.push(error(at, message));
    }

    pub fn fail_at(&mut self, site: Site, message: impl Display) {
        match self.sites[site as usize] {
            Location::Token(span) => self.fail(&span, message),
            Location::Type(slot) => self.fail(&self.type_refs[slot].ty.span(), message),
        }
    }

    /// Notes an error and carries on, so that one pass reports every mistake.
    pub fn ok<T>(&mut self, result: darling::Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    pub fn finish<T>(
        self,
        item: Option<T>,
        input: &syn::DeriveInput,
    ) -> darling::Result<(T, Vec<TypeRef>, Vec<Location>)> {
        match item {
            _ if !self.errors.is_empty() => Err(Error::multiple(self.errors).flatten()),
            Some(item) => Ok((item, self.type_refs, self.sites)),
            None => Err(error(&input.ident, "modelmap could not read this item; please report it")),
        }
    }

    pub fn next_site(&self) -> Site {
        self.sites.len() as Site
    }

    pub fn site(&mut self, span: Span) -> Site {
        self.sites.push(Location::Token(span));
        self.next_site() - 1
    }

    pub fn type_ref(&mut self, ty: syn::Type, reading: Reading) -> Slot {
        self.type_refs.push(TypeRef { ty, reading });
        self.type_refs.len() - 1
    }

    /// A string that people read.
    pub fn prose(&self, text: &str) -> String {
        let literal = python::string(text);
        if self.translate && !text.is_empty() { format!("_({literal})") } else { literal }
    }

    /// A field named by `text`, which may go on with lookups: `author__name`.
    pub fn mention(&mut self, text: &str, role: Role, span: Span) -> &'static Mention {
        let (name, path) = leak_str(text).split_at(text.find("__").unwrap_or(text.len()));
        leak(Mention { name, path, role, site: self.site(span) })
    }

    pub fn take_imports(&mut self) -> &'static [&'static str] {
        leak_slice(std::mem::take(&mut self.imports).into_iter().map(leak_str))
    }
}
