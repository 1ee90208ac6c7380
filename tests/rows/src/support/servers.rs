//! PostgreSQL and MariaDB: the running ones, or a pair that lives as long as this process.

use std::env;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{self, Child, Command, Stdio};
use std::sync::LazyLock;

use super::process::repository;

/// The script stops the servers when its input ends, however this process does. A failure is kept, so
/// that every test reports the cause.
static OWN: LazyLock<Result<(Child, PathBuf), String>> = LazyLock::new(|| {
    let dir = env::temp_dir().join(format!("modelmap-rows-{}", process::id()));
    let mut command = Command::new(repository().join("scripts/databases"));
    let spawned = command.arg("hold").arg(&dir).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot run scripts/databases: {error}"))?;
    let lines = BufReader::new(child.stdout.as_mut().expect("it is piped")).lines().take(2).count();
    if lines == 2 {
        Ok((child, dir))
    } else {
        Err("scripts/databases could not start the servers".to_owned())
    }
});

pub fn variable(kind: &str) -> String {
    format!("MODELMAP_TEST_{}", kind.to_uppercase())
}

/// PostgreSQL's folder, or MariaDB's socket.
pub fn address(kind: &str) -> PathBuf {
    env::var_os(variable(kind)).map(PathBuf::from).unwrap_or_else(|| {
        let (_, dir) = OWN.as_ref().unwrap_or_else(|problem| panic!("{problem}"));
        dir.join(if kind == "postgres" { "postgres" } else { "mariadb/socket" })
    })
}
