//! `cfg` and `cfg_attr`.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, LitStr, Meta, Token};

use super::package::Package;

/// The options, besides `target_*`, that rustc and its tools set, and a build script therefore does not.
const STANDARD: &str = "clippy debug_assertions doc docsrs doctest false miri overflow_checks panic proc_macro rustfmt test unix windows";

/// What the source has asked, where the answer could have been another.
#[derive(Clone, Debug)]
pub(super) enum Question {
    Feature(String),
    /// An option that is off as far as the scan knows, but that may be set where it cannot see.
    Unknown(String),
}

/// The options that are set: `unix`, or `target_os = "linux"`.
#[derive(Clone, Debug, Default)]
pub struct Cfg {
    options: Vec<(String, Option<String>)>,
    target: Option<fn() -> &'static Self>,
    /// The features that the package declares, if more options may be set out of sight.
    certain_features: Option<Vec<String>>,
    questions: Arc<Mutex<Vec<Question>>>,
}

impl Cfg {
    /// Options that are slow to find out. Most sources ask only about features and `test`.
    pub fn on_demand(target: fn() -> &'static Self) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    fn has(&self, option: &(String, Option<String>)) -> bool {
        let is_of_target = !matches!(option.0.as_str(), "feature" | "test");
        let is_set = self.options.contains(option)
            || self.target.is_some_and(|target| is_of_target && target().options.contains(option));
        let (name, value) = option;
        let feature = value.as_ref().filter(|_| name == "feature");
        self.questions().extend(feature.cloned().map(Question::Feature));
        if let Some(certain) = self.certain_features.as_ref().filter(|_| !is_set)
            && !feature.is_some_and(|feature| certain.contains(feature))
            && !name.starts_with("target_")
            && !STANDARD.split(' ').any(|standard| standard == name)
        {
            let shown = value.as_ref().map_or_else(|| name.clone(), |value| format!("{name} = {value:?}"));
            self.questions()
                .push(Question::Unknown(format!("`cfg({shown})` may be set out of the scan's sight")));
        }
        is_set
    }

    /// In the order of their asking.
    pub(super) fn questions(&self) -> MutexGuard<'_, Vec<Question>> {
        self.questions.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first uncertain answer after the first `start` questions.
    pub(super) fn doubt_since(&self, start: usize) -> Option<String> {
        self.questions()[start..].iter().find_map(|question| match question {
            Question::Unknown(reason) => Some(reason.clone()),
            Question::Feature(_) => None,
        })
    }

    /// Sets an option. One name may have several values.
    pub fn set(&mut self, name: &str, value: Option<&str>) {
        self.options.push((name.to_owned(), value.map(str::to_owned)));
    }

    /// The options of one of the package's crates.
    pub(super) fn within(&self, package: &Package) -> Self {
        // Without Cargo, nothing tells the scan of `RUSTFLAGS` either.
        let is_open = package.may_set_cfg || self.target.is_some();
        let certain_features = is_open.then(|| package.feature_names());
        let mut cfg = Self { certain_features, questions: Arc::default(), ..self.clone() };
        package.features.iter().for_each(|feature| cfg.set("feature", Some(feature)));
        cfg
    }

    /// Whether the key of a manifest's `[target]` table may apply. A target triple always may.
    pub(super) fn admits_target(&self, key: &str) -> bool {
        let predicate = key.strip_prefix("cfg(").and_then(|rest| rest.strip_suffix(')'));
        predicate.is_none_or(|text| (|input: ParseStream| self.holds(input)).parse_str(text).unwrap_or(true))
    }

    /// Reads one predicate, and the comma after it.
    fn holds(&self, input: ParseStream) -> syn::Result<bool> {
        let name = Ident::parse_any(input)?;
        let holds = if input.peek(syn::token::Paren) {
            let list;
            syn::parenthesized!(list in input);
            let mut parts = Vec::new();
            while !list.is_empty() {
                parts.push(self.holds(&list)?);
            }
            match (name.to_string().as_str(), &parts[..]) {
                ("all", _) => !parts.contains(&false),
                ("any", _) => parts.contains(&true),
                ("not", [only]) => !only,
                _ => {
                    return Err(syn::Error::new(
                        name.span(),
                        "expected `all`, `any`, or `not` of one predicate",
                    ));
                }
            }
        } else if input.parse::<Option<Token![=]>>()?.is_some() {
            self.has(&(name.unraw().to_string(), Some(input.parse::<LitStr>()?.value())))
        } else {
            name == "true" || self.has(&(name.unraw().to_string(), None))
        };
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        Ok(holds)
    }

    /// Expands each `cfg_attr` in place, and tells whether every `cfg` holds.
    pub(super) fn keeps(&self, attributes: &mut Vec<Attribute>) -> syn::Result<bool> {
        let mut index = 0;
        while let Some(attribute) = attributes.get(index) {
            if attribute.path().is_ident("cfg_attr") {
                let metas = attribute.parse_args_with(|input: ParseStream| {
                    if self.holds(input)? {
                        Punctuated::<Meta, Token![,]>::parse_terminated(input)
                    } else {
                        input.parse::<proc_macro2::TokenStream>().map(|_| Punctuated::new())
                    }
                })?;
                let Attribute { pound_token, style, bracket_token, .. } = *attribute;
                let expanded =
                    metas.into_iter().map(|meta| Attribute { pound_token, style, bracket_token, meta });
                attributes.splice(index..=index, expanded);
            } else if attribute.path().is_ident("cfg")
                && !attribute.parse_args_with(|input: ParseStream| self.holds(input))?
            {
                return Ok(false);
            } else {
                index += 1;
            }
        }
        Ok(true)
    }

    /// Leaves of an item what rustc would hand to a derive.
    pub(super) fn strip(&self, input: &mut DeriveInput) -> syn::Result<()> {
        self.retain(&mut input.generics.params, |param| match param {
            syn::GenericParam::Lifetime(param) => &mut param.attrs,
            syn::GenericParam::Type(param) => &mut param.attrs,
            syn::GenericParam::Const(param) => &mut param.attrs,
        })?;
        match &mut input.data {
            Data::Struct(data) => self.strip_fields(&mut data.fields),
            Data::Enum(data) => {
                self.retain(&mut data.variants, |variant| &mut variant.attrs)?;
                data.variants.iter_mut().try_for_each(|variant| self.strip_fields(&mut variant.fields))
            }
            Data::Union(_) => Ok(()),
        }
    }

    fn strip_fields(&self, fields: &mut Fields) -> syn::Result<()> {
        match fields {
            Fields::Named(fields) => self.retain(&mut fields.named, |field| &mut field.attrs),
            Fields::Unnamed(fields) => self.retain(&mut fields.unnamed, |field| &mut field.attrs),
            Fields::Unit => Ok(()),
        }
    }

    fn retain<T>(
        &self,
        list: &mut Punctuated<T, Token![,]>,
        attributes: fn(&mut T) -> &mut Vec<Attribute>,
    ) -> syn::Result<()> {
        let kept =
            list.iter_mut().map(|part| self.keeps(attributes(part))).collect::<syn::Result<Vec<_>>>()?;
        if kept.contains(&false) {
            let parts = std::mem::take(list).into_iter().zip(kept);
            *list = parts.filter_map(|(part, is_kept)| is_kept.then_some(part)).collect();
        }
        Ok(())
    }
}
