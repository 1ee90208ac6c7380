//! An enum for each type of column.

use modelmap::DjangoChoices;

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, rename_all = "snake_case")]
pub enum Status {
    Draft,
    InReview,
}

/// sqlx has no `u8` on PostgreSQL; the enum binds as its column, a `smallint`.
#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx)]
#[repr(u8)]
pub enum Priority {
    Low = 1,
    High = 200,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx)]
pub enum Altitude {
    Trench = -40_000,
    Summit = 29_000,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, bit_length = 40)]
pub enum Quota {
    Small = 1,
    Large = 2,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx)]
pub enum Horizon {
    #[django(value = -100_000_000_000_000_000_000)]
    Past,
    #[django(value = 100_000_000_000_000_000_000)]
    Future,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx)]
pub enum Zoom {
    #[django(value = 0.1)]
    Far,
    #[django(value = 2.5)]
    Near,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, value_type = "decimal")]
pub enum Fee {
    #[django(value = "-0.00005")]
    Rebate,
    #[django(value = "0")]
    Free,
    #[django(value = "10000.5")]
    Full,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, value_type = "date")]
pub enum Edition {
    #[django(value = "1999-12-31")]
    First,
    #[django(value = "2030-01-31")]
    Second,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, value_type = "time")]
pub enum Shift {
    #[django(value = "09:30")]
    Early,
    #[django(value = "21:00:00.5")]
    Late,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, value_type = "datetime")]
pub enum Launch {
    #[django(value = "1969-07-16T09:32:00-04:00")]
    Moon,
    #[django(value = "2030-01-31T09:30:00Z")]
    Mars,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, value_type = "duration")]
pub enum Delay {
    #[django(value = "-PT1H30M")]
    Ahead,
    #[django(value = "P1DT12H")]
    Behind,
}

#[enumflags2::bitflags]
#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(sqlx, flags)]
#[repr(u8)]
pub enum Access {
    Read = 1,
    Write = 2,
    Share = 8,
}

#[enumflags2::bitflags]
#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
#[django(flags)]
#[repr(u128)]
pub enum Wide {
    Low = 1,
    High = 1 << 100,
}

#[derive(DjangoChoices, Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    Red,
    #[django(value = "")]
    Unpainted,
}

/// An enum that does not ask for sqlx's traits can have impls of its own.
impl sqlx::Type<sqlx::Postgres> for Colour {
    fn type_info() -> sqlx::postgres::PgTypeInfo {
        sqlx::postgres::PgTypeInfo::with_name("varchar")
    }
}
