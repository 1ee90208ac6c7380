//! Borrows the models of the fixture tests, so that what Django dumps there can seed the fuzzer.

use std::path::Path;
use std::{env, fs};

use quote::{ToTokens, quote};
use syn::Item;

fn main() {
    let (mut items, mut models) = (Vec::new(), Vec::new());
    for path in ["../tests/src/fixtures/types.rs", "../tests/src/fixtures/relations.rs"] {
        println!("cargo::rerun-if-changed={path}");
        for item in syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items {
            let text = item.to_token_stream().to_string();
            match &item {
                Item::Struct(model) if text.contains("DjangoModel") && text.contains("Deserialize") => {
                    models.push(model.ident.clone());
                }
                Item::Struct(_) | Item::Enum(_) => {}
                Item::Use(_) if text.starts_with("use std") => {}
                _ => continue,
            }
            items.push(item);
        }
    }
    let code = quote! {
        #(#items)*
        const MODELS: &[fn(&Fixture)] = &[#(read_and_write::<#models>),*];
    };
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("models.rs"), code.to_string()).unwrap();
}
