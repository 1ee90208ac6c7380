//! Starts the example, and uses the service and the admin over HTTP.

use std::env;
use std::process::Command;

#[test]
fn the_service_and_the_admin_see_each_others_changes() {
    let python = env::var_os("PYTHON").unwrap_or("python3".into());
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/service.py");
    assert!(
        Command::new(python)
            .args([script, env!("CARGO_BIN_EXE_shared_database")])
            .status()
            .unwrap()
            .success()
    );
}
