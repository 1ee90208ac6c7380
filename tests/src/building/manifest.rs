//! Mistakes in modelmap's table of `Cargo.toml`.

use modelmap_build::scan::{self, Options};

use super::scratch::{Scratch, assert_has};

#[test]
fn a_bad_setting_is_an_error_with_its_remedy() {
    for (setting, words) in [
        ("pydantik = true", "Did you mean `pydantic`?"),
        ("admin = \"yes\"", "`true` or `false`"),
        ("features = \"billing\"", "a list of strings"),
        ("features = [\"biling\"]\n[features]\nbilling = []", "no feature `biling`. Did you mean `billing`?"),
        ("out = \"\"", "not empty"),
        ("out = \"~/backend\"", "not your home folder"),
    ] {
        let scratch = Scratch::new("bad-setting");
        scratch.replace("Cargo.toml", "app = \"shop\"", setting);
        let error = scan::package(&scratch.dir, &Options::default()).err().expect(setting);
        assert_has(&error, &["Cargo.toml", words]);
    }
}

#[test]
fn settings_on_the_workspace_give_a_warning() {
    let scratch = Scratch::new("workspace-settings");
    let warnings = || scan::package(&scratch.dir, &Options::default()).unwrap().warnings.concat();
    scratch.write("src/lib.rs", "");
    assert_eq!(warnings(), "");
    scratch.append("Cargo.toml", "[workspace.metadata.modelmap]\nout = \"backend\"\n");
    assert_has(&warnings(), &["has no effect", "[package.metadata.modelmap]"]);
}
