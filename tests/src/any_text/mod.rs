//! Any text in any place reaches Python unchanged, in files that ruff accepts, or is refused with a reason.
//!
//! `MODELMAP_TEST_TEXTS` is how many cases to make, and `MODELMAP_TEST_SEED` the seed of the first. The
//! model `Row17` comes from the seed 17, and its Rust stays beside its `models.py` as `texts.rs`.

pub mod places;
pub mod texts;

use modelmap_build::scan;
use modelmap_core::schema::Extras;
use modelmap_generate::output::Output;
use modelmap_generate::{File, Project};
use serde_json::json;

use crate::random_schemas::dice::Dice;
use crate::random_schemas::setting;
use crate::support::Database;
use places::Place;

const CASES_PER_APP: usize = 200;

fn render(app: &str, source: &str) -> Result<Vec<File>, String> {
    let source = format!("use modelmap::{{DjangoChoices, DjangoField, DjangoModel}};\n{source}");
    let project = Project { extras: Extras { admin: true, pydantic: true }, ..scan::source(app, &source)? };
    project.render().map_err(|errors| errors.join("\n"))
}

/// Whether the text has the fault that the error names.
fn is_fair(error: &str, place: &Place, text: &str) -> bool {
    let length = text.chars().count();
    [
        ("cannot store a NUL character; remove it", text.contains('\0')),
        ("cannot migrate a comment with `%`", text.contains('%')),
        ("remove the leading `/`", text.starts_with('/')),
        ("at most 100 characters", length > 100),
        ("keep it to 244 characters", length > 244),
        ("at most 255 characters", length > 255),
        // The judge asks Python whether it agrees.
        ("Python's `re` cannot use this pattern: ", place.name == "pattern"),
    ]
    .iter()
    .any(|(words, has_fault)| *has_fault && error.starts_with("src/lib.rs:2: ") && error.contains(words))
}

fn hold_against_python(database: Database) {
    let (first, count) = (setting("MODELMAP_TEST_SEED", 0), setting("MODELMAP_TEST_TEXTS", 470));
    let (project, places) = (crate::admin::site(&format!("any-text-{first}"), database), places::all());
    let (mut accepted, mut broken_patterns, mut unfair) = (Vec::new(), Vec::new(), String::new());
    for seed in first..first + count {
        let place = &places[seed as usize % places.len()];
        let text = texts::text(&mut Dice::new(seed, database, false));
        let source = place.with(&text, seed);
        match render("app", &source) {
            Ok(_) => accepted.push((seed, place, text, source)),
            Err(error) if !is_fair(&error, place, &text) => unfair += &format!("{source}\n    {error}\n"),
            Err(_) => broken_patterns.extend((place.name == "pattern").then_some(text)),
        }
    }
    let mut cases = Vec::new();
    for (index, batch) in accepted.chunks(CASES_PER_APP).enumerate() {
        let app = format!("texts{index}");
        let source: String = batch.iter().map(|(.., source)| format!("{source}\n")).collect();
        let output = Output { dir: project.dir(), package: None, check_only: false, started: None };
        output.write(&render(&app, &source).unwrap()).unwrap();
        project.write(&format!("{app}/texts.rs"), &source);
        cases.extend(batch.iter().map(|(seed, place, text, _)| {
            // The margins of a comment are no part of its text.
            let lines = text.split('\n').map(|line| if place.is_doc() { line.trim() } else { line });
            json!({"app": app, "seed": seed, "place": place.name, "text": lines.collect::<Vec<_>>().join("\n")})
        }));
    }
    project.write("cases.json", &json!({"cases": cases, "broken_patterns": broken_patterns}).to_string());
    println!("modelmap accepted {} of {count} texts; see {}", cases.len(), project.dir().display());

    assert!(unfair.is_empty(), "refused without a fair reason:\n{unfair}");
    assert_eq!(project.run("any_text/judge.py::judge_every_case").trim(), cases.len().to_string());
    project.lint();
}

#[test]
fn any_text_arrives_on_sqlite() {
    hold_against_python(Database::Sqlite);
}

#[test]
#[ignore = "needs PostgreSQL: see scripts/databases"]
fn any_text_arrives_on_postgres() {
    hold_against_python(Database::Postgres);
}
