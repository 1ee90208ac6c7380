//! The names of the types of other crates that have a mapping.

use modelmap_core::registry::Scalar;
use modelmap_core::schema::Collection;

/// A type, by the package that defines it and its name there.
#[derive(Clone, Copy, Debug)]
pub struct Known {
    /// `std` also stands for `core` and `alloc`.
    pub package: &'static str,
    pub module: &'static str,
    pub name: &'static str,
    pub meaning: Meaning,
}

/// How a type's meaning follows from its arguments.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Scalar(Scalar),
    NonZero,
    Option,
    Pointer,
    Collection(Collection),
    Map,
    BitFlags,
}

macro_rules! known {
    ($($package:literal $(if $feature:literal)? { $($module:literal $name:ident $({ $($impl:tt)* })? => $meaning:ident $(($argument:ident))?,)* })*) => {
        pub const KNOWN: &[Known] = &[
            $($(Known { package: $package, module: $module, name: stringify!($name), meaning: Meaning::$meaning $(($meaning::$argument))? },)*)*
        ];
    };
}

macro_rules! primitives {
    ($($ty:ident => $scalar:ident,)*) => {
        pub const PRIMITIVES: &[(&str, Scalar)] = &[$((stringify!($ty), Scalar::$scalar),)*];
    };
}

modelmap_core::known_types!(known);
modelmap_core::primitive_types!(primitives);
