//! Each file in `ui` makes one mistake, and is named for it. The line that the error must point to ends in
//! `//~` and the way out that it must give.
//!
//! trybuild would compile sqlx once more, so rustc is given the libraries of this very build.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::support::process::{stdout, target_dir};

/// The `--extern` of modelmap and of sqlx. Nothing is built, since the tests are running.
fn libraries() -> Vec<String> {
    let mut cargo = Command::new(env!("CARGO"));
    let messages = stdout(cargo.args(["test", "--workspace", "--lib", "--no-run", "--message-format=json"]));
    let library = |message: Value| {
        let name = message["target"]["name"].as_str().filter(|name| ["modelmap", "sqlx"].contains(name))?;
        // The build script of the example has a modelmap of its own.
        message["features"].as_array()?.iter().find(|feature| feature.to_string().contains("sqlite"))?;
        Some(format!("--extern={name}={}", message["filenames"][0].as_str()?))
    };
    messages.lines().filter_map(|line| library(line.parse().ok()?)).collect()
}

/// Whether the file compiles, and what rustc says. Some errors come only when a method is compiled for its
/// struct, so a check would not do.
fn compile(path: &Path, libraries: &[String]) -> (bool, String) {
    let mut rustc = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=llvm-ir", "--allow=warnings"]).args(libraries);
    rustc.arg("-L").arg(std::env::current_exe().unwrap().with_file_name(""));
    let result =
        rustc.arg("--out-dir").arg(target_dir().join("projects/rows-ui")).arg(path).output().unwrap();
    (result.status.success(), String::from_utf8_lossy(&result.stderr).into_owned())
}

#[test]
fn each_mistake_gives_its_error() {
    let libraries = libraries();
    let files: Vec<_> = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("ui")).unwrap().collect();
    assert!(!files.is_empty());
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        let source = fs::read_to_string(&path).unwrap();
        let marked =
            (1..).zip(source.lines()).find_map(|(number, line)| Some((number, line.split_once("//~ ")?.1)));
        let (line, remedy) = marked.unwrap();
        let ((compiles, report), place) = (compile(&path, &libraries), format!("{}:{line}:", path.display()));
        // rustc quotes the marked line too.
        let says_remedy = report.lines().any(|line| line.contains(remedy) && !line.contains("//~"));
        // A type that has no conversion has none either way. The last line is rustc's summary.
        let most = if report.contains("no conversion") { 2 } else { 1 };
        let is_brief = report.lines().filter(|line| line.starts_with("error")).count() <= most + 1;
        assert!(!compiles && report.contains(&place) && says_remedy && is_brief, "{place}\n{report}");
    }
}

/// modelmap's own doctests run without a driver.
#[test]
fn the_first_example_of_each_page_compiles() {
    let (libraries, path) = (libraries(), target_dir().join("row_example.rs"));
    for page in [include_str!("../../../docs/rows.md"), include_str!("../../../src/derives/row.md")] {
        let (_, block) = page.split_once("```rust").unwrap();
        let lines =
            block.lines().skip(1).take_while(|line| *line != "```").filter(|line| !line.starts_with("# "));
        let source = lines.collect::<Vec<_>>().join("\n");
        assert!(source.contains("DjangoRow"));
        fs::write(&path, source).unwrap();
        let (compiles, report) = compile(&path, &libraries);
        assert!(compiles, "{report}");
    }
}
