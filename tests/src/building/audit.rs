//! A build that succeeds has the right files, and one that fails says why, once.

use super::scratch::{MODELS, Scratch, assert_has, model, succeeds};
use crate::support::target_dir;

#[test]
fn a_mistake_gives_rustcs_error_and_keeps_the_old_output() {
    let scratch = Scratch::new("mistakes");
    let good = model("Post", "pub title: String");
    let models = scratch.write("src/lib.rs", &good).models();
    for (source, error) in [
        (good.replace('}', ""), "unclosed delimiter"),
        (good.replace("struct", "strct"), "expected"),
        (good.replace("String", "Strin"), "cannot find type `Strin`"),
        (good.replace("pub title", "#[django(max_lenght = 3)] pub title"), "max_length"),
        (good.replace("pub title", "#[django(auto_now)] pub title"), "auto_now"),
        (good.clone() + "mod missing;", "file not found for module"),
    ] {
        let log = scratch.write("src/lib.rs", &source).failure();
        assert_has(&log, &[error, "--> src/lib.rs"]);
        assert!(!log.contains("wrote nothing") && !log.contains("warning: mistakes@"), "{log}");
        assert_eq!(scratch.read(MODELS), models);
    }
    assert_has(&scratch.write("src/missing.rs", &model("Found", "")).models(), &["class Found("]);
    scratch.assert_idle();
}

#[test]
fn a_row_of_django_is_refused_beside_an_orm() {
    let scratch = Scratch::new("row-and-orm");
    scratch.replace("Cargo.toml", "app = ", "orm = \"sqlx\"\napp = ");
    scratch
        .write("src/lib.rs", &model("Post", "pub id: i64").replace("Model)", "Model, modelmap::DjangoRow)"));
    assert_has(&scratch.failure(), &["read and write the rows with sqlx"]);
}

#[test]
fn two_models_with_one_name_are_both_named() {
    let scratch = Scratch::new("same-name");
    scratch.write("src/lib.rs", "pub mod post;\npub mod user;\n");
    for (first, second) in [("Model", "Model"), ("ApiKey", "APIKey")] {
        scratch.write("src/post.rs", &model(first, "")).write("src/user.rs", &model(second, ""));
        assert_has(&scratch.failure(), &["src/post.rs:2", "src/user.rs:2", "rename"]);
        assert!(!scratch.has(MODELS));
    }
    let twin = model("Model", "").replace('\n', " ");
    scratch.write("src/lib.rs", &format!("pub mod post {{ {twin} }} pub mod user {{ {twin} }}"));
    assert_has(&scratch.failure(), &["are one model to Django", "rename"]);
}

#[test]
fn export_tells_apart_two_models_from_one_line_of_a_macro() {
    macro_rules! module {
        ($name:ident, $ty:ty) => {
            mod $name {
                #[derive(modelmap::DjangoModel)]
                #[allow(dead_code)]
                pub struct Model {
                    value: $ty,
                }
            }
        };
    }
    module!(post, i32);
    module!(user, String);
    let export = modelmap::Export::new(target_dir().join("building/one-line"));
    let error = export.model::<post::Model>().model::<user::Model>().write().unwrap_err();
    assert_has(&error.to_string(), &["are one model to Django", "rename"]);
}

#[test]
fn what_the_scan_cannot_see_is_an_error_that_points_to_export() {
    let scratch = Scratch::new("unseen");
    let by_macro = |items: &str| format!("macro_rules! make {{ () => {{ {items} }} }}\nmake!();\n");
    for (source, error) in [
        (by_macro(&model("Post", "")), "cannot see this model"),
        (format!("pub fn f() {{ {} }}", model("Post", "")), "cannot see this model"),
        (by_macro("type String = i32;") + &model("Post", "pub a: String"), "differently from rustc"),
        (
            by_macro("type Text = String;") + &model("Post", "pub a: Text"),
            "error[E0080]: evaluation panicked: `modelmap::build()` cannot read the model `Post`: src/lib.rs:4: the build script knows no",
        ),
    ] {
        assert_has(&scratch.write("src/lib.rs", &source).failure(), &[error, "modelmap::Export"]);
    }
}

#[test]
fn the_first_error_says_what_the_scan_could_not_read() {
    let scratch = Scratch::new("unread");
    let posts = model("Post", "") + &model("Page", "");
    let deep = "pub mod m {".repeat(130) + &"}".repeat(130);
    let shadow = "macro_rules! make { () => { type String = i32; } }\nmake!();\n";
    for (source, parts) in [
        (format!("{posts}\n{deep}"), ["wrote nothing: src/lib.rs:", "modules nest more than"]),
        (
            format!("{shadow}{posts}{}", model("Stock", "#[django(ge = 0)] pub count: String")),
            ["cannot read the model `Stock`: src/lib.rs:", "`ge`"],
        ),
    ] {
        let log = scratch.write("src/lib.rs", &source).failure();
        assert_has(log.lines().find(|line| line.starts_with("error")).unwrap(), &parts);
        assert_has(&log, &["due to 1 previous error"]);
    }
}

#[test]
fn models_in_tests_doctests_and_examples_are_exempt() {
    let scratch = Scratch::new("exempt");
    let probe = model("Probe", "");
    let source = format!(
        "/** ```\n{probe}``` */\npub fn documented() {{}}\n#[cfg(test)]\nmod tests {{ {probe} }}\n{}",
        model("Post", "#[cfg(test)] pub probe: bool")
    );
    scratch.write("src/lib.rs", &source).write("tests/it.rs", &probe);
    scratch.write("examples/demo.rs", &(probe + "fn main() {}"));
    succeeds(&mut scratch.cargo("test"));
    assert!(!scratch.read(MODELS).to_lowercase().contains("probe"));
}

/// An audited model expands to other code than the one in `hygiene.rs`.
#[test]
fn the_audit_compiles_without_a_prelude_and_with_lints_denied() {
    let source = "
        #![no_implicit_prelude]
        #![deny(warnings, unused_qualifications, unused_results, rust_2018_idioms, trivial_casts)]
        #[allow(dead_code, non_camel_case_types)]
        mod shadows { pub struct Some; pub struct None; pub struct u64; pub struct bool; pub mod core {} }
        #[allow(unused_imports)]
        use self::shadows::*;
        #[derive(::renamed::DjangoChoices)]
        pub enum Kind { Leaf }
        #[derive(::renamed::DjangoModel)]
        pub struct Node<'a> {
            pub name: &'a str,
            #[django(default = Kind::Leaf)]
            pub kind: Kind,
            pub parent: ::core::option::Option<::std::boxed::Box<Self>>,
        }";
    let scratch = Scratch::new("hostile");
    let manifest = scratch.read("Cargo.toml").replace("modelmap = {", "renamed = { package = \"modelmap\",");
    scratch.write("Cargo.toml", &manifest).replace("build.rs", "modelmap", "renamed");
    assert_has(&scratch.write("src/lib.rs", source).models(), &["class Node(models.Model):"]);
}
