//! `#[django(exclude)]` below everything that changes or hides the form of the JSON.

use std::collections::BTreeMap;
use std::sync::Mutex;

use modelmap::dump::ModelDump;
use modelmap::{DjangoField, DjangoModel};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;

#[derive(DjangoField, Serialize, Deserialize, Clone)]
#[serde(rename_all = "camelCase")]
struct Login {
    user_name: String,
    #[django(exclude)]
    pass_word: String,
}

fn login() -> Login {
    Login { user_name: "ada".into(), pass_word: "hunter2".into() }
}

fn read<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::deserialize(deserializer)
}

fn wrapped<S: Serializer>(value: &impl Serialize, serializer: S) -> Result<S::Ok, S::Error> {
    json!({"all": [value]}).serialize(serializer)
}

fn as_text<S: Serializer>(value: &impl Serialize, serializer: S) -> Result<S::Ok, S::Error> {
    serde_json::to_string(value).unwrap().serialize(serializer)
}

#[derive(DjangoField, Serialize, Clone)]
#[serde(into = "Vec<Login>")]
struct Converted {
    first: Login,
    second: Login,
}

impl From<Converted> for Vec<Login> {
    fn from(both: Converted) -> Self {
        vec![both.first, both.second]
    }
}

#[derive(DjangoField, Serialize)]
struct Newtype(#[serde(serialize_with = "wrapped")] Login);

#[derive(DjangoField, Serialize)]
struct Pair(String, #[django(exclude)] String);

#[derive(DjangoField, Serialize)]
#[serde(tag = "t")]
enum Variant {
    #[serde(serialize_with = "wrapped")]
    Adapted(Login),
}

#[derive(DjangoField, Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Alike {
    Open { user_name: String, pass_word: String },
    Closed(Login),
}

#[derive(DjangoField, Serialize)]
struct Flat {
    #[serde(flatten)]
    by_name: BTreeMap<String, Login>,
    #[serde(flatten, serialize_with = "wrapped")]
    adapted: Login,
}

#[derive(DjangoField, Serialize)]
struct FlatExcluded {
    name: String,
    #[django(exclude)]
    #[serde(flatten)]
    rest: BTreeMap<String, String>,
}

#[derive(DjangoModel, Serialize)]
struct Holder {
    #[serde(deserialize_with = "read")]
    read: Login,
    #[serde(serialize_with = "wrapped")]
    written: Option<Vec<Login>>,
    #[serde(serialize_with = "as_text")]
    text: Login,
    converted: Converted,
    newtype: Newtype,
    pair: Pair,
    variant: Variant,
    alike: Alike,
    flat: Flat,
    flat_excluded: FlatExcluded,
    free: serde_json::Value,
}

#[test]
fn no_dump_has_an_excluded_field() {
    let holder = Holder {
        read: login(),
        written: Some(vec![login()]),
        text: login(),
        converted: Converted { first: login(), second: login() },
        newtype: Newtype(login()),
        pair: Pair("ada".into(), "hunter2".into()),
        variant: Variant::Adapted(login()),
        alike: Alike::Closed(login()),
        flat: Flat { by_name: [("a".into(), login())].into(), adapted: login() },
        flat_excluded: FlatExcluded { name: "ada".into(), rest: [("a".into(), "hunter2".into())].into() },
        free: json!({"passWord": "not a field"}),
    };
    let (rust, serde) = (json!({"user_name": "ada"}), json!({"userName": "ada"}));
    let expected = json!({
        "read": rust,
        "written": {"all": [[serde]]},
        "text": serde.to_string(),
        "converted": [serde, serde],
        "newtype": {"all": [serde]},
        "pair": ["ada", null],
        "variant": {"t": "Adapted", "all": [serde]},
        "alike": rust,
        "flat": {"a": serde, "all": [serde]},
        "flat_excluded": {"name": "ada"},
        "free": {"passWord": "not a field"},
    });
    assert_eq!(holder.dump().to_value().unwrap(), expected);
    assert!(!holder.dump().by_alias().to_json().unwrap().contains("hunter2"));
}

#[derive(DjangoField, Serialize)]
struct Page<T> {
    items: Vec<T>,
    #[serde(flatten)]
    first: T,
    #[django(exclude)]
    cursor: String,
}

#[derive(DjangoModel, Serialize)]
struct Member {
    nick: String,
    #[django(exclude)]
    pin: String,
}

/// It has the keys of `Login`, and nothing to hide.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Hint {
    user_name: &'static str,
    pass_word: &'static str,
}

#[derive(DjangoField, Serialize)]
#[serde(untagged)]
enum Nameless {
    Both(String, #[django(exclude)] String),
}

#[derive(Serialize)]
#[serde(tag = "t")]
enum Tagged {
    Inside(Login),
}

#[derive(Serialize)]
enum Wrapped {
    One(Login),
    Two(u8, Pair),
    Named { page: Page<Login> },
}

#[derive(Serialize)]
struct Underived {
    #[serde(flatten)]
    flat: Member,
    by_number: BTreeMap<u8, Option<Box<Login>>>,
    locked: Mutex<Login>,
    tagged: Tagged,
    wrapped: [Wrapped; 3],
    nameless: Box<Nameless>,
    rest: FlatExcluded,
    hint: Hint,
}

#[derive(DjangoModel, Serialize)]
struct Blind {
    page: Page<Login>,
    #[django(json)]
    underived: Underived,
}

#[test]
fn an_excluded_field_is_found_in_generic_and_underived_types() {
    let secret = || "hunter2".to_owned();
    let page = || Page { items: vec![login()], first: login(), cursor: secret() };
    let underived = Underived {
        flat: Member { nick: "ada".into(), pin: secret() },
        by_number: [(1, None), (2, Some(Box::new(login())))].into(),
        locked: Mutex::new(login()),
        tagged: Tagged::Inside(login()),
        wrapped: [
            Wrapped::One(login()),
            Wrapped::Two(2, Pair("ada".into(), secret())),
            Wrapped::Named { page: page() },
        ],
        nameless: Box::new(Nameless::Both("ada".into(), secret())),
        rest: FlatExcluded { name: "ada".into(), rest: [("a".into(), secret())].into() },
        hint: Hint { user_name: "yours", pass_word: "a long one" },
    };
    let login = json!({"userName": "ada"});
    let dumped_page = json!({"items": [login], "userName": "ada"});
    let expected = json!({
        "page": dumped_page,
        "underived": {
            "nick": "ada",
            "by_number": {"1": null, "2": login},
            "locked": login,
            "tagged": {"t": "Inside", "userName": "ada"},
            "wrapped": [{"One": login}, {"Two": [2, ["ada", null]]}, {"Named": {"page": dumped_page}}],
            "nameless": ["ada", null],
            "rest": {"name": "ada"},
            "hint": {"userName": "yours", "passWord": "a long one"},
        },
    });
    assert_eq!(Blind { page: page(), underived }.dump().to_value().unwrap(), expected);
    assert_eq!(page().dump().to_value().unwrap(), dumped_page);
}
