//! Values computed from a row: fields, literals, arithmetic and a few functions.

use darling::Result;
use syn::{BinOp, Expr, ExprMethodCall, UnOp};

use super::{Translator, field_name};
use crate::attrs::{as_call, as_string, peel};
use crate::context::error;
use crate::{code, literal};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Mention, Operand, Operator, Piece, Role};

const SUPPORTED: &str = "this has no SQL form. An expression can use fields, literals, `+ - * / %`, `len()`, `abs()`, `trim()`, \
    `to_lowercase()`, `to_uppercase()`, `unwrap_or(x)`, `concat(a, b)` and `python(\"...\")`";

/// How tightly a minus sign binds: more than the right side of any operator.
const NEGATION: u8 = 4;

/// What gives a term its type.
pub struct Type {
    pub operand: Operand,
    /// The fields whose values go into it unconverted.
    pub fields: Vec<&'static Mention>,
}

impl Type {
    pub const UNKNOWN: Self = Self::of(Operand::Unknown);

    const fn of(operand: Operand) -> Self {
        Self { operand, fields: Vec::new() }
    }

    pub fn fixed(kind: Kind) -> Self {
        Self::of(Operand::Fixed(kind))
    }

    pub fn field(mention: &'static Mention) -> Self {
        Self { operand: Operand::Field(mention), fields: vec![mention] }
    }
}

/// What a literal is read as: a value of this field in this role, or one that needs no field.
#[derive(Clone)]
pub enum Like {
    Field(String, Role),
    Integer,
    Text,
    Unknown,
}

/// What the literals around `expr` should be read as.
pub fn like(expr: &Expr, role: Role) -> Like {
    if let Some(name) = field_name(expr) {
        return Like::Field(name, role);
    }
    match peel(expr) {
        Expr::Binary(binary) => match like(&binary.left, Role::Arithmetic) {
            Like::Unknown => like(&binary.right, Role::Arithmetic),
            left => left,
        },
        Expr::Unary(unary) => like(&unary.expr, Role::Arithmetic),
        Expr::MethodCall(call) if call.method == "len" || call.method == "count" => Like::Integer,
        Expr::MethodCall(call) => like(&call.receiver, role),
        _ if as_call(expr, "concat").is_some() => Like::Text,
        _ => Like::Unknown,
    }
}

fn operator(op: &BinOp) -> Option<(Operator, &'static str, u8)> {
    match op {
        BinOp::Add(_) => Some((Operator::Add, " + ", 1)),
        BinOp::Sub(_) => Some((Operator::Subtract, " - ", 1)),
        BinOp::Mul(_) => Some((Operator::Multiply, " * ", 2)),
        BinOp::Div(_) => Some((Operator::Divide, " / ", 2)),
        BinOp::Rem(_) => Some((Operator::Remainder, " % ", 2)),
        _ => None,
    }
}

/// Whether the expression reads nothing from the row.
pub fn is_literal(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Binary(binary) => matches!(binary.op, BinOp::BitOr(_)),
        Expr::Unary(unary) => matches!(peel(&unary.expr), Expr::Lit(_)),
        Expr::MethodCall(_) | Expr::Cast(_) | Expr::Field(_) | Expr::If(_) | Expr::Match(_) => false,
        _ => {
            field_name(expr).is_none()
                && as_call(expr, "concat").is_none()
                && as_call(expr, "python").is_none()
        }
    }
}

impl Translator<'_> {
    /// A term that Django must get as an expression even if it is only a literal.
    pub(super) fn standalone(&mut self, expr: &Expr) -> Result<Type> {
        self.wrapped(expr, &like(expr, Role::Column), Role::Column)
    }

    fn wrapped(&mut self, expr: &Expr, like: &Like, role: Role) -> Result<Type> {
        if !is_literal(expr) {
            return self.term(expr, like, role, 0);
        }
        self.out.code("models.Value(");
        let ty = self.literal(expr, like)?;
        self.out.code(")");
        Ok(ty)
    }

    /// `binding` is how tightly the operator around the term binds.
    pub(super) fn term(&mut self, expr: &Expr, like: &Like, role: Role, binding: u8) -> Result<Type> {
        if let Some(code) = code::python(self.cx, expr) {
            self.out.code(&super::condition::grouped(code?, binding > 0));
            return Ok(Type::UNKNOWN);
        }
        if let Some(name) = field_name(expr) {
            self.out.code("models.F(\"");
            let mention = self.field(&name, role, expr)?;
            self.out.code("\")");
            return Ok(Type::field(mention));
        }
        if let Some(parts) = as_call(expr, "concat") {
            return self.concat(expr, &parts);
        }
        match peel(expr) {
            _ if is_literal(expr) => self.literal(expr, like),
            Expr::Binary(binary) => {
                let (operator, symbol, own) =
                    operator(&binary.op).ok_or_else(|| error(&binary.op, SUPPORTED))?;
                let like = match self::like(expr, Role::Arithmetic) {
                    Like::Unknown => like.clone(),
                    found => found,
                };
                self.out.code(if own < binding { "(" } else { "" });
                // Python would work out two literals itself, and divide them as floats.
                let left = if is_literal(&binary.left) && is_literal(&binary.right) {
                    self.wrapped(&binary.left, &like, Role::Arithmetic)?
                } else {
                    self.term(&binary.left, &like, Role::Arithmetic, own)?
                };
                self.out.code(symbol);
                let right = self.term(&binary.right, &like, Role::Arithmetic, own + 1)?;
                self.out.code(if own < binding { ")" } else { "" });
                let whole = self.step(operator, left, right, &binary.op);
                let roles = [
                    (Role::Factor, own == 2 && !self.is_generated),
                    (Role::Scaled, own == 2),
                    (Role::Remainder, operator == Operator::Remainder),
                    (Role::Difference, operator == Operator::Subtract && self.is_generated),
                ];
                for (role, applies) in roles {
                    if applies {
                        self.require(&whole, role);
                    }
                }
                Ok(whole)
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => match peel(&unary.expr) {
                // Two signs cancel, and linters would take them for a decrement.
                Expr::Unary(inner) if matches!(inner.op, UnOp::Neg(_)) => {
                    self.term(&inner.expr, like, Role::Arithmetic, binding)
                }
                _ => {
                    self.out.code("-");
                    let operand = self.term(&unary.expr, like, Role::Arithmetic, NEGATION)?;
                    self.require(&operand, Role::Scaled);
                    // Django multiplies by -1.
                    Ok(self.step(Operator::Multiply, operand, Type::fixed(Kind::Int32), &unary.op))
                }
            },
            Expr::MethodCall(call) => self.method(call, role),
            Expr::Field(_) => Err(error(
                expr,
                "an expression can use only this table's columns (models.E041); name a flattened field by itself",
            )),
            other => Err(error(other, SUPPORTED)),
        }
    }

    fn require(&mut self, ty: &Type, role: Role) {
        for field in &ty.fields {
            self.out.piece(Piece::Require(crate::context::leak(Mention { role, ..**field })));
        }
    }

    pub(super) fn literal(&mut self, expr: &Expr, like: &Like) -> Result<Type> {
        literal::reject_nul(expr)?;
        let code = match like {
            Like::Field(name, role) => {
                let (mention, value) = (self.mention(name, *role, expr), literal::value(self.cx, expr)?);
                self.out.piece(Piece::Literal(mention, value));
                return Ok(Type::of(Operand::Literal(mention, value)));
            }
            _ => literal::untyped(self.cx, expr)?,
        };
        self.out.code(&code);
        match like {
            Like::Integer if code.parse::<i64>().is_err() => {
                Err(error(expr, "a length is an integer; write one"))
            }
            Like::Integer => Ok(Type::fixed(Kind::Int32)),
            Like::Text if as_string(expr).is_none() => Err(error(expr, "expected text; write a string")),
            Like::Text => Ok(Type::fixed(Kind::Text)),
            _ => Ok(Type::UNKNOWN),
        }
    }

    fn concat(&mut self, call: &Expr, parts: &[&Expr]) -> Result<Type> {
        if parts.len() < 2 {
            return Err(error(call, "`concat` joins two or more texts"));
        }
        self.out.code("models.functions.Concat(");
        for part in parts {
            self.absorbing_null(|this| this.wrapped(part, &Like::Text, Role::Text))?;
            self.out.code(", ");
        }
        self.out.code("output_field=models.TextField())");
        Ok(Type::fixed(Kind::Text))
    }

    fn method(&mut self, call: &ExprMethodCall, role: Role) -> Result<Type> {
        let mut receiver = &*call.receiver;
        let (function, role, arguments) = match (call.method.to_string().as_str(), peel(receiver)) {
            ("count", Expr::MethodCall(chars)) if chars.method == "chars" => {
                receiver = &chars.receiver;
                ("Length", Role::Text, 0)
            }
            ("len", _) => ("Length", Role::Text, 0),
            ("to_lowercase", _) => ("Lower", Role::Text, 0),
            ("to_uppercase", _) => ("Upper", Role::Text, 0),
            ("trim", _) => ("Trim", Role::Text, 0),
            ("abs", _) => ("Abs", Role::Arithmetic, 0),
            ("unwrap_or", _) => ("Coalesce", role, 1),
            _ => return Err(error(&call.method, SUPPORTED)),
        };
        if call.args.len() != arguments {
            return Err(error(&call.method, format_args!("`{}` takes {arguments} argument(s)", call.method)));
        }
        self.out.code(&format!("models.functions.{function}("));
        let like = like(receiver, role);
        let mut ty = match call.args.first() {
            Some(_) => self.absorbing_null(|this| this.wrapped(receiver, &like, role))?,
            None => self.wrapped(receiver, &like, role)?,
        };
        if let Some(fallback) = call.args.first() {
            self.out.code(", ");
            let fallback_type = self.wrapped(fallback, &like, role)?;
            // Django will not choose between two classes, even `CharField` and `TextField`.
            if let Like::Field(name, role) = &like {
                let mention = self.mention(name, *role, receiver);
                self.out.code(", output_field=").piece(Piece::Class(mention));
            } else if matches!(like, Like::Text) {
                self.out.code(", output_field=models.TextField()");
            }
            ty = self.step(Operator::Fallback, ty, fallback_type, fallback);
        }
        self.out.code(")");
        if function == "Abs" {
            self.require(&ty, Role::Magnitude);
        }
        Ok(if function == "Length" { Type::fixed(Kind::Int32) } else { ty })
    }
}
