//! The constants at sizes that strain rustc's interpreter, and what they cost a program.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::process::Command;

use super::scratch::{MODELS, Scratch, model};
use crate::support::{stdout, target_dir};

fn program(name: &str) -> std::path::PathBuf {
    target_dir().join("building/target/debug").join(format!("{name}{EXE_SUFFIX}"))
}

#[test]
fn five_hundred_fields_and_five_thousand_variants_have_their_constants() {
    let types = ["u8", "i8", "u16", "Option<u32>", "String"];
    let fields: String = (0..500).map(|index| format!("pub field_{index}: {},", types[index % 5])).collect();
    let variants: String = (0..5000).map(|index| format!("Variant{index},")).collect();
    let main = r#"
        use modelmap::{DjangoChoices, DjangoModel};
        fn main() {
            println!("{} {} {}", Wide::FIELDS.len(), Long::VARIANTS.len(), Long::CHOICES[4999].0);
            for source in [Wide::DJANGO_SOURCE, Long::DJANGO_SOURCE, Holder::DJANGO_SOURCE] {
                print!("{source}\0");
            }
        }"#;
    let scratch = Scratch::new("large-items");
    let models = model("Wide", &format!("pub id: i64, {fields}")) + &model("Holder", "pub value: Long");
    scratch.write(
        "src/main.rs",
        &format!("{models} #[derive(DjangoChoices)] pub enum Long {{ {variants} }} {main}"),
    );
    let file = scratch.models();
    let printed = stdout(&mut Command::new(program("large-items")));
    let (counts, sources) = printed.split_once('\n').unwrap();
    assert_eq!(counts, "501 5000 Variant4999");
    let sources: Vec<_> = sources.split_terminator('\0').collect();
    assert_eq!(sources.len(), 3);
    for (source, last) in sources.into_iter().zip(["field_499 = ", "\"Variant4999\"", "Long.choices"]) {
        assert!(
            source.contains(last) && file.contains(source),
            "the class with `{last}` is not as in {MODELS}"
        );
    }
}

#[test]
fn a_program_that_uses_no_constant_carries_no_python() {
    const MARKERS: [&str; 4] =
        ["class Post(models.Model)", "A marked help text", "class Status(", "A marked label"];
    let items =
        "#[derive(modelmap::DjangoChoices)] pub enum Status { #[django(label = \"A marked label\")] Draft }\n"
            .to_owned()
            + &model(
                "Post",
                "#[django(help_text = \"A marked help text\")] pub size: u32, pub status: Status",
            );
    let scratch = Scratch::new("unused-constants");
    scratch.write("src/lib.rs", &items);
    for (name, value) in [
        ("uses-no-constant", "Post { size: 1, status: Status::Draft }.size"),
        ("uses-constants", "[Post::DJANGO_SOURCE, Status::DJANGO_SOURCE]"),
    ] {
        let main = format!(
            "use {{modelmap::*, unused_constants::*}}; fn main() {{ println!(\"{{:?}}\", {value}) }}"
        );
        scratch.write(&format!("src/bin/{name}.rs"), &main);
    }
    scratch.build();
    let carried = |name| {
        let bytes = fs::read(program(name)).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        MARKERS.map(|marker| text.contains(marker))
    };
    assert_eq!(carried("uses-constants"), [true; 4]);
    assert_eq!(carried("uses-no-constant"), [false; 4]);
}
