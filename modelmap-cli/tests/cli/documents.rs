//! Documents on their way from a Pydantic class through serde and `schemas.py` to a database, and back.

use std::sync::Mutex;

use crate::support::{fixture, python, stdout, target_dir};

fn survive(databases: &str) {
    // The tests share one crate, so that it is built once.
    static CRATE: Mutex<()> = Mutex::new(());
    let _turn = CRATE.lock();
    let mut survive = python();
    survive.arg(fixture("documents/survive.py")).args(["--database", databases]);
    survive.args(["--modelmap", env!("CARGO_BIN_EXE_modelmap")]).env("CARGO", env!("CARGO"));
    survive.arg("--work").arg(target_dir().join("cli/documents"));
    print!("{}", stdout(survive.arg("--target").arg(target_dir().join("building/target"))));
}

#[test]
fn no_document_changes_in_silence() {
    survive("sqlite");
}

#[test]
#[ignore = "needs PostgreSQL and MariaDB: see scripts/databases"]
fn no_document_changes_on_a_server() {
    survive("postgres,mariadb");
}
