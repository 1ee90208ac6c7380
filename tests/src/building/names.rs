//! Name resolution, without cargo.

use modelmap_build::scan;
use modelmap_core::registry::Scalar;
use modelmap_core::schema::Shape;

use super::scratch::model;

/// What `ty` is, in a module that has `items`.
#[track_caller]
fn scalar(items: &str, ty: &str) -> Scalar {
    let project =
        scan::source("app", &format!("{items}\n{}", model("Row", &format!("value: {ty}")))).unwrap();
    match project.models[0].types[0].shape {
        Shape::Scalar(scalar) => scalar,
        other => panic!("`{ty}` is {other:?}"),
    }
}

#[test]
fn an_item_hides_a_glob_and_a_glob_hides_the_prelude() {
    let inner = "mod m { pub type String = i16; } use m::*;";
    assert_eq!(scalar(inner, "String"), Scalar::I16);
    assert_eq!(scalar(&format!("{inner} type String = u8;"), "String"), Scalar::U8);
    assert_eq!(scalar("use uuid::*; mod m { pub type Uuid = u8; } use m::*;", "Uuid"), Scalar::U8);
    assert_eq!(scalar("mod time { pub type Date = u8; }", "time::Date"), Scalar::U8);
    assert_eq!(scalar("mod time { pub type Date = u8; }", "::time::Date"), Scalar::TimeDate);
}

#[test]
fn a_glob_brings_only_what_is_visible() {
    for hidden in ["type", "pub(self) type", "pub(in crate::m) type"] {
        assert_eq!(scalar(&format!("mod m {{ {hidden} String = u8; }} use m::*;"), "String"), Scalar::Str);
    }
    assert_eq!(scalar("mod m { pub(super) type String = u8; } use m::*;", "String"), Scalar::U8);
    let chain = |visibility| {
        format!("mod a {{ pub type String = u8; }} mod b {{ {visibility} use crate::a::*; }} use b::*;")
    };
    assert_eq!(scalar(&chain(""), "String"), Scalar::Str);
    assert_eq!(scalar(&chain("pub(crate)"), "String"), Scalar::U8);
    assert_eq!(
        scalar("use url::Url as Link; mod m { use super::*; pub type T = Link; }", "m::T"),
        Scalar::Url
    );
}

#[test]
fn globs_may_depend_on_each_other_in_any_order() {
    let modules = "mod a { pub mod b { pub mod c { pub type T = u8; } } }";
    for globs in
        ["use a::*; use b::*; use c::*;", "use c::*; use b::*; use a::*;", "use b::*; use c::*; use a::*;"]
    {
        assert_eq!(scalar(&format!("{modules} {globs}"), "T"), Scalar::U8);
    }
    let cycle = "mod a { pub use crate::b::*; } mod b { pub use crate::a::*; pub type T = u8; } use a::*;";
    assert_eq!(scalar(cycle, "T"), Scalar::U8);
}

#[test]
fn known_types_are_told_apart_by_their_package() {
    for (items, ty, expected) in [
        ("use std::time;", "time::Duration", Scalar::Duration),
        ("", "time::Duration", Scalar::TimeDuration),
        ("use chrono::prelude::*; use std::time::*;", "Duration", Scalar::Duration),
        ("use std::collections::*; use chrono::*;", "Duration", Scalar::ChronoDuration),
        ("use jiff::*;", "civil::Date", Scalar::JiffDate),
        ("use uuid::{self as ids, uuid};", "ids::Uuid", Scalar::Uuid),
        ("use uuid::uuid;", "uuid::Uuid", Scalar::Uuid),
        ("mod prelude { pub use chrono::*; } use prelude::NaiveDate as Day;", "Day", Scalar::ChronoDate),
        ("", "sqlx::types::Uuid", Scalar::Uuid),
        ("use sqlx::types::time::*;", "Duration", Scalar::TimeDuration),
        ("use std::str; mod f64 {} type T = &'static str;", "T", Scalar::Str),
        ("mod f64 {}", "f64", Scalar::F64),
        ("extern crate self as me; type T = core::primitive::u8;", "me::T", Scalar::U8),
    ] {
        assert_eq!(scalar(items, ty), expected, "{items} {ty}");
    }
}

#[test]
fn an_alias_reads_its_names_where_it_is_written() {
    let items = "mod m { type Own = u8; pub type Same<T = Own> = T; } type Own = i16;";
    assert_eq!(scalar(items, "m::Same"), Scalar::U8);
    assert_eq!(scalar(items, "m::Same<Own>"), Scalar::I16);
    assert_eq!(scalar(items, "m::Same<m::Same<Own>>"), Scalar::I16);
}

#[test]
fn other_items_are_stepped_over() {
    let items = "
        #![allow(unused)]
        const LESS: bool = if 1 < 2 { true } else { false };
        const _: () = { struct T; };
        const fn f<F: Fn() -> u8, const N: usize>() -> Sized<{ N + 1 }> where F: Copy, { loop {} }
        pub(crate) unsafe impl<T> Send for X<T> {}
        unsafe extern \"C\" { fn g(); }
        static mut S: [u8; 1] = [0];
        macro_rules! m { () => {} }
        a::b! { struct T; }
        c!(T);
        #[cfg(test)] use x::{T};
        #[cfg(test)] struct T(u16);
        type T = u8;";
    assert_eq!(scalar(items, "T"), Scalar::U8);
}

#[test]
fn every_mistake_is_reported_with_its_line() {
    let source = [
        model("A", "x: Missing"),
        model("B", "#[django(uniqe)] y: i32"),
        model("C", "#[django(auto_now)] z: i32"),
    ];
    let errors = scan::source("app", &source.concat()).err().unwrap();
    let lines: Vec<_> = errors.lines().map(|error| error.split(": ").next().unwrap()).collect();
    assert_eq!(lines, ["src/lib.rs:2", "src/lib.rs:4", "src/lib.rs:6"], "{errors}");
}
