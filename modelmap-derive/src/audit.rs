//! Has rustc compare its reading of a model with the build script's.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use modelmap_core::audit::{self, Audit};
use modelmap_core::schema::ModelDecl;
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
}

pub fn find(expansion: &Expansion<'_>, decl: &ModelDecl, environment: &Environment) -> Finding {
    static CACHE: Cache<Index> = Cache::new();
    let Some(path) = std::env::var_os(audit::VARIABLE).map(PathBuf::from) else {
        return Finding::Unchecked(watch_manifest(environment));
    };
    let index = CACHE.get(&path, || {
        let audit = Audit::parse(
            &std::fs::read_to_string(&path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))?,
        );
        let mut by_name = HashMap::<_, Vec<_>>::new();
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
        return Finding::Unchecked(late_error(name, failure));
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
    let scanned =
        quote!(&__modelmap::__private::Scanned { crates: &[#(#crates),*], models: &[#(#models),*] });
    let call = call_at(
        (name.span(), name.span()),
        &quote!(__modelmap::__private::audit),
        quote!(__MODEL, #fingerprint, ::core::module_path!(), #scanned),
    );
    Finding::Unchecked(quote!(#[cfg(not(test))] const _: () = #call;))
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

/// An error that shows only if there is no other: rustc runs its lints last, on a sound crate. When
/// the scan stops at a real mistake, rustc's own report of it is then the only one.
fn late_error(name: &syn::Ident, reason: &str) -> TokenStream {
    let note = format!(
        "`modelmap::build()` wrote nothing: {reason}. If the code is right, write the files with `modelmap::Export`"
    );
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
