//! `Option`, pointers, collections and tuples.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use modelmap_core::registry::Scalar;
use modelmap_core::schema::Shape;
use serde::Serialize;
use serde::de::value::{self, SeqDeserializer};
use serde::de::{Deserialize, DeserializeOwned};

use super::{AsKey, Items, Load, Store, scalars};
use crate::DjangoField;
use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, json};

impl<W, T: Store<W>> Store<W> for Option<T> {
    fn store(&self) -> Converted<Cell<'_>> {
        self.as_ref().map_or(Ok(Cell::Null), T::store)
    }
}

impl<W, T: Load<W>> Load<W> for Option<T> {
    fn load(cell: Cell<'_>) -> Converted<Self> {
        if cell.is_null() { Ok(None) } else { T::load(cell).map(Some) }
    }
}

macro_rules! store_target {
    ($([$($generics:tt)*] $ty:ty => $target:ty;)*) => {$(
        impl<W, $($generics)*> Store<W> for $ty
        where
            $target: Store<W>,
        {
            fn store(&self) -> Converted<Cell<'_>> {
                <$target as Store<W>>::store(self)
            }
        }
    )*};
}

store_target! {
    [T: ?Sized] &T => T;
    [T: ?Sized] Box<T> => T;
    [T: ?Sized] Arc<T> => T;
    [T: ?Sized + ToOwned] Cow<'_, T> => T;
    [T] Vec<T> => [T];
}

macro_rules! load_from {
    ($([$($generics:tt)*] $ty:ty => $owned:ty, $wrap:expr;)*) => {$(
        impl<W, $($generics)*> Load<W> for $ty
        where
            $owned: Load<W>,
        {
            fn load(cell: Cell<'_>) -> Converted<Self> {
                <$owned as Load<W>>::load(cell).map($wrap)
            }
        }
    )*};
}

load_from! {
    [T] Box<T> => T, Box::new;
    [T] Arc<T> => T, Arc::new;
    [T] Box<[T]> => Vec<T>, Self::from;
    [T] Arc<[T]> => Vec<T>, Self::from;
    [] Box<str> => String, Self::from;
    [] Arc<str> => String, Self::from;
    [] Box<Path> => PathBuf, Self::from;
    [] Arc<Path> => PathBuf, Self::from;
    [T: ?Sized + ToOwned] Cow<'_, T> => T::Owned, Cow::Owned;
}

const fn is_byte<T: DjangoField>() -> bool {
    matches!(T::TYPE.shape, Shape::Scalar(Scalar::U8))
}

impl<T: DjangoField + Serialize> Store for [T] {
    fn store(&self) -> Converted<Cell<'_>> {
        if const { is_byte::<T>() } { json::store_bytes(self) } else { json::store(self) }
    }
}

impl<T: DjangoField + DeserializeOwned> Load for Vec<T> {
    fn load(cell: Cell<'_>) -> Converted<Self> {
        match &cell {
            Cell::Bytes(bytes) if const { is_byte::<T>() } => {
                Self::deserialize(SeqDeserializer::<_, value::Error>::new(bytes.iter().copied()))
                    .map_err(Problem::new)
            }
            _ => json::load(cell),
        }
    }
}

impl Store<AsKey> for [u8] {
    fn store(&self) -> Converted<Cell<'_>> {
        Ok(Cell::Bytes(self.into()))
    }
}

impl Load<AsKey> for Vec<u8> {
    fn load(cell: Cell<'_>) -> Converted<Self> {
        scalars::bytes(cell)
    }
}

macro_rules! as_json {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        impl<$($generics)*> Store for $ty
        where
            Self: Serialize,
        {
            fn store(&self) -> Converted<Cell<'_>> {
                json::store(self)
            }
        }

        impl<$($generics)*> Load for $ty
        where
            Self: DeserializeOwned,
        {
            fn load(cell: Cell<'_>) -> Converted<Self> {
                json::load(cell)
            }
        }
    )*};
}

macro_rules! store_items {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        impl<W, T: Store<W>, $($generics)*> Store<Items<W>> for $ty {
            fn store(&self) -> Converted<Cell<'_>> {
                self.iter().map(T::store).collect::<Converted<_>>().map(Cell::List)
            }
        }
    )*};
}

macro_rules! collections {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        as_json!([T, $($generics)*] $ty;);
        store_items!([$($generics)*] $ty;);

        impl<W, T: Load<W>, $($generics)*> Load<Items<W>> for $ty
        where
            Self: FromIterator<T>,
        {
            fn load(cell: Cell<'_>) -> Converted<Self> {
                cell.into_items()?.into_iter().map(T::load).collect()
            }
        }
    )*};
}

collections! { [] VecDeque<T>; [] LinkedList<T>; [] BinaryHeap<T>; [] BTreeSet<T>; [S] HashSet<T, S>; }
as_json! { [T, const N: usize] [T; N]; [K, V] BTreeMap<K, V>; [K, V, S] HashMap<K, V, S>; }
store_items! { [] [T]; [const N: usize] [T; N]; }

#[cfg(feature = "indexmap")]
collections! { [S] indexmap::IndexSet<T, S>; }
#[cfg(feature = "indexmap")]
as_json! { [K, V, S] indexmap::IndexMap<K, V, S>; }

impl<W, T: Load<W>> Load<Items<W>> for Vec<T> {
    fn load(cell: Cell<'_>) -> Converted<Self> {
        cell.into_items()?.into_iter().map(T::load).collect()
    }
}

impl<W, T: Load<W>, const N: usize> Load<Items<W>> for [T; N] {
    fn load(cell: Cell<'_>) -> Converted<Self> {
        let items = <Vec<T> as Load<Items<W>>>::load(cell)?;
        items.try_into().map_err(|items: Vec<T>| {
            Problem::new(format_args!("expected {N} items, and found {}", items.len()))
        })
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        as_json!([$first, $($rest),*] ($first, $($rest),*););
        tuples!(@key $first $($rest)*);
        tuples!($($rest)*);
    };
    (@key $($part:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($part: Store<AsKey>),*> Store<AsKey> for ($($part,)*) {
            #[allow(non_snake_case)]
            fn store(&self) -> Converted<Cell<'_>> {
                let ($($part,)*) = self;
                Ok(Cell::List(vec![$($part.store()?),*]))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($part: Load<AsKey>),*> Load<AsKey> for ($($part,)*) {
            fn load(cell: Cell<'_>) -> Converted<Self> {
                let mut parts = cell.into_items()?.into_iter();
                Ok(($($part::load(parts.next().unwrap_or(Cell::Null))?,)*))
            }
        }
    };
}

tuples!(A B C D E F G H I J K L);
