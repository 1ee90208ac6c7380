//! Rust expressions as Django's `Q` and `F` objects.

mod condition;
mod membership;
mod term;

use darling::Result;
use syn::Expr;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use crate::attrs::peel;
use crate::context::{Context, leak_slice};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Mention, Operand, Operator, Piece, Role};
use term::Type;

/// A template under construction.
#[derive(Default)]
pub struct Template {
    pieces: Vec<Piece>,
    pending: String,
}

impl Template {
    pub fn code(&mut self, code: &str) -> &mut Self {
        self.pending.push_str(code);
        self
    }

    pub fn piece(&mut self, piece: Piece) -> &mut Self {
        self.flush();
        self.pieces.push(piece);
        self
    }

    pub fn quoted(&mut self, field: &'static Mention) -> &mut Self {
        self.code("\"").piece(Piece::Field(field)).code("\"")
    }

    fn flush(&mut self) {
        if !self.pending.is_empty() {
            self.pieces.push(Piece::Code(crate::context::leak_str(std::mem::take(&mut self.pending))));
        }
    }

    pub fn finish(mut self) -> &'static [Piece] {
        self.flush();
        leak_slice(self.pieces)
    }
}

struct Translator<'a> {
    cx: &'a mut Context,
    out: &'a mut Template,
    /// Whether this is the expression of a generated column.
    is_generated: bool,
    /// Whether a NULL in the part at hand makes the whole NULL.
    passes_null: bool,
    /// Whether the part at hand is written twice.
    is_repeated: bool,
    /// The steps so far of the comparison or the value at hand.
    steps: usize,
}

impl<'a> Translator<'a> {
    fn new(cx: &'a mut Context, out: &'a mut Template) -> Self {
        Self { cx, out, is_generated: false, passes_null: true, is_repeated: false, steps: 0 }
    }

    /// Notes that two terms are used together, and gives the type of the whole.
    fn step(&mut self, operator: Operator, mut left: Type, right: Type, at: &dyn Spanned) -> Type {
        let site = self.cx.site(at.span());
        self.out.piece(Piece::Step(operator, left.operand, right.operand, site));
        left.fields.extend(right.fields);
        self.steps += 1;
        Type { operand: Operand::Step(self.steps - 1), fields: left.fields }
    }

    /// The last step, which uses a term.
    fn conclude(&mut self, operator: Operator, left: Type, right: Type, at: &dyn Spanned) {
        self.step(operator, left, right, at);
        self.steps = 0;
    }

    fn mention(&mut self, name: &str, role: Role, at: &Expr) -> &'static Mention {
        self.cx.mention(name, role, at.span())
    }

    /// Writes a field's name, with the checks that go with reading it.
    fn field(&mut self, name: &str, role: Role, at: &Expr) -> Result<&'static Mention> {
        if name.contains("__") {
            return Err(crate::context::error(
                at,
                "an expression can use only this table's columns (models.E041)",
            ));
        }
        let mention = self.mention(name, role, at);
        self.out.piece(Piece::Field(mention));
        if self.is_generated {
            let source = self.mention(name, Role::Source, at);
            self.out.piece(Piece::Require(source));
            if self.passes_null {
                self.out.piece(Piece::Passes(source));
            }
        }
        Ok(mention)
    }

    fn absorbing_null<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.passes_null, false);
        let result = translate(self);
        self.passes_null = outer;
        result
    }
}

/// The name, if the expression is a field: `seats`, `self.seats`, `&seats` or `*seats`.
fn field_name(expr: &Expr) -> Option<String> {
    match peel(expr) {
        Expr::Path(path) => Some(path.path.get_ident()?.unraw().to_string())
            .filter(|name| !name.starts_with(char::is_uppercase)),
        Expr::Field(syn::ExprField { base, member: syn::Member::Named(name), .. }) => {
            matches!(peel(base), Expr::Path(path) if path.path.is_ident("self"))
                .then(|| name.unraw().to_string())
        }
        Expr::Reference(reference) => field_name(&reference.expr),
        Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => field_name(&unary.expr),
        _ => None,
    }
}

/// Writes a `Q` object.
pub fn condition(cx: &mut Context, out: &mut Template, expr: &Expr) -> Result<()> {
    Translator::new(cx, out).condition(expr, condition::Binding::Any)
}

/// Writes a value computed from the row, for an index.
pub fn term(cx: &mut Context, out: &mut Template, expr: &Expr) -> Result<()> {
    let mut translator = Translator::new(cx, out);
    let value = translator.standalone(expr)?;
    translator.conclude(Operator::Store, value, Type::UNKNOWN, expr);
    Ok(())
}

pub fn generated(cx: &mut Context, expr: &Expr) -> Result<&'static [Piece]> {
    let mut out = Template::default();
    let mut translator = Translator { is_generated: true, ..Translator::new(cx, &mut out) };
    let value = if condition::is_condition(expr) {
        translator.condition(expr, condition::Binding::Any)?;
        Type::fixed(Kind::Bool)
    } else {
        translator.standalone(expr)?
    };
    translator.conclude(Operator::Store, value, Type::UNKNOWN, expr);
    Ok(out.finish())
}
