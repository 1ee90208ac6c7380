//! `_modelmap/shapes`, judged by serde_json and by the crates whose types it describes.

mod changes;
mod reading;

use modelmap::DjangoField;
use modelmap_core::column::Column;
use modelmap_core::schema::{Field, FieldType};
use serde_json::Value;

use crate::support::{Database, Project, repository, stdout};

/// The shape of a field of this type.
fn shape_of(ty: FieldType) -> String {
    static FIELD: Field = Field::new("field", 0, 0, 0);
    modelmap_generate::shape::of(&Column::new(&FIELD, Box::leak(Box::new([ty])), None), &[]).to_string()
}

/// The shape of a field with `#[django(json)]`.
fn json_shape<T: DjangoField>() -> String {
    shape_of(FieldType::json(Box::leak(Box::new(T::TYPE)), false))
}

/// Gives `input` to a script that has nothing but the standard library and a copy of the package.
fn judge(script: &str, input: &Value) -> String {
    let project = Project::new(&format!("shapes-{script}"), Database::Sqlite);
    for file in repository().join("modelmap-generate/python/_modelmap/shapes").read_dir().unwrap() {
        let file = file.unwrap().path();
        if file.is_file() {
            project.copy(file.to_str().unwrap(), &format!("frozen/{}", file.file_name().unwrap().display()));
        }
    }
    project.write("input.json", &input.to_string());
    let script = repository().join(format!("tests/python/shapes/{script}.py"));
    stdout(project.python().env("PYTHONPATH", project.dir()).arg("-S").arg(script))
}
