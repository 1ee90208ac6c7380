//! Generated Rust compiles where the prelude is shadowed, lints are denied and the crate is renamed.

use modelmap::{DjangoChoices, DjangoModel};

#[no_implicit_prelude]
#[deny(
    warnings,
    unused,
    unused_qualifications,
    unused_results,
    nonstandard_style,
    rust_2018_idioms,
    clippy::pedantic
)]
#[allow(dead_code)]
mod hostile {
    use ::modelmap as renamed;

    #[allow(non_camel_case_types)]
    mod shadows {
        pub struct Option;
        pub struct Some;
        pub struct None;
        pub struct Result;
        pub struct Ok;
        pub struct Err;
        pub struct str;
        pub struct u8;
        pub struct bool;
        pub struct Field;
        pub struct Key;
        pub struct Value;
        pub mod core {}
        pub mod modelmap {}
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use self::shadows::*;

    #[derive(renamed::DjangoChoices)]
    #[django(crate = "renamed")]
    pub enum Kind {
        None,
        Value,
    }

    #[derive(renamed::DjangoField)]
    #[django(crate = "renamed", ge = 1)]
    pub struct Text(i32);

    #[derive(renamed::DjangoField)]
    pub enum Member {
        Model(::std::boxed::Box<Model>),
    }

    #[derive(renamed::DjangoModel)]
    #[django(crate = "renamed", check(name = "positive", condition = text > 0 && kind != Kind::None))]
    pub struct Model {
        #[django(default = Kind::Value)]
        kind: Kind,
        text: Text,
        member: ::core::option::Option<Member>,
        #[django(json, exclude)]
        value: Value,
    }
}

#[test]
fn the_users_names_keep_their_meaning() {
    let classes: Vec<_> = hostile::Model::FIELDS.iter().map(|field| field.class).collect();
    assert_eq!(classes, ["CharField", "PositiveIntegerField", "ForeignKey", "JSONField"]);
    assert_eq!(hostile::Kind::None.value(), "None");
}
