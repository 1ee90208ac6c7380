//! What Pydantic cannot judge: errors, serde's enum layouts, fields and copies.

use std::collections::BTreeMap;

use modelmap::dump::ModelDump;
use modelmap::{DjangoField, DjangoModel};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::models::{Article, Label, Point};

fn article() -> Article {
    serde_json::from_value(json!({"id": uuid::Uuid::nil(), "headLine": "NEWS"})).unwrap()
}

fn label() -> Label {
    Label { id: None, name: "a".into(), secret: "s".into(), spots: Vec::new() }
}

#[test]
fn an_unknown_name_is_an_error_even_where_there_is_no_value() {
    for (path, reason) in [
        ("main_label.nmae", "`Label` has no field `nmae`; its fields are id, name, secret, spots"),
        ("headLine", "`headLine` is a JSON key of `Article`; name the field, `head_line`"),
        ("labels.name", "a list takes an index or `__all__`, not `name`"),
        ("places.any.z", "`Point` has no field `z`; its fields are x, y"),
        ("score.digits", "the value has no parts; name the whole of it"),
    ] {
        let error = article().dump().exclude([path]).to_value().unwrap_err();
        assert_eq!(error.to_string(), format!("cannot exclude `{path}`: {reason}"));
        assert!(article().dump().include([path]).to_json().is_err());
    }
}

#[test]
fn exclude_unset_needs_a_tracked_value() {
    assert!(article().dump().exclude_unset().to_value().unwrap_err().to_string().contains("Tracked<T>"));
}

#[derive(DjangoField, Serialize)]
enum External {
    Held(Label),
    Named { first_part: Option<i32> },
}

#[derive(DjangoField, Serialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Pair(i32, Label),
}

#[derive(DjangoField, Serialize)]
#[serde(untagged)]
enum Untagged {
    Number(i32),
    Spot(Point),
    Held(Label),
}

#[derive(DjangoModel, Serialize)]
struct Layouts {
    external: Vec<External>,
    adjacent: Adjacent,
    untagged: Vec<Untagged>,
    #[django(json)]
    wide: u128,
    #[serde(flatten)]
    rest: BTreeMap<String, i32>,
}

#[test]
fn options_reach_into_each_enum_layout() {
    let layouts = Layouts {
        external: vec![External::Held(label()), External::Named { first_part: None }],
        adjacent: Adjacent::Pair(1, label()),
        untagged: vec![Untagged::Number(1), Untagged::Spot(Point::default()), Untagged::Held(label())],
        wide: u128::MAX,
        rest: [("kept".into(), 1), ("gone".into(), 2)].into(),
    };
    let dump = layouts.dump().exclude_none().exclude(["external.0.Held.spots", "adjacent.c.1.spots"]);
    assert_eq!(
        dump.exclude(["untagged.__all__.y", "gone"]).to_json().unwrap(),
        concat!(
            r#"{"external":[{"Held":{"name":"a"}},{"Named":{}}],"adjacent":{"t":"Pair","c":[1,{"name":"a"}]},"#,
            r#""untagged":[1,{"x":1},{"name":"a","spots":[]}],"wide":340282366920938463463374607431768211455,"kept":1}"#,
        )
    );
}

#[test]
fn a_list_of_models_dumps_and_fields_iterate() {
    let names = vec![label()].dump().include(["__all__.name", "0.secret"]).to_value().unwrap();
    assert_eq!(names, json!([{"name": "a"}]));
    let fields: Vec<_> = label().fields().unwrap().collect();
    assert_eq!(json!(fields), json!([["id", null], ["name", "a"], ["secret", "s"], ["spots", []]]));
}

#[test]
fn a_copy_takes_updates_and_keeps_the_rest() {
    let copy = article().copy_with(json!({"edit_count": 9, "main_label": label(), "price": "0.51"})).unwrap();
    let mut expected = Article { main_label: Some(label()), price: "0.51".parse().ok(), ..article() };
    expected.audit.edit_count = 9;
    assert_eq!(copy, expected);
}

#[test]
fn a_bad_update_names_its_field() {
    for (updates, message) in [
        (
            json!({"score": 1, "edit_count": "x"}),
            "`Article.edit_count`: invalid type: string \"x\", expected i32",
        ),
        (json!({"edit_count": -3}), "`Article.edit_count`: -3 must be at least 0"),
        (json!({"edit_count": 12}), "12 must be below 10"),
        (json!({"edit_count": 4}), "4 must be a multiple of 3"),
        (json!({"price": "0.50"}), "must be above 0.5"),
        (json!({"price": "1.005"}), "must fit 4 digits"),
        (json!({"sent_at": "2040-01-01T00:00:01Z"}), "must be at most 2040-01-01T00:00:00Z"),
        (
            json!({"labels": [{"text": "sixsix"}]}),
            "`Article.labels.0.name`: \"sixsix\" must have a length of at most 5",
        ),
        (json!({"main_label": {"text": ""}}), "must have a length of at least 1"),
        (json!({"scroe": 1}), "`Article` has no field `scroe`"),
    ] {
        let error = article().copy_with(&updates).unwrap_err().to_string();
        assert!(error.contains(message), "{updates}: {error}");
    }
}

#[derive(DjangoModel, Serialize, Deserialize, Debug)]
struct Login {
    #[django(choices = ["admin", "guest"])]
    role: String,
    #[serde(skip_serializing, default)]
    password: String,
}

#[test]
fn a_copy_does_not_lose_what_serde_skips() {
    let login = Login { role: "admin".into(), password: "old".into() };
    let error = |updates| login.copy_with(updates).unwrap_err().to_string();
    assert!(error(json!({"role": "guest"})).contains("would lose `password`"));
    assert!(error(json!({"role": "root", "password": "new"})).contains("must be one of admin, guest"));
    assert_eq!(login.copy_with(json!({"password": "new"})).unwrap().password, "new");
}
