//! Generated files in which git has left a conflict.

use std::process::Command;

use super::scratch::{MODELS, Scratch, assert_has, fails, model, succeeds};

fn git(scratch: &Scratch, arguments: &str) -> Command {
    let mut command = Command::new("git");
    command.args(["-c", "user.name=test", "-c", "user.email=test@example.com"]).args(arguments.split(' '));
    command.env("GIT_CONFIG_GLOBAL", scratch.dir.join("none")).env("GIT_CONFIG_NOSYSTEM", "1");
    command
        .env("GIT_DIR", scratch.dir.join(".git"))
        .env("GIT_WORK_TREE", &scratch.dir)
        .env_remove("GIT_INDEX_FILE");
    command.current_dir(&scratch.dir);
    command
}

fn commit(scratch: &Scratch) {
    succeeds(&mut git(scratch, "add --all"));
    succeeds(&mut git(scratch, "commit --message=change"));
}

/// A repository whose branches `left` and `right` each add a model. Only the right one's needs a feature.
fn diverged(name: &str, base: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.append("Cargo.toml", "[features]\nmore = []\n").replace(
        "Cargo.toml",
        "app = ",
        "admin = true\napp = ",
    );
    scratch.write("src/lib.rs", &format!("pub mod left;\npub mod right;\n{base}"));
    scratch.write("src/left.rs", "").write("src/right.rs", "").build();
    succeeds(&mut git(&scratch, "init --initial-branch=left"));
    commit(&scratch);
    succeeds(&mut git(&scratch, "checkout -b right"));
    let coupon = model("Coupon", "#[django(le = 90)] pub percent: i32");
    succeeds(
        &mut scratch
            .write("src/right.rs", &format!("#[cfg(feature = \"more\")] {coupon}"))
            .cargo("build --features more"),
    );
    commit(&scratch);
    succeeds(&mut git(&scratch, "checkout left"));
    scratch.write("src/left.rs", &model("Comment", "#[django(ge = 1)] pub stars: i32")).build();
    commit(&scratch);
    scratch
}

fn merge(scratch: &Scratch, style: &str) {
    succeeds(&mut git(scratch, "reset --hard"));
    succeeds(&mut git(scratch, "clean --force"));
    fails(&mut git(scratch, &format!("-c merge.conflictStyle={style} merge right")));
    assert_has(&scratch.read(MODELS), &["<<<<<<<", "class Comment(", "class Coupon("]);
}

#[track_caller]
fn assert_written_afresh(scratch: &Scratch) {
    let log = scratch.build();
    assert!(!log.contains("@0.1.0: "), "the script has warned:\n{log}");
    assert_has(&scratch.read(MODELS), &["features=more", "class Comment(", "class Coupon("]);
    for (path, text) in scratch.files("generated") {
        assert!(path.ends_with(".py") && !text.contains("<<<<<<<"), "{path}");
    }
}

#[test]
fn the_next_build_writes_the_files_afresh_and_keeps_a_persons_text() {
    let scratch = diverged("merging", &model("Post", "pub title: String"));
    for style in ["merge", "diff3"] {
        merge(&scratch, style);
        assert_written_afresh(&scratch);
    }
    let models = scratch.read(MODELS);
    merge(&scratch, "merge");
    assert_has(
        &fails(scratch.cargo("build").env("MODELMAP_CHECK", "1")),
        &["models.py has a merge conflict"],
    );
    let edited = scratch.append(MODELS, "    ordering = [\"title\"]\n").read(MODELS);
    assert_has(&scratch.build(), &["had a merge conflict", "models.py.conflict-1"]);
    assert_eq!((scratch.read(MODELS), scratch.read("generated/shop/models.py.conflict-1")), (models, edited));
}

#[test]
fn both_branches_may_add_the_files() {
    let scratch = diverged("both-add", "");
    for style in ["merge", "diff3"] {
        merge(&scratch, style);
        assert_written_afresh(&scratch);
    }
    let against_a_person =
        format!("<<<<<<< HEAD\n{}=======\nclass Mine: ...\n>>>>>>> right\n", scratch.read(MODELS));
    assert_has(&scratch.write(MODELS, &against_a_person).failure(), &["has no modelmap header"]);
    assert_eq!(scratch.read(MODELS), against_a_person);
}
