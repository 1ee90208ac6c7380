//! Parses an item, and writes what all three derives have in common.

use modelmap_core::schema::Site;
use modelmap_frontend::{self as frontend, Derive, Hole, Item, Location, Package, Parsed, Reading};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{DeriveInput, Type};

use crate::environment::Environment;
use crate::{choices, fallback, field, model};

pub fn derive(derive: Derive, input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let (environment, problem) = match Environment::current() {
        Ok(environment) => (environment, None),
        Err(problem) => (Environment::without_manifest().into(), Some(problem)),
    };
    let parsed = match problem {
        Some(problem) => Err(darling::Error::custom(problem).with_span(&input.ident)),
        None => {
            frontend::parse(derive, &input, Package { name: &environment.package, app: &environment.app })
        }
    };
    let body = match parsed {
        Ok(parsed) => Expansion { input: &input, parsed: &parsed }.item(&environment),
        Err(errors) => fallback::expand(derive, &input, errors),
    };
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
        match &self.parsed.item {
            Item::Model(parsed) => model::expand(self, parsed, environment),
            Item::Choices(parsed) => choices::expand(self, parsed),
            Item::Newtype(decl) => field::newtype(self, decl),
            Item::Variants(variants) => field::variants(self, variants),
            Item::Json => field::json(self),
        }
    }

    /// The item's own type, as a constant outside any impl can name it.
    pub fn this(&self) -> Type {
        let (name, (_, generics, _)) = (&self.input.ident, self.input.generics.split_for_impl());
        let mut this = syn::parse_quote!(#name #generics);
        Detach { this: None, lifetimes: self.lifetimes() }.visit_type_mut(&mut this);
        this
    }

    fn lifetimes(&self) -> Vec<&Ident> {
        self.input.generics.lifetimes().map(|param| &param.lifetime.ident).collect()
    }

    /// The type with `Self` spelt out and the item's lifetimes made `'static`.
    pub fn detached(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        Detach { this: Some(self), lifetimes: self.lifetimes() }.visit_type_mut(&mut ty);
        ty
    }

    /// The bound that may fail is spanned on the user's type.
    pub fn resolve(&self, hole: &Hole) -> Resolved {
        let ty = self.detached(&hole.ty);
        let leniently = |constructor| {
            let (inner, is_option) = (probe(&ty, "TYPE"), probe(&ty, "IS_OPTION"));
            Resolved::Computed(quote!(__modelmap::FieldType::#constructor(&#inner, #is_option)))
        };
        match &hole.reading {
            Reading::Field => Resolved::Field(quote!(<#ty as __modelmap::DjangoField>)),
            Reading::Model => Resolved::Model(quote!(<#ty as __modelmap::DjangoModel>)),
            Reading::Json => leniently(quote!(json)),
            Reading::Lenient => leniently(quote!(lenient)),
            Reading::Flags(set) => Resolved::Computed(quote! {
                __modelmap::FieldType::flags_in(<#ty as __modelmap::DjangoField>::AS_FIELD, <#set as __modelmap::DjangoField>::AS_FIELD)
            }),
        }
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
                    self.parsed.holes[slot].ty.to_token_stream().into_iter().map(|token| token.span());
                let first = spans.next().unwrap_or_else(Span::call_site);
                (first, spans.last().unwrap_or(first))
            }
        }
    }
}

/// How rustc gets at the meaning of a type. As tokens, it is a reference to the `FieldType`.
pub enum Resolved {
    /// The type as a `DjangoField`.
    Field(TokenStream),
    /// The type as a `DjangoModel`.
    Model(TokenStream),
    Computed(TokenStream),
}

impl Resolved {
    pub fn value(&self) -> TokenStream {
        match self {
            Self::Field(ty) => quote!(#ty::TYPE),
            Self::Model(ty) => quote!(#ty::AS_TARGET),
            Self::Computed(ty) => ty.clone(),
        }
    }

    /// A type without a mapping gives the same error here, so rustc shows it once.
    pub fn summary(&self) -> TokenStream {
        match self {
            Self::Field(ty) => quote!(#ty::AS_SUMMARY),
            Self::Model(ty) => quote!(#ty::AS_TARGET_SUMMARY),
            Self::Computed(ty) => quote!(#ty.summary()),
        }
    }
}

impl ToTokens for Resolved {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Field(ty) => quote!(#ty::AS_FIELD),
            _ => {
                let value = self.value();
                quote!(&#value)
            }
        });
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

/// A constant of a type that need not be a `DjangoField`.
pub fn probe(ty: &Type, constant: &str) -> TokenStream {
    let constant = Ident::new(constant, Span::call_site());
    quote!({
        #[allow(unused_imports)]
        use __modelmap::__private::Unknown as _;
        <__modelmap::__private::Probe<#ty>>::#constant
    })
}

pub fn mentions_parameter(input: &DeriveInput, ty: &Type) -> bool {
    fn search(tokens: TokenStream, names: &[&Ident]) -> bool {
        tokens.into_iter().any(|token| match token {
            proc_macro2::TokenTree::Ident(ident) => names.contains(&&ident),
            proc_macro2::TokenTree::Group(group) => search(group.stream(), names),
            _ => false,
        })
    }
    let generics = &input.generics;
    let names: Vec<_> = generics
        .type_params()
        .map(|param| &param.ident)
        .chain(generics.const_params().map(|param| &param.ident))
        .collect();
    !names.is_empty() && search(ty.to_token_stream(), &names)
}

struct Detach<'a> {
    this: Option<&'a Expansion<'a>>,
    lifetimes: Vec<&'a Ident>,
}

impl VisitMut for Detach<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match (&*ty, self.this) {
            (Type::Path(path), Some(expansion)) if path.qself.is_none() && path.path.is_ident("Self") => {
                *ty = expansion.this()
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if self.lifetimes.contains(&&lifetime.ident) {
            lifetime.ident = Ident::new("static", lifetime.ident.span());
        }
    }
}
