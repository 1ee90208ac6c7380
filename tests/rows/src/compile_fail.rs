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

#[test]
fn each_mistake_gives_its_error() {
    let (libraries, output) = (libraries(), target_dir().join("projects/rows-ui"));
    let dependencies = std::env::current_exe().unwrap().with_file_name("");
    let files: Vec<_> = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("ui")).unwrap().collect();
    assert!(!files.is_empty());
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        let source = fs::read_to_string(&path).unwrap();
        let marked =
            (1..).zip(source.lines()).find_map(|(number, line)| Some((number, line.split_once("//~ ")?.1)));
        let (line, remedy) = marked.unwrap();
        let mut rustc = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
        // Some errors come only when a method is compiled for its struct.
        rustc
            .args(["--edition=2024", "--crate-type=lib", "--emit=llvm-ir", "--allow=warnings"])
            .args(&libraries);
        let result =
            rustc.arg("-L").arg(&dependencies).arg("--out-dir").arg(&output).arg(&path).output().unwrap();
        let (report, place) =
            (String::from_utf8_lossy(&result.stderr), format!("{}:{line}:", path.display()));
        // rustc quotes the marked line too.
        let says_remedy = report.lines().any(|line| line.contains(remedy) && !line.contains("//~"));
        // A type that has no conversion has none either way. The last line is rustc's summary.
        let most = if report.contains("no conversion") { 2 } else { 1 };
        let is_brief = report.lines().filter(|line| line.starts_with("error")).count() <= most + 1;
        assert!(
            !result.status.success() && report.contains(&place) && says_remedy && is_brief,
            "{place}\n{report}"
        );
    }
}
