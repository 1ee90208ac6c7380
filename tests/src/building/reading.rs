//! How the scan reads Rust. Each build that succeeds also shows that rustc read it the same way.

use super::scratch::{MODELS, Scratch, assert_has, model, succeeds};

#[test]
fn the_scan_and_export_agree_on_every_way_to_name_a_type() {
    let scratch = Scratch::new("everything");
    scratch.replace("Cargo.toml", "features = []", "features = [\"chrono\", \"uuid\"]").depend(
        "chrono = { version = \"0.4\", default-features = false, features = [\"alloc\", \"serde\"] }\n\
         ids = { package = \"uuid\", version = \"1\", default-features = false }\n\
         serde = { version = \"1\", features = [\"derive\"] }",
    );
    scratch.replace("Cargo.toml", "app = ", "pydantic = true\napp = ");
    let main = "fn main() {
        let export = modelmap::Export::new(\"exported\").model::<Sample>().model::<Address>().model::<Coach>();
        export.model::<Board>().pydantic(true).write().unwrap();
    }";
    scratch.write("src/main.rs", &[include_str!("fixtures/everything.rs"), main].concat());
    let log = succeeds(&mut scratch.cargo("run"));
    assert!(!log.contains("warning: everything@") && !log.contains("warning: `everything`"), "{log}");
    let models = scratch.read(MODELS);
    assert_eq!(models, scratch.read("exported/shop/models.py"));
    let schemas = scratch.read("generated/shop/schemas.py");
    assert_eq!(schemas, scratch.read("exported/shop/schemas.py"));
    assert_has(&schemas, &["text: str | None", "replies: list[Note]", "pinned: Board | None"]);
    assert_has(
        &models,
        &[
            "nick = models.TextField(null=True",
            "age = models.IntegerField(null=True",
            "link = models.CharField(max_length=7)",
            "price = models.JSONField(",
            "marker = models.BigIntegerField()",
            "day = models.DateField()",
            "postcode = models.TextField(",
            "parent = models.ForeignKey(\"self\"",
            "\"c_s_v\"",
            "\"mp3_file\"",
            "OFF = -1",
            "MID = 11",
        ],
    );
}

#[test]
fn cfg_follows_the_features_and_the_target() {
    let scratch = Scratch::new("features");
    scratch.append("Cargo.toml", "[features]\ndefault = [\"django\"]\ndjango = []\npaid-plans = []\n");
    let variants: String = (0..250).map(|index| format!("V{index},")).collect();
    let source = r#"
        mod off;
        #[cfg(false)]
        mod no_such_file;
        #[cfg_attr(feature = "django", derive(modelmap::DjangoChoices))]
        pub enum Many { VARIANTS }
        #[cfg_attr(feature = "django", derive(modelmap::DjangoModel), cfg_attr(not(test), django(rename = "Client")))]
        pub struct Account {
            #[cfg(feature = "paid-plans")] pub plan: String,
            #[cfg(test)] pub probe: bool,
            #[cfg(all(any(unix, windows), not(target_pointer_width = "16")))] pub many: Many,
        }"#;
    scratch.write("src/lib.rs", &source.replace("VARIANTS", &variants));
    let models = scratch.write("src/off.rs", &format!("#![cfg(test)]\n{}", model("Probe", ""))).models();
    assert_has(&models, &["class Client(", "many = ", "V249"]);
    assert!(!models.contains("plan") && !models.to_lowercase().contains("probe"), "{models}");
    succeeds(&mut scratch.cargo("build --features paid-plans"));
    assert_has(&scratch.read(MODELS), &["plan = models.TextField()"]);
}

#[test]
fn modules_are_found_where_rustc_finds_them() {
    let scratch = Scratch::new("modules");
    let root = "pub mod a; pub mod r#type; pub mod prelude; pub mod plain; pub mod counts;
        #[path = \"../elsewhere/moved.rs\"] pub mod moved;
        pub mod inline { pub mod inner; #[path = \"other.rs\"] pub mod renamed; }
        include!(\"parts/included.rs\");";
    scratch.write("src/lib.rs", root).write("src/counts.rs", "pub type Count = i16;");
    scratch.write("src/a.rs", "pub mod b; #[path = \"beside.rs\"] pub mod c;");
    scratch.write("elsewhere/moved.rs", "pub mod child;");
    scratch.write("src/prelude.rs", "pub use modelmap::DjangoModel as Table;");
    scratch.write("src/plain.rs", "use crate::prelude::*;\n#[derive(Table)] pub struct Renamed {}");
    let files = [
        "src/a/b/mod.rs",
        "src/beside.rs",
        "src/type.rs",
        "elsewhere/child.rs",
        "src/inline/inner.rs",
        "src/inline/other.rs",
        "src/parts/included.rs",
    ];
    for (index, file) in files.iter().enumerate() {
        scratch.write(file, &model(&format!("M{index}"), "pub count: crate::counts::Count"));
    }
    let models = scratch.models();
    assert_has(&models, &["class Renamed("]);
    assert_eq!(models.matches("count = models.SmallIntegerField()").count(), files.len());
    let models = scratch.replace("elsewhere/child.rs", "pub count", "pub total").models();
    assert_has(&models, &["total = "]);
}

#[test]
fn imports_of_the_2015_edition_start_at_the_root() {
    let scratch = Scratch::new("edition-2015");
    let source = "extern crate modelmap;
        pub mod counts { pub type Count = i16; }
        pub mod tables {
            mod counts {}
            use counts::Count;
            #[derive(::modelmap::DjangoModel)]
            pub struct Tally { pub a: Count, pub b: ::counts::Count }
        }";
    let models = scratch.replace("Cargo.toml", "2024", "2015").write("src/lib.rs", source).models();
    assert_has(&models, &["a = models.SmallIntegerField()", "b = models.SmallIntegerField()"]);
}
