//! The trait impls for the types of other crates.

use modelmap_core::registry::Scalar;
use modelmap_core::schema::{Collection, FieldType, Model, fingerprint};

use crate::DjangoField;

macro_rules! implement {
    ([$($generics:tt)*] $ty:ty => Scalar($scalar:ident)) => {
        implement!([$($generics)*] $ty => = FieldType::scalar(Scalar::$scalar));
    };
    ([$($generics:tt)*] $ty:ty => Collection($collection:ident)) => {
        implement!([T: DjangoField, $($generics)*] $ty => = FieldType::collection(Collection::$collection, &T::TYPE),
            fingerprint::collection(Collection::$collection, T::AS_FINGERPRINT));
    };
    ([$($generics:tt)*] $ty:ty => Map) => {
        implement!([K: DjangoField, V: DjangoField, $($generics)*] $ty => = FieldType::map(&K::TYPE, &V::TYPE));
    };
    ([$($generics:tt)*] $ty:ty => Option) => {
        implement!([T: DjangoField] $ty => = FieldType::optional(&T::TYPE), fingerprint::optional(T::AS_FINGERPRINT));
    };
    ([$($generics:tt)*] $ty:ty => BitFlags) => {
        implement!([T: DjangoField, $($generics)*] $ty => = FieldType::flags(&T::TYPE));
    };
    ([$($generics:tt)*] $ty:ty => Pointer) => {
        impl<T: DjangoField + ?Sized $($generics)*> DjangoField for $ty {
            const TYPE: FieldType = T::TYPE;
            const AS_FINGERPRINT: u64 = T::AS_FINGERPRINT;
            const AS_MODEL: Option<&'static FieldType> = T::AS_MODEL;
            const AS_BASE: Option<&'static Model> = T::AS_BASE;
        }
    };
    ([$($generics:tt)*] $ty:ty => = $meaning:expr $(, $fingerprint:expr)?) => {
        impl<$($generics)*> DjangoField for $ty {
            const TYPE: FieldType = $meaning;
            $(const AS_FINGERPRINT: u64 = $fingerprint;)?
        }
    };
}

macro_rules! known {
    ($($package:literal $(if $feature:literal)? { $($module:literal $name:ident $({ $($generics:tt $ty:ty)? })? => $form:ident $(($argument:ident))?,)* })*) => {
        $(
            $(#[cfg(feature = $feature)])?
            const _: () = { $(known!(@row $name $({ $($generics $ty)? })? => $form $(($argument))?);)* };
        )*
    };
    (@row $name:ident { $generics:tt $ty:ty } => $($form:tt)*) => { implement!($generics $ty => $($form)*); };
    // Another name for a type that already has its impl.
    (@row $name:ident => $($form:tt)*) => {};
}

modelmap_core::known_types!(known);

#[cfg(feature = "serde_json")]
implement!([] serde_json::Map<String, serde_json::Value> => = FieldType::map(&String::TYPE, &serde_json::Value::TYPE));

macro_rules! primitives {
    ($($ty:ident => $scalar:ident,)*) => {
        $(implement!([] $ty => Scalar($scalar));)*
    };
}

modelmap_core::primitive_types!(primitives);

implement!([] &T => Pointer);
implement!([] [T] => Collection(Vec));
implement!([T: DjangoField, const N: usize] [T; N] => = FieldType::array(&T::TYPE, Some(N)),
    fingerprint::collection(Collection::Array, T::AS_FINGERPRINT));

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        // Twelve impls would fill the list of alternatives in rustc's error.
        #[diagnostic::do_not_recommend]
        impl<$first: DjangoField, $($rest: DjangoField),*> DjangoField for ($first, $($rest),*) {
            const TYPE: FieldType = FieldType::tuple(&[$first::TYPE, $($rest::TYPE),*]);
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);
