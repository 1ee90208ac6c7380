//! modelmap itself, as git checks it out on Windows.

use std::fs;
use std::path::Path;

use super::scratch::{Scratch, model};
use crate::support::{repository, target_dir};

/// Writes only what differs, so that Cargo need not compile the copy again.
fn copy_with_crlf(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        let names = fs::read_dir(from).unwrap().map(|entry| entry.unwrap().file_name());
        return names.for_each(|name| copy_with_crlf(&from.join(&name), &to.join(&name)));
    }
    // Git leaves binary files alone, and the build needs none.
    let Ok(text) = fs::read_to_string(from) else { return };
    let text = text.replace("\r\n", "\n").replace("members = [", "# [").replace('\n', "\r\n");
    if fs::read_to_string(to).ok().as_ref() != Some(&text) {
        fs::write(to, text).unwrap();
    }
}

#[test]
fn a_checkout_with_crlf_line_ends_writes_the_same_bytes() {
    let copy = target_dir().join("building/crlf-checkout");
    fs::create_dir_all(&copy).unwrap();
    let crates = ["build", "core", "derive", "frontend", "generate"].map(|name| format!("modelmap-{name}"));
    for part in crates.iter().map(String::as_str).chain(["Cargo.toml", "README.md", "docs", "src"]) {
        copy_with_crlf(&repository().join(part), &copy.join(part));
    }
    let scratch = Scratch::new("crlf-user");
    scratch.replace("Cargo.toml", "app = ", "admin = true\npydantic = true\napp = ");
    let source =
        "#[derive(modelmap::DjangoField)] #[django(custom(db_type = \"citext\"))] pub struct Name(pub String);
        #[derive(modelmap::DjangoChoices)] pub enum Kind { Plain }\n";
    let post = model("Post", "pub name: Name, pub kind: Kind, pub tags: Vec<String>");
    scratch.write("src/lib.rs", &(source.to_owned() + &post)).build();
    let files = scratch.files("generated");
    for part in ["apps.py", "_modelmap/admin.py", "_modelmap/fields.py", "_modelmap/schemas.py"] {
        assert!(files.contains_key(&format!("generated/shop/{part}")), "{part}");
    }

    fs::remove_dir_all(scratch.dir.join("generated")).unwrap();
    let manifest = scratch.read("Cargo.toml").replace(&format!("{:?}", repository()), &format!("{copy:?}"));
    assert!(manifest.contains("crlf-checkout"));
    scratch.write("Cargo.toml", &manifest).build();
    assert_eq!(scratch.files("generated"), files);
}
