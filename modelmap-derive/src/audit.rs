//! Has rustc compare its reading of a model with the build script's.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use modelmap_core::audit::{self, Audit};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use crate::environment::{Cache, Environment};
use crate::expand::{Expansion, call_at};

struct Index {
    audit: Audit,
    by_name: HashMap<String, Vec<usize>>,
}

/// The audit, and the model's `checks` unless the build script has already run them.
pub fn expand(
    expansion: &Expansion<'_>,
    environment: &Environment,
    checks: impl Fn() -> TokenStream,
) -> TokenStream {
    static CACHE: Cache<Index> = Cache::new();
    let with_checks = |more: TokenStream| [checks(), more].into_iter().collect();
    let Some(path) = std::env::var_os(audit::VARIABLE).map(PathBuf::from) else {
        return with_checks(watch_manifest(environment));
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
        Err(problem) => return with_checks(late_error(name, &problem)),
    };
    // An example may share the library's crate name, but it is not one of the scanned binaries.
    if std::env::var("CARGO_BIN_NAME").is_ok_and(|bin| !index.audit.bins.contains(&bin)) {
        return checks();
    }
    if let Some(failure) = &index.audit.failure {
        return with_checks(late_error(name, failure));
    }
    let (crates, print) = (&index.audit.crates, expansion.parsed.print);
    let namesakes = index.by_name.get(&name.unraw().to_string());
    let models = namesakes.into_iter().flatten().map(|position| {
        let audit::Seen { module, print, .. } = &index.audit.models[*position];
        quote!((#module, #print))
    });
    let scanned =
        quote!(&__modelmap::__private::Scanned { crates: &[#(#crates),*], models: &[#(#models),*] });
    let call = call_at(
        (name.span(), name.span()),
        &quote!(__modelmap::__private::audit),
        quote!(__MODEL, #print, ::core::module_path!(), ::core::cfg!(test), #scanned),
    );
    match namesakes {
        Some(_) => quote!(const _: () = #call;),
        None => with_checks(quote!(#[cfg(not(test))] const _: () = #call;)),
    }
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
