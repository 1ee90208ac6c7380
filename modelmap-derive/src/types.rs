//! The user's types, as generated constants name them.

use modelmap_frontend::{Reading, TypeRef};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericArgument, PathArguments, PathSegment, Type};

use crate::emit::lex;
use crate::expand::Expansion;

impl Expansion<'_> {
    /// The item's own type, as a constant outside any impl can name it.
    pub fn this(&self) -> TokenStream {
        let (name, (_, generics, _)) = (&self.input.ident, self.input.generics.split_for_impl());
        let generics = generics.as_turbofish();
        self.detach(quote!(#name #generics))
    }

    /// The type with `Self` spelt out and the item's lifetimes made `'static`.
    pub fn detached(&self, ty: &Type) -> TokenStream {
        let tokens = ty.to_token_stream();
        if is_plain(ty) { tokens } else { self.detach(tokens) }
    }

    fn detach(&self, tokens: TokenStream) -> TokenStream {
        let is_own =
            |name: &Ident| self.input.generics.lifetimes().any(|param| param.lifetime.ident == *name);
        let (mut detached, mut follows_tick) = (TokenStream::new(), false);
        for token in tokens {
            let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
            match token {
                TokenTree::Ident(name) if follows_tick && is_own(&name) => {
                    Ident::new("static", name.span()).to_tokens(&mut detached);
                }
                TokenTree::Ident(name) if name == "Self" => detached.extend([self.this()]),
                TokenTree::Group(group) => {
                    let mut copy = Group::new(group.delimiter(), self.detach(group.stream()));
                    copy.set_span(group.span());
                    copy.to_tokens(&mut detached);
                }
                other => other.to_tokens(&mut detached),
            }
            follows_tick = is_tick;
        }
        detached
    }

    /// The bound that may fail is spanned on the user's type.
    pub fn resolve(&self, type_ref: &TypeRef) -> Resolved {
        let ty = self.detached(&type_ref.ty);
        let leniently = |constructor| {
            let (inner, is_option) = (probe(&ty, "TYPE"), probe(&ty, "IS_OPTION"));
            Resolved::Computed(quote!(__modelmap::FieldType::#constructor(&#inner, #is_option)))
        };
        match &type_ref.reading {
            Reading::Field => Resolved::Field(ty),
            Reading::Model => Resolved::Model(ty),
            Reading::Json => leniently(quote!(json)),
            Reading::Lenient => leniently(quote!(lenient)),
            Reading::Flags(set) => Resolved::Computed(quote! {
                __modelmap::FieldType::flags_in(<#ty as __modelmap::DjangoField>::AS_FIELD, <#set as __modelmap::DjangoField>::AS_FIELD)
            }),
        }
    }
}

/// Whether the type is made of names alone, and none of them is `Self`.
fn is_plain(ty: &Type) -> bool {
    let is_plain_segment = |segment: &PathSegment| match &segment.arguments {
        PathArguments::None => segment.ident != "Self",
        PathArguments::AngleBracketed(list) => {
            list.args.iter().all(|argument| matches!(argument, GenericArgument::Type(ty) if is_plain(ty)))
        }
        PathArguments::Parenthesized(_) => false,
    };
    matches!(ty, Type::Path(ty) if ty.qself.is_none() && ty.path.segments.iter().all(is_plain_segment))
}

/// How rustc gets at the meaning of a type.
pub enum Resolved {
    /// A `DjangoField`.
    Field(TokenStream),
    /// A `DjangoModel`.
    Model(TokenStream),
    /// An expression for the `FieldType`.
    Computed(TokenStream),
}

impl Resolved {
    pub fn value(&self) -> TokenStream {
        match self {
            Self::Field(ty) => quote!(<#ty as __modelmap::DjangoField>::TYPE),
            Self::Model(ty) => quote!(<#ty as __modelmap::DjangoModel>::AS_TARGET),
            Self::Computed(ty) => ty.clone(),
        }
    }
}

/// A reference to each `FieldType`, and a comma after it.
pub fn references(types: &[Resolved]) -> TokenStream {
    list(types, "AS_FIELD", |other| {
        let value = other.value();
        quote!(&#value,)
    })
}

/// Each fingerprint, and a comma after it. A type without a mapping gives the same error here as in
/// [`references`], so rustc shows it once.
pub fn fingerprints(types: &[Resolved]) -> TokenStream {
    list(types, "AS_FINGERPRINT", |other| match other {
        Resolved::Computed(ty) => quote!(#ty.fingerprint,),
        Resolved::Field(ty) | Resolved::Model(ty) => {
            quote!(<#ty as __modelmap::DjangoModel>::AS_TARGET_FINGERPRINT,)
        }
    })
}

/// The `constant` of each `DjangoField`. These lists are most of the derive's output, so the tokens
/// around the types are made only once.
fn list(types: &[Resolved], constant: &str, other: fn(&Resolved) -> TokenStream) -> TokenStream {
    let (before, after) = (quote!(<), lex(&format!("as __modelmap::DjangoField>::{constant},")));
    let mut parts = Vec::new();
    for ty in types {
        match ty {
            Resolved::Field(ty) => parts.extend([before.clone(), ty.clone(), after.clone()]),
            _ => parts.push(other(ty)),
        }
    }
    parts.into_iter().collect()
}

/// A constant of a type that need not be a `DjangoField`.
pub fn probe(ty: &TokenStream, constant: &str) -> TokenStream {
    let constant = Ident::new(constant, Span::call_site());
    quote!({
        #[allow(unused_imports)]
        use __modelmap::__private::Unknown as _;
        <__modelmap::__private::Probe<#ty>>::#constant
    })
}

pub fn mentions_parameter(input: &DeriveInput, ty: &TokenStream) -> bool {
    fn search(tokens: TokenStream, names: &[&Ident]) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => names.contains(&&ident),
            TokenTree::Group(group) => search(group.stream(), names),
            _ => false,
        })
    }
    let generics = &input.generics;
    let names: Vec<_> = generics
        .type_params()
        .map(|param| &param.ident)
        .chain(generics.const_params().map(|param| &param.ident))
        .collect();
    !names.is_empty() && search(ty.clone(), &names)
}
