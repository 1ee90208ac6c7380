//! Goes through serde's JSON beside its type, and keeps what the options ask for.

use std::collections::HashMap;

use modelmap_core::schema::{Collection, Shape, WireFlags};

use super::defaults::{Defaults, Reread, Step};
use super::finder::Found;
use super::hidden;
use super::selection::{Filter, Place};
use crate::Error;
use crate::wire::json::Json;
use crate::wire::shape::{JsonShape, Node, Part, Record};

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub by_alias: bool,
    pub exclude_none: bool,
    pub exclude_unset: bool,
    /// Set by `exclude_defaults`.
    pub reread: Option<Reread>,
}

pub struct Walk<'a> {
    options: Options,
    path: Vec<Step<'a>>,
    defaults: Defaults,
    /// The keys to leave out, below a value whose JSON its type does not describe.
    hidden: Vec<&'static str>,
    /// Serializes the value once more, so it is called only where the types say nothing.
    find: &'a dyn Fn() -> Result<Found, Error>,
    found: Option<Found>,
}

impl<'a> Walk<'a> {
    pub fn new(options: Options, find: &'a dyn Fn() -> Result<Found, Error>) -> Self {
        Self {
            options,
            path: Vec::new(),
            defaults: Defaults::default(),
            hidden: Vec::new(),
            find,
            found: None,
        }
    }

    fn found(&mut self) -> Result<&Found, Error> {
        let found = self.found.take().map_or_else(self.find, Ok)?;
        Ok(self.found.insert(found))
    }

    /// `given` is the input that `value` was parsed from. Without it, every field counts as set.
    pub fn value(
        &mut self,
        node: Node,
        value: &'a Json,
        given: Option<&Json>,
        filter: &Filter,
    ) -> Result<Json, Error> {
        let is_scalar = matches!(node, Node::Type(ty) if matches!(ty.shape, Shape::Scalar(_)));
        if is_scalar && self.hidden.is_empty() && !matches!(value, Json::List(_) | Json::Object(_)) {
            return Ok(value.clone());
        }
        let (outer, options) = (self.hidden.len(), self.options);
        let mut shape = self.shape(node, value);
        if matches!((&shape, value), (JsonShape::Any, Json::List(_) | Json::Object(_)))
            && let Some(node) = self.found()?.type_of(value)
        {
            // Like its neighbours of unknown type, it keeps serde's names and takes no option.
            self.options = Options { by_alias: true, ..Options::default() };
            shape = self.shape(node, value);
        }
        let kept = match (value, shape) {
            (_, JsonShape::Excluded) => Ok(Json::Null),
            (Json::List(items), shape) => self.list(&shape, items, given, filter),
            (Json::Object(_), JsonShape::Record(record)) => self.record(&record, value, given, filter),
            (Json::Object(entries), JsonShape::Map(node)) => self.map(node, entries, given, filter),
            (Json::Object(entries), _) => self.map(Node::Unknown, entries, None, filter),
            (Json::Text(text), _) => Ok(Json::Text(hidden::scrubbed(text, &self.hidden))),
            _ => Ok(value.clone()),
        };
        self.hidden.truncate(outer);
        self.options = options;
        kept
    }

    /// The shape of `value`. If that may not describe it, the type's excluded keys become hidden.
    fn shape(&mut self, node: Node, value: &Json) -> JsonShape {
        let shape = match node.shape_of(value) {
            JsonShape::Record(record) => JsonShape::Record(record.unfolded(Some(value))),
            shape => shape,
        };
        self.hidden.extend(hidden::keys(node, &shape, value));
        shape
    }

    fn step(
        &mut self,
        step: Step<'a>,
        visit: impl FnOnce(&mut Self) -> Result<Json, Error>,
    ) -> Result<Json, Error> {
        self.path.push(step);
        let kept = visit(self);
        self.path.pop();
        kept
    }

    fn list(
        &mut self,
        shape: &JsonShape,
        items: &'a [Json],
        given: Option<&Json>,
        filter: &Filter,
    ) -> Result<Json, Error> {
        let mut kept = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let node = match shape {
                JsonShape::Items(Collection::Set, node) => {
                    kept.push(self.step(Step::Member, |walk| walk.value(*node, item, None, filter))?);
                    continue;
                }
                JsonShape::Items(_, node) => *node,
                JsonShape::Tuple(nodes) => nodes.get(index).copied().unwrap_or(Node::Unknown),
                _ => Node::Unknown,
            };
            if let Some(filter) = filter.enter(Place::Index { index, len: items.len() }) {
                let given = if let Some(Json::List(given)) = given { given.get(index) } else { None };
                kept.push(
                    self.step(Step::Index(items, index), |walk| walk.value(node, item, given, &filter))?,
                );
            }
        }
        Ok(Json::List(kept))
    }

    fn map(
        &mut self,
        node: Node,
        entries: &'a [(String, Json)],
        given: Option<&Json>,
        filter: &Filter,
    ) -> Result<Json, Error> {
        let given: HashMap<_, _> =
            given.iter().flat_map(|given| given.entries()).map(|(key, value)| (key, value)).collect();
        let mut kept = Vec::new();
        for (key, value) in entries {
            let is_excluded = self.hidden.contains(&key.as_str())
                || (matches!(node, Node::Unknown) && self.found()?.is_excluded(value));
            if let Some(filter) = filter.enter(Place::Key(key)).filter(|_| !is_excluded) {
                let visit = |walk: &mut Self| walk.value(node, value, given.get(key).copied(), &filter);
                kept.push((key.clone(), self.step(Step::Key(entries, key), visit)?));
            }
        }
        Ok(Json::Object(kept))
    }

    fn record(
        &mut self,
        record: &Record,
        holder: &'a Json,
        given: Option<&Json>,
        filter: &Filter,
    ) -> Result<Json, Error> {
        // serde also reads a struct from a list, which has no keys to go by.
        let given = given.filter(|given| self.options.exclude_unset && matches!(given, Json::Object(_)));
        let (mut kept, outer) = (Vec::new(), self.hidden.len());
        let in_others: Vec<_> = record.others.iter().flat_map(|node| hidden::within(*node)).collect();
        let excludes_others = record.excludes_others();
        for (key, value) in holder.entries() {
            let part = record.written_as(key);
            self.hidden.truncate(outer);
            self.hidden.extend(in_others.iter().filter(|_| part.is_none()));
            if self.hidden.contains(&key.as_str())
                || (part.is_none() && (excludes_others || self.found()?.is_excluded(value)))
            {
                continue;
            }
            let (name, node) = part.map_or((key.as_str(), Node::Unknown), |part| (part.wire.rust, part.node));
            let Some(filter) = filter.enter(Place::Key(name)) else { continue };
            let source = given.and_then(|given| match part {
                Some(part) if !part.is_read() => None,
                Some(part) if !part.wire.reads.is_empty() => {
                    part.wire.reads.iter().find_map(|key| given.get(key))
                }
                _ => given.get(key),
            });
            let is_unset = given.is_some() && source.is_none();
            if !self.drops(part, value, holder, is_unset)? {
                let visit = |walk: &mut Self| walk.value(node, value, source, &filter);
                let name = if self.options.by_alias { key } else { name };
                kept.push((name.to_owned(), self.step(Step::Key(holder.entries(), key), visit)?));
            }
        }
        Ok(Json::Object(kept))
    }

    fn drops(
        &mut self,
        part: Option<&Part>,
        value: &Json,
        holder: &Json,
        is_unset: bool,
    ) -> Result<bool, Error> {
        let is_null = *value == Json::Null;
        Ok(match (part, self.options.reread) {
            (Some(part), _) if part.wire.flags.has(WireFlags::EXCLUDE) => true,
            // Without its tag or its wrapper, an enum could not be read back.
            (Some(Part { owner: None, .. }), _) => false,
            _ if is_unset || (is_null && self.options.exclude_none) => true,
            (Some(part), Some(reread)) if part.has_default() || !part.is_read() => {
                self.defaults.of(part, holder, &self.path, reread)?.is_some_and(|default| default.same(value))
            }
            (Some(part), Some(_)) => is_null && part.defaults_to_none(),
            _ => false,
        })
    }
}
