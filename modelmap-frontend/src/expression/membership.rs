//! `matches!`, and `contains` on a list: whether a field is one of several things.

use darling::Result;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, ExprRange, Macro, Pat, Token};

use super::Translator;
use super::condition::{Binding, unwrap_some};
use super::term;
use crate::attrs::peel;
use crate::context::error;
use modelmap_core::schema::Role;

const PATTERNS: &str = "a pattern here is made of literals, variants, ranges, `None`, `Some(..)` and `|`";

#[derive(Default)]
struct Alternatives {
    values: Vec<Expr>,
    ranges: Vec<ExprRange>,
    /// `true` for `None` and `false` for `Some(_)`. SQL's `IN` never matches NULL, so they stand apart.
    nulls: Vec<bool>,
}

impl Alternatives {
    fn add_value(&mut self, value: &Expr) {
        match peel(unwrap_some(value)) {
            Expr::Path(path) if path.path.is_ident("None") => self.nulls.push(true),
            value => self.values.push(value.clone()),
        }
    }

    fn add_pattern(&mut self, pattern: &Pat) -> Result<()> {
        match pattern {
            Pat::Or(or) => or.cases.iter().try_for_each(|case| self.add_pattern(case))?,
            Pat::Paren(inner) => self.add_pattern(&inner.pat)?,
            Pat::TupleStruct(some) if some.path.is_ident("Some") && some.elems.len() == 1 => {
                match &some.elems[0] {
                    Pat::Wild(_) | Pat::Rest(_) => self.nulls.push(false),
                    inner => self.add_pattern(inner)?,
                }
            }
            Pat::Range(range) => self.ranges.push(range.clone()),
            Pat::Lit(_) | Pat::Path(_) | Pat::Ident(_) => {
                self.add_value(&syn::parse2(quote::ToTokens::to_token_stream(pattern))?);
            }
            other => return Err(error(other, PATTERNS)),
        }
        Ok(())
    }
}

fn arguments(input: ParseStream<'_>) -> syn::Result<(Expr, Pat)> {
    let subject = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    input.parse::<Option<Token![,]>>()?;
    Ok((subject, pattern))
}

impl Translator<'_> {
    pub(super) fn matches(&mut self, call: &Macro, binding: Binding) -> Result<()> {
        let (subject, pattern) = arguments
            .parse2(call.tokens.clone())
            .map_err(|_| error(&call.path, "write `matches!(field, A | B)`, and any guard after `&&`"))?;
        let mut alternatives = Alternatives::default();
        alternatives.add_pattern(&pattern)?;
        self.any(&subject, &alternatives, binding)
    }

    pub(super) fn one_of(&mut self, subject: &Expr, values: &[&Expr], binding: Binding) -> Result<()> {
        let mut alternatives = Alternatives::default();
        values.iter().for_each(|value| alternatives.add_value(value));
        self.any(subject, &alternatives, binding)
    }

    fn any(&mut self, subject: &Expr, alternatives: &Alternatives, binding: Binding) -> Result<()> {
        let Alternatives { values, ranges, nulls } = alternatives;
        let is_several = usize::from(!values.is_empty()) + ranges.len() + nulls.len() > 1;
        let needs_brackets = is_several && binding > Binding::Or;
        let mut separator = "";
        self.out.code(if needs_brackets { "(" } else { "" });
        if !values.is_empty() {
            self.listed(subject, values)?;
            separator = " | ";
        }
        for range in ranges {
            self.out.code(std::mem::replace(&mut separator, " | "));
            self.within(subject, range, if is_several { Binding::Or } else { binding })?;
        }
        for is_null in nulls {
            self.out.code(std::mem::replace(&mut separator, " | "));
            self.is_null(subject, *is_null)?;
        }
        self.out.code(if needs_brackets { ")" } else { "" });
        Ok(())
    }

    fn listed(&mut self, subject: &Expr, values: &[Expr]) -> Result<()> {
        self.lookup(subject, Role::Column, "__in")?;
        self.out.code("[");
        for (index, value) in values.iter().enumerate() {
            self.out.code(if index > 0 { ", " } else { "" });
            self.literal(value, &term::like(subject, Role::Column))?;
        }
        self.out.code("])");
        Ok(())
    }
}
