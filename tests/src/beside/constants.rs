//! Integer constants in options, and the other facts that the derive reads from the source.

use modelmap::{DjangoChoices, DjangoField, DjangoModel};

use super::{assert_has, assert_models, error, scan};

const NAME: usize = 4 * limits::STEP;

mod limits {
    pub const STEP: usize = 10;
    pub const FLOOR: i16 = -(super::NAME as i16);
}

#[derive(DjangoField)]
#[django(max_length = NAME + 2)]
struct Code(String);

#[derive(DjangoChoices)]
#[django(max_length = limits::STEP)]
enum Grade {
    A,
}

struct Foreign;

#[derive(DjangoModel)]
struct Item {
    #[django(max_length = NAME)]
    name: String,
    #[django(ge = limits::FLOOR, le = i8::MAX)]
    level: i16,
    #[django(max_digits = Self::DIGITS, decimal_places = 2)]
    price: rust_decimal::Decimal,
    code: Code,
    grade: Grade,
    #[django(stored_as = String, max_length = NAME)]
    foreign: Option<Foreign>,
}

impl Item {
    const DIGITS: u32 = 1 << 3;
}

#[test]
fn the_derive_takes_constants() {
    let parts = [
        "name = models.CharField(max_length=40)",
        "MinValueValidator(-40), MaxValueValidator(127)",
        "max_digits=8",
        "code = models.CharField(max_length=42)",
        "grade = models.CharField(max_length=10",
        "foreign = models.CharField(max_length=40, null=True",
    ];
    assert_has(Item::DJANGO_SOURCE, &parts);
}

#[test]
fn the_scan_follows_imports_to_a_constant() {
    let post = "use crate::sizes::{self, SHORT as BRIEF}; use super::*;
        const LONG: usize = 1;
        #[derive(modelmap::DjangoModel)] struct Post {
            #[django(max_length = BRIEF)] a: String,
            #[django(max_length = sizes::LONG)] b: String,
            #[django(max_length = LONG)] c: String,
            #[django(max_length = SHARED)] d: String,
        }";
    let files = [
        ("src/post.rs", post),
        ("src/sizes/mod.rs", "pub const SHORT: usize = 20; pub const LONG: usize = SHORT * 10;"),
        ("limits/Cargo.toml", "[package]\nname = \"limits\""),
        ("limits/src/lib.rs", "pub const SHARED: u16 = 0x10;"),
    ];
    let parts = [("a", 20), ("b", 200), ("c", 1), ("d", 16)]
        .map(|(name, length)| format!("{name} = models.CharField(max_length={length})"));
    let project = scan("constants", "", "mod post; mod sizes; use limits::*;", &files);
    assert_models(&project, &parts.each_ref().map(String::as_str));
}

#[test]
fn a_constant_that_cannot_be_worked_out_is_an_error() {
    let model = "#[derive(modelmap::DjangoModel)] struct Post { #[django(max_length = N)] a: String }";
    for (constants, problem) in [
        ("", "cannot work this out"),
        ("const N: usize = size_of::<u64>();", "cannot work this out"),
        ("const N: usize = M; const M: usize = N;", "cannot work this out"),
        ("#[cfg(unix)] const N: usize = 1; #[cfg(not(unix))] const N: usize = 2;", "cannot work this out"),
        ("const N: usize = 0;", "must be an integer from 1"),
    ] {
        assert_has(&error("bad-constant", "", &format!("{model}\n{constants}")), &["src/lib.rs:1", problem]);
    }
}
