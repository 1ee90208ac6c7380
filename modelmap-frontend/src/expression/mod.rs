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
use modelmap_core::schema::{Mention, Piece, Role};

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
    /// Whether Django must work out the type of the part at hand, as for the left side of a lookup.
    is_inferred: bool,
}

impl<'a> Translator<'a> {
    fn new(cx: &'a mut Context, out: &'a mut Template) -> Self {
        Self { cx, out, is_generated: false, passes_null: true, is_repeated: false, is_inferred: false }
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
    Translator::new(cx, out).standalone(expr).map(drop)
}

pub fn generated(cx: &mut Context, expr: &Expr) -> Result<&'static [Piece]> {
    let mut out = Template::default();
    let mut translator = Translator { is_generated: true, ..Translator::new(cx, &mut out) };
    let result = if condition::is_condition(expr) {
        translator.condition(expr, condition::Binding::Any)?;
        term::Type::Fixed(Kind::Bool)
    } else {
        translator.standalone(expr)?
    };
    match result {
        term::Type::Fixed(kind) => {
            out.piece(Piece::Result(kind, cx.site(expr.span())));
        }
        term::Type::Of(fields) => {
            for field in fields {
                out.piece(Piece::Yields(field));
            }
        }
    }
    Ok(out.finish())
}
