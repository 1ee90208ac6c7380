//! Models and types in other packages.

use std::fs;

use super::scratch::{MODELS, Scratch, assert_has, model, succeeds};

#[test]
fn a_key_into_a_path_dependency_names_its_app_from_any_folder() {
    let scratch = Scratch::new("two-apps");
    scratch.package("accounts", "accounts", "accounts").depend("accounts = { path = \"accounts\" }");
    scratch.write("accounts/src/lib.rs", "mod people;\npub use people::*;\n");
    scratch.write("accounts/src/people.rs", &model("Customer", "pub id: i64"));
    scratch.write("src/lib.rs", &model("Order", "pub customer: accounts::Customer"));
    let log = succeeds(scratch.cargo("build --workspace").current_dir(scratch.dir.join("accounts/src")));
    assert!(!log.contains("warning: two-apps@"), "{log}");
    assert_has(&scratch.read(MODELS), &["\"accounts.Customer\""]);
    assert!(!scratch.has("generated/accounts"));
    assert_has(&scratch.read("accounts/generated/accounts/models.py"), &["class Customer("]);

    scratch.replace("accounts/src/people.rs", "pub struct", "#[django(rename = \"Client\")] pub struct");
    assert_has(&scratch.models(), &["\"accounts.Client\""]);
    scratch.replace("accounts/Cargo.toml", "app = \"accounts\"", "app = \"crm\"");
    assert_has(&scratch.models(), &["\"crm.Client\""]);
    scratch.assert_idle();

    fs::remove_file(scratch.dir.join("accounts/build.rs")).unwrap();
    assert_has(&scratch.append("src/lib.rs", "\n").build(), &["warning", "`accounts` has no build script"]);
}

#[test]
fn a_renamed_workspace_dependency_has_the_features_that_are_asked_of_it() {
    let scratch = Scratch::new("inherited");
    scratch
        .package("kinds", "inherited-kinds", "kinds")
        .depend("common = { workspace = true, features = [\"a\"] }");
    scratch.append(
        "Cargo.toml",
        "[workspace.dependencies]\n\
         common = { package = \"inherited-kinds\", path = \"kinds\", default-features = false }\n\
         [features]\ndefault = [\"common/b\"]\n",
    );
    scratch
        .append("kinds/Cargo.toml", "[features]\ndefault = [\"d\"]\na = [\"c\"]\nb = []\nc = []\nd = []\n");
    let variants =
        ["A", "B", "C", "D"].map(|name| format!("#[cfg(feature = {:?})] {name},", name.to_lowercase()));
    let source = format!("#[derive(modelmap::DjangoChoices)] pub enum Grade {{ {} }}", variants.concat());
    scratch
        .write("kinds/src/lib.rs", &source)
        .write("src/lib.rs", &model("Exam", "pub grade: common::Grade"));
    let models = scratch.models();
    assert_has(&models, &["A = \"A\"", "B = \"B\"", "C = \"C\""]);
    assert!(!models.contains("D = "), "{models}");
}

#[test]
fn a_feature_that_another_member_turns_on_is_found() {
    let scratch = Scratch::new("unified");
    scratch.package("kinds", "unified-kinds", "kinds").package("other", "unified-other", "other");
    scratch.append("kinds/Cargo.toml", "[features]\nids = []\n");
    scratch.write("kinds/src/lib.rs", "#[cfg(feature = \"ids\")] pub type Count = i16;");
    let wish = "[dependencies]\nunified-kinds = { path = \"../kinds\", features = [\"ids\"] }\n";
    scratch.replace("other/Cargo.toml", "[dependencies]\n", wish).write("other/src/lib.rs", "");
    scratch.depend("unified-kinds = { path = \"kinds\" }");
    scratch.replace("Cargo.toml", "[workspace]\n", "[workspace]\nmembers = [\"other\"]\n");
    scratch.write("src/lib.rs", &model("Tally", "pub count: unified_kinds::Count"));
    succeeds(&mut scratch.cargo("build --workspace"));
    assert_has(&scratch.read(MODELS), &["count = models.SmallIntegerField()"]);
}
