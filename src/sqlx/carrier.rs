//! The types that take a choice to its column and back, on any database.

use modelmap_core::schema::Choices;
use sqlx::error::BoxDynError;

use crate::__private::unknown_choice;
use crate::DjangoChoices;

/// A type that sqlx knows, and that matches the column of the enum `E`.
pub trait Carrier<E>: Sized {
    fn store(choice: &E, decl: &Choices) -> Result<Self, BoxDynError>;

    fn load(self, decl: &Choices) -> Result<E, BoxDynError>;

    /// Whether the enum can be in a column of this type, though sqlx would refuse it for the carrier.
    fn also_reads(_column_type: &str) -> bool {
        false
    }
}

impl<E: for<'a> DjangoChoices<Value<'a> = &'a str>> Carrier<E> for String {
    fn store(choice: &E, _: &Choices) -> Result<Self, BoxDynError> {
        Ok(choice.value().to_owned())
    }

    fn load(self, _: &Choices) -> Result<E, BoxDynError> {
        Ok(E::from_value(&self)?)
    }
}

impl<E: DjangoChoices<Value<'static> = f64>> Carrier<E> for f64 {
    fn store(choice: &E, _: &Choices) -> Result<Self, BoxDynError> {
        Ok(choice.value())
    }

    fn load(self, _: &Choices) -> Result<E, BoxDynError> {
        Ok(E::from_value(self)?)
    }
}

/// An enum of integers, whatever its `repr`. The front end holds every value in an `i128`.
pub trait Numbered: Sized {
    fn number(&self) -> Result<i128, BoxDynError>;

    fn from_number(number: i128, decl: &Choices) -> Result<Self, BoxDynError>;
}

impl<E: DjangoChoices> Numbered for E
where
    E::Value<'static>: TryFrom<i128> + TryInto<i128>,
{
    fn number(&self) -> Result<i128, BoxDynError> {
        self.value().try_into().map_err(|_| "the choice does not fit an `i128`".into())
    }

    fn from_number(number: i128, decl: &Choices) -> Result<Self, BoxDynError> {
        let value = <E::Value<'static>>::try_from(number).map_err(|_| unknown_choice(decl.name, &number))?;
        Ok(E::from_value(value)?)
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl<E: Numbered> Carrier<E> for $integer {
            fn store(choice: &E, _: &Choices) -> Result<Self, BoxDynError> {
                Ok(choice.number()?.try_into()?)
            }

            fn load(self, decl: &Choices) -> Result<E, BoxDynError> {
                E::from_number(self.into(), decl)
            }

            // Django's positive fields are unsigned on MariaDB. No choice uses the highest bit.
            fn also_reads(column_type: &str) -> bool {
                column_type.ends_with("INT UNSIGNED")
            }
        }
    )*};
}

integers!(i16, i32, i64);

/// An integer beyond 63 bits: big-endian, in two's complement if any value is negative.
impl<E: Numbered> Carrier<E> for Vec<u8> {
    fn store(choice: &E, decl: &Choices) -> Result<Self, BoxDynError> {
        Ok(wide_bytes(choice.number()?, decl))
    }

    fn load(self, decl: &Choices) -> Result<E, BoxDynError> {
        let is_negative = decl.range.0 < 0 && self.first().is_some_and(|byte| *byte >= 0x80);
        let number = self.iter().fold(-i128::from(is_negative), |high, byte| high << 8 | i128::from(*byte));
        // Otherwise bytes of another length, or with bits beyond an `i128`, could pass for a choice.
        if wide_bytes(number, decl) != self {
            return Err(unknown_choice(decl.name, &self).into());
        }
        E::from_number(number, decl)
    }
}

fn wide_bytes(number: i128, decl: &Choices) -> Vec<u8> {
    (0..decl.length).rev().map(|byte| (number >> (8 * byte).min(127)) as u8).collect()
}
