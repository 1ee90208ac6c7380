/// What a Rust type comes down to, once its options are taken into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Bool,
    Float,
    Decimal,
    Int16,
    Int32,
    Int64,
    Positive16,
    Positive32,
    Positive64,
    Auto16,
    Auto32,
    Auto64,
    /// An enum's integer that needs more than 63 bits, stored big-endian.
    WideInt,
    Text,
    Ip,
    Uuid,
    Binary,
    Date,
    Time,
    DateTime,
    Duration,
    Json,
    Array,
    ToOne,
    ToMany,
}

impl Kind {
    /// The values that an integer column holds on every database.
    pub const fn range(self) -> Option<(i128, i128)> {
        const I16: i128 = i16::MAX as i128;
        const I32: i128 = i32::MAX as i128;
        const I64: i128 = i64::MAX as i128;
        Some(match self {
            Kind::Int16 | Kind::Auto16 => (-I16 - 1, I16),
            Kind::Int32 | Kind::Auto32 => (-I32 - 1, I32),
            Kind::Int64 | Kind::Auto64 => (-I64 - 1, I64),
            Kind::Positive16 => (0, I16),
            Kind::Positive32 => (0, I32),
            Kind::Positive64 => (0, I64),
            _ => return None,
        })
    }

    /// The smallest column that holds `min..=max`.
    pub const fn smallest(min: i128, max: i128) -> Kind {
        use Kind::{Int16, Int32, Int64, Positive16, Positive32, Positive64};
        let candidates = if min < 0 { &[Int16, Int32, Int64] } else { &[Positive16, Positive32, Positive64] };
        each!(kind in candidates => {
            if matches!(kind.range(), Some((low, high)) if low <= min && max <= high) {
                return *kind;
            }
        });
        Kind::WideInt
    }

    pub const fn positive(self) -> Kind {
        match self {
            Kind::Int16 => Kind::Positive16,
            Kind::Int32 => Kind::Positive32,
            Kind::Int64 => Kind::Positive64,
            other => other,
        }
    }

    pub const fn auto(self) -> Kind {
        match self.positive() {
            Kind::Positive16 => Kind::Auto16,
            Kind::Positive32 => Kind::Auto32,
            Kind::Positive64 => Kind::Auto64,
            other => other,
        }
    }

    pub const fn is(self, other: Kind) -> bool {
        self as u8 == other as u8
    }

    pub const fn is_auto(self) -> bool {
        matches!(self, Kind::Auto16 | Kind::Auto32 | Kind::Auto64)
    }

    pub const fn is_integer(self) -> bool {
        self.range().is_some()
    }

    pub const fn is_number(self) -> bool {
        self.is_integer() || matches!(self, Kind::Float | Kind::Decimal)
    }

    pub const fn same_family(self, other: Kind) -> bool {
        self.is(other) || (self.is_integer() && other.is_integer())
    }
}
