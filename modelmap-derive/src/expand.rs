//! Parses an item, and writes what all derives have in common.

use modelmap_core::schema::Site;
use modelmap_frontend::{self as frontend, Constant, Derive, Item, Location, Package, Parsed};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::DeriveInput;
use syn::spanned::Spanned;

use crate::environment::Environment;
use crate::{choices, fallback, field, guess, model, wire};

pub fn derive(derive: Derive, input: TokenStream) -> TokenStream {
    expand(derive, input, |input, parsed, environment| match parsed {
        Ok(parsed) => Expansion { input, parsed: &parsed }.item(environment),
        Err(errors) => fallback::expand(derive, input, errors),
    })
}

pub fn derive_row(input: TokenStream) -> TokenStream {
    expand(Derive::Model, input, |input, parsed, environment| {
        let parsed = parsed.ok();
        let (span, problem) = match (environment.orm, parsed.as_ref().and_then(|parsed| parsed.stand_in)) {
            (Some(orm), _) => (
                input.ident.span(),
                format!(
                    "`DjangoRow` stores values as Django does, and with the key `orm` they are stored as {0} does; \
                     remove the derive, and read and write the rows with {0}",
                    orm.name()
                ),
            ),
            (None, Some(span)) => (
                span,
                "`DjangoRow` cannot turn this field into the type of `stored_as`; give the field that type, \
                 or remove the derive"
                    .to_owned(),
            ),
            #[cfg(feature = "rows")]
            (None, None) => return crate::row::expand(input, parsed.as_ref()),
            #[cfg(not(feature = "rows"))]
            (None, None) => (
                Span::call_site(),
                "`DjangoRow` needs a driver; turn on modelmap's cargo feature `sqlx-postgres`, `sqlx-sqlite` \
                 or `sqlx-mysql` in Cargo.toml"
                    .to_owned(),
            ),
        };
        syn::Error::new(span, problem).into_compile_error()
    })
}

fn expand(
    derive: Derive,
    input: TokenStream,
    write: impl FnOnce(&DeriveInput, darling::Result<Parsed>, &Environment) -> TokenStream,
) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    if frontend::is_copy(&input) {
        return TokenStream::new();
    }
    let (environment, problem) = match Environment::current() {
        Ok(environment) => (environment, None),
        Err(problem) => (Environment::without_manifest().into(), Some(problem)),
    };
    let parsed = match problem {
        Some(problem) => Err(darling::Error::custom(problem).with_span(&input.ident)),
        None => frontend::parse(
            derive,
            &input,
            Package {
                name: &environment.package,
                app: &environment.app,
                constrained: environment.constrained,
                databases: environment.databases,
                orm: environment.orm,
                owns_tables: environment.owns_tables,
                bases: &environment.bases,
                file: input.ident.span().local_file().as_deref(),
            },
        ),
    };
    let body = write(&input, parsed, &environment);
    let root = frontend::crate_path(&input).map(ToTokens::into_token_stream).unwrap_or_else(|| {
        let name = Ident::new(&environment.dependency, Span::call_site());
        quote!(::#name)
    });
    quote! {
        #[allow(deprecated)]
        const _: () = {
            use #root as __modelmap;
            #body
        };
    }
}

pub struct Expansion<'a> {
    pub input: &'a DeriveInput,
    pub parsed: &'a Parsed,
}

impl Expansion<'_> {
    fn item(&self, environment: &Environment) -> TokenStream {
        let mut items = match &self.parsed.item {
            Item::Model(parsed) => model::expand(self, parsed, environment),
            Item::Choices(parsed) => choices::expand(self, parsed),
            Item::Newtype(decl) => field::newtype(self, decl),
            Item::Variants(variants) => field::variants(self, variants),
            Item::Json => field::json(self),
        };
        guess::remember(self, environment);
        items.extend(self.parsed.constants.iter().map(|constant| self.confirm(constant)));
        items.extend(wire::excluding(self));
        // No code turns a type into the one that it is `stored_as`.
        #[cfg(feature = "rows")]
        items.extend(self.parsed.stand_in.is_none().then(|| crate::row_value::expand(self)));
        items
    }

    /// Has rustc confirm the value that the front end read from the source for a constant.
    fn confirm(&self, Constant { expr, value }: &Constant) -> TokenStream {
        let problem = format!("modelmap read this constant as {value}, and rustc does not; write the number");
        let written = self.detached(&syn::Type::Verbatim(expr.to_token_stream()));
        let test = quote!({ #written } as ::core::primitive::i128 == #value);
        let assertion = quote_spanned!(expr.span()=> ::core::assert!((#test), #problem));
        quote!(#[allow(trivial_numeric_casts, unused_braces, unused_parens)] const _: () = #assertion;)
    }

    /// A constant that stops compilation at the site that `verdict` blames.
    pub fn check(&self, verdict: &TokenStream, sites: &[Site]) -> TokenStream {
        let arms = sites.iter().map(|site| {
            let raise = raise(self.span(*site));
            quote!(#site => #raise,)
        });
        let otherwise = raise((self.input.ident.span(), self.input.ident.span()));
        quote! {
            const _: () = if let ::core::result::Result::Err(__problem) = #verdict {
                match __problem.site { #(#arms)* _ => #otherwise }
            };
        }
    }

    /// The first and last token of a site.
    fn span(&self, site: Site) -> (Span, Span) {
        match self.parsed.sites[site as usize] {
            Location::Token(span) => (span, span),
            Location::Type(slot) => {
                let mut spans =
                    self.parsed.type_refs[slot].ty.to_token_stream().into_iter().map(|token| token.span());
                let first = spans.next().unwrap_or_else(Span::call_site);
                (first, spans.last().unwrap_or(first))
            }
        }
    }
}

/// A call whose span runs from one token of the user's to another.
pub fn call_at((first, last): (Span, Span), function: &TokenStream, arguments: TokenStream) -> TokenStream {
    let mut arguments = Group::new(Delimiter::Parenthesis, arguments);
    arguments.set_span(last);
    let function = function.clone().into_iter().map(|mut token| {
        token.set_span(first);
        token
    });
    quote_spanned!(first=> #(#function)* #arguments)
}

fn raise(span: (Span, Span)) -> TokenStream {
    call_at(span, &quote!(__modelmap::__private::raise), quote!(&__problem))
}
