//! The user's types, as generated constants name them.

use modelmap_frontend::{Reading, TypeRef};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Type};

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
        self.detach(ty.to_token_stream())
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
            Reading::Field => Resolved::Field(quote!(<#ty as __modelmap::DjangoField>)),
            Reading::Model => Resolved::Model(quote!(<#ty as __modelmap::DjangoModel>)),
            Reading::Json => leniently(quote!(json)),
            Reading::Lenient => leniently(quote!(lenient)),
            Reading::Flags(set) => Resolved::Computed(quote! {
                __modelmap::FieldType::flags_in(<#ty as __modelmap::DjangoField>::AS_FIELD, <#set as __modelmap::DjangoField>::AS_FIELD)
            }),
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
    pub fn fingerprint(&self) -> TokenStream {
        match self {
            Self::Field(ty) => quote!(#ty::AS_FINGERPRINT),
            Self::Model(ty) => quote!(#ty::AS_TARGET_FINGERPRINT),
            Self::Computed(ty) => quote!(#ty.fingerprint),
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
