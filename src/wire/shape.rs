//! The shape of a type's JSON, one level at a time, since a type may contain itself.

use modelmap_core::column::Column;
use modelmap_core::registry::Scalar;
use modelmap_core::schema::{
    Collection, FieldType, Layout, Model, Shape, Style, Wire, WireField, WireFlags, WireVariant,
};

use super::json::Json;

/// Ends the unfolding of a type that wraps nothing but itself.
pub const MAX_WRAPPERS: usize = 8;

/// Something that has a shape.
#[derive(Clone, Copy)]
pub enum Node {
    Type(&'static FieldType),
    /// The fields of a struct or a variant.
    Body(Body),
    /// The name of a variant, as the value of a tag.
    Tag(&'static str),
    /// A value that a function of the user's writes, in any form.
    Adapted(&'static FieldType),
    /// A field without a name that has `#[django(exclude)]`.
    Excluded,
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Body {
    name: &'static str,
    style: Style,
    pub fields: &'static [WireField],
    pub types: &'static [FieldType],
    flags: WireFlags,
}

pub enum JsonShape {
    Leaf,
    Tag(&'static str),
    /// JSON of which nothing is known.
    Any,
    Excluded,
    Items(Collection, Node),
    Tuple(Vec<Node>),
    Map(Node),
    Record(Record),
    /// The variants of an enum, in order.
    OneOf(Vec<JsonShape>),
}

/// An object with known keys.
pub struct Record {
    pub name: &'static str,
    pub parts: Vec<Part>,
    /// Whether it may have other keys too.
    pub is_open: bool,
    /// The values that those other keys come from.
    pub others: Vec<Node>,
}

#[derive(Clone, Copy)]
pub struct Part {
    /// With the struct's own `default` among its flags.
    pub wire: WireField,
    pub node: Node,
    /// The model that declares the field, and the field's place among its columns.
    column: Option<(&'static Model, usize)>,
    /// The fields that it is one of, which with its name identify it. A tag or a wrapper has none.
    pub owner: Option<*const ()>,
}

impl Node {
    pub fn shape(self) -> JsonShape {
        self.form_within(0)
    }

    /// The shape that `value` has. For an enum, that is the first variant that fits, as in serde.
    pub fn shape_of(self, value: &Json) -> JsonShape {
        let mut variants = self.shape().variants();
        match variants.iter().position(|shape| variants.len() == 1 || shape.fits(value)) {
            Some(index) => variants.swap_remove(index),
            None => JsonShape::Any,
        }
    }

    fn form_within(self, depth: usize) -> JsonShape {
        match self {
            _ if depth > MAX_WRAPPERS => JsonShape::Any,
            Self::Unknown | Self::Adapted(_) => JsonShape::Any,
            Self::Excluded => JsonShape::Excluded,
            Self::Tag(name) => JsonShape::Tag(name),
            Self::Type(ty) => of_type(ty, depth),
            Self::Body(body) => body.shape(depth),
        }
    }

    fn is_nullable(self) -> bool {
        matches!(self, Self::Type(ty) if ty.nullable)
    }
}

fn of_type(ty: &'static FieldType, depth: usize) -> JsonShape {
    if let Some(data) = ty.data() {
        return of_item(data.decl.name, data.decl.wire, data.types, depth + 1);
    }
    match ty.shape {
        Shape::Scalar(Scalar::JsonValue) | Shape::Opaque | Shape::Union(_) => JsonShape::Any,
        Shape::Scalar(_) | Shape::Choices(..) | Shape::Flags(..) => JsonShape::Leaf,
        Shape::Optional(inner) | Shape::Json(inner) => of_type(inner, depth),
        Shape::Collection(kind, item) => JsonShape::Items(kind, Node::Type(item)),
        Shape::Map(_, value) => JsonShape::Map(Node::Type(value)),
        Shape::Tuple(items) => JsonShape::Tuple(items.iter().map(Node::Type).collect()),
        Shape::Model(model) => {
            model.load.map_or(JsonShape::Any, |load| JsonShape::Record(Record::of(load())))
        }
        // A bare newtype lists its field only if that has serde functions of its own.
        Shape::Newtype(newtype)
            if super::is_bare(newtype.decl.wire) && newtype.decl.wire.fields.is_empty() =>
        {
            of_type(&newtype.types[newtype.decl.field.ty], depth)
        }
        Shape::Newtype(newtype) => of_item(newtype.decl.name, newtype.decl.wire, newtype.types, depth),
    }
}

fn of_item(name: &'static str, wire: &'static Wire, types: &'static [FieldType], depth: usize) -> JsonShape {
    let body = |style| Body { name, style, fields: wire.fields, types, flags: wire.flags };
    match wire.layout {
        Layout::Struct(Style::Named) => body(Style::Named).shape(depth),
        Layout::TaggedStruct(tag, own) => {
            Record::closed(name, vec![Part::fixed(tag, Node::Tag(own)), Part::inline(body(Style::Named))])
        }
        _ if wire.flags.has(WireFlags::CONVERTED) => JsonShape::Any,
        Layout::Struct(style) => body(style).shape(depth),
        layout => JsonShape::OneOf(
            wire.variants.iter().map(|one| of_variant(name, layout, one, types, depth)).collect(),
        ),
    }
}

pub fn of_variant(
    name: &'static str,
    layout: Layout,
    variant: &WireVariant,
    types: &'static [FieldType],
    depth: usize,
) -> JsonShape {
    let is_adapted = variant.flags.has(WireFlags::WRITES_WITH);
    let style = if is_adapted { Style::Newtype } else { variant.style };
    let flags = if is_adapted { WireFlags::WRITES_WITH } else { WireFlags::NONE };
    let body = Body { name: variant.rust, style, fields: variant.fields, types, flags };
    let tag = |key| Part::fixed(key, Node::Tag(variant.json));
    match (layout, style) {
        _ if variant.flags.has(WireFlags::UNTAGGED) => body.shape(depth),
        (Layout::External, Style::Unit) => JsonShape::Tag(variant.json),
        (Layout::External, _) => Record::closed(name, vec![Part::fixed(variant.json, Node::Body(body))]),
        (Layout::Internal(key) | Layout::Adjacent(key, _), Style::Unit) => {
            Record::closed(name, vec![tag(key)])
        }
        (Layout::Internal(key), _) => Record::closed(name, vec![tag(key), Part::inline(body)]),
        (Layout::Adjacent(key, content), _) => {
            Record::closed(name, vec![tag(key), Part::fixed(content, Node::Body(body))])
        }
        _ => body.shape(depth),
    }
}

impl Body {
    fn shape(self, depth: usize) -> JsonShape {
        let owner = self.fields.as_ptr().cast();
        let parts = self.fields.iter().map(|field| Part::field(*field, self.types, self.flags, owner));
        let node =
            |part: Part| if part.wire.flags.has(WireFlags::EXCLUDE) { Node::Excluded } else { part.node };
        let mut written = parts.clone().filter(Part::is_written).map(node);
        match self.style {
            _ if self.flags.has(WireFlags::WRITES_WITH) => JsonShape::Any,
            Style::Unit => JsonShape::Leaf,
            Style::Newtype => written.next().map_or(JsonShape::Any, |node| node.form_within(depth)),
            Style::Tuple => JsonShape::Tuple(written.collect()),
            Style::Named => JsonShape::Record(Record::new(self.name, parts.collect(), self.flags)),
        }
    }
}

impl JsonShape {
    /// The shape itself, or the variants of an enum and of the untagged enums in it.
    pub fn variants(self) -> Vec<Self> {
        match self {
            Self::OneOf(shapes) => shapes.into_iter().flat_map(Self::variants).collect(),
            shape => vec![shape],
        }
    }

    /// Whether serde could have written `value` from this shape, judged by its keys and tags.
    pub fn fits(&self, value: &Json) -> bool {
        match (self, value) {
            (Self::Any | Self::Excluded, _)
            | (Self::Map(_), Json::Object(_))
            | (Self::Items(..), Json::List(_)) => true,
            (Self::Tag(name), Json::Text(text)) => name == text,
            (Self::Tuple(nodes), Json::List(items)) => nodes.len() == items.len(),
            (Self::OneOf(shapes), _) => shapes.iter().any(|shape| shape.fits(value)),
            (Self::Record(record), Json::Object(entries)) => {
                let record = record.unfolded(Some(value));
                let is_known = |(key, _): &(String, Json)| record.written_as(key).is_some();
                record.is_within(value) && (record.is_open || entries.iter().all(is_known))
            }
            (Self::Leaf, _) => !matches!(value, Json::List(_) | Json::Object(_)),
            _ => false,
        }
    }
}

impl Record {
    pub fn of(model: &'static Model) -> Self {
        let (wire, owner) = (model.decl.wire, std::ptr::from_ref(model.decl).cast());
        let mut parts = Vec::new();
        if let Layout::TaggedStruct(tag, name) = wire.layout {
            parts.push(Part::fixed(tag, Node::Tag(name)));
        }
        let mut columns = (0..).map(|index| (model, index));
        parts.extend(model.wire_fields().into_iter().map(|field| Part {
            column: if field.flags.has(WireFlags::NO_COLUMN) { None } else { columns.next() },
            ..Part::field(field, model.types, wire.flags, owner)
        }));
        Self::new(model.decl.rust, parts, wire.flags)
    }

    fn new(name: &'static str, parts: Vec<Part>, flags: WireFlags) -> Self {
        Self { name, parts, is_open: flags.has(WireFlags::CONVERTED), others: Vec::new() }
    }

    fn closed(name: &'static str, parts: Vec<Part>) -> JsonShape {
        JsonShape::Record(Self::new(name, parts, WireFlags::NONE))
    }

    /// The record with the fields of flattened values in their place. A flattened enum gives those of
    /// the variant in `value`, or without a value those of every variant.
    pub fn unfolded(&self, value: Option<&Json>) -> Self {
        self.unfolded_within(value, 0)
    }

    fn unfolded_within(&self, value: Option<&Json>, depth: usize) -> Self {
        let mut whole = Self { parts: Vec::new(), others: Vec::new(), ..*self };
        for part in &self.parts {
            if !part.wire.flags.has(WireFlags::FLATTEN) {
                whole.parts.push(*part);
                continue;
            }
            let variants = part.node.form_within(depth).variants();
            let is_certain = variants.len() == 1 && !part.node.is_nullable();
            for shape in variants {
                let JsonShape::Record(inner) = shape else {
                    whole.is_open = true;
                    whole.others.push(if part.wire.flags.has(WireFlags::EXCLUDE) {
                        Node::Excluded
                    } else {
                        part.node
                    });
                    continue;
                };
                let inner = inner.unfolded_within(value, depth + 1);
                if is_certain || value.is_none_or(|value| inner.is_within(value)) {
                    let passed_on = WireFlags(part.wire.flags.0 & WireFlags::EXCLUDE.0);
                    whole.parts.extend(inner.parts.into_iter().map(|part| part.flagged(passed_on)));
                    whole.is_open |= inner.is_open;
                    let others = inner.others.into_iter();
                    whole.others.extend(
                        others.map(|node| if passed_on == WireFlags::NONE { node } else { Node::Excluded }),
                    );
                    if value.is_some() {
                        break;
                    }
                }
            }
        }
        whole
    }

    /// Whether `value` has every key that serde always writes, and the right tags.
    pub fn is_within(&self, value: &Json) -> bool {
        self.parts.iter().all(|part| match (value.get(part.wire.json), part.node) {
            (Some(found), Node::Tag(name)) => found.spelling() == Some(name),
            (found, _) => found.is_some() || !part.is_written() || !part.wire.skip_if.is_empty(),
        })
    }

    /// Whether the keys that it does not know come from a flattened field that is excluded.
    pub fn excludes_others(&self) -> bool {
        self.others.iter().any(|node| matches!(node, Node::Excluded))
    }

    pub fn written_as(&self, key: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.wire.json == key && part.is_written())
    }

    /// Says that no field has this name, and which have one.
    pub fn lacks(&self, name: &str) -> String {
        match self.written_as(name) {
            Some(part) => {
                format!("`{name}` is a JSON key of `{}`; name the field, `{}`", self.name, part.wire.rust)
            }
            None => {
                let names: Vec<_> = self.parts.iter().map(|part| part.wire.rust).collect();
                format!("`{}` has no field `{name}`; its fields are {}", self.name, names.join(", "))
            }
        }
    }
}

impl Part {
    const DEFAULTS: WireFlags = WireFlags::DEFAULT.and(WireFlags::DEFAULT_FN);

    fn field(wire: WireField, types: &'static [FieldType], container: WireFlags, owner: *const ()) -> Self {
        let written = if wire.flags.has(WireFlags::WRITES_WITH) { Node::Adapted } else { Node::Type };
        let node = wire.ty.map_or(Node::Unknown, |slot| written(&types[slot]));
        // A struct's `Default` can give a field any value, as a function can.
        let inherited = if container.has(Self::DEFAULTS) { WireFlags::DEFAULT_FN } else { WireFlags::NONE };
        Self { wire, node, column: None, owner: Some(owner) }.flagged(inherited)
    }

    fn fixed(key: &'static str, node: Node) -> Self {
        Self { wire: WireField::plain(key, 0, None), node, column: None, owner: None }
    }

    fn inline(body: Body) -> Self {
        Self::fixed("", Node::Body(body)).flagged(WireFlags::FLATTEN)
    }

    fn flagged(mut self, flags: WireFlags) -> Self {
        self.wire.flags = self.wire.flags.and(flags);
        self
    }

    pub fn column(&self) -> Option<Column> {
        self.column.map(|(model, index)| Column::new(&model.decl.fields[index], model.types, Some(model)))
    }

    pub fn is_written(&self) -> bool {
        !self.wire.flags.has(WireFlags::SKIP_SERIALIZING)
    }

    pub fn is_read(&self) -> bool {
        !self.wire.flags.has(WireFlags::SKIP_DESERIALIZING)
    }

    /// Whether the field or its struct has serde's `default`.
    pub fn has_default(&self) -> bool {
        self.wire.flags.has(Self::DEFAULTS)
    }

    /// Whether serde reads an absent key as `None`.
    pub fn defaults_to_none(&self) -> bool {
        !self.has_default() && self.wire.with.is_empty() && self.node.is_nullable()
    }

    pub fn key_to_read(&self) -> &'static str {
        super::readable(self.wire.json, self.wire.reads)
    }
}
