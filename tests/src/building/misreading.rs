//! Where the scan and rustc may differ, no file is written until rustc agrees.

use modelmap_build::scan::{self, Options};

use super::scratch::{MODELS, Scratch, assert_has, model, succeeds};

const MISREAD: &str = "differently from rustc";
const NOT_DERIVED: &str = "rustc does not give it modelmap's derive";

const MACROS: &str = r#"
    use proc_macro::TokenStream;
    #[proc_macro_attribute] pub fn vanish(_: TokenStream, _: TokenStream) -> TokenStream { TokenStream::new() }
    #[proc_macro_attribute] pub fn keep(_: TokenStream, item: TokenStream) -> TokenStream { item }
    #[proc_macro_attribute] pub fn narrow(_: TokenStream, item: TokenStream) -> TokenStream {
        item.to_string().replace("i64", "i16").parse().unwrap()
    }
    #[proc_macro_derive(DjangoModel)] pub fn other(_: TokenStream) -> TokenStream { TokenStream::new() }
    #[proc_macro_derive(Shadow)] pub fn shadow(_: TokenStream) -> TokenStream { "type String = i32;".parse().unwrap() }
"#;

const FOREIGN: &str = r#"
    pub type String = i32;
    pub type Uuid = i32;
    #[macro_export] macro_rules! post { () => { #[derive(modelmap::DjangoModel)] pub struct Post { pub title: String } } }
"#;

/// A package with a proc-macro crate, a patched one that the scan does not read, and a `cfg` of its script.
fn package(name: &str) -> Scratch {
    let scratch = Scratch::new(name);
    let manifest = |suffix: &str| {
        format!("[package]\nname = \"{name}-{suffix}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n")
    };
    scratch
        .write("macros/Cargo.toml", &(manifest("macros") + "[lib]\nproc-macro = true\n"))
        .write("macros/src/lib.rs", MACROS);
    scratch.write("foreign/Cargo.toml", &manifest("foreign")).write("foreign/src/lib.rs", FOREIGN);
    scratch.depend(&format!(
        "macros = {{ package = \"{name}-macros\", path = \"macros\" }}\n\
         foreign = {{ package = \"{name}-foreign\", version = \"0.1\" }}\n\
         uuid = {{ version = \"1\", default-features = false }}"
    ));
    scratch.append("Cargo.toml", &format!("[patch.crates-io]\n{name}-foreign = {{ path = \"foreign\" }}\n"));
    let cfg = "println!(\"cargo::rustc-check-cfg=cfg(lean, other)\\ncargo::rustc-cfg=lean\"); modelmap";
    scratch.replace("build.rs", "modelmap", cfg);
    scratch
}

fn by_macro(items: &str) -> String {
    format!("macro_rules! make {{ () => {{ {items} }} }}\nmake!();\n")
}

#[test]
fn a_failing_build_leaves_the_old_files_and_a_successful_one_has_the_right_ones() {
    let scratch = package("misread");
    let post = model("Post", "pub title: String");
    scratch.write("src/lib.rs", &post).build();
    let files = scratch.files("generated");
    let row = |fields: &str| model("Row", fields);
    let by_hand = "pub struct Code; impl modelmap::DjangoField for Code { const TYPE: modelmap::FieldType = <i32 as modelmap::DjangoField>::TYPE; }";
    let behind_glob = "pub mod kinds { pub type Size = i64; } use kinds::*;";
    for (source, error) in [
        (by_macro("type String = i32;") + &row("pub a: String"), MISREAD),
        (by_macro("type Size = i16;") + behind_glob + &row("pub a: Size"), MISREAD),
        (
            format!("mod m {{ {} }} use m::*;", by_macro("pub type String = i32;")) + &row("pub a: String"),
            MISREAD,
        ),
        (
            "macro_rules! alias { ($name:ident) => { type $name = i32; } } alias!(String);".to_owned()
                + &row("pub a: String"),
            MISREAD,
        ),
        ("#[derive(macros::Shadow)] pub struct Other;".to_owned() + &row("pub a: String"), MISREAD),
        ("#[macros::narrow]".to_owned() + &row("pub a: i64"), MISREAD),
        ("use foreign::*;".to_owned() + &row("pub a: String"), MISREAD),
        (row("pub a: foreign::Uuid"), MISREAD),
        (row("pub a: uuid::Uuid"), "has no Django field"),
        (row("#[django(field = \"codes.CodeField\")] pub a: Code") + by_hand, MISREAD),
        (row("#[cfg(lean)] pub a: i32"), MISREAD),
        (row("") + &format!("pub fn f() {{ {post} }}"), "cannot see this model"),
        (by_macro(&post), "cannot see this model"),
        ("pub mod made { foreign::post!(); }".to_owned(), "cannot see this model"),
        (format!("#[cfg(not(lean))] {}", row("")), NOT_DERIVED),
        (format!("{post} #[macros::vanish] mod m {{ {} }}", row("")), NOT_DERIVED),
        (format!("{post} #[derive(macros::DjangoModel)] pub struct Row {{}}"), NOT_DERIVED),
        // The scan's conclusion, and so the files, would stay as they are.
        (format!("#[macros::vanish] {post}"), NOT_DERIVED),
    ] {
        assert_has(&scratch.write("src/lib.rs", &source).failure(), &["no file was written", error]);
        assert_eq!(scratch.files("generated"), files, "{source}");
    }

    let harmless = format!("#[macros::keep] #[cfg(not(other))] {}", row("pub a: String"))
        + &by_macro("use std::fmt as _f;");
    let log = scratch.write("src/lib.rs", &(post + &harmless)).build();
    assert!(!log.contains("warning: misread@"), "{log}");
    assert_has(&scratch.read(MODELS), &["class Row(", "a = models.TextField()"]);
    scratch.assert_idle();
    succeeds(scratch.cargo("build").env("MODELMAP_CHECK", "1"));
}

#[test]
fn everyday_code_needs_no_trial() {
    let scratch = Scratch::new("no-doubt");
    scratch.replace("Cargo.toml", "features = []", "features = [\"uuid\", \"serde\"]");
    scratch.depend("sqlx = \"0.9\"\nserde_json = \"1\"\ndiesel = \"2\"\ngeo = \"1\"");
    let source = r#"
        #[macro_use] mod macros;
        mod schema;
        use modelmap::*;
        use std::collections::*;
        show!(Post);
        thread_local! { static NAME: String = String::new(); }
        bitflags::bitflags! { struct Mode: u8 { const A = 1; } }
        #[tokio::main] async fn main() {}
        fn table<T: DjangoModel>() {}
        #[cfg(test)] mod tests { #[derive(DjangoModel)] struct Probe {} }
        #[cfg(loom)] struct Mock;
        /// Text.
        #[serde_with::skip_serializing_none]
        #[derive(Debug, utoipa::ToSchema, DjangoModel)]
        #[schema(example = 1)]
        struct Post { id: sqlx::types::Uuid, size: u8, data: serde_json::Value, title: String, #[django(json)] at: (geo::Point, u128) }
    "#;
    let show =
        "macro_rules! show { ($t:ty) => { impl Display for $t { fn fmt(&self) { write!(f, \"\") } } } }";
    scratch
        .write("src/lib.rs", source)
        .write("src/macros.rs", show)
        .write("src/schema.rs", "diesel::table! { posts {} }");
    let outcome = scan::package(&scratch.dir, &Options::default()).unwrap();
    assert_eq!(outcome.project.unwrap().models.len(), 1);
    assert_eq!([outcome.doubts.reading, outcome.doubts.presence, outcome.doubts.absence], [None, None, None]);
}
