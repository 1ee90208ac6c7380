//! `#[django(exclude)]` where a type does not say what its JSON is, as below `serialize_with`.
//!
//! There the excluded fields that the type holds are left out by name, at any depth.

use modelmap_core::schema::{FieldType, Shape, WireField, WireFlags};

use crate::wire::json::Json;
use crate::wire::shape::{JsonShape, Node};

/// The keys to leave out below `value`. There are none if `shape` surely describes it.
pub fn keys(node: Node, shape: &JsonShape, value: &Json) -> Vec<&'static str> {
    let is_described = match (shape, value) {
        (_, Json::Null | Json::Bool(_) | Json::Number(_)) | (JsonShape::Excluded, _) => return Vec::new(),
        (JsonShape::Record(record), Json::Object(entries)) => {
            !record.others.is_empty() || entries.iter().all(|(key, _)| record.written_as(key).is_some())
        }
        (JsonShape::Map(_), Json::Object(_))
        | (JsonShape::Items(..) | JsonShape::Tuple(_), Json::List(_))
        | (JsonShape::Leaf | JsonShape::Tag(_), Json::Text(_)) => true,
        _ => false,
    };
    let is_ambiguous = || match node.shape() {
        enumeration @ JsonShape::OneOf(_) => {
            enumeration.variants().iter().filter(|one| one.fits(value)).count() > 1
        }
        _ => false,
    };
    if is_described && !is_ambiguous() { Vec::new() } else { within(node) }
}

/// The Rust name and serde's of every excluded field that a value can hold.
pub fn within(node: Node) -> Vec<&'static str> {
    let mut search = Search::default();
    match node {
        Node::Type(ty) | Node::Adapted(ty) => search.ty(ty, false),
        Node::Body(body) => search.fields(body.fields, body.types, false),
        Node::Tag(_) | Node::Excluded | Node::Unknown => {}
    }
    search.keys
}

/// Text that is itself JSON, without those keys. Any other text stays as it is.
pub fn scrubbed(text: &str, keys: &[&str]) -> String {
    fn without(value: &Json, keys: &[&str]) -> Json {
        match value {
            Json::Object(entries) => {
                let kept = entries.iter().filter(|(key, _)| !keys.contains(&key.as_str()));
                Json::Object(kept.map(|(key, value)| (key.clone(), without(value, keys))).collect())
            }
            Json::List(items) => Json::List(items.iter().map(|item| without(item, keys)).collect()),
            Json::Text(text) => Json::Text(scrubbed(text, keys)),
            _ => value.clone(),
        }
    }
    let parsed = (!keys.is_empty()).then(|| Json::parse(text).ok()).flatten();
    let changed = parsed.and_then(|json| Some(without(&json, keys)).filter(|kept| *kept != json));
    changed.map_or_else(|| text.to_owned(), |kept| kept.to_string())
}

#[derive(Default)]
struct Search {
    keys: Vec<&'static str>,
    /// The declarations on the way here, since a type may contain itself.
    seen: Vec<(*const (), *const FieldType, bool)>,
}

impl Search {
    /// `is_excluded` says that the value is flattened and excluded, so that its own keys are too.
    fn ty(&mut self, ty: &'static FieldType, is_excluded: bool) {
        if let Some(data) = ty.data() {
            if self.is_new(data.decl, data.types, is_excluded) {
                let wire = data.decl.wire;
                for fields in wire.variants.iter().map(|variant| variant.fields).chain([wire.fields]) {
                    self.fields(fields, data.types, is_excluded);
                }
            }
            return;
        }
        match ty.shape {
            Shape::Optional(inner) | Shape::Json(inner) => self.ty(inner, is_excluded),
            Shape::Collection(_, inner) | Shape::Map(_, inner) => self.ty(inner, false),
            Shape::Tuple(items) => items.iter().for_each(|item| self.ty(item, false)),
            Shape::Newtype(newtype) => self.ty(&newtype.types[newtype.decl.field.ty], is_excluded),
            Shape::Model(model) => {
                if let Some(model) = model.load.map(|load| load())
                    && self.is_new(model.decl, model.types, is_excluded)
                {
                    self.fields(&model.wire_fields(), model.types, is_excluded);
                }
            }
            _ => {}
        }
    }

    fn is_new<T>(&mut self, decl: &'static T, types: &'static [FieldType], is_excluded: bool) -> bool {
        let key = (std::ptr::from_ref(decl).cast(), types.as_ptr(), is_excluded);
        let is_new = !self.seen.contains(&key);
        self.seen.extend(is_new.then_some(key));
        is_new
    }

    fn fields(&mut self, fields: &[WireField], types: &'static [FieldType], are_excluded: bool) {
        for field in fields {
            let is_excluded = are_excluded || field.flags.has(WireFlags::EXCLUDE);
            if is_excluded {
                self.keys.extend([field.rust, field.json]);
            }
            if let Some(slot) = field.ty {
                self.ty(&types[slot], is_excluded && field.flags.has(WireFlags::FLATTEN));
            }
        }
    }
}
