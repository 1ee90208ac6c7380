//! `schemas.py`, judged by Pydantic, Django, ruff and mypy.

mod layouts;
mod nesting;
mod saving;
mod types;

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::{Project, stdout, target_dir};

type Check = Box<dyn Fn(&Value)>;

/// Values on their way through Python, each with the test of what comes back.
#[derive(Default)]
struct Trip {
    sent: Vec<Value>,
    checks: Vec<Check>,
}

impl Trip {
    /// Rust, JSON, Pydantic, the database, Pydantic, JSON and Rust again must give an equal value.
    fn stored<T: Serialize + DeserializeOwned + PartialEq + Debug + 'static>(&mut self, value: T) {
        self.add("store", &value.to_json(), value);
    }

    /// The same without the database.
    fn parsed<T: Serialize + DeserializeOwned + PartialEq + Debug + 'static>(&mut self, value: T) {
        self.add("parse", &value.to_json(), value);
    }

    /// Rust must read the same from this JSON, and from what Pydantic makes of it.
    fn read<T: DeserializeOwned + PartialEq + Debug + 'static>(&mut self, json: Value) {
        self.add("parse", &json.to_string(), serde_json::from_value::<T>(json).unwrap());
    }

    /// Neither serde nor Pydantic takes this JSON.
    fn refused<T: DeserializeOwned + Debug>(&mut self, json: Value) {
        serde_json::from_value::<T>(json.clone()).unwrap_err();
        self.sent.push(json!({"task": "refuse", "schema": name::<T>(), "json": json.to_string()}));
        self.checks.push(Box::new(move |answer| assert_eq!(answer, "refused", "{json}")));
    }

    fn add<T: DeserializeOwned + PartialEq + Debug + 'static>(&mut self, task: &str, json: &str, value: T) {
        self.sent.push(json!({"task": task, "schema": name::<T>(), "json": json}));
        self.checks.push(Box::new(move |answer| {
            let text = answer.as_str().unwrap();
            let back: T = serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"));
            assert_eq!(back, value);
        }));
    }

    /// Migrates the project, sends the values, and then runs the file of `tests`.
    fn run(self, project: &Project, tests: &str) {
        project.write("sent.json", &Value::from(self.sent).to_string());
        let trip = crate::support::repository().join("tests/python/schemas/trip.py");
        let tests = trip.with_file_name(tests);
        stdout(project.harness().arg("--migrate").arg(trip).arg(tests));
        let answers: Vec<Value> = serde_json::from_str(&project.read("answers.json")).unwrap();
        assert_eq!(answers.len(), self.checks.len());
        self.checks.iter().zip(&answers).for_each(|(check, answer)| check(answer));
    }
}

trait ToJson: Serialize {
    fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap()
    }
}

impl<T: Serialize> ToJson for T {}

fn name<T>() -> &'static str {
    std::any::type_name::<T>().rsplit("::").next().unwrap()
}

#[test]
fn the_schemas_pass_mypy() {
    let project = Project::new("schemas-mypy", crate::support::Database::Sqlite);
    let apps = [
        ("types", types::export as fn(_) -> _),
        ("layouts", layouts::export),
        ("nesting", nesting::export),
        ("saving", saving::export),
    ];
    let mut mypy = project.python();
    // `scripts/lint` checks the support modules, with Django's stubs.
    mypy.args(["-m", "mypy", "--strict", "--follow-imports=silent", "--cache-dir"]);
    mypy.arg(target_dir().join("mypy-schemas"));
    for (name, export) in apps {
        let package = format!("with_{name}");
        export(modelmap::Export::new(project.dir().join(&package))).write().unwrap();
        project.write(&format!("{package}/__init__.py"), "");
        mypy.arg(format!("{package}/app/schemas.py"));
    }
    assert!(stdout(&mut mypy).contains("no issues found in 4 source files"));
}
