//! Boolean expressions.

use darling::Result;
use syn::{BinOp, Expr, ExprBinary, ExprMethodCall, ExprRange, RangeLimits, UnOp};

use super::term::{self, Like, Type};
use super::{Translator, field_name};
use crate::attrs::{as_call, as_items, peel};
use crate::code;
use crate::context::error;
use modelmap_core::schema::{Mention, Operator, Piece, Role, Value};

const SUPPORTED: &str = "this has no SQL form. A condition can use comparisons, `&&`, `||`, `!`, a `bool` field, `is_some()`, \
    `is_none()`, `is_empty()`, `starts_with(x)`, `ends_with(x)`, `contains(x)`, `matches!` and `python(\"...\")`";

/// The operator that a condition stands in, by how tightly it binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Any,
    Or,
    And,
    Not,
}

#[derive(Clone, Copy)]
struct Comparison {
    lookup: &'static str,
    class: &'static str,
    negated: bool,
}

const EQUAL: Comparison = Comparison { lookup: "", class: "Exact", negated: false };
const LESS: Comparison = Comparison { lookup: "__lt", class: "LessThan", ..EQUAL };
const AT_MOST: Comparison = Comparison { lookup: "__lte", class: "LessThanOrEqual", ..EQUAL };
const MORE: Comparison = Comparison { lookup: "__gt", class: "GreaterThan", ..EQUAL };
const AT_LEAST: Comparison = Comparison { lookup: "__gte", class: "GreaterThanOrEqual", ..EQUAL };

/// The comparison, and the one that says the same with its sides swapped.
fn comparison(op: &BinOp) -> Option<[Comparison; 2]> {
    match op {
        BinOp::Eq(_) => Some([EQUAL; 2]),
        BinOp::Ne(_) => Some([Comparison { negated: true, ..EQUAL }; 2]),
        BinOp::Lt(_) => Some([LESS, MORE]),
        BinOp::Le(_) => Some([AT_MOST, AT_LEAST]),
        BinOp::Gt(_) => Some([MORE, LESS]),
        BinOp::Ge(_) => Some([AT_LEAST, AT_MOST]),
        _ => None,
    }
}

pub fn is_condition(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Binary(binary) => {
            matches!(binary.op, BinOp::And(_) | BinOp::Or(_) | BinOp::BitXor(_))
                || comparison(&binary.op).is_some()
        }
        Expr::Unary(unary) => matches!(unary.op, UnOp::Not(_)),
        Expr::MethodCall(call) => ["is_some", "is_none", "is_empty", "starts_with", "ends_with", "contains"]
            .iter()
            .any(|name| call.method == name),
        Expr::Macro(_) => true,
        _ => false,
    }
}

/// The user's Python, in parentheses if it has an operator and stands beside another.
pub fn grouped(code: String, is_operand: bool) -> String {
    if is_operand && modelmap_core::django::has_operator(&code) { format!("({code})") } else { code }
}

impl Translator<'_> {
    pub(super) fn condition(&mut self, expr: &Expr, binding: Binding) -> Result<()> {
        if let Some(code) = code::python(self.cx, expr) {
            self.out.code(&grouped(code?, binding > Binding::Any));
            return Ok(());
        }
        if field_name(expr).is_some() {
            return self.boolean_field(expr, true);
        }
        match peel(expr) {
            Expr::Binary(binary) => {
                let (symbol, own) = match binary.op {
                    BinOp::And(_) => (" & ", Binding::And),
                    BinOp::Or(_) => (" | ", Binding::Or),
                    BinOp::BitXor(_) => return self.equivalence(binary, false, binding),
                    BinOp::Eq(_) | BinOp::Ne(_)
                        if is_condition(&binary.left) || is_condition(&binary.right) =>
                    {
                        return self.equivalence(binary, matches!(binary.op, BinOp::Eq(_)), binding);
                    }
                    _ => {
                        return self.compare(
                            &binary.left,
                            comparison(&binary.op).ok_or_else(|| error(&binary.op, SUPPORTED))?,
                            &binary.right,
                        );
                    }
                };
                self.out.code(if own < binding { "(" } else { "" });
                self.condition(&binary.left, own)?;
                self.out.code(symbol);
                self.condition(&binary.right, own)?;
                self.out.code(if own < binding { ")" } else { "" });
                Ok(())
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => self.negation(&unary.expr),
            Expr::MethodCall(call) => self.predicate(call, binding),
            Expr::Macro(call) if call.mac.path.is_ident("matches") => self.matches(&call.mac, binding),
            other => Err(error(other, SUPPORTED)),
        }
    }

    fn negation(&mut self, expr: &Expr) -> Result<()> {
        if field_name(expr).is_some() {
            return self.boolean_field(expr, false);
        }
        self.out.code("~");
        self.condition(expr, Binding::Not)
    }

    /// Two conditions that must agree, or differ. Django's own `^` treats NULL differently on each
    /// database, so both cases are spelt out.
    fn equivalence(&mut self, sides: &ExprBinary, agree: bool, binding: Binding) -> Result<()> {
        // Each side is written twice, so each level of nesting would double the text.
        if std::mem::replace(&mut self.is_repeated, true) {
            return Err(error(
                &sides.op,
                "comparisons of conditions do not nest; write this one with `&&` and `||`",
            ));
        }
        self.out.code(if binding > Binding::Or { "((" } else { "(" });
        for left_holds in [true, false] {
            for (side, holds, after) in
                [(&sides.left, left_holds, " & "), (&sides.right, left_holds == agree, ")")]
            {
                if holds { self.condition(side, Binding::And) } else { self.negation(side) }?;
                self.out.code(after);
            }
            self.out.code(if left_holds { " | (" } else { "" });
        }
        self.out.code(if binding > Binding::Or { ")" } else { "" });
        self.is_repeated = false;
        Ok(())
    }

    pub(super) fn within(&mut self, subject: &Expr, range: &ExprRange, binding: Binding) -> Result<()> {
        let upper =
            if matches!(range.limits, RangeLimits::Closed(_)) { [AT_MOST, AT_LEAST] } else { [LESS, MORE] };
        match (&range.start, &range.end) {
            (Some(start), Some(end)) => {
                self.out.code(if binding > Binding::And { "(" } else { "" });
                self.compare(subject, [AT_LEAST, AT_MOST], start)?;
                self.out.code(" & ");
                self.compare(subject, upper, end)?;
                self.out.code(if binding > Binding::And { ")" } else { "" });
                Ok(())
            }
            (Some(start), None) => self.compare(subject, [AT_LEAST, AT_MOST], start),
            (None, Some(end)) => self.compare(subject, upper, end),
            (None, None) => Err(error(range, "every value is in this range; give it an end")),
        }
    }

    /// Opens `Q(field__lookup=`.
    pub(super) fn lookup(&mut self, subject: &Expr, role: Role, lookup: &str) -> Result<&'static Mention> {
        let name = field_name(subject).ok_or_else(|| error(subject, "expected the name of a field"))?;
        self.out.code("models.Q(");
        let mention = self.field(&name, role, subject)?;
        self.out.code(lookup).code("=");
        Ok(mention)
    }

    fn boolean_field(&mut self, field: &Expr, value: bool) -> Result<()> {
        let mention = self.lookup(field, Role::Column, "")?;
        self.out.piece(Piece::Literal(mention, Value::Bool(value))).code(")");
        Ok(())
    }

    pub(super) fn is_null(&mut self, field: &Expr, is_null: bool) -> Result<()> {
        self.absorbing_null(|this| this.lookup(field, Role::Column, "__isnull"))?;
        self.out.code(if is_null { "True)" } else { "False)" });
        Ok(())
    }

    fn compare(&mut self, left: &Expr, [forward, backward]: [Comparison; 2], right: &Expr) -> Result<()> {
        let (left, right) = (unwrap_some(left), unwrap_some(right));
        let swaps = field_name(left).is_none() && (field_name(right).is_some() || term::is_literal(left));
        let (subject, comparison, other) =
            if swaps { (right, backward, left) } else { (left, forward, right) };
        if term::is_literal(subject) {
            return Err(error(subject, "a comparison needs a field on one side"));
        }
        if matches!(peel(other), Expr::Path(path) if path.path.is_ident("None")) {
            if !comparison.lookup.is_empty() {
                return Err(error(other, "`None` has no order in SQL; write `is_none()` or `is_some()`"));
            }
            return self.is_null(subject, !comparison.negated);
        }
        self.out.code(if comparison.negated { "~" } else { "" });
        let like = term::like(subject, Role::Column);
        let (subject_type, close) = if field_name(subject).is_some() {
            (Type::field(self.lookup(subject, Role::Column, comparison.lookup)?), ")")
        } else {
            self.out.code(&format!("models.Q(models.lookups.{}(", comparison.class));
            let subject_type = self.term(subject, &like, Role::Column, 0)?;
            self.out.code(", ");
            (subject_type, "))")
        };
        let other_type = self.term(other, &like, Role::Column, 0)?;
        self.conclude(Operator::Compare, subject_type, other_type, subject);
        self.out.code(close);
        Ok(())
    }

    fn predicate(&mut self, call: &ExprMethodCall, binding: Binding) -> Result<()> {
        let (receiver, arguments) = (&*call.receiver, call.args.iter().collect::<Vec<_>>());
        let lookup = match (call.method.to_string().as_str(), peel(receiver), &arguments[..]) {
            ("is_some", _, []) => return self.is_null(receiver, false),
            ("is_none", _, []) => return self.is_null(receiver, true),
            ("is_empty", Expr::MethodCall(_) | Expr::Call(_), []) => {
                let empty = syn::LitStr::new("", call.method.span());
                return self.compare(receiver, [EQUAL; 2], &syn::parse_quote!(#empty));
            }
            ("is_empty", _, []) => {
                self.lookup(receiver, Role::Text, "")?;
                self.out.code("\"\")");
                return Ok(());
            }
            ("contains", Expr::Range(range), [subject]) => return self.within(subject, range, binding),
            ("contains", list, [subject]) if as_items(list).is_some_and(|items| !items.is_empty()) => {
                return self.one_of(subject, &as_items(list).unwrap_or_default(), binding);
            }
            ("contains", _, [_]) => "__contains",
            ("starts_with", _, [_]) => "__startswith",
            ("ends_with", _, [_]) => "__endswith",
            _ => return Err(error(&call.method, SUPPORTED)),
        };
        self.lookup(receiver, Role::Text, lookup)?;
        let part = as_char(arguments[0]);
        self.term(part.as_ref().unwrap_or(arguments[0]), &Like::Text, Role::Text, 0)?;
        self.out.code(")");
        Ok(())
    }
}

/// A `char` as a string.
fn as_char(expr: &Expr) -> Option<Expr> {
    let Expr::Lit(syn::ExprLit { lit: syn::Lit::Char(character), .. }) = peel(expr) else {
        return None;
    };
    let text = syn::LitStr::new(&character.value().to_string(), character.span());
    Some(syn::parse_quote!(#text))
}

pub fn unwrap_some(expr: &Expr) -> &Expr {
    match as_call(expr, "Some").as_deref() {
        Some(&[inner]) => inner,
        _ => expr,
    }
}
