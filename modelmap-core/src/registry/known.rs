//! The types of other crates that have a mapping. Each list gives both the trait impls, for rustc,
//! and a table of names, for those who read the source.

use super::Scalar;

/// Calls a macro with the types of each package: the module and name, the generics and path for an
/// impl, and how the meaning follows from the arguments. A row without an impl is another name for a
/// type that has one.
#[macro_export]
macro_rules! known_types {
    ($then:ident) => {
        $then! {
            "std" {
                "string" String { [] String } => Scalar(Str),
                "option" Option { [] Option<T> } => Option,
                "boxed" Box { [] Box<T> } => Pointer,
                "rc" Rc { [] std::rc::Rc<T> } => Pointer,
                "sync" Arc { [] std::sync::Arc<T> } => Pointer,
                "borrow" Cow { [+ ToOwned] std::borrow::Cow<'_, T> } => Pointer,
                "vec" Vec { [] Vec<T> } => Collection(Vec),
                "collections" VecDeque { [] std::collections::VecDeque<T> } => Collection(List),
                "collections" LinkedList { [] std::collections::LinkedList<T> } => Collection(List),
                "collections" BinaryHeap { [] std::collections::BinaryHeap<T> } => Collection(List),
                "collections" HashSet { [S] std::collections::HashSet<T, S> } => Collection(Set),
                "collections" BTreeSet { [] std::collections::BTreeSet<T> } => Collection(Set),
                "collections" HashMap { [S] std::collections::HashMap<K, V, S> } => Map,
                "collections" BTreeMap { [] std::collections::BTreeMap<K, V> } => Map,
                "net" IpAddr { [] std::net::IpAddr } => Scalar(IpAddr),
                "net" Ipv4Addr { [] std::net::Ipv4Addr } => Scalar(Ipv4Addr),
                "net" Ipv6Addr { [] std::net::Ipv6Addr } => Scalar(Ipv6Addr),
                "path" PathBuf { [] std::path::PathBuf } => Scalar(Path),
                "path" Path { [] std::path::Path } => Scalar(Path),
                "time" SystemTime { [] std::time::SystemTime } => Scalar(SystemTime),
                "time" Duration { [] std::time::Duration } => Scalar(Duration),
                "num" NonZero => NonZero,
                "num" NonZeroI8 { [] std::num::NonZeroI8 } => Scalar(NonZeroI8),
                "num" NonZeroI16 { [] std::num::NonZeroI16 } => Scalar(NonZeroI16),
                "num" NonZeroI32 { [] std::num::NonZeroI32 } => Scalar(NonZeroI32),
                "num" NonZeroI64 { [] std::num::NonZeroI64 } => Scalar(NonZeroI64),
                "num" NonZeroIsize { [] std::num::NonZeroIsize } => Scalar(NonZeroI64),
                "num" NonZeroU8 { [] std::num::NonZeroU8 } => Scalar(NonZeroU8),
                "num" NonZeroU16 { [] std::num::NonZeroU16 } => Scalar(NonZeroU16),
                "num" NonZeroU32 { [] std::num::NonZeroU32 } => Scalar(NonZeroU32),
                "num" NonZeroU64 { [] std::num::NonZeroU64 } => Scalar(NonZeroU64),
                "num" NonZeroUsize { [] std::num::NonZeroUsize } => Scalar(NonZeroU64),
            }
            "bigdecimal" if "bigdecimal" {
                "" BigDecimal { [] bigdecimal::BigDecimal } => Scalar(BigDecimal),
            }
            "bytes" if "bytes" {
                "" Bytes { [] bytes::Bytes } => Scalar(Bytes),
                "" BytesMut { [] bytes::BytesMut } => Scalar(Bytes),
            }
            "chrono" if "chrono" {
                "" NaiveDate { [] chrono::NaiveDate } => Scalar(ChronoDate),
                "" NaiveTime { [] chrono::NaiveTime } => Scalar(ChronoTime),
                "" NaiveDateTime { [] chrono::NaiveDateTime } => Scalar(ChronoNaiveDateTime),
                "" DateTime { [Tz: chrono::TimeZone] chrono::DateTime<Tz> } => Scalar(ChronoDateTime),
                "" TimeDelta { [] chrono::TimeDelta } => Scalar(ChronoDuration),
                "" Duration => Scalar(ChronoDuration),
            }
            "enumflags2" if "enumflags2" {
                "" BitFlags { [N] enumflags2::BitFlags<T, N> } => BitFlags,
            }
            "indexmap" if "indexmap" {
                "" IndexMap { [S] indexmap::IndexMap<K, V, S> } => Map,
                "" IndexSet { [S] indexmap::IndexSet<T, S> } => Collection(Set),
            }
            "jiff" if "jiff" {
                "civil" Date { [] jiff::civil::Date } => Scalar(JiffDate),
                "civil" Time { [] jiff::civil::Time } => Scalar(JiffTime),
                "civil" DateTime { [] jiff::civil::DateTime } => Scalar(JiffDateTime),
                "" Timestamp { [] jiff::Timestamp } => Scalar(JiffTimestamp),
                "" ZonedDateTime { [] jiff::ZonedDateTime } => Scalar(JiffZoned),
                "" SignedDuration { [] jiff::SignedDuration } => Scalar(JiffDuration),
                "" Span { [] jiff::Span } => Scalar(JiffSpan),
            }
            "rust_decimal" if "rust_decimal" {
                "" Decimal { [] rust_decimal::Decimal } => Scalar(Decimal),
            }
            "serde_json" if "serde_json" {
                "" Value { [] serde_json::Value } => Scalar(JsonValue),
                "" Map => Map,
            }
            "time" if "time" {
                "" Date { [] time::Date } => Scalar(TimeDate),
                "" Time { [] time::Time } => Scalar(TimeTime),
                "" OffsetDateTime { [] time::OffsetDateTime } => Scalar(TimeOffsetDateTime),
                "" UtcDateTime { [] time::UtcDateTime } => Scalar(TimeUtcDateTime),
                "" Timestamp { [] time::Timestamp } => Scalar(TimeTimestamp),
                "" PlainDateTime { [] time::PlainDateTime } => Scalar(TimePlainDateTime),
                "" PrimitiveDateTime => Scalar(TimePlainDateTime),
                "" SignedDuration { [] time::SignedDuration } => Scalar(TimeDuration),
                "" Duration => Scalar(TimeDuration),
            }
            "url" if "url" {
                "" Url { [] url::Url } => Scalar(Url),
            }
            "uuid" if "uuid" {
                "" Uuid { [] uuid::Uuid } => Scalar(Uuid),
            }
        }
    };
}

/// Calls a macro with each primitive type and its scalar.
#[macro_export]
macro_rules! primitive_types {
    ($then:ident) => {
        $then! {
            bool => Bool, f32 => F32, f64 => F64, char => Char, str => Str,
            i8 => I8, i16 => I16, i32 => I32, i64 => I64, isize => I64,
            u8 => U8, u16 => U16, u32 => U32, u64 => U64, usize => U64,
        }
    };
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// A `Vec` or a slice, which holds binary data if its items are `u8`.
    Vec,
    List,
    Set,
    Array,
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
        const PRIMITIVES: &[(&str, Scalar)] = &[$((stringify!($ty), Scalar::$scalar),)*];
    };
}

known_types!(known);
primitive_types!(primitives);

pub fn primitive(name: &str) -> Option<Scalar> {
    PRIMITIVES.iter().find(|(primitive, _)| *primitive == name).map(|(_, scalar)| *scalar)
}
