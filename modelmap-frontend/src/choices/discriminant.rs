//! Works out discriminants. rustc cannot be asked, since the scan must know them too.

use darling::Result;
use syn::{BinOp, Expr, Lit, UnOp};

use crate::attrs::peel;
use crate::context::error;

/// An integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repr {
    pub name: &'static str,
    signed: bool,
    bits: u32,
}

impl Repr {
    pub const I64: Self = Self { name: "i64", signed: true, bits: 64 };
    pub const I128: Self = Self { name: "i128", signed: true, bits: 128 };

    pub fn named(name: &str) -> Option<Self> {
        const NAMES: [&str; 12] =
            ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
        let name = *NAMES.iter().find(|known| **known == name)?;
        Some(Self { name, signed: name.starts_with('i'), bits: name[1..].parse().unwrap_or(64) })
    }

    pub fn range(self) -> (i128, i128) {
        let max = i128::MAX >> (127 - (self.bits - u32::from(self.signed)).min(127));
        (if self.signed { -max - 1 } else { 0 }, max)
    }

    pub fn holds(self, value: i128) -> bool {
        (self.range().0..=self.range().1).contains(&value)
    }

    /// `value as Self`, unless that is beyond `i128`.
    fn wrap(self, value: i128) -> Option<i128> {
        let shift = 128 - self.bits;
        match self.signed {
            true => Some(value << shift >> shift),
            false => i128::try_from((value as u128) << shift >> shift).ok(),
        }
    }
}

/// Whether enumflags2 has put this discriminant in for a variant that had none.
pub fn is_inferred_flag(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Cast(cast) => is_inferred_flag(&cast.expr),
        Expr::Call(call) => {
            matches!(peel(&call.func), Expr::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "next_bit"))
        }
        _ => false,
    }
}

pub fn evaluate(expr: &Expr, repr: Repr) -> Result<i128> {
    compute(expr, repr, &|_| None).ok_or_else(|| {
        error(expr, "modelmap can work out only literals and arithmetic that fit an `i128`; repeat the number in `#[django(value = ...)]`")
    })
}

/// Gives the value of a named constant.
type Constants<'a> = &'a dyn Fn(&syn::Path) -> Option<i128>;

pub fn with_constants(expr: &Expr, constants: Constants<'_>) -> Option<i128> {
    compute(expr, Repr::I128, constants)
}

fn compute(expr: &Expr, repr: Repr, constants: Constants<'_>) -> Option<i128> {
    let compute = |expr, repr| compute(expr, repr, constants);
    match peel(expr) {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => number.base10_parse().ok(),
            Lit::Byte(byte) => Some(byte.value().into()),
            Lit::Char(character) => Some(u32::from(character.value()).into()),
            _ => None,
        },
        Expr::Unary(unary) => match unary.op {
            UnOp::Neg(_) => compute(&unary.expr, repr)?.checked_neg(),
            UnOp::Not(_) => repr.wrap(!compute(&unary.expr, repr)?),
            _ => None,
        },
        Expr::Binary(binary) => {
            let (left, right) = (compute(&binary.left, repr)?, compute(&binary.right, repr)?);
            match binary.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                BinOp::Div(_) => left.checked_div(right),
                BinOp::Rem(_) => left.checked_rem(right),
                BinOp::BitAnd(_) => Some(left & right),
                BinOp::BitOr(_) => Some(left | right),
                BinOp::BitXor(_) => Some(left ^ right),
                BinOp::Shl(_) => repr.wrap(left.checked_shl(right.try_into().ok()?)?),
                BinOp::Shr(_) => left.checked_shr(right.try_into().ok()?),
                _ => None,
            }
        }
        // What is cast has a type of its own, which only a literal or a limit does not depend on.
        Expr::Cast(cast) if is_typeless(&cast.expr) => {
            let syn::Type::Path(target) = &*cast.ty else {
                return None;
            };
            Repr::named(&target.path.get_ident()?.to_string())?.wrap(compute(&cast.expr, Repr::I128)?)
        }
        Expr::Path(path) => limit(&path.path).or_else(|| constants(&path.path)),
        _ => None,
    }
}

fn limit(path: &syn::Path) -> Option<i128> {
    match &path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>()[..] {
        [ty, limit] if limit == "MIN" => Some(Repr::named(ty)?.range().0),
        [ty, limit] if limit == "MAX" && ty != "u128" => Some(Repr::named(ty)?.range().1),
        _ => None,
    }
}

fn is_typeless(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)) && is_typeless(&unary.expr),
        Expr::Binary(binary) => {
            !matches!(binary.op, BinOp::Shl(_)) && is_typeless(&binary.left) && is_typeless(&binary.right)
        }
        _ => true,
    }
}
