//! Has rustc compare its reading of a model with the build script's.

use std::collections::HashMap;
use std::path::PathBuf;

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

pub fn expand(expansion: &Expansion<'_>, environment: &Environment) -> TokenStream {
    static CACHE: Cache<Index> = Cache::new();
    let Some(path) = std::env::var_os(audit::VARIABLE).map(PathBuf::from) else {
        // No build script watches the manifest, and the app label comes from it.
        let manifest = quote!(
            const _: &[::core::primitive::u8] =
                ::core::include_bytes!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
        );
        return if environment.has_manifest { manifest } else { TokenStream::new() };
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
        Err(problem) => return late_error(name, &problem),
    };
    // An example may share the library's crate name, but it is not one of the scanned binaries.
    if std::env::var("CARGO_BIN_NAME").is_ok_and(|bin| !index.audit.bins.contains(&bin)) {
        return TokenStream::new();
    }
    if let Some(failure) = &index.audit.failure {
        return late_error(name, failure);
    }
    let (crates, print) = (&index.audit.crates, expansion.parsed.print);
    let models = index.by_name.get(&name.unraw().to_string()).into_iter().flatten().map(|position| {
        let audit::Seen { module, print, .. } = &index.audit.models[*position];
        quote!((#module, #print))
    });
    let scanned =
        quote!(&__modelmap::__private::Scanned { crates: &[#(#crates),*], models: &[#(#models),*] });
    let call = call_at(
        (name.span(), name.span()),
        &quote!(__modelmap::__private::audit),
        quote!(__MODEL, #print, ::core::module_path!(), #scanned),
    );
    quote! {
        #[cfg(not(test))]
        const _: () = #call;
    }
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
