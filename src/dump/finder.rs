//! Finds the types with excluded fields where no declaration leads to them: in a generic parameter, or
//! in a type that only serde knows.
//!
//! Each such type registers itself. The value is serialized once more beside its JSON, to learn which
//! type wrote which part. A type is known by its name, which serde or `type_name` gives.

use std::any::type_name;
use std::collections::{HashMap, HashSet};
use std::ptr;

use modelmap_core::schema::WireFlags;
use serde::{Serialize, Serializer, ser};

use crate::__private::excluding::{Excluding, MODELMAP_0_1_EXCLUDING as EXCLUDING};
use crate::wire::json::Json;
use crate::wire::shape::{JsonShape, Node};

type Outcome<T = ()> = serde_json::Result<T>;

/// Parts of one JSON value, by their addresses.
#[derive(Default)]
pub struct Found {
    types: HashMap<*const Json, Node>,
    flattened: HashSet<*const Json>,
}

impl Found {
    pub fn within<T: Serialize + ?Sized>(value: &T, json: &Json) -> Outcome<Self> {
        let mut found = Self::default();
        if !EXCLUDING.is_empty() {
            Finder { at: json, index: 0, holder: "", found: &mut found }.enter(Some(json), value)?;
        }
        Ok(found)
    }

    /// The type that wrote `json`, if it has excluded fields.
    pub fn type_of(&self, json: &Json) -> Option<Node> {
        self.types.get(&ptr::from_ref(json)).copied()
    }

    /// Whether `json` is an excluded field of a struct that is flattened into its object.
    pub fn is_excluded(&self, json: &Json) -> bool {
        self.flattened.contains(&ptr::from_ref(json))
    }
}

struct Finder<'a> {
    at: &'a Json,
    /// The item or entry of `at` that serde is writing.
    index: usize,
    /// The full name of the type that is writing `at`.
    holder: &'static str,
    found: &'a mut Found,
}

impl Finder<'_> {
    fn enter<T: Serialize + ?Sized>(&mut self, json: Option<&Json>, value: &T) -> Outcome {
        let Some(at @ (Json::List(_) | Json::Object(_))) = json else { return Ok(()) };
        let holder = type_name::<T>();
        // A pointer hands the serializer straight to its value.
        let is_wrapper = |path: &&str| {
            ["alloc::boxed", "alloc::rc", "alloc::sync"].iter().any(|one| path.starts_with(one))
        };
        let path = holder.split(['&', '<', '>', ',']).find(|path| !path.is_empty() && !is_wrapper(path));
        let name = path.and_then(|path| path.rsplit("::").next()).unwrap_or_default();
        value.serialize(Finder { at, index: 0, holder, found: self.found }.named(name))
    }

    fn named(self, name: &str) -> Self {
        let named = EXCLUDING.iter().filter(|one| one.0 == name);
        if let Some(node) = named.map(|one| Node::Type(one.1)).find(|node| node.shape().fits(self.at)) {
            self.found.types.insert(self.at, node);
        }
        self
    }

    /// Steps into the object that holds a variant under its name.
    fn variant(self, name: &str, variant: &str) -> Self {
        Self { at: self.at.get(variant).unwrap_or(&Json::Null), ..self.named(name) }
    }

    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        let item = if let Json::List(items) = self.at { items.get(self.index) } else { None };
        self.index += 1;
        self.enter(item, value)
    }

    /// serde never names a flattened struct, so it is known by having all of its keys there.
    fn flattening(self) -> Self {
        for Excluding(name, ty) in EXCLUDING.iter() {
            for shape in Node::Type(ty).shape().variants() {
                let JsonShape::Record(record) = shape else { continue };
                let record = record.unfolded(Some(self.at));
                // Any key at all would pass for one of a flattened map, so the type must be named too.
                let hides_others = record.excludes_others() && self.holder.contains(name);
                let is_excluded = |key: &str| {
                    record
                        .written_as(key)
                        .map_or(hides_others, |part| part.wire.flags.has(WireFlags::EXCLUDE))
                };
                if record.is_within(self.at) {
                    let excluded = self.at.entries().iter().filter(|(key, _)| is_excluded(key));
                    self.found.flattened.extend(excluded.map(|(_, value)| ptr::from_ref(value)));
                }
            }
        }
        self
    }
}

macro_rules! leaves {
    ($($method:ident($($ty:ty),*))*) => {
        $(fn $method(self, $(_: $ty),*) -> Outcome { Ok(()) })*
    };
}

impl Serializer for Finder<'_> {
    type Ok = ();
    type Error = serde_json::Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    leaves! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_f32(f32) serialize_f64(f64) serialize_none() serialize_unit()
        serialize_unit_struct(&'static str) serialize_unit_variant(&'static str, u32, &'static str)
    }

    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Outcome {
        self.enter(Some(self.at), value)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Outcome {
        self.serialize_some(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        self.variant(name, variant).serialize_some(value)
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self> {
        Ok(self)
    }

    fn serialize_tuple(self, _: usize) -> Outcome<Self> {
        Ok(self)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Outcome<Self> {
        Ok(self.named(name))
    }

    fn serialize_tuple_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Self> {
        Ok(self.variant(name, variant))
    }

    fn serialize_map(self, length: Option<usize>) -> Outcome<Self> {
        Ok(if length.is_none() { self.flattening() } else { self })
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Outcome<Self> {
        // An internally tagged enum puts its tag among the fields of the struct that it wraps.
        let is_named = EXCLUDING.iter().any(|one| one.0 == name);
        Ok(if is_named { self.named(name).flattening() } else { self })
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Self> {
        Ok(self.variant(name, variant))
    }
}

macro_rules! compound {
    ($($name:ident)* => $methods:tt) => { $(compound!(@ $name $methods);)* };
    (@ $name:ident { $($methods:tt)* }) => {
        impl ser::$name for Finder<'_> {
            type Ok = ();
            type Error = serde_json::Error;

            $($methods)*

            fn end(self) -> Outcome {
                Ok(())
            }
        }
    };
}

compound!(SerializeSeq SerializeTuple => {
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        self.item(value)
    }
});

compound!(SerializeTupleStruct SerializeTupleVariant => {
    fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        self.item(value)
    }
});

compound!(SerializeStruct SerializeStructVariant => {
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Outcome {
        self.enter(self.at.get(key), value)
    }
});

compound!(SerializeMap => {
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        let key = Json::of(key)?;
        let key = key.spelling().map_or_else(|| key.to_string(), str::to_owned);
        let entries = self.at.entries();
        // The order is the same as before, unless the map was built anew.
        if entries.get(self.index).is_none_or(|(next, _)| *next != key) {
            self.index = entries.iter().position(|(other, _)| *other == key).unwrap_or(entries.len());
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        self.index += 1;
        self.enter(self.at.entries().get(self.index - 1).map(|(_, json)| json), value)
    }
});
