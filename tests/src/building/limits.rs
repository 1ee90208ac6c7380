//! Cycles and absurd sizes end with an error that says what is wrong.

use modelmap_build::scan;
use modelmap_frontend::{self as frontend, Derive, Package};

use super::scratch::{Scratch, assert_has, model};

#[track_caller]
fn assert_refused(items: &str, ty: &str, words: &str) {
    let source = format!("{items}\n{}", model("Row", &format!("value: {ty}")));
    assert_has(&scan::source("app", &source).err().expect("the scan should fail"), &["src/lib.rs:", words]);
}

fn chain(length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (0..length).map(|index| link(index + 1, index)).collect()
}

#[test]
fn cycles_end() {
    assert_refused("type A = Vec<B>; type B = A;", "A", "the alias `A` contains itself");
    assert_refused("use self::A as B; use self::B as A;", "A", "no mapping for `A`");
    assert_refused("mod a { pub use crate::*; } pub use a::*;", "A", "no mapping for `A`");
    assert_refused("#[derive(DjangoField)] struct A(Box<A>);", "A", "`A` is defined through itself");
    assert_refused("#[derive(DjangoField)] struct A<T>(Box<A<Vec<T>>>);", "A<u8>", "nests more than");
    assert_refused(
        "#[derive(DjangoModel)] #[django(extends = A)] struct A {}",
        "A",
        "defined through itself",
    );
    assert_refused(&chain(40, |name, _| format!("use m{name}::*;")), "A", "no mapping for `A`");
}

#[test]
fn absurd_depth_ends() {
    let nest = |open: &str, middle: &str, close: &str| open.repeat(5000) + middle + &close.repeat(5000);
    for ty in [nest("Vec<", "u8", ">"), nest("(", "u8", ",)"), nest("& ", "u8", "")] {
        assert_refused("", &ty, "levels deep");
    }
    assert_refused(&("mod m {".repeat(200) + &"}".repeat(200)), "u8", "modules nest more than");
    assert_refused(
        &chain(500, |new, old| format!("use self::T{old} as T{new};")),
        "T500",
        "imports lead here",
    );
    assert_refused(&chain(500, |new, old| format!("type T{new} = T{old};")), "T500", "nests more than");
    assert_refused(&chain(40, |new, old| format!("type T{new} = (T{old}, T{old});")), "T40", "parts");
}

#[test]
fn items_that_each_double_the_last_end() {
    let newtypes = chain(40, |new, old| format!("#[derive(DjangoField)] struct T{new}((T{old}, T{old}));"));
    assert_refused(&format!("type T0 = u8; {newtypes}"), "T40", "parts");
    let base = "#[derive(DjangoModel)] #[django(abstract)] struct";
    let bases = chain(40, |new, old| {
        format!("{base} T{new} {{ #[django(flatten)] a: T{old}, #[django(flatten)] b: T{old} }}")
    });
    assert_refused(&format!("{base} T0 {{}} {bases}"), "u8", "parts");
}

#[test]
fn a_chain_without_brackets_ends() {
    let long = |link: &str| link.repeat(2000);
    for item in [
        format!("enum E {{ A = {}1 }}", long("1 + ")),
        format!("enum E {{ A = {}1 }}", long("return ")),
        format!("enum E {{ A = {}1 }}", long("|a, b| ")),
        format!("enum E {{ A = f{} }}", long("()")),
        format!("type T = {}u8;", long("fn() -> ")),
        format!("type T = {}u8{};", long("A<'a, B = "), long(">")),
        format!("use {}a;", long("a::")),
        format!("#[doc = {}1] fn f() {{}}", long("a = ")),
    ] {
        assert_refused(&item, "u8", "levels deep");
    }
    let harmless = format!(
        "fn f() {{ {}1 }} enum E {{ {} }} {} struct S {{ {} }}",
        long("1 + "),
        long("A = B << 8 | 1,"),
        long("/// A line.\n"),
        long("a: Option<Map<a::B, Vec<u8>>>,"),
    );
    assert_eq!(scan::source("app", &(harmless + &model("Row", "value: u8"))).unwrap().models.len(), 1);
}

/// A derive has the compiler's stack, which is far smaller than the scan's.
#[test]
fn the_front_end_refuses_a_long_chain_of_any_kind() {
    let nested = "(".repeat(10) + "a" + &(" + 1".repeat(50) + ")").repeat(10);
    let chains = ["return ", "a as ", "|a, b| ", "if a {} else ", "A<u8, "].map(|link| link.repeat(500));
    for value in chains.iter().chain([&nested]) {
        let item = syn::parse_str(&format!("#[django(ordering = {value})] struct Row {{}}")).unwrap();
        let error =
            frontend::parse(Derive::Model, &item, Package { name: "app", app: "app", ..Package::default() })
                .err()
                .unwrap();
        assert_has(&error.to_string(), &["400 operators; split it up"]);
    }
}

/// rustc recurses through such a chain, and goes deepest when it meets the far end first.
#[test]
fn sixteen_models_can_each_build_on_the_next() {
    let children = chain(16, |next, this| {
        format!(
            "#[derive(DjangoModel)] #[django(extends = C{next})] pub struct C{this} {{ pub f{this}: i32 }}"
        )
    });
    let keys = chain(16, |next, this| {
        model(&format!("K{this}"), &format!("#[django(primary_key, one_to_one)] pub next: Box<K{next}>"))
    });
    let scratch = Scratch::new("long-chains");
    let head =
        "use modelmap::DjangoModel; pub const SOURCES: [&str; 2] = [C0::DJANGO_SOURCE, K0::DJANGO_SOURCE];";
    scratch
        .write("src/lib.rs", &format!("{head} {children} {keys} {} {}", model("C16", ""), model("K16", "")));
    assert_has(&scratch.models(), &["class C0(C1):", "class K0(models.Model):"]);
}

#[test]
fn a_thirty_third_base_is_an_error() {
    let children = chain(33, |new, old| {
        format!("#[derive(modelmap::DjangoModel)] #[django(extends = C{old})] pub struct C{new} {{}}\n")
    });
    let scratch = Scratch::new("many-bases");
    scratch.write("src/lib.rs", &(model("C0", "") + &children));
    assert_has(&scratch.failure(), &["more than 32 base classes", "src/lib.rs:35"]);
}

#[test]
fn a_path_cycle_gives_rustcs_error() {
    let scratch = Scratch::new("path-cycle");
    scratch.write("src/lib.rs", "mod a;");
    scratch.write("src/a.rs", "#[path = \"a.rs\"] mod left;\n#[path = \"a.rs\"] mod right;");
    assert_has(&scratch.failure(), &["circular modules"]);
}

#[test]
fn two_thousand_models_find_each_other_through_globs() {
    let modules = chain(2000, |new, old| {
        let model =
            model(&format!("M{new}"), &format!("name: String, day: NaiveDate, other: M{}", old.max(1)));
        format!("pub use m{new}::*; mod m{new} {{ use super::*; use chrono::prelude::*; {model} }}")
    });
    assert_eq!(scan::source("app", &modules).unwrap().models.len(), 2000);
}
