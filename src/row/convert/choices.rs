//! Enums and flag sets.

use modelmap_core::registry::Kind;
use modelmap_core::schema::{ChoiceValue, Choices};

use super::scalars;
use crate::__private::unknown_choice;
use crate::row::problem::{Converted, Problem};
use crate::row::value::{Cell, storage};

/// The type of `DjangoChoices::Value`.
pub trait Choice<'a>: Sized {
    fn into_cell(self, decl: &Choices) -> Converted<Cell<'a>>;

    fn from_cell(cell: &'a Cell<'_>, decl: &Choices) -> Converted<Self>;
}

/// Also a decimal, a date or a duration, which the column may spell otherwise than the attribute does.
impl<'a> Choice<'a> for &'a str {
    fn into_cell(self, decl: &Choices) -> Converted<Cell<'a>> {
        storage::parse(decl.kind, self.into())
    }

    fn from_cell(cell: &'a Cell<'_>, decl: &Choices) -> Converted<Self> {
        match cell {
            Cell::Text(text) => return Ok(text),
            _ if cell.is_null() || decl.kind == Kind::Text => return Err(cell.mismatch("text")),
            _ => {}
        }
        let stored = cell.identity();
        let found = decl.pairs.iter().find_map(|(value, _)| match *value {
            ChoiceValue::Text(text) if text.into_cell(decl).ok()?.identity() == stored => Some(text),
            _ => None,
        });
        found.ok_or_else(|| Problem::new(unknown_choice(decl.name, &format_args!("{cell}"))))
    }
}

impl<'a> Choice<'a> for f64 {
    fn into_cell(self, _: &Choices) -> Converted<Cell<'a>> {
        Ok(Cell::Float(self))
    }

    fn from_cell(cell: &'a Cell<'_>, _: &Choices) -> Converted<Self> {
        scalars::float(cell)
    }
}

macro_rules! integers {
    ($($ty:ident)*) => {$(
        impl<'a> Choice<'a> for $ty {
            // The front end holds every value in an `i128`.
            fn into_cell(self, _: &Choices) -> Converted<Cell<'a>> {
                Ok(Cell::Int(self as i128))
            }

            fn from_cell(cell: &'a Cell<'_>, decl: &Choices) -> Converted<Self> {
                let number: i128 = scalars::integer(cell)?;
                Self::try_from(number).map_err(|_| Problem::new(unknown_choice(decl.name, &number)))
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cfg(feature = "enumflags2")]
mod sets {
    use enumflags2::{BitFlag, BitFlags};

    use super::*;
    use crate::row::convert::{Load, Store};

    #[diagnostic::do_not_recommend]
    impl<W, T: BitFlag<Numeric: TryInto<i128>>> Store<W> for BitFlags<T> {
        fn store(&self) -> Converted<Cell<'_>> {
            self.bits().try_into().map(Cell::Int).map_err(|_| Problem::new("the flags do not fit 127 bits"))
        }
    }

    #[diagnostic::do_not_recommend]
    impl<W, T: BitFlag<Numeric: TryFrom<i128>>> Load<W> for BitFlags<T> {
        fn load(cell: Cell<'_>) -> Converted<Self> {
            Self::from_bits(scalars::integer(&cell)?).map_err(|_| {
                Problem::new(format_args!(
                    "{cell} has a bit that is not a flag of `{}`",
                    std::any::type_name::<T>()
                ))
            })
        }
    }
}
