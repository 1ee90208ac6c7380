//! Every type of the program that has a field with `#[django(exclude)]`. The linker gathers them.
//!
//! A type registers through a macro of this crate, because only it knows whether there are dumps.

use modelmap_core::schema::FieldType;

pub use list::*;

/// The type's Rust name, and the type.
pub struct Excluding(pub &'static str, pub &'static FieldType);

#[cfg(all(
    feature = "serde",
    any(target_os = "linux", target_os = "freebsd", target_vendor = "apple", windows)
))]
mod list {
    pub use linkme;

    /// The name is that of a section of the binary, so two versions in one program need two names.
    #[linkme::distributed_slice]
    pub static MODELMAP_0_1_EXCLUDING: [super::Excluding];

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __excluding {
        ($name:literal, $ty:expr) => {
            use $crate::__private::excluding as __list;

            #[__list::linkme::distributed_slice(__list::MODELMAP_0_1_EXCLUDING)]
            #[linkme(crate = __list::linkme)]
            static __EXCLUDING: __list::Excluding = __list::Excluding($name, &$ty);
        };
    }
}

#[cfg(not(all(
    feature = "serde",
    any(target_os = "linux", target_os = "freebsd", target_vendor = "apple", windows)
)))]
mod list {
    pub static MODELMAP_0_1_EXCLUDING: [super::Excluding; 0] = [];

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __excluding {
        ($($any:tt)*) => {};
    }
}
