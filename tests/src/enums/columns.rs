//! The column of each enum, held against django-enum's.

use modelmap::{DjangoChoices, DjangoModel};

use super::values::{Day, Hour, Moment, Price, Rate, Span, Status};
use crate::support::{Project, models, on_every_database};

/// A model with a field for each enum, named like it. `Limit` is the value that decides the column.
macro_rules! columns {
    ($($field:ident: $(#[$options:meta])? $name:ident = $limit:literal,)*) => {
        $(
            #[derive(DjangoChoices)]
            $(#[$options])?
            enum $name {
                #[django(value = 1)]
                One,
                #[django(value = $limit)]
                Limit,
            }
        )*

        #[derive(DjangoModel)]
        #[django(app_label = "columns")]
        struct Columns {
            status: Status,
            rate: Rate,
            price: Price,
            day: Day,
            hour: Hour,
            moment: Moment,
            span: Span,
            $($field: $name,)*
        }
    };
}

columns! {
    max_i16: MaxI16 = 32_767,
    above_i16: AboveI16 = 32_768,
    max_i32: MaxI32 = 2_147_483_647,
    above_i32: AboveI32 = 2_147_483_648,
    max_i64: MaxI64 = 9_223_372_036_854_775_807,
    above_i64: AboveI64 = 9_223_372_036_854_775_808,
    min_i16: MinI16 = -32_768,
    below_i16: BelowI16 = -32_769,
    min_i32: MinI32 = -2_147_483_648,
    below_i32: BelowI32 = -2_147_483_649,
    min_i64: MinI64 = -9_223_372_036_854_775_808,
    below_i64: BelowI64 = -9_223_372_036_854_775_809,
    far_below: FarBelow = -18_446_744_073_709_551_616,
    flags15: #[django(flags)] Flags15 = 0x4000,
    flags16: #[django(flags)] Flags16 = 0x8000,
    flags31: #[django(flags)] Flags31 = 0x4000_0000,
    flags32: #[django(flags)] Flags32 = 0x8000_0000,
    flags63: #[django(flags)] Flags63 = 0x4000_0000_0000_0000,
    flags64: #[django(flags)] Flags64 = 0x8000_0000_0000_0000,
}

#[derive(DjangoChoices)]
#[django(flags, enum_field)]
enum Access {
    Read = 1,
    Write = 2,
}

#[derive(DjangoModel)]
#[django(app_label = "columns")]
struct Delegated {
    #[django(enum_field)]
    status: Status,
    #[django(flags = Access)]
    allowed: i16,
}

on_every_database!(columns_match_django_enums, |database| {
    Project::new("enum-columns", database)
        .export(models![Columns, Delegated])
        .verify("enums/differential.py");
});

#[test]
fn bit_length_reserves_room() {
    #[derive(DjangoChoices)]
    #[django(bit_length = 16)]
    enum Roomy {
        One = 1,
    }

    #[derive(DjangoModel)]
    struct Row {
        value: Roomy,
    }

    assert!(Row::DJANGO_SOURCE.contains("models.PositiveIntegerField("), "{}", Row::DJANGO_SOURCE);
}
