//! A serializer that writes nothing, and only looks at the numbers in a value.

use serde::ser::{self, Error as _, Serialize, Serializer};
use serde_json::Error;

use crate::row::problem::{Converted, Problem};

pub fn require_finite<T: Serialize + ?Sized>(value: &T) -> Converted<()> {
    value.serialize(&mut Inspector { bytes: Vec::new() }).map_err(Problem::new)
}

/// The items of a slice that generic code knows to hold `u8`, but cannot name as such.
pub fn bytes<T: Serialize>(items: &[T]) -> Converted<Vec<u8>> {
    let mut inspector = Inspector { bytes: Vec::with_capacity(items.len()) };
    items.serialize(&mut inspector).map_err(Problem::new)?;
    Ok(inspector.bytes)
}

struct Inspector {
    bytes: Vec<u8>,
}

type Outcome = Result<(), Error>;
type Name = &'static str;

macro_rules! pass_over {
    ($($method:ident($($argument:ty),*))*) => {$(
        fn $method(self, $(_: $argument),*) -> Outcome {
            Ok(())
        }
    )*};
}

macro_rules! look_into {
    ($($method:ident($($argument:ty),*))*) => {$(
        fn $method<T: Serialize + ?Sized>(self, $(_: $argument,)* value: &T) -> Outcome {
            value.serialize(self)
        }
    )*};
}

macro_rules! enter {
    ($($method:ident($($argument:ty),*) -> $compound:ident)*) => {$(
        type $compound = Self;

        fn $method(self, $(_: $argument),*) -> Result<Self, Error> {
            Ok(self)
        }
    )*};
}

impl Serializer for &mut Inspector {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_u8(self, byte: u8) -> Outcome {
        self.bytes.push(byte);
        Ok(())
    }

    fn serialize_f32(self, number: f32) -> Outcome {
        self.serialize_f64(number.into())
    }

    fn serialize_f64(self, number: f64) -> Outcome {
        if number.is_finite() {
            Ok(())
        } else {
            Err(Error::custom(format_args!("JSON cannot hold {number}")))
        }
    }

    pass_over! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_none() serialize_unit() serialize_unit_struct(Name) serialize_unit_variant(Name, u32, Name)
    }

    look_into! { serialize_some() serialize_newtype_struct(Name) serialize_newtype_variant(Name, u32, Name) }

    enter! {
        serialize_seq(Option<usize>) -> SerializeSeq
        serialize_map(Option<usize>) -> SerializeMap
        serialize_tuple(usize) -> SerializeTuple
        serialize_struct(Name, usize) -> SerializeStruct
        serialize_tuple_struct(Name, usize) -> SerializeTupleStruct
        serialize_tuple_variant(Name, u32, Name, usize) -> SerializeTupleVariant
        serialize_struct_variant(Name, u32, Name, usize) -> SerializeStructVariant
    }
}

macro_rules! compounds {
    ($($compound:ident { $($method:ident($($argument:ty)?))* })*) => {$(
        impl ser::$compound for &mut Inspector {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $(_: $argument,)? value: &T) -> Outcome {
                value.serialize(&mut **self)
            })*

            pass_over! { end() }
        }
    )*};
}

compounds! {
    SerializeSeq { serialize_element() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeTuple { serialize_element() }
    SerializeStruct { serialize_field(Name) }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeStructVariant { serialize_field(Name) }
}
