//! The database holds every value of an integer type, and no other.

use std::num::{
    NonZero, NonZeroI8, NonZeroI16, NonZeroI32, NonZeroI64, NonZeroU8, NonZeroU16, NonZeroU32, NonZeroU64,
};

use modelmap::DjangoModel;

use crate::support::{Project, models, on_every_database};

#[derive(DjangoModel)]
struct Integers {
    i8: i8,
    i16: i16,
    i32: i32,
    i64: i64,
    isize: isize,
    u8: u8,
    u16: u16,
    u32: u32,
    u64: u64,
    usize: usize,
    non_zero_i8: NonZeroI8,
    non_zero_i16: NonZeroI16,
    non_zero_i32: NonZeroI32,
    non_zero_i64: NonZeroI64,
    non_zero_isize: NonZero<isize>,
    non_zero_u8: NonZeroU8,
    non_zero_u16: NonZeroU16,
    non_zero_u32: NonZeroU32,
    non_zero_u64: NonZeroU64,
    non_zero_usize: NonZero<usize>,
}

#[derive(DjangoModel)]
struct Adjusted {
    optional: Option<u8>,
    optional_non_zero: Option<NonZeroI8>,
    #[django(constrained = false)]
    loose: Option<u8>,
    #[django(ge = 0)]
    small: Option<i16>,
    #[django(gt = 0)]
    medium: Option<i32>,
    #[django(ge = 10)]
    big: Option<i64>,
    #[django(ge = -1)]
    signed: Option<i32>,
    #[django(gt = 2, le = 5, constrained)]
    bounded: Option<i32>,
}

on_every_database!(the_limits_of_each_type_are_the_limits_of_its_column, |database| {
    Project::new("integers", database).export(models![Integers, Adjusted]).verify("models/integers.py");
});
