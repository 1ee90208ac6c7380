//! An integer `const` as a length, a number of digits or a bound.

use darling::Result;
use syn::spanned::Spanned;
use syn::{Expr, Meta};

use super::outline::Entry;
use super::{Place, Source, names_of};
use crate::attrs::{Opt, peel};
use crate::choices::with_constants;
use crate::context::error;

const KEYS: &[&str] = &[
    "max_length",
    "min_length",
    "max_digits",
    "decimal_places",
    "size",
    "bit_length",
    "ge",
    "gt",
    "le",
    "lt",
    "multiple_of",
];

/// How many constants one may be defined through.
const MAX_DEPTH: usize = 16;

/// What was read from the source for an expression. The derive has rustc confirm it.
pub struct Constant {
    pub expr: Expr,
    pub value: i128,
}

fn names_a_constant(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Path(_) => true,
        Expr::Unary(unary) => names_a_constant(&unary.expr),
        Expr::Cast(cast) => names_a_constant(&cast.expr),
        Expr::Binary(binary) => names_a_constant(&binary.left) || names_a_constant(&binary.right),
        _ => false,
    }
}

impl Source {
    /// Puts the number in the place of an option's constant, if it has one.
    pub fn substitute(&self, option: &mut Opt) -> Result<Option<Constant>> {
        let Meta::NameValue(entry) = &mut option.meta else { return Ok(None) };
        if !names_a_constant(&entry.value) || !KEYS.contains(&option.name.as_str()) {
            return Ok(None);
        }
        let value = with_constants(&entry.value, &|path| {
            let mut names = names_of(path);
            if let Some(first) = names.first_mut().filter(|first| *first == "Self") {
                *first = self.ident.to_string();
            }
            self.constant(&self.own()?.0, &names, 0)
        });
        let value = value.ok_or_else(|| {
            error(
                &entry.value,
                "modelmap cannot work this out; write the number, or name an integer `const` of this package \
                 or a path dependency that is made of literals, arithmetic and other such constants",
            )
        })?;
        let mut number = proc_macro2::Literal::u128_unsuffixed(value.unsigned_abs());
        number.set_span(entry.value.span());
        let sign = (value < 0).then(|| quote::quote_spanned!(number.span()=> -));
        let expr = std::mem::replace(&mut entry.value, syn::parse_quote!(#sign #number));
        Ok(Some(Constant { expr, value }))
    }

    /// No `cfg` is judged, so every constant of the name must have the one value.
    fn constant(&self, place: &Place, path: &[String], depth: usize) -> Option<i128> {
        let found = if depth < MAX_DEPTH { self.lookup_in(place, path) } else { Vec::new() };
        let mut values = found.iter().filter_map(|(place, entry)| {
            let Entry::Constant(text) = entry else { return None };
            let expr = syn::parse_str(text).ok();
            Some(expr.and_then(|expr| {
                with_constants(&expr, &|path| self.constant(place, &names_of(path), depth + 1))
            }))
        });
        let first = values.next()??;
        values.all(|other| other == Some(first)).then_some(first)
    }
}
