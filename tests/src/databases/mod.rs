//! The `databases` key: what it refuses really fails on that database, and the near misses migrate.

use std::fs;

use crate::building::scratch::{Scratch, assert_has, model, succeeds};
use crate::random_schemas::{verdict, write_app};
use crate::support::{Database, Project, django_version, on_every_database, repository};

/// Each line has the words of its error, or `ok`, and after a `|` the fields of a model or whole items.
/// `{3*a@: i32,}` repeats its text with `@` as a counter. The words of a case that only MySQL refuses,
/// and not the MariaDB of these tests, begin with `MySQL:`.
fn cases(database: Database) -> impl Iterator<Item = (&'static str, &'static str)> {
    let file = repository().join(format!("tests/src/databases/{}.txt", database.backend().vendor()));
    let text: &str = fs::read_to_string(file).unwrap().leak();
    let cases = text.lines().map(|line| line.split_once(" | ").expect("a line has a `|`"));
    cases.filter(|(_, items)| django_version() != "5.2" || !items.contains("\"db_"))
}

fn repeated(text: &str) -> String {
    let repetition = text.match_indices('{').find_map(|(start, _)| {
        let (count, rest) = text[start + 1..].split_once('*')?;
        Some((start, count.parse::<usize>().ok()?, rest.split_once('}')?))
    });
    let Some((start, count, (part, rest))) = repetition else { return text.to_owned() };
    let parts: String = (0..count).map(|number| part.replace('@', &number.to_string())).collect();
    format!("{}{parts}{}", &text[..start], repeated(rest))
}

/// The items stand on line 2.
fn source(case: &str) -> String {
    let items =
        if case.contains("struct ") { repeated(case) } else { format!("struct A {{ {} }}", repeated(case)) };
    let items = items.replace("struct ", "#[derive(DjangoModel)] struct ");
    let items = items.replace("enum ", "#[derive(DjangoField)] enum ");
    format!(
        "use modelmap::{{DjangoField, DjangoModel}};\n{}\n",
        items.replace("newtype ", "#[derive(DjangoField)] struct ")
    )
}

on_every_database!(the_key_refuses_what_the_database_does, |database| {
    let mut project = Project::new("databases-key", database);
    if database == Database::Postgres {
        project = project.install("django.contrib.postgres");
    }
    let (mut expected, mut misses) = (Vec::new(), Vec::new());
    for (number, (words, case)) in cases(database).enumerate() {
        let (app, source) = (format!("c{number}"), source(case));
        let files = verdict(&app, &source, false, None).unwrap_or_else(|errors| panic!("{case}: {errors}"));
        write_app(&project, &app, &files);
        let said = verdict(&app, &source, false, Some(database)).err().unwrap_or_default();
        let is_right = match words.trim_start_matches("MySQL: ") {
            "ok" => said.is_empty(),
            words => {
                said.starts_with("src/lib.rs:2: on ") && said.contains(words) && said.lines().count() == 1
            }
        };
        misses.extend((!is_right).then(|| format!("{case}: modelmap said {said:?}")));
        expected.push((app, case, words != "ok" && !words.starts_with("MySQL: ")));
    }
    let refused = project.run("random_schemas/judge.py::list_refused_apps");
    for (app, case, must_fail) in expected {
        if refused.split_whitespace().any(|name| name == app) != must_fail {
            misses.push(format!("{case}: Django {} {app}", if must_fail { "accepts" } else { "refuses" }));
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
});

#[test]
fn the_build_script_and_export_read_the_key() {
    let scratch = Scratch::new("databases-key");
    scratch.replace("Cargo.toml", "app = ", "databases = [\"postgresql\", \"mysql\"]\napp = ");
    let main =
        "fn main() { println!(\"{}\", modelmap::Export::new(\"out\").model::<Page>().write().unwrap_err()) }";
    scratch.write(
        "src/main.rs",
        &format!("{}\n{main}", model("Page", "#[django(primary_key)] pub path: String")),
    );
    let error = [
        "src/main.rs:",
        "on MySQL or MariaDB, `Page.path` has no length",
        "`max_length`",
        "take \"mysql\" out",
    ];

    assert_has(&scratch.failure(), &error);

    scratch.write("build.rs", "fn main() {}");
    assert_has(&succeeds(&mut scratch.cargo("run")), &error);
}
