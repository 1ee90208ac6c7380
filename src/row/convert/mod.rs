//! How each Rust type becomes a [`Cell`], and comes back from one.
//!
//! The same `Vec<i64>` may be JSON, an array or a list of keys. So the traits take a *way*, which the derive
//! works out from the field's column, and which `Option`, pointers and newtypes pass on to what they hold.

pub mod choices;
mod clocks;
mod containers;
mod scalars;

use std::marker::PhantomData;

use super::problem::Converted;
use super::value::Cell;

/// As one value.
pub struct Whole;
/// Item by item, each in the way `W`.
pub struct Items<W>(PhantomData<W>);
/// As the variant of a union.
pub struct Variants;
/// As a primary key, where a tuple is a composite one.
pub struct AsKey;

#[diagnostic::on_unimplemented(
    message = "modelmap cannot write `{Self}` to a row",
    label = "no conversion for this type",
    note = "a nested model or a flattened base needs `#[derive(DjangoRow)]` too",
    note = "a value that is stored as JSON needs `#[derive(Serialize, Deserialize)]`",
    note = "rows are sent between threads, so write `Arc` for `Rc`",
    note = "for any other type, use a mapped type or a newtype of one, `#[django(json)]` or `#[django(skip)]`"
)]
pub trait Store<W = Whole> {
    fn store(&self) -> Converted<Cell<'_>>;
}

#[diagnostic::on_unimplemented(
    message = "modelmap cannot read `{Self}` from a row",
    label = "no conversion for this type",
    note = "a nested model or a flattened base needs `#[derive(DjangoRow)]` too",
    note = "a value that is stored as JSON needs `#[derive(Serialize, Deserialize)]`",
    note = "a row owns its values and is sent between threads, so write `String` or `Cow` for `&str`, and `Arc` for `Rc`",
    note = "for any other type, use a mapped type or a newtype of one, `#[django(json)]` or `#[django(skip)]`"
)]
pub trait Load<W = Whole>: Sized {
    fn load(cell: Cell<'_>) -> Converted<Self>;
}

/// A model's struct, whose fields are converted only when they are asked for.
pub trait Fields: Sync {
    /// `index` counts the fields that are not skipped.
    fn field(&self, index: usize) -> Converted<Cell<'_>>;
}

/// Both traits for a type without parts, from the two functions.
macro_rules! convert {
    ($ty:ty, |$value:ident| $store:expr, |$cell:ident| $load:expr $(,)?) => {
        #[diagnostic::do_not_recommend]
        impl<W> $crate::row::convert::Store<W> for $ty {
            #[inline]
            fn store(&self) -> Converted<Cell<'_>> {
                let $value = self;
                $store
            }
        }

        #[diagnostic::do_not_recommend]
        impl<W> $crate::row::convert::Load<W> for $ty {
            #[inline]
            fn load($cell: Cell<'_>) -> Converted<Self> {
                $load
            }
        }
    };
}

use convert;
