//! Choices that are decimals, dates, times or durations, in PostgreSQL's binary format. Going through
//! chrono or rust_decimal would make an enum depend on a crate that its declaration never names.

use modelmap_core::schema::Choices;
use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::postgres::types::Oid;
use sqlx::postgres::{PgArgumentBuffer, PgHasArrayType, PgTypeInfo, PgValueRef};
use sqlx::{Decode, Encode, Postgres, Type};

use super::Carrier;
use crate::__private::unknown_choice;
use crate::DjangoChoices;
use crate::row::convert::choices::Choice;
use crate::row::driver::{Dialect, Parameter, postgres};
use crate::row::problem::Converted;
use crate::row::value::{Cell, Storage};

/// A value of the type `OID`, whose array type is `ARRAY`.
pub enum Native<const OID: u32, const ARRAY: u32> {
    Written(Parameter),
    /// A failure waits for the enum, whose name the error needs.
    Read(Converted<Cell<'static>>),
}

impl<const OID: u32, const ARRAY: u32> Type<Postgres> for Native<OID, ARRAY> {
    fn type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(OID))
    }
}

impl<const OID: u32, const ARRAY: u32> PgHasArrayType for Native<OID, ARRAY> {
    fn array_type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(ARRAY))
    }
}

impl<const OID: u32, const ARRAY: u32> Encode<'_, Postgres> for Native<OID, ARRAY> {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxDynError> {
        match self {
            Self::Written(parameter) => Encode::<Postgres>::encode_by_ref(parameter, buffer),
            Self::Read(_) => Err("only a choice can be bound".into()),
        }
    }
}

impl<const OID: u32, const ARRAY: u32> Decode<'_, Postgres> for Native<OID, ARRAY> {
    fn decode(value: PgValueRef<'_>) -> Result<Self, BoxDynError> {
        Ok(Self::Read(postgres::read(value).map(Cell::into_owned)))
    }
}

impl<E, const OID: u32, const ARRAY: u32> Carrier<E> for Native<OID, ARRAY>
where
    E: for<'a> DjangoChoices<Value<'a> = &'a str>,
{
    fn store(choice: &E, decl: &Choices) -> Result<Self, BoxDynError> {
        let cell = choice.value().into_cell(decl)?;
        Ok(Self::Written(Parameter::new(cell, &Storage::plain(decl.kind), Dialect::Postgres)?))
    }

    fn load(self, decl: &Choices) -> Result<E, BoxDynError> {
        let Self::Read(cell) = self else { return Err("only a fetched value can be read".into()) };
        let cell = cell.and_then(|cell| Storage::plain(decl.kind).interpret(cell));
        let cell =
            cell.map_err(|problem| unknown_choice(decl.name, &format_args!("what was read ({problem})")))?;
        Ok(E::from_value(Choice::from_cell(&cell, decl)?)?)
    }
}
