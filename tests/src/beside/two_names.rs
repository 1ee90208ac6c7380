//! `rename(serialize = "a", deserialize = "b")`, judged by serde and Pydantic.

use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::support::{Database, Project};

#[derive(Serialize, Deserialize, DjangoChoices)]
#[serde(rename_all(serialize = "UPPERCASE", deserialize = "lowercase"))]
enum Tone {
    Calm,
    #[serde(rename(serialize = "noisy", deserialize = "shrill"))]
    Loud,
}

#[derive(Serialize, Deserialize, DjangoField)]
struct Seal {
    #[serde(rename(serialize = "c", deserialize = "d"))]
    colour: String,
}

#[derive(Serialize, Deserialize, DjangoModel)]
struct Letter {
    #[serde(rename(serialize = "a", deserialize = "b"))]
    text: String,
    tone: Tone,
    reply: Tone,
    seal: Seal,
}

#[test]
fn pydantic_reads_the_one_and_writes_the_other() {
    let read = json!({"b": "Hi", "tone": "calm", "reply": "shrill", "seal": {"d": "red"}});
    let written = serde_json::to_value(serde_json::from_value::<Letter>(read.clone()).unwrap()).unwrap();
    let project = Project::new("two-names", Database::Sqlite);
    project.export(|export| export.pydantic(true).model::<Letter>());
    project.write("documents.json", &json!([read, written]).to_string()).run("beside/two_names.py");
}
