//! The choice of a union's member.

use std::marker::PhantomData;

use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldType, Shape, WireFlags};
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use crate::DjangoField;
use crate::wire::shape::{JsonShape, Node, Part, Record};

/// Reads an untagged enum as Pydantic reads a union.
///
/// serde takes the first variant that fits, and drops the keys that only a later one has. Pydantic
/// takes the member that has a field for the most keys.
///
/// ```
/// use modelmap::{DjangoField, pydantic};
/// use serde::{Deserialize, Deserializer};
///
/// #[derive(Deserialize, DjangoField)]
/// struct Cat { name: String }
///
/// #[derive(Deserialize, DjangoField)]
/// struct Dog { name: String, breed: Option<String> }
///
/// enum Pet { Cat(Cat), Dog(Dog) }
///
/// impl<'de> Deserialize<'de> for Pet {
///     fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
///         pydantic::Union::read(input)?.or(Self::Cat).or(Self::Dog).smart()
///     }
/// }
///
/// let pet = serde_json::from_str(r#"{"name": "Rex", "breed": "pug"}"#)?;
/// assert!(matches!(pet, Pet::Dog(_)));
/// # Ok::<(), serde_json::Error>(())
/// ```
#[must_use]
pub struct Union<T, E> {
    json: Value,
    /// Each member that reads the JSON, with its type.
    fits: Vec<(T, &'static FieldType)>,
    error: PhantomData<E>,
}

impl<T, E: Error> Union<T, E> {
    /// Takes the JSON that the members are tried on.
    pub fn read<'de>(input: impl Deserializer<'de, Error = E>) -> Result<Self, E> {
        Ok(Self { json: Value::deserialize(input)?, fits: Vec::new(), error: PhantomData })
    }

    /// Tries a member.
    pub fn or<M: DeserializeOwned + DjangoField>(self, variant: fn(M) -> T) -> Self {
        self.or_if(variant, |_| true)
    }

    /// Tries a member, if the JSON passes a test that the member's type does not make.
    pub fn or_if<M: DeserializeOwned + DjangoField>(
        mut self,
        variant: fn(M) -> T,
        test: fn(&Value) -> bool,
    ) -> Self {
        if test(&self.json)
            && may_hold(Node::Type(M::AS_FIELD), &self.json)
            && let Ok(member) = M::deserialize(&self.json)
        {
            self.fits.push((variant(member), M::AS_FIELD));
        }
        self
    }

    /// The member that sets the most fields, nested ones included. The earlier member wins a tie, and
    /// wherever one of the two has no fields to count.
    pub fn smart(mut self) -> Result<T, E> {
        if self.fits.len() < 2 {
            return self.left_to_right();
        }
        let fits = std::mem::take(&mut self.fits).into_iter();
        let counted = fits.map(|(member, ty)| (member, fields_set(&Node::Type(ty).shape(), &self.json)));
        let best = counted.reduce(|best, next| if best.1.is_some() && next.1 > best.1 { next } else { best });
        best.map(|(member, _)| member).ok_or_else(Self::mismatch)
    }

    /// The first member that fits.
    pub fn left_to_right(self) -> Result<T, E> {
        self.fits.into_iter().next().map(|(member, _)| member).ok_or_else(Self::mismatch)
    }

    fn mismatch() -> E {
        E::custom(format_args!("the value fits no member of `{}`", std::any::type_name::<T>()))
    }
}

/// A look at the top of the value. It keeps out what serde reads and Pydantic does not, and spares a
/// union that contains itself from reading each level once for every member.
fn may_hold(node: Node, json: &Value) -> bool {
    match (node, json) {
        (Node::Type(FieldType { shape: Shape::Scalar(scalar), .. }), Value::String(text)) => {
            is_iso(scalar.row().kind, text)
        }
        _ => may_have_shape(&node.shape(), json),
    }
}

fn may_have_shape(shape: &JsonShape, json: &Value) -> bool {
    match (shape, json) {
        (JsonShape::Record(record), Value::Object(object)) => {
            given(record, object).all(|(part, value)| has_the_tag(part.node, value))
        }
        (JsonShape::Record(_), _) => false,
        _ => true,
    }
}

/// chrono also reads `2030-1-2`, which to Pydantic is a text.
fn is_iso(kind: Kind, text: &str) -> bool {
    let pattern = match kind {
        Kind::Date => "0000-00-00",
        Kind::Time => "00:00",
        Kind::DateTime => "0000-00-00T00:00:00",
        _ => return true,
    };
    let fits = |(wanted, found): (u8, u8)| match wanted {
        b'0' => found.is_ascii_digit(),
        b'T' => b"Tt ".contains(&found),
        _ => found == wanted,
    };
    text.len() >= pattern.len() && text.trim() == text && pattern.bytes().zip(text.bytes()).all(fits)
}

fn has_the_tag(node: Node, json: &Value) -> bool {
    let (Node::Type(ty), Value::String(text)) = (node, json) else { return true };
    match ty.leaf().shape {
        Shape::Json(inner) if ty.leaf().link.is_none() => has_the_tag(Node::Type(inner), json),
        Shape::Choices(choices, _) if !choices.wire.flags.has(WireFlags::CONVERTED) => {
            let mut variants = choices.variants.iter().map(|variant| choices.wire.variant(variant.rust));
            variants.any(|variant| variant.json == text || variant.reads.contains(&text.as_str()))
        }
        _ => true,
    }
}

/// The fields that the object gives a value. Extra keys are none of them.
fn given<'a>(record: &Record, object: &'a Map<String, Value>) -> impl Iterator<Item = (Part, &'a Value)> {
    record.unfolded(None).parts.into_iter().filter(Part::is_read).filter_map(|part| {
        let mut keys = [part.key_to_read()].into_iter().chain(part.wire.reads.iter().copied());
        Some((part, keys.find_map(|key| object.get(key))?))
    })
}

/// Pydantic's count of the fields that are set, or `None` if the value holds no struct.
fn fields_set(shape: &JsonShape, json: &Value) -> Option<usize> {
    let within = |node: &Node, value| match *node {
        Node::Type(ty) | Node::Adapted(ty) => fields_set(&Node::Type(ty).shape(), value),
        _ => None,
    };
    let counts: Vec<_> = match (shape, json) {
        (JsonShape::Record(record), Value::Object(object)) => {
            let counts =
                given(record, object).map(|(part, value)| 1 + within(&part.node, value).unwrap_or(0));
            return Some(counts.sum());
        }
        (JsonShape::OneOf(members), _) => {
            let members = members.iter().filter(|member| may_have_shape(member, json));
            return members.filter_map(|member| fields_set(member, json)).max();
        }
        (JsonShape::Map(node), Value::Object(object)) => object.values().map(|it| within(node, it)).collect(),
        (JsonShape::Items(_, node), Value::Array(items)) => items.iter().map(|it| within(node, it)).collect(),
        (JsonShape::Tuple(nodes), Value::Array(items)) => {
            nodes.iter().zip(items).map(|(node, item)| within(node, item)).collect()
        }
        _ => return None,
    };
    counts.into_iter().flatten().reduce(|sum, count| sum + count)
}
