//! Pydantic's ways to export a model, for any type that has a derive of modelmap's and `Serialize`.
//!
#![doc = include_str!("../../docs/dump.md")]

mod constraints;
mod copy;
mod defaults;
mod finder;
mod hidden;
mod names;
mod selection;
mod tracked;
mod walk;

use std::borrow::Cow;
use std::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::finder::Found;
use self::selection::Filter;
pub use self::selection::Selection;
pub use self::tracked::Tracked;
use self::walk::{Options, Walk};
use crate::wire::json::{Json, reason};
use crate::wire::problem;
use crate::wire::shape::{JsonShape, Node};
use crate::{DjangoField, Error};

/// Gives every serializable model, JSON value and list of them the methods of a Pydantic model.
pub trait ModelDump: DjangoField + Serialize {
    /// Starts a dump, as Pydantic's `model_dump(mode="json")`.
    fn dump(&self) -> Dump<'_, Self> {
        Dump {
            value: self,
            given: None,
            include: None,
            exclude: None,
            indent: None,
            options: Options::default(),
        }
    }

    /// The Rust name and the JSON of each field that serde writes, in order. As in Pydantic, that
    /// includes fields with `#[django(exclude)]`.
    ///
    /// # Errors
    ///
    /// Fails if the value is not a struct, or serde cannot write it as JSON.
    fn fields(&self) -> Result<impl Iterator<Item = (String, Value)>, Error> {
        let whole = written(self)?;
        let (JsonShape::Record(record), Json::Object(entries)) = (node::<Self>().shape_of(&whole), &whole)
        else {
            return Err(problem("only a struct has fields; use `dump` for another value".to_owned()));
        };
        let record = record.unfolded(Some(&whole));
        let field = |(key, value): &(String, Json)| {
            Ok((
                record.written_as(key).map_or(key.as_str(), |part| part.wire.rust).to_owned(),
                to_value(value)?,
            ))
        };
        Ok(entries.iter().map(field).collect::<Result<Vec<_>, Error>>()?.into_iter())
    }

    /// A deep copy in which `updates`, a map from Rust field names to values, replace those fields.
    /// For a copy that [`Dump::exclude_unset`] works on, use [`Tracked::tracked_copy_with`].
    ///
    /// # Errors
    ///
    /// Fails if a name is unknown, if a new value does not suit its field's type and constraints, or if
    /// the copy would lose a column that serde skips.
    fn copy_with(&self, updates: impl Serialize) -> Result<Self, Error>
    where
        Self: DeserializeOwned,
    {
        Ok(copy::updated(self, &written(&updates)?, &Json::Null)?.0)
    }
}

impl<T: DjangoField + Serialize + ?Sized> ModelDump for T {}

/// A dump with its options. End it with [`Dump::to_value`] or [`Dump::to_json`].
#[must_use = "end a dump with `to_value` or `to_json`"]
pub struct Dump<'a, T: ?Sized> {
    value: &'a T,
    given: Option<&'a Json>,
    include: Option<Selection>,
    exclude: Option<Selection>,
    indent: Option<usize>,
    options: Options,
}

impl<T: DjangoField + Serialize + ?Sized> Dump<'_, T> {
    /// Keeps only these fields, by their Rust names. A second call adds to the first.
    pub fn include(mut self, selection: impl Into<Selection>) -> Self {
        self.include.get_or_insert_default().unite(selection.into());
        self
    }

    /// Leaves out these fields, by their Rust names. A second call adds to the first.
    pub fn exclude(mut self, selection: impl Into<Selection>) -> Self {
        self.exclude.get_or_insert_default().unite(selection.into());
        self
    }

    /// Writes serde's names for fields, in place of Rust's.
    pub fn by_alias(mut self) -> Self {
        self.options.by_alias = true;
        self
    }

    /// Leaves out fields that are `null`. Items of lists and entries of maps stay.
    pub fn exclude_none(mut self) -> Self {
        self.options.exclude_none = true;
        self
    }

    /// Leaves out fields that equal the value which serde gives them when their key is absent.
    pub fn exclude_defaults(mut self) -> Self
    where
        T: DeserializeOwned,
    {
        self.options.reread = Some(|json| Json::of(&json.read::<T>()?));
        self
    }

    /// Leaves out fields that the input did not have. The value must be a [`Tracked`] one.
    pub fn exclude_unset(mut self) -> Self {
        self.options.exclude_unset = true;
        self
    }

    /// Makes [`Dump::to_json`] write one item on each line, with this many spaces for each level.
    pub fn indent(mut self, spaces: usize) -> Self {
        self.indent = Some(spaces);
        self
    }

    /// The dump as a value.
    ///
    /// # Errors
    ///
    /// Fails where [`Dump::to_json`] does, and for JSON that a [`Value`] cannot hold.
    pub fn to_value(&self) -> Result<Value, Error> {
        to_value(&self.run()?)
    }

    /// The dump as JSON text, with fields in the order of their struct.
    ///
    /// # Errors
    ///
    /// Fails if a selection has an unknown name, if serde cannot write the value as JSON, or if
    /// [`Dump::exclude_unset`] is asked of a value that is not [`Tracked`].
    pub fn to_json(&self) -> Result<String, Error> {
        let json = self.run()?;
        Ok(self.indent.map_or_else(|| json.to_string(), |spaces| json.indented(spaces)))
    }

    fn run(&self) -> Result<Json, Error> {
        if self.options.exclude_unset && self.given.is_none() {
            let message =
                "`exclude_unset` needs to know which keys were given; parse the value as a `Tracked<T>`";
            return Err(problem(message.to_owned()));
        }
        for (option, selection) in [("include", &self.include), ("exclude", &self.exclude)] {
            selection.iter().try_for_each(|selection| names::check(option, selection, node::<T>()))?;
        }
        let [include, exclude] = [&self.include, &self.exclude].map(|one| one.as_ref().map(Cow::Borrowed));
        let whole = written(self.value)?;
        let find = || Found::within(self.value, &whole).map_err(unwritable);
        Walk::new(self.options, &find).value(node::<T>(), &whole, self.given, &Filter { include, exclude })
    }
}

impl<T: ?Sized> fmt::Debug for Dump<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dump")
            .field("include", &self.include)
            .field("exclude", &self.exclude)
            .finish_non_exhaustive()
    }
}

fn node<T: DjangoField + ?Sized>() -> Node {
    Node::Type(const { &T::TYPE })
}

fn written<T: Serialize + ?Sized>(value: &T) -> Result<Json, Error> {
    Json::of(value).map_err(unwritable)
}

fn unwritable(error: serde_json::Error) -> Error {
    problem(format!("serde cannot write the value as JSON: {}", reason(&error)))
}

fn to_value(json: &Json) -> Result<Value, Error> {
    json.read().map_err(|error| problem(format!("{}; use `to_json`", reason(&error))))
}
