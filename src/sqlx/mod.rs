//! `#[django(sqlx)]`. The impls are a macro of this crate because only it knows the cargo features.

#[cfg(feature = "sqlx")]
mod carrier;
#[cfg(feature = "sqlx-postgres")]
mod postgres;

#[cfg(feature = "sqlx-postgres")]
pub use {
    self::postgres::Native,
    ::sqlx::postgres::{PgHasArrayType, PgTypeInfo},
};
#[cfg(feature = "sqlx")]
pub use {
    ::sqlx::{Database, Decode, Encode, Type, TypeInfo, encode, error},
    carrier::Carrier,
};

#[cfg(not(feature = "sqlx"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx {
    ($($any:tt)*) => {
        ::core::compile_error!("`sqlx` needs modelmap's cargo feature `sqlx`; turn it on in Cargo.toml");
    };
}

/// Takes the enum, its declaration and the `Kind` of its column.
#[cfg(feature = "sqlx")]
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx {
    ($name:ident $decl:ident Text) => { $crate::__sqlx!($name $decl as ::std::string::String); };
    ($name:ident $decl:ident Int16) => { $crate::__sqlx!($name $decl as ::core::primitive::i16); };
    ($name:ident $decl:ident Int32) => { $crate::__sqlx!($name $decl as ::core::primitive::i32); };
    ($name:ident $decl:ident Int64) => { $crate::__sqlx!($name $decl as ::core::primitive::i64); };
    ($name:ident $decl:ident Positive16) => { $crate::__sqlx!($name $decl Int16); };
    ($name:ident $decl:ident Positive32) => { $crate::__sqlx!($name $decl Int32); };
    ($name:ident $decl:ident Positive64) => { $crate::__sqlx!($name $decl Int64); };
    ($name:ident $decl:ident Float) => { $crate::__sqlx!($name $decl as ::core::primitive::f64); };
    ($name:ident $decl:ident WideInt) => {
        $crate::__sqlx!($name $decl as ::std::vec::Vec<::core::primitive::u8>);
    };
    ($name:ident $decl:ident $kind:ident) => { $crate::__sqlx_postgres!($name $decl $kind); };
    ($name:ident $decl:ident as $carrier:ty) => {
        const _: () = {
            use ::core::result::Result as __Result;
            use $crate::__private::sqlx as __sqlx;

            #[automatically_derived]
            impl<__D: __sqlx::Database> __sqlx::Type<__D> for $name
            where
                $carrier: __sqlx::Type<__D>,
            {
                fn type_info() -> __D::TypeInfo {
                    <$carrier as __sqlx::Type<__D>>::type_info()
                }

                fn compatible(__column: &__D::TypeInfo) -> ::core::primitive::bool {
                    <$carrier as __sqlx::Type<__D>>::compatible(__column)
                        || <$carrier as __sqlx::Carrier<Self>>::also_reads(__sqlx::TypeInfo::name(__column))
                }
            }

            #[automatically_derived]
            impl<'q, __D: __sqlx::Database> __sqlx::Encode<'q, __D> for $name
            where
                $carrier: __sqlx::Encode<'q, __D>,
            {
                fn encode_by_ref(
                    &self,
                    __buffer: &mut __D::ArgumentBuffer,
                ) -> __Result<__sqlx::encode::IsNull, __sqlx::error::BoxDynError> {
                    let __stored = <$carrier as __sqlx::Carrier<Self>>::store(self, $decl)?;
                    <$carrier as __sqlx::Encode<'q, __D>>::encode(__stored, __buffer)
                }
            }

            #[automatically_derived]
            impl<'r, __D: __sqlx::Database> __sqlx::Decode<'r, __D> for $name
            where
                $carrier: __sqlx::Decode<'r, __D>,
            {
                fn decode(__value: __D::ValueRef<'r>) -> __Result<Self, __sqlx::error::BoxDynError> {
                    let __stored = <$carrier as __sqlx::Decode<'r, __D>>::decode(__value)?;
                    <$carrier as __sqlx::Carrier<Self>>::load(__stored, $decl)
                }
            }

            $crate::__sqlx_postgres!($name in array of $carrier);
        };
    };
}

#[cfg(all(feature = "sqlx", not(feature = "sqlx-postgres")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx_postgres {
    ($name:ident in array of $carrier:ty) => {};
    ($($any:tt)*) => {
        ::core::compile_error!(
            "an enum of decimals, dates, times or durations binds only on PostgreSQL; turn on modelmap's \
             cargo feature `sqlx-postgres`, or remove `sqlx` and bind it as `modelmap::Stored`"
        );
    };
}

#[cfg(feature = "sqlx-postgres")]
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx_postgres {
    ($name:ident in array of $carrier:ty) => {
        #[automatically_derived]
        impl $crate::__private::sqlx::PgHasArrayType for $name {
            fn array_type_info() -> $crate::__private::sqlx::PgTypeInfo {
                <$carrier as $crate::__private::sqlx::PgHasArrayType>::array_type_info()
            }

            fn array_compatible(__column: &$crate::__private::sqlx::PgTypeInfo) -> ::core::primitive::bool {
                <$carrier as $crate::__private::sqlx::PgHasArrayType>::array_compatible(__column)
            }
        }
    };
    // The numbers are the OIDs of the type and of its array, which PostgreSQL never changes.
    ($name:ident $decl:ident Decimal) => { $crate::__sqlx_postgres!($name $decl 1700 1231); };
    ($name:ident $decl:ident Date) => { $crate::__sqlx_postgres!($name $decl 1082 1182); };
    ($name:ident $decl:ident Time) => { $crate::__sqlx_postgres!($name $decl 1083 1183); };
    ($name:ident $decl:ident DateTime) => { $crate::__sqlx_postgres!($name $decl 1184 1185); };
    ($name:ident $decl:ident Duration) => { $crate::__sqlx_postgres!($name $decl 1186 1187); };
    ($name:ident $decl:ident $oid:literal $array:literal) => {
        $crate::__sqlx!($name $decl as $crate::__private::sqlx::Native<$oid, $array>);
    };
}

/// Keeps the impls that let a type be in a row only if this build of modelmap has rows. The derive cannot
/// tell: Cargo gives it the same features for a program and for its build script.
#[cfg(any(feature = "sqlx-postgres", feature = "sqlx-sqlite", feature = "sqlx-mysql"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rows {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(any(feature = "sqlx-postgres", feature = "sqlx-sqlite", feature = "sqlx-mysql")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rows {
    ($($items:tt)*) => {};
}
