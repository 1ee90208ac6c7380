//! The released flags, on the files that the release wrote. Those are in `tests/compatibility`.

#[path = "../../../tests/src/compatibility/frozen.rs"]
mod frozen;

use std::env::consts::EXE_SUFFIX;
use std::path::Path;

use crate::support::{Scratch, assert_has, python, target_dir};

const PACKAGE: &str = "--manifest-path features/Cargo.toml --no-default-features";
const MODELS: &str = "features/generated/plans/models.py";

/// A copy of the frozen folder, with the Python that was imported at its top.
fn project(name: &str) -> Scratch {
    let project = Scratch::new(name);
    frozen::copy(&frozen::path(""), &project.dir);
    frozen::copy(&frozen::path("originals"), &project.dir);
    project
}

#[test]
fn export_takes_the_released_files_as_its_own() {
    let project = project("format-1-export");
    project.modelmap(&format!("export {PACKAGE} --features billing,trials")).exits(0);
    frozen::assert_upgraded(&frozen::path("features/generated"), &project.dir.join("features/generated"));
    project.modelmap(&format!("export --check {PACKAGE} -F billing -F trials")).exits(0);
}

#[test]
fn export_notices_an_edit_to_a_released_file() {
    let project = project("format-1-edited");
    let edited = project.read(MODELS) + "# mine\n";
    let command = format!("export {PACKAGE} --features billing,trials");
    assert_has(
        &project.write(MODELS, &edited).modelmap(&format!("{command} --check")).exits(1).out,
        &["-# mine"],
    );
    project.modelmap(&command).exits(0);
    assert_eq!(project.read(&format!("{MODELS}.edited-1")), edited);
}

#[test]
fn diagram_draws_all_that_it_drew() {
    let project = project("format-1-diagram");
    let today = project.modelmap(&format!("diagram {PACKAGE} --features billing,trials")).exits(0).out;
    assert_has(&today, &project.read("printed/diagram.txt").lines().collect::<Vec<_>>());
    assert!(!today.contains("note"), "{today}");
}

/// The import that wrote `out` keeps it once it is edited, and otherwise replaces it. Its text may
/// differ from the release's, so `source` is changed to make sure that there is something to write.
#[track_caller]
fn assert_replaces_only_the_unedited(name: &str, arguments: &str, out: &str, source: &str) {
    let project = project(name);
    project.write(source, &project.read(source).replace("max_length=40", "max_length=41"));
    let command = format!("import {arguments} --out {out}");
    let released = project.read(out);

    project.write(out, &format!("{released}\n")).modelmap(&command).fails_with(&["was edited"]);
    project.write(out, &released).modelmap(&format!("{command} --check")).exits(1);
    assert_eq!(project.read(out), released);

    project.modelmap(&command).exits(0);
    assert_has(&project.read(out), &["max_length = 41"]);
    // A relative path, since the arguments are split at spaces. It must win over the active environment.
    let interpreter = Path::new(python().get_program()).to_owned();
    let interpreter = Path::new("../..").join(interpreter.strip_prefix(target_dir()).unwrap());
    let check = format!("{command} --check --python {}{EXE_SUFFIX}", interpreter.display());
    project.modelmap_in(Path::new("absent"), &check).exits(0);
}

#[test]
fn import_django_knows_the_rust_that_it_wrote() {
    let (arguments, out) = ("django --settings settings library --to rust", "imported/src/from_django.rs");
    assert_replaces_only_the_unedited("format-1-django", arguments, out, "library/models.py");
}

#[test]
fn import_django_knows_the_schemas_that_it_wrote() {
    let (arguments, out) = ("django --settings settings library --to pydantic", "imported/schemas.py");
    assert_replaces_only_the_unedited("format-1-schemas", arguments, out, "library/models.py");
}

#[test]
fn import_pydantic_knows_the_rust_that_it_wrote() {
    let (arguments, out) = ("pydantic messages", "imported/src/from_pydantic.rs");
    assert_replaces_only_the_unedited("format-1-pydantic", arguments, out, "messages.py");
}
