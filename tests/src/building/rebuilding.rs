//! When the build script runs, and what it does to the output.

use std::fs;

use super::scratch::{MODELS, Scratch, assert_has, fails, model, succeeds};

fn with_post(name: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.write("src/lib.rs", &model("Post", "pub title: String"));
    scratch
}

#[test]
fn the_library_and_every_binary_share_the_file() {
    let scratch = with_post("targets");
    scratch.append("src/lib.rs", "pub mod common;\n").write("src/common.rs", &model("Shared", "pub n: i32"));
    scratch.build();

    let main = model("Visit", "pub post: targets::Post") + "mod common;\nfn main() {}\n";
    assert_has(&scratch.write("src/main.rs", &main).models(), &["class Post(", "class Visit("]);
    scratch.write("src/bin/nightly-job/main.rs", &(model("Job", "pub n: i32") + "fn main() {}"));
    assert_has(&scratch.models(), &["class Job("]);

    let models = scratch.replace("src/lib.rs", "title", "headline").models();
    assert_has(&models, &["headline = ", "class Visit(", "class Job(", "\"shop.Post\""]);
    assert_eq!(models.matches("class Shared(").count(), 1);
    scratch.assert_idle();
}

#[test]
fn a_binary_counts_only_with_its_required_features() {
    let scratch = with_post("required-features");
    scratch.write("tools/extra.rs", &(model("Extra", "pub n: i32") + "fn main() {}")).append(
        "Cargo.toml",
        "[features]\nmore = []\n[[bin]]\nname = \"extra\"\npath = \"tools/extra.rs\"\nrequired-features = [\"more\"]\n",
    );
    assert!(!scratch.models().contains("Extra"));
    succeeds(&mut scratch.cargo("build --features more"));
    assert_has(&scratch.read(MODELS), &["class Extra("]);
    assert_has(&scratch.models(), &["class Extra("]);
}

#[test]
fn a_second_build_compiles_nothing_and_touches_no_file() {
    let scratch = with_post("twice");
    let date = || scratch.dir.join(MODELS).metadata().unwrap().modified().unwrap();
    scratch.build();
    let first = date();
    scratch.assert_idle();
    scratch.append("src/lib.rs", "// Nothing that Django sees.\n").build();
    assert_eq!(date(), first);
    scratch.replace("src/lib.rs", "title", "headline").build();
    assert_ne!(date(), first);
    scratch.assert_idle();
}

#[test]
fn a_deleted_file_comes_back_and_a_deleted_model_goes() {
    let scratch = with_post("deleting");
    let models = scratch.models();
    fs::remove_file(scratch.dir.join(MODELS)).unwrap();
    assert_eq!(scratch.models(), models);
    scratch.assert_idle();

    assert_has(&scratch.write("src/lib.rs", "").build(), &["warning", "no longer has", "Post"]);
    assert!(!fs::read_to_string(scratch.dir.join(MODELS)).unwrap_or_default().contains("class Post"));
    scratch.assert_idle();
}

#[test]
fn an_edited_file_is_copied_aside_and_restored() {
    let scratch = with_post("editing");
    let models = scratch.models();
    assert_has(&scratch.append(MODELS, "# Mine.\n").build(), &["was edited by hand"]);
    assert_eq!(scratch.read(MODELS), models);
}

#[test]
fn a_hand_written_file_is_an_error_and_stays_intact() {
    let scratch = with_post("hand-written");
    scratch.write(MODELS, "# Mine.\n");
    for _ in 0..2 {
        assert_has(&scratch.failure(), &["error", "models.py"]);
    }
    assert_eq!(scratch.read(MODELS), "# Mine.\n");
    fs::remove_file(scratch.dir.join(MODELS)).unwrap();
    assert_has(&scratch.models(), &["class Post("]);
}

#[test]
fn a_new_output_folder_sweeps_the_old_one() {
    let scratch = with_post("moving");
    let models = scratch.models();
    scratch.replace("Cargo.toml", "app = ", "out = \"./generated/\"\napp = ");
    assert_eq!(scratch.models(), models);
    let log = scratch.replace("Cargo.toml", "./generated/", "src/backend").build();
    assert!(!log.contains("no longer has"), "{log}");
    assert_eq!(scratch.read("src/backend/shop/models.py"), models);
    assert!(!scratch.has(MODELS) && scratch.has("generated/shop/apps.py"));
    scratch.write("src/backend/shop/views.py", "").assert_idle();
}

#[test]
fn a_check_fails_on_a_difference_and_writes_nothing() {
    let scratch = with_post("checking");
    let models = scratch.models();
    succeeds(scratch.cargo("build").env("MODELMAP_CHECK", "1"));
    scratch.replace("src/lib.rs", "title", "headline");
    assert_has(&fails(scratch.cargo("build").env("MODELMAP_CHECK", "1")), &["models.py is out of date"]);
    assert_eq!(scratch.read(MODELS), models);
    assert_has(&scratch.models(), &["headline"]);
}

#[test]
fn modelmap_write_switches_the_files_off_and_on_and_the_derive_still_checks() {
    let scratch = with_post("switch");
    let off = || {
        let mut command = scratch.cargo("build");
        command.env("MODELMAP_WRITE", "0").env("MODELMAP_CHECK", "1");
        command
    };
    // Permissions would not stop a test that runs as root, but a file in the folder's place does.
    scratch.write("generated", "in the way");
    succeeds(&mut off());
    assert_has(&scratch.failure(), &["generated"]);
    fs::remove_file(scratch.dir.join("generated")).unwrap();
    succeeds(&mut off());
    assert!(!scratch.has("generated"));
    let models = scratch.models();

    scratch.replace("src/lib.rs", "title", "headline");
    succeeds(&mut off());
    assert_eq!(scratch.read(MODELS), models);
    assert!(!succeeds(&mut off()).contains("Compiling"));
    scratch.replace("src/lib.rs", "pub headline", "#[django(auto_now)] pub headline");
    assert_has(&fails(&mut off()), &["auto_now", "--> src/lib.rs"]);
}

#[test]
fn a_loss_is_a_warning_that_names_renamed_from_unless_that_covers_it() {
    let scratch = Scratch::new("renaming");
    let source = |attribute: &dyn Fn(&str) -> String, [post, title, owner, tag]: [&str; 4], app: &str| {
        let fields = format!(
            "{} pub {title}: String, #[django(foreign_key = {tag})] {} pub {owner}: i64",
            attribute("from"),
            attribute("owner_id")
        );
        let derived = |name, attributes: String, fields: &str| {
            model(name, fields).replace("pub struct", &(attributes + " pub struct"))
        };
        derived(post, attribute("Post"), &fields) + &derived(tag, attribute("shop.Tag") + app, "")
    };
    let (plain, renamed) =
        (|_: &str| String::new(), |old: &str| format!("#[django(renamed_from = {old:?})]"));
    let before = source(&plain, ["Post", "from", "owner_id", "Tag"], "");
    let after =
        source(&renamed, ["Article", "sender", "author_id", "Label"], "#[django(app_label = \"tags\")]");
    scratch.write("src/lib.rs", &before).build();
    let log = scratch.write("src/lib.rs", &after).build();
    assert!(!log.contains("warning: renaming@"), "{log}");

    let forgetful =
        after.replace("Article", "Story").replace("\"Post\"", "\"Article\"").replace("sender", "writer");
    let log = scratch.write("src/lib.rs", &forgetful).build();
    assert_has(&log, &["no longer has the field `Article.sender`", "#[django(renamed_from = \"...\")]"]);
    assert_eq!(log.matches("no longer has").count(), 1, "{log}");
    let log = scratch.write("src/lib.rs", &before).build();
    assert_has(&log, &["the model `Story`", "renamed_from = \"Story\"", "renamed_from = \"tags.Label\""]);
}

#[test]
fn new_files_among_the_migrations_stay_and_rerun_nothing() {
    let scratch = with_post("migrations");
    // With the header of a generated file, which a sweep would take for its own anywhere else.
    let models = scratch.models();
    scratch.write("generated/shop/migrations/record.py", &models).assert_idle();
    scratch.write("src/lib.rs", "").build();
    assert_eq!(scratch.read("generated/shop/migrations/record.py"), models);
}

#[test]
fn nothing_is_written_on_docs_rs_or_in_a_published_copy() {
    let scratch = with_post("published");
    succeeds(scratch.cargo("build").env("DOCS_RS", "1"));
    assert!(!scratch.has("generated"));
    let manifest = scratch.read("Cargo.toml");
    scratch
        .write("Cargo.toml", &format!("# THIS FILE IS AUTOMATICALLY GENERATED BY CARGO\n{manifest}"))
        .build();
    assert!(!scratch.has("generated"));
    scratch.assert_idle();
    assert_has(&scratch.write("Cargo.toml", &manifest).models(), &["class Post("]);
}

#[test]
fn a_byte_order_mark_crlf_and_a_space_in_the_path_change_nothing() {
    let scratch = Scratch::new("odd bytes");
    let source = "/// One.\n///\n/** Two\nlines. */\n#[derive(modelmap::DjangoModel)]\n\
                  pub struct Café {\n#[django(default = \"a\nb\")]\npub größe: String }\n";
    let plain = scratch.write("src/lib.rs", source).models();
    assert_has(&plain, &["class Café(", "größe = "]);
    assert_eq!(
        scratch.write("src/lib.rs", &format!("\u{feff}{}", source.replace('\n', "\r\n"))).models(),
        plain
    );
}
