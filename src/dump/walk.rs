//! Goes through serde's JSON beside its type, and keeps what the options ask for.

use std::collections::HashMap;

use modelmap_core::schema::{Collection, WireFlags};

use super::defaults::{Defaults, Reread, Step};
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
}

impl<'a> Walk<'a> {
    pub fn new(options: Options) -> Self {
        Self { options, path: Vec::new(), defaults: Defaults::default() }
    }

    /// `given` is the input that `value` was parsed from. Without it, every field counts as set.
    pub fn value(
        &mut self,
        node: Node,
        value: &'a Json,
        given: Option<&Json>,
        filter: &Filter,
    ) -> Result<Json, Error> {
        match value {
            Json::List(items) => self.list(&node.shape_of(value), items, given, filter),
            Json::Object(entries) => match node.shape_of(value) {
                JsonShape::Record(record) => self.record(&record.unfolded(Some(value)), value, given, filter),
                JsonShape::Map(node) => self.map(node, entries, given, filter),
                _ => self.map(Node::Unknown, entries, None, filter),
            },
            _ => Ok(value.clone()),
        }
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
            if let Some(filter) = filter.enter(Place::Key(key)) {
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
        let given = given.filter(|given| matches!(given, Json::Object(_)));
        let mut kept = Vec::new();
        for (key, value) in holder.entries() {
            let part = record.written_as(key);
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
