//! The associated constants say what Django's own `_meta` says.

use modelmap::{ChoiceValue, DjangoChoices, DjangoModel, OnDelete, Relation, RelationKind};
use serde_json::{Value, json};

use super::inheritance::{Album, Bar, Film, Landmark, Restaurant, Song, Visit};
use super::relations::{Avatar, Invoice, Member, Mention, Node, Post, Profile, Reminder, Team};
use super::unions::Payment;
use crate::support::{Database, Project};

#[derive(DjangoChoices)]
#[django(rename_all = "snake_case")]
enum Fit {
    ExtraSlim,
    #[django(label = "Roomy")]
    Loose,
}

#[derive(DjangoModel)]
#[django(rename = "Garment", db_table = "clothes")]
struct Shirt {
    id: i32,
    r#type: Fit,
    #[django(choices = [(1, "One"), (2, "Two")])]
    from: Option<u8>,
    #[django(rename = "label", db_column = "tag", email)]
    maker: String,
    #[django(foreign_key = Shirt, on_delete = "protect")]
    copy_of_id: Option<i32>,
    goes_with: Vec<Shirt>,
    #[django(generated = r#type.len())]
    length: i32,
}

#[test]
fn they_are_usable_in_const() {
    const SOURCE: &str = Shirt::DJANGO_SOURCE;
    const COLUMNS: [&str; Shirt::FIELDS.len()] = {
        let (mut columns, mut index) = ([""; Shirt::FIELDS.len()], 0);
        while index < columns.len() {
            columns[index] = Shirt::FIELDS[index].column;
            index += 1;
        }
        columns
    };
    const NAMES: [&str; 3] = [Shirt::APP_LABEL, Shirt::DB_TABLE, Shirt::FIELDS[2].rust_name];
    const COPY_OF: Relation = Shirt::RELATIONS[0];
    const LOOSE: (ChoiceValue, &str) = Shirt::CHOICES[0].choices[1];

    assert!(SOURCE.starts_with("class Garment(models.Model):\n"));
    assert_eq!(COLUMNS, ["id", "type", "from", "tag", "copy_of_id", "", "length"]);
    assert_eq!(NAMES, ["app", "clothes", "from"]);
    assert_eq!((COPY_OF.field, COPY_OF.targets), ("copy_of", &["app.Garment"][..]));
    assert_eq!((COPY_OF.kind, COPY_OF.on_delete), (RelationKind::ForeignKey, Some(OnDelete::Protect)));
    assert_eq!(LOOSE, (ChoiceValue::Text("loose"), "Roomy"));
}

#[test]
fn relations_lists_the_members_of_a_union_however_it_is_stored() {
    let found: Vec<_> = Payment::RELATIONS.iter().map(|relation| (relation.field, relation.kind)).collect();
    let (keys, json) = (RelationKind::Union, RelationKind::JsonUnion);
    assert_eq!(found, [("method", keys), ("fallback", keys), ("snapshot", json), ("history", json)]);
    for relation in Payment::RELATIONS {
        assert_eq!(relation.targets, ["app.Card", "app.Bank", "app.Card"]);
    }
}

fn describe<M: DjangoModel>() -> Value {
    let fields =
        M::FIELDS.iter().map(|field| (field.name, json!([field.column, field.class, field.nullable])));
    let choices = M::CHOICES.iter().map(|entry| {
        let pairs = entry.choices.iter().map(|(value, label)| match *value {
            ChoiceValue::Text(text) => json!([text, label]),
            ChoiceValue::Integer(number) => json!([number, label]),
            other => panic!("no model here has the choice {other:?}"),
        });
        (entry.field, pairs.collect::<Value>())
    });
    let is_one_field =
        |relation: &&Relation| !matches!(relation.kind, RelationKind::Union | RelationKind::JsonUnion);
    let relations = M::RELATIONS.iter().filter(is_one_field).map(|relation| {
        let join = relation.join_table.map(|join| [join.name, join.source_column, join.target_column]);
        let kind = format!("{:?}", relation.kind);
        (relation.field, json!([kind, relation.targets, relation.on_delete.map(OnDelete::name), join]))
    });
    json!({
        "app_label": M::APP_LABEL,
        "model_name": M::MODEL_NAME,
        "db_table": M::DB_TABLE,
        "source": M::DJANGO_SOURCE,
        "fields": fields.collect::<Value>(),
        "choices": choices.collect::<Value>(),
        "relations": relations.collect::<Value>(),
    })
}

macro_rules! assert_django_agrees {
    ($name:literal: $($model:ty),+) => {
        Project::new($name, Database::Sqlite)
            .copy("models/hooks.py", "app/hooks.py")
            .write("constants.json", &json!([$(describe::<$model>()),+]).to_string())
            .export(crate::support::models![$($model),+])
            .run("models/constants.py")
    };
}

#[test]
fn they_agree_with_django_on_fields_and_relations() {
    assert_django_agrees!("constants": Shirt, Payment, Post, Profile, Avatar, Mention, Node, Team, Member, Invoice, Reminder);
}

#[test]
fn they_agree_with_django_on_inheritance() {
    assert_django_agrees!("constants-inherited": Song, Album, Film, Restaurant, Bar, Landmark, Visit);
}
