//! What a field's Rust type reads from its column, as data for `_modelmap/shapes`.
//!
//! That package documents the format. Migrations keep shapes for good, so a key never changes its meaning.

use modelmap_core::column::Column;
use modelmap_core::python::string;
use modelmap_core::registry::{Kind, Scalar, Spelling};
use modelmap_core::schema::{
    ChoiceValue, Choices, Collection, FieldType, Layout, Model, Shape, Style, Variant, Wire, WireField,
    WireFlags, WireVariant,
};

use crate::dict::Dict;

/// The shape of a column, as a Python literal on one line. `known` has the project's models.
pub fn of(column: &Column, known: &[&'static Model]) -> Dict {
    let mut shapes = Shapes { known, definitions: Vec::new() };
    let (root, mut types) = (shapes.column(column), Dict::default());
    for Definition { name, node, .. } in &shapes.definitions {
        types.add(name, node);
    }
    root.with_if(!shapes.definitions.is_empty(), "types", types)
}

impl Dict {
    fn new(is: &str) -> Self {
        Self::default().text("is", is)
    }

    /// JSON that Rust code decides.
    fn custom() -> Self {
        Self::new("any").flag("custom", true)
    }

    fn optional_if(self, is_optional: bool) -> Self {
        if is_optional { Self::new("option").with("of", self) } else { self }
    }

    /// The name that serde writes, and those that it reads if they are others.
    fn spelt(self, json: &str, reads: &[&str], flags: WireFlags) -> Self {
        let is_read = !flags.has(WireFlags::SKIP_DESERIALIZING);
        let names = list(reads.iter().filter(|_| is_read).map(|name| string(name)));
        self.text("writes", json).with_if(!is_read || !reads.is_empty(), "reads", names)
    }
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

struct Definition {
    /// Tells apart the items that have one name.
    identity: String,
    name: String,
    node: Dict,
}

struct Shapes<'a> {
    known: &'a [&'static Model],
    definitions: Vec<Definition>,
}

impl Shapes<'_> {
    fn column(&mut self, column: &Column) -> Dict {
        let (kind, leaf) = (column.kind(), column.ty.leaf());
        let is_generated_class =
            column.ty.outer_newtype().is_some_and(|newtype| newtype.decl.class.is_some());
        let is_foreign_class = column.custom_class().is_some() && !is_generated_class;
        let node = match (kind, leaf.shape, column.element()) {
            (Kind::ToOne | Kind::ToMany, ..) | (_, Shape::Opaque, _) => return Dict::custom(),
            _ if is_foreign_class || !kind.same_family(column.mapping().kind) => return Dict::custom(),
            (Kind::Json, ..) => return Dict::new("json").with("of", self.json(column.ty)),
            (Kind::Array, _, Some(element)) => collection(leaf, self.column(&element)),
            (Kind::Binary, ..) => Dict::new("scalar").text("rust", "Vec<u8>"),
            (_, Shape::Scalar(one), _) => scalar(one),
            (_, Shape::Choices(choices, _), _) => stored_choices(choices),
            (_, Shape::Flags(set, holder), _) => flags(set, holder),
            _ => return Dict::custom(),
        };
        node.optional_if(column.ty.nullable)
    }

    fn json(&mut self, ty: &'static FieldType) -> Dict {
        if let Some(data) = ty.data() {
            let (decl, wire) = (data.decl, data.decl.wire);
            let identity = format!("{}:{} {}", data.file, decl.line.0, modelmap_core::hash::of(decl));
            return self.named(identity, decl.name, |this| this.item(wire, wire.fields, data.types));
        }
        match ty.shape {
            Shape::Scalar(Scalar::JsonValue) => Dict::new("any"),
            Shape::Scalar(Scalar::Bytes) => {
                Dict::new("list").with("of", scalar(Scalar::U8)).flag("bytes", true)
            }
            Shape::Scalar(one) => scalar(one),
            Shape::Optional(inner) => self.json(inner).optional_if(true),
            Shape::Json(inner) => self.json(inner).optional_if(ty.nullable && !inner.nullable),
            Shape::Collection(_, item) => collection(ty, self.json(item)),
            Shape::Map(key, value) => {
                Dict::new("map").with("key", self.json(key)).with("of", self.json(value))
            }
            Shape::Tuple(items) => {
                Dict::new("tuple").with("items", list(items.iter().map(|one| self.json(one))))
            }
            Shape::Choices(choices, _) if choices.wire.flags.has(WireFlags::CONVERTED) => {
                stored_choices(choices)
            }
            Shape::Choices(choices, file) => {
                let identity = format!("{file}:{} {}", choices.line.0, modelmap_core::hash::of(choices));
                self.named(identity, choices.name, |_| named_choices(choices))
            }
            Shape::Flags(set, holder) => flags(set, holder).optional_if(ty.nullable),
            Shape::Newtype(newtype) => match newtype.decl.wire {
                wire if wire.fields.is_empty() && !wire.flags.has(WireFlags::CONVERTED) => {
                    self.json(&newtype.types[newtype.decl.field.ty])
                }
                wire => self.item(wire, wire.fields, newtype.types),
            },
            Shape::Model(target) => {
                let listed = || self.known.iter().find(|one| one.identity().label == target.identity.label);
                let Some(model) = target.load.map(|load| load()).or_else(|| listed().copied()) else {
                    return Dict::custom();
                };
                let define = |this: &mut Self| this.item(model.decl.wire, &model.wire_fields(), model.types);
                self.named(model.identity().dotted.to_owned(), model.decl.rust, define)
            }
            Shape::Union(_) | Shape::Opaque => Dict::custom(),
        }
    }

    /// A reference to a definition, which is made once and may refer to itself.
    fn named(&mut self, identity: String, wanted: &str, define: impl FnOnce(&mut Self) -> Dict) -> Dict {
        let index = self.definitions.iter().position(|one| one.identity == identity).unwrap_or_else(|| {
            let index = self.definitions.len();
            let is_taken = self.definitions.iter().any(|one| one.name == wanted);
            let name = if is_taken { format!("{wanted} {index}") } else { wanted.to_owned() };
            self.definitions.push(Definition { identity, name, node: Dict::default() });
            self.definitions[index].node = define(self);
            index
        });
        Dict::new("ref").text("to", &self.definitions[index].name)
    }

    fn item(&mut self, wire: &Wire, fields: &[WireField], types: &'static [FieldType]) -> Dict {
        match wire.layout {
            _ if wire.flags.has(WireFlags::CONVERTED) => Dict::custom(),
            Layout::Struct(style) => self.body(style, fields, types, wire.flags),
            Layout::TaggedStruct(tag, _) => {
                self.body(Style::Named, fields, types, wire.flags).text("tag", tag)
            }
            _ => {
                let closed = WireFlags(wire.flags.0 & WireFlags::DENY_UNKNOWN.0);
                let variants = wire.variants.iter().map(|one| match one.style {
                    _ if one.flags.has(WireFlags::READS_WITH) => variant(one).with("body", Dict::custom()),
                    Style::Unit => variant(one),
                    style => variant(one).with("body", self.body(style, one.fields, types, closed)),
                });
                layout(wire).with("variants", list(variants))
            }
        }
    }

    fn body(
        &mut self,
        style: Style,
        fields: &[WireField],
        types: &'static [FieldType],
        own: WireFlags,
    ) -> Dict {
        let is_read = |field: &&WireField| !field.flags.has(WireFlags::SKIP_DESERIALIZING);
        match style {
            Style::Unit => Dict::new("unit"),
            Style::Newtype => {
                fields.iter().find(is_read).map_or_else(Dict::custom, |one| self.value(one, types))
            }
            Style::Tuple => {
                let read: Vec<_> = fields.iter().filter(is_read).collect();
                let required = read.iter().rposition(|field| !field.flags.and(own).has(ANY_DEFAULT));
                let required = required.map_or(0, |last| last + 1);
                Dict::new("tuple")
                    .with("items", list(read.iter().map(|field| self.value(field, types))))
                    .with_if(required < read.len(), "required", required)
            }
            Style::Named => {
                let used =
                    fields.iter().filter(|one| is_read(one) || !one.flags.has(WireFlags::SKIP_SERIALIZING));
                Dict::new("struct")
                    .with("fields", list(used.map(|field| self.field(field, types, own))))
                    .flag("closed", own.has(WireFlags::DENY_UNKNOWN))
            }
        }
    }

    fn field(&mut self, field: &WireField, types: &'static [FieldType], container: WireFlags) -> Dict {
        let node = Dict::default().text("name", field.rust);
        let value = self.value(field, types);
        if field.flags.has(WireFlags::FLATTEN) && !field.flags.has(WireFlags::SKIP_DESERIALIZING) {
            return node.flag("flatten", true).with("of", value);
        }
        // serde reads a missing key as `None` only if no function stands in for the type.
        let is_option =
            !field.flags.has(WireFlags::READS_WITH) && field.ty.is_some_and(|slot| is_option(&types[slot]));
        let has_function = field.flags.has(WireFlags::DEFAULT_FN);
        let has_default = is_option || field.flags.and(container).has(ANY_DEFAULT);
        node.spelt(field.json, field.reads, field.flags)
            .with("of", value)
            .with_if(has_default, "default", string(if has_function { "function" } else { "type" }))
            .flag("omitted", !field.skip_if.is_empty() || field.flags.has(WireFlags::SKIP_SERIALIZING))
    }

    fn value(&mut self, field: &WireField, types: &'static [FieldType]) -> Dict {
        match field.ty {
            Some(slot) if field.flags.has(WireFlags::READS_WITH) => adapted(&types[slot], field.with),
            Some(slot) => self.json(&types[slot]),
            None => Dict::custom(),
        }
    }
}

const ANY_DEFAULT: WireFlags = WireFlags::DEFAULT.and(WireFlags::DEFAULT_FN);

/// A newtype around an `Option` is nullable too, but serde wants its key.
fn is_option(ty: &FieldType) -> bool {
    match ty.shape {
        Shape::Json(inner) if inner.nullable => is_option(inner),
        Shape::Newtype(_) => false,
        _ => ty.nullable,
    }
}

fn scalar(scalar: Scalar) -> Dict {
    let row = scalar.row();
    match row.range {
        Some((min, max)) => {
            Dict::new("int").with("min", min).with("max", max).flag("nonzero", row.excludes_zero)
        }
        None => Dict::new("scalar").text("rust", row.rust),
    }
}

/// A value that the module or function at `path` reads. Only those of the type's own crate are known.
fn adapted(ty: &'static FieldType, path: &str) -> Dict {
    let spelling = match ty.leaf().shape {
        Shape::Json(inner) => return adapted(inner, path),
        Shape::Scalar(scalar) => scalar.row().adapted(path),
        _ => None,
    };
    let name = match spelling {
        Some(Spelling::UnixSeconds) => "Unix seconds",
        Some(Spelling::UnixMilliseconds) => "Unix milliseconds",
        Some(Spelling::UnixMicroseconds) => "Unix microseconds",
        Some(Spelling::UnixNanoseconds) => "Unix nanoseconds",
        Some(Spelling::DateTime) => "rfc3339",
        _ => return Dict::custom(),
    };
    Dict::new("scalar").text("rust", name).optional_if(ty.nullable)
}

fn collection(ty: &FieldType, item: Dict) -> Dict {
    let is_set = matches!(ty.shape, Shape::Collection(Collection::Set, _));
    let node = Dict::new("list").with("of", item).flag("set", is_set);
    ty.length.into_iter().fold(node, |node, length| node.with("length", length))
}

fn layout(wire: &Wire) -> Dict {
    let node = |layout| Dict::new("enum").text("layout", layout);
    match wire.layout {
        Layout::Internal(tag) => node("internal").text("tag", tag),
        Layout::Adjacent(tag, content) => node("adjacent")
            .text("tag", tag)
            .text("content", content)
            .flag("closed", wire.flags.has(WireFlags::DENY_UNKNOWN)),
        Layout::Untagged => node("untagged"),
        _ => node("external"),
    }
}

fn variant(variant: &WireVariant) -> Dict {
    Dict::default()
        .text("name", variant.rust)
        .spelt(variant.json, variant.reads, variant.flags)
        .flag("untagged", variant.flags.has(WireFlags::UNTAGGED))
        .flag("other", variant.flags.has(WireFlags::OTHER))
}

fn with_former_name(node: Dict, variant: &Variant) -> Dict {
    node.name("was", variant.renamed_from)
}

fn named_choices(choices: &Choices) -> Dict {
    let variants = choices.variants.iter();
    let variants = variants.map(|one| with_former_name(variant(&choices.wire.variant(one.rust)), one));
    layout(choices.wire).flag("choices", true).with("variants", list(variants))
}

/// Each variant with the value that a column holds for it.
fn stored_variants(choices: &Choices) -> String {
    list(choices.variants.iter().zip(choices.pairs).map(|(variant, (value, _))| {
        let value = match value {
            ChoiceValue::Text(text) => string(text),
            ChoiceValue::Float(number) => format!("{number:?}"),
            ChoiceValue::Bool(flag) => if *flag { "True" } else { "False" }.to_owned(),
            integer => integer.to_string(),
        };
        with_former_name(Dict::default().text("name", variant.rust).with("writes", value), variant)
    }))
}

fn stored_choices(choices: &Choices) -> Dict {
    let parsed = match choices.kind {
        Kind::Decimal => "decimal",
        Kind::Date => "date",
        Kind::Time => "time",
        Kind::DateTime => "datetime",
        Kind::Duration => "duration",
        _ => "",
    };
    Dict::new("enum")
        .text("layout", "value")
        .name("parsed", parsed)
        .flag("choices", true)
        .with("variants", stored_variants(choices))
}

fn flags(set: &FieldType, holder: Option<&'static FieldType>) -> Dict {
    let Shape::Choices(choices, _) = set.shape else {
        return Dict::custom();
    };
    let node = Dict::new("flags").with("variants", stored_variants(choices));
    match holder.map(|holder| holder.leaf().shape) {
        Some(Shape::Scalar(integer)) => node.with("holder", scalar(integer)),
        _ => node,
    }
}
