//! Values computed from a row: fields, literals, arithmetic and a few functions.

use darling::Result;
use syn::{BinOp, Expr, ExprMethodCall, UnOp};

use super::{Translator, field_name};
use crate::attrs::{as_call, as_string, peel};
use crate::context::error;
use crate::{code, literal};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Mention, Piece, Role};

const SUPPORTED: &str = "this has no SQL form. An expression can use fields, literals, `+ - * / %`, `len()`, `abs()`, `trim()`, \
    `to_lowercase()`, `to_uppercase()`, `unwrap_or(x)`, `concat(a, b)` and `python(\"...\")`";

/// How tightly a minus sign binds: more than the right side of any operator.
const NEGATION: u8 = 4;

/// What gives a term its type.
pub enum Type {
    Of(Vec<&'static Mention>),
    Fixed(Kind),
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

fn operator(op: &BinOp) -> Option<(&'static str, u8)> {
    match op {
        BinOp::Add(_) => Some((" + ", 1)),
        BinOp::Sub(_) => Some((" - ", 1)),
        BinOp::Mul(_) => Some((" * ", 2)),
        BinOp::Div(_) => Some((" / ", 2)),
        BinOp::Rem(_) => Some((" % ", 2)),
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
        self.literal(expr, like)?;
        self.out.code(")");
        Ok(Type::Of(Vec::new()))
    }

    /// `binding` is how tightly the operator around the term binds.
    pub(super) fn term(&mut self, expr: &Expr, like: &Like, role: Role, binding: u8) -> Result<Type> {
        if let Some(code) = code::python(self.cx, expr) {
            self.out.code(&super::condition::grouped(code?, binding > 0));
            return Ok(Type::Of(Vec::new()));
        }
        if let Some(name) = field_name(expr) {
            self.out.code("models.F(\"");
            let mention = self.field(&name, role, expr)?;
            self.out.code("\")");
            return Ok(Type::Of(vec![mention]));
        }
        if let Some(parts) = as_call(expr, "concat") {
            return self.concat(expr, &parts);
        }
        match peel(expr) {
            _ if is_literal(expr) => self.literal(expr, like).map(|()| Type::Of(Vec::new())),
            Expr::Binary(binary) => {
                let (symbol, own) = operator(&binary.op).ok_or_else(|| error(&binary.op, SUPPORTED))?;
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
                if let (Some(a), BinOp::Add(_), Some(b)) =
                    (field_name(&binary.left), binary.op, field_name(&binary.right))
                {
                    let augend = self.mention(&a, Role::Arithmetic, &binary.left);
                    let addend = self.mention(&b, Role::Addend, &binary.right);
                    self.out.piece(Piece::Meet(augend, addend));
                }
                let whole = self.meet(left, right);
                if let (Type::Of(fields), 2, true) = (&whole, own, self.is_inferred || !self.is_generated) {
                    self.require(fields, Role::Factor);
                }
                if let (Type::Of(fields), BinOp::Rem(_)) = (&whole, &binary.op) {
                    self.require(fields, Role::Remainder);
                }
                if let (Type::Of(fields), BinOp::Sub(_), true) = (&whole, &binary.op, self.is_generated) {
                    self.require(fields, Role::Difference);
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
                    if let Type::Of(fields) = &operand {
                        self.require(fields, Role::Negated);
                        // Django multiplies by -1.
                        if self.is_inferred {
                            self.require(fields, Role::Factor);
                        }
                    }
                    Ok(operand)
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

    fn require(&mut self, fields: &[&'static Mention], role: Role) {
        for field in fields {
            self.out.piece(Piece::Require(crate::context::leak(Mention { role, ..**field })));
        }
    }

    /// Notes that two terms are used together, and gives the type of the whole.
    pub(super) fn meet(&mut self, left: Type, right: Type) -> Type {
        match (left, right) {
            (Type::Of(mut left), Type::Of(right)) => {
                for a in &left {
                    for b in &right {
                        self.out.piece(Piece::Meet(a, b));
                    }
                }
                left.extend(right);
                Type::Of(left)
            }
            (Type::Fixed(kind), Type::Of(fields)) | (Type::Of(fields), Type::Fixed(kind)) => {
                let role = if kind == Kind::Text { Role::Text } else { Role::Arithmetic };
                self.require(&fields, role);
                if fields.is_empty() { Type::Fixed(kind) } else { Type::Of(fields) }
            }
            (left, _) => left,
        }
    }

    pub(super) fn literal(&mut self, expr: &Expr, like: &Like) -> Result<()> {
        literal::reject_nul(expr)?;
        let code = match like {
            Like::Field(name, role) => {
                let (mention, value) = (self.mention(name, *role, expr), literal::value(self.cx, expr)?);
                self.out.piece(Piece::Literal(mention, value));
                return Ok(());
            }
            _ => literal::untyped(self.cx, expr)?,
        };
        match like {
            Like::Integer if code.parse::<i64>().is_err() => {
                return Err(error(expr, "a length is an integer; write one"));
            }
            Like::Text if as_string(expr).is_none() => {
                return Err(error(expr, "expected text; write a string"));
            }
            _ => self.out.code(&code),
        };
        Ok(())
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
        Ok(Type::Fixed(Kind::Text))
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
        // `Coalesce` is told its type, and no other function takes what is neither text nor a number.
        let was_inferred = std::mem::take(&mut self.is_inferred);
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
            ty = self.meet(ty, fallback_type);
        }
        self.is_inferred = was_inferred;
        self.out.code(")");
        if let (Type::Of(fields), "Abs") = (&ty, function) {
            self.require(fields, Role::Magnitude);
        }
        Ok(if function == "Length" { Type::Fixed(Kind::Int32) } else { ty })
    }
}
