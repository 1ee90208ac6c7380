//! Has rustc compare its reading of a model with the build script's.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use modelmap_core::audit::{self, Audit, trial};
use modelmap_core::hash::HashMap;
use modelmap_core::schema::ModelDecl;
use modelmap_frontend::manifest::Manifest;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::environment::{Cache, Environment};
use crate::expand::{Expansion, call_at};

struct Index {
    audit: Audit,
    by_name: HashMap<String, Vec<usize>>,
}

/// What the build script has to say about a model.
pub enum Finding {
    /// It has read and checked this very declaration, and gives the fingerprint that rustc must confirm.
    Checked(u64),
    /// The model needs its own checks, and these items.
    Unchecked(TokenStream),
    /// It failed with this message, which is the error unless the model's own checks find a mistake.
    Unread(String),
}

pub fn find(expansion: &Expansion<'_>, decl: &ModelDecl, environment: &Environment) -> Finding {
    match (std::env::var_os(trial::VARIABLE), std::env::var_os(audit::VARIABLE)) {
        (Some(dir), _) => Finding::Unchecked(try_out(expansion, decl, environment, Path::new(&dir))),
        (None, Some(path)) => look_up(expansion, decl, Path::new(&path)),
        (None, None) => Finding::Unchecked(watch_manifest(environment)),
    }
}

/// The audit in a trial run, whose folder also gets a line for each model that rustc derives.
fn try_out(
    expansion: &Expansion<'_>,
    decl: &ModelDecl,
    environment: &Environment,
    dir: &Path,
) -> TokenStream {
    // Each trial has a folder of its own, so this makes Cargo compile the crate again for the next.
    let variable = trial::VARIABLE;
    let mut items = quote!(
        const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#variable);
    );
    let path = trial::audit_file(dir, &environment.package);
    if !path.exists() {
        return items;
    }
    let line = trial::sighting(&std::env::var("CARGO_CRATE_NAME").unwrap_or_default(), decl.rust) + "\n";
    let file = File::options().append(true).open(trial::sightings_file(dir));
    if let Err(error) = file.and_then(|mut file| file.write_all(line.as_bytes())) {
        let message = format!("cannot write in {}: {error}", dir.display());
        return quote!(::core::compile_error!(#message););
    }
    items.extend(match look_up(expansion, decl, &path) {
        Finding::Unchecked(audit) => audit,
        Finding::Unread(message) => unread(expansion, &message, &[]),
        Finding::Checked(scanned) => {
            let here = quote!(::core::module_path!());
            comparison(expansion, &here, &quote!((#here, #scanned)))
        }
    });
    items
}

fn look_up(expansion: &Expansion<'_>, decl: &ModelDecl, path: &Path) -> Finding {
    static CACHE: Cache<Index> = Cache::new();
    let index = CACHE.get(path, || {
        let audit = Audit::parse(
            &std::fs::read_to_string(path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))?,
        );
        let mut by_name = HashMap::<_, Vec<_>>::default();
        for (position, seen) in audit.models.iter().enumerate() {
            by_name.entry(seen.name.clone()).or_default().push(position);
        }
        Ok(Index { audit, by_name })
    });
    let name = &expansion.input.ident;
    let index = match index {
        Ok(index) => index,
        Err(problem) => return Finding::Unchecked(late_error(name, &problem)),
    };
    // An example may share the library's crate name, but it is not one of the scanned binaries.
    if std::env::var("CARGO_BIN_NAME").is_ok_and(|bin| !index.audit.bins.contains(&bin)) {
        return Finding::Unchecked(TokenStream::new());
    }
    if let Some(failure) = &index.audit.failure {
        // Once is enough for the crate that this process compiles.
        static IS_TOLD: AtomicBool = AtomicBool::new(false);
        return match index.audit.unread.as_deref() {
            Some(audit::ANY_MODEL) if !IS_TOLD.swap(true, Ordering::Relaxed) => {
                Finding::Unread(nothing_written(failure))
            }
            Some(model) if model == format!("{} {}", decl.rust, decl.line.0) => {
                Finding::Unread(format!("`modelmap::build()` cannot read the model `{name}`: {failure}"))
            }
            _ => Finding::Unchecked(late_error(name, failure)),
        };
    }
    let (crates, fingerprint) = (&index.audit.crates, expansion.parsed.fingerprint);
    let positions = index.by_name.get(decl.rust).map_or(&[][..], Vec::as_slice);
    let namesakes = positions.iter().map(|position| &index.audit.models[*position]);
    // One file may be in the library and in a binary, with other types in each.
    let mut same =
        namesakes.clone().filter(|seen| seen.declaration == fingerprint && seen.line == decl.line.0);
    if let Some(first) = same.next()
        && same.all(|seen| seen.fingerprint == first.fingerprint)
    {
        return Finding::Checked(first.fingerprint);
    }
    let models = namesakes.map(|audit::Seen { module, fingerprint, .. }| quote!((#module, #fingerprint)));
    Finding::Unchecked(comparison(expansion, &quote!(#(#crates),*), &quote!(#(#models),*)))
}

/// A constant that fails in one of `crates`, unless one of `models` has this module and fingerprint.
fn comparison(expansion: &Expansion<'_>, crates: &TokenStream, models: &TokenStream) -> TokenStream {
    let (span, fingerprint) = (expansion.input.ident.span(), expansion.parsed.fingerprint);
    let scanned = quote!(&__modelmap::__private::Scanned { crates: &[#crates], models: &[#models] });
    let model = whole(expansion);
    let arguments = quote!(#model, #fingerprint, ::core::module_path!(), #scanned);
    let call = call_at((span, span), &quote!(__modelmap::__private::audit), arguments);
    quote!(#[cfg(not(test))] const _: () = #call;)
}

/// The constant of `DjangoModel` that tells `Export` which of the package's features are on.
pub fn features() -> TokenStream {
    static CACHE: Cache<Vec<(String, Option<bool>)>> = Cache::new();
    let dir = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let features = CACHE.get(&dir.join("Cargo.toml"), || {
        let manifest = Manifest::load(&dir)?;
        let named = manifest.features.as_ref().map(|names| manifest.implied_features(names));
        let is_named = |name: &str| named.as_ref().map(|named| named.iter().any(|it| it == name));
        Ok(manifest.declared_features().into_iter().map(|name| (name.to_owned(), is_named(name))).collect())
    });
    // The manifest's mistakes are reported where the environment is read.
    let Some(features) = features.ok().filter(|features| dir.is_absolute() && !features.is_empty()) else {
        return TokenStream::new();
    };
    let rows = features.iter().map(|(name, is_named)| {
        let is_named = is_named.map_or(quote!(None), |is_named| quote!(Some(#is_named)));
        quote!((#name, ::core::cfg!(feature = #name), ::core::option::Option::#is_named))
    });
    let flag = quote!(::core::primitive::bool);
    let row = quote!((&'static ::core::primitive::str, #flag, ::core::option::Option<#flag>));
    quote!(const AS_FEATURES: &'static [#row] = &[#(#rows),*];)
}

/// The app label comes from the manifest, and without a build script nothing else watches it.
fn watch_manifest(environment: &Environment) -> TokenStream {
    // Once is enough for the crate that this process compiles.
    static IS_WATCHED: AtomicBool = AtomicBool::new(false);
    if !environment.has_manifest || IS_WATCHED.swap(true, Ordering::Relaxed) {
        return TokenStream::new();
    }
    quote!(
        const _: &[::core::primitive::u8] =
            ::core::include_bytes!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
    )
}

/// If rustc cannot map a type either, or one of its `verdicts` is a mistake, that error is the only one.
pub fn unread(expansion: &Expansion<'_>, message: &str, verdicts: &[TokenStream]) -> TokenStream {
    let (span, model) = (expansion.input.ident.span(), whole(expansion));
    let call = call_at((span, span), &quote!(__modelmap::__private::unread), quote!(#model, #message));
    quote!(#[cfg(not(test))] const _: () = if #(#verdicts.is_ok() &&)* true { #call };)
}

fn whole(expansion: &Expansion<'_>) -> TokenStream {
    let this = expansion.this();
    quote!(<#this as __modelmap::__private::Declared>::MODEL)
}

fn nothing_written(reason: &str) -> String {
    format!(
        "`modelmap::build()` wrote nothing: {reason}. If the code is right, write the files with `modelmap::Export`"
    )
}

/// An error that shows only if there is no other: rustc runs its lints last, on a sound crate. When
/// the scan stops at a real mistake, rustc's own report of it is then the only one.
fn late_error(name: &syn::Ident, reason: &str) -> TokenStream {
    let note = nothing_written(reason);
    let call = quote_spanned!(name.span()=> models_py_was_not_written(););
    let function = quote_spanned!(name.span()=> models_py_was_not_written);
    quote! {
        #[cfg(not(test))]
        #[deny(unused_must_use)]
        const _: () = {
            #[must_use = #note]
            const fn #function() -> ::core::primitive::bool { false }
            #call
        };
    }
}
