//! One item, as a derive gets it. If the front end accepts it, it is checked and rendered too.

#![no_main]

use libfuzzer_sys::fuzz_target;
use modelmap_frontend::{self as frontend, Derive, Package};

/// Something of each kind for the item to refer to.
const NEIGHBOURS: &str = "
    #[derive(DjangoModel)] struct Author { id: i64, #[django(unique)] name: String }
    #[derive(DjangoModel)] #[django(abstract)] struct Stamped { created: std::time::SystemTime }
    #[derive(DjangoChoices)] enum Status { Draft, Published }
    #[derive(DjangoChoices)] #[django(flags)] enum Access { Read = 1, Write = 2 }
";

modelmap_fuzz::mutators!("../rust.words");

fuzz_target!(|source: &str| {
    // proc-macro2 otherwise keeps every source that this thread has read.
    proc_macro2::extra::invalidate_current_thread_spans();
    let Ok(item) = syn::parse_str::<syn::DeriveInput>(source) else {
        return;
    };
    frontend::crate_path(&item);
    for derive in [Derive::Model, Derive::Choices, Derive::Field] {
        match frontend::parse(derive, &item, Package { name: "app", app: "app", ..Package::default() }) {
            Err(error) => assert!(!error.write_errors().is_empty()),
            Ok(_) if !source.contains(derive.name()) => {}
            Ok(_) if derive == Derive::Model => modelmap_fuzz::render(&format!("{NEIGHBOURS} {source}")),
            Ok(_) => {
                let holder = format!("#[derive(DjangoModel)] struct Holder {{ value: {} }}", item.ident);
                modelmap_fuzz::render(&format!("{NEIGHBOURS} {holder} {source}"));
            }
        }
    }
});
