//! Flag sets.

use enumflags2::{BitFlags, bitflags};
use modelmap::{DjangoChoices, DjangoModel};

use crate::support::{Project, models, on_every_database};

#[derive(DjangoChoices)]
#[django(flags)]
enum Gaps {
    Two = 2,
    Eight = 8,
}

#[derive(DjangoChoices)]
#[django(flags)]
enum Single {
    Only = 4,
}

#[bitflags]
#[derive(DjangoChoices, Clone, Copy)]
#[django(flags)]
#[repr(u64)]
enum Big {
    First,
    Last = 1 << 62,
}

#[bitflags]
#[derive(DjangoChoices, Clone, Copy)]
#[django(flags)]
#[repr(u128)]
enum Huge {
    First = 1,
    Sign = 1 << 63,
    Last = 1 << 100,
}

macro_rules! boundary {
    ($name:ident, $boundary:literal) => {
        #[derive(DjangoChoices)]
        #[django(flags, boundary = $boundary, coerce)]
        enum $name {
            A = 1,
            B = 2,
        }
    };
}

boundary!(Conform, "conform");
boundary!(Eject, "eject");
boundary!(Keep, "keep");

#[derive(DjangoModel)]
#[django(app_label = "flags")]
struct Grant {
    #[django(flags = Gaps)]
    gaps: i16,
    #[django(flags = Gaps)]
    optional: Option<i16>,
    #[django(flags = Gaps, default = Gaps::Two | Gaps::Eight)]
    preset: i16,
    #[django(flags = Single)]
    single: u8,
    big: BitFlags<Big>,
    huge: BitFlags<Huge>,
    #[django(default = Huge::Last)]
    preset_huge: BitFlags<Huge>,
    #[django(flags = Conform)]
    conform: i16,
    #[django(flags = Eject, strict = false)]
    eject: i16,
    #[django(flags = Keep)]
    keep: i16,
}

on_every_database!(sets_are_stored_found_and_edited, |database| {
    Project::new("enum-flags", database).export(models![Grant]).verify("enums/flags.py");
});

#[test]
fn a_flag_without_a_discriminant_has_the_bit_that_enumflags2_gives_it() {
    assert_eq!(Big::First.value(), BitFlags::from(Big::First).bits());
}
