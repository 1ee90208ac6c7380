//! Mistakes that Django's checks let through, beside the near misses that are no mistakes.

use modelmap_build::scan;

use crate::building::scratch::{Scratch, assert_has, model};
use crate::random_schemas::verdict;
use crate::support::Database;

fn errors(app: &str, items: &str) -> String {
    let items = items.replace("struct ", "#[derive(modelmap::DjangoModel)] struct ");
    let files = scan::source(app, &items).and_then(|project| project.render().map_err(|all| all.join("\n")));
    files.err().unwrap_or_default()
}

#[track_caller]
fn assert_verdicts(words: &str, refused: &[impl AsRef<str>], accepted: &[impl AsRef<str>]) {
    let errors = |field| errors("app", &format!("struct Row {{ {field} }}"));
    for field in refused.iter().map(AsRef::as_ref) {
        assert!(errors(field).contains(words), "{field}: {}", errors(field));
    }
    for field in accepted.iter().map(AsRef::as_ref) {
        assert_eq!(errors(field), "", "{field}");
    }
}

#[test]
fn a_name_that_the_file_or_django_uses_is_refused_only_where_it_is_in_the_way() {
    let array = "struct Row { #[django(array)] tags: Vec<String> }";
    assert_eq!(errors("app", "struct ArrayField {} #[django(extends = ArrayField)] struct Child {}"), "");
    assert_has(
        &errors("app", &format!("struct ArrayField {{}} {array}")),
        &["needs the `ArrayField`", "rename"],
    );
    let custom =
        "#[derive(modelmap::DjangoField)] #[django(custom(name = \"HandField\"))] struct\nHand(String);";
    let said = errors("app", &format!("{custom} struct CustomField {{ hand: Hand }}"));
    assert_has(&said, &["needs the `CustomField`"]);

    let objects = "struct Row { #[django(rename = \"objects\")] objects: i32 }";
    assert_has(&errors("app", objects), &["takes the name of Django's manager", "managers("]);
    assert_eq!(errors("app", &format!("#[django(managers(rows = \"a.Manager\"))] {objects}")), "");
}

#[test]
fn db_type_needs_a_class_of_another_package() {
    assert_verdicts(
        "only says which column",
        &[r#"#[django(db_type = "citext")] name: String"#],
        &[r#"#[django(field = "a.Field", db_type = "citext")] name: String"#],
    );
}

#[test]
fn apps_cannot_extend_each_others_models_in_a_circle() {
    let said = errors(
        "shop",
        "struct Wagon { id: i64 }
        #[django(app_label = \"depot\", extends = Wagon)] struct Invoice {}
        #[django(extends = Invoice)] struct Studio {}",
    );
    assert!(said.contains("`Studio` has the parent `Invoice`, so the app `shop` imports `depot`"), "{said}");
    assert_eq!(said.lines().count(), 2, "{said}");
}

#[test]
fn an_app_cannot_have_the_label_of_one_of_djangos() {
    for label in ["admin", "auth", "contenttypes", "sessions", "messages", "staticfiles"] {
        let by_option = format!("#[django(app_label = \"{label}\")] struct User {{}}");
        for said in [
            errors(label, "struct Session { id: i64 } struct Permission { name: String }"),
            errors("app", &by_option),
        ] {
            assert!(
                said.starts_with("src/lib.rs:1: ") && said.contains(&format!("`django.contrib.{label}`")),
                "{said}"
            );
            assert_eq!(said.lines().count(), 1);
        }
    }
}

#[test]
fn a_mirror_or_a_copy_of_djangos_app_can() {
    let fields = "#[django(primary_key)] session_key: String, session_data: String, expire_date: std::time::SystemTime";
    let mirror = format!("#[django(managed = false)] struct Session {{ {fields} }}");
    assert_eq!(errors("sessions", &mirror), "");
    assert_eq!(errors("sessions", &format!("struct Session {{ {fields} }} struct Extra {{}}")), "");
    assert!(errors("sessions", &format!("{mirror} struct Extra {{}}")).contains("django.contrib.sessions"));
}

#[test]
fn the_default_of_an_array_has_its_length() {
    let refused = [
        "#[django(default = [1, 2])] a: [i32; 3]",
        "#[django(default = [])] a: Option<Box<[i32; 3]>>",
        "#[django(array, db_default = [1, 2, 3, 4])] a: [i32; 3]",
        "#[django(default = [[1, 2], [3]])] a: Vec<[u8; 2]>",
        "#[django(array, default = [[1, 2], [3]])] a: [[i32; 2]; 2]",
        "#[django(default = [1, [2]])] a: (i32, [i32; 2])",
        "#[django(json, default = [1, 2])] a: [i32; 3]",
    ];
    let accepted = [
        "#[django(default = [1, 2, 3])] a: [i32; 3]",
        "#[django(default = None)] a: Option<[i32; 3]>",
        "#[django(default = [])] a: Vec<[i32; 3]>",
        "#[django(array, default = [[1, 2]])] a: [[i32; 2]; 1]",
    ];
    assert_verdicts("as many items as", &refused, &accepted);
}

#[test]
fn rustc_checks_a_length_that_the_build_script_cannot_read() {
    let scratch = Scratch::new("constant-length");
    let point = model("Point", "#[django(default = [0, 0])] pub at: [i32; AXES]");
    scratch.write("src/lib.rs", &format!("pub const AXES: usize = 2;\n{point}")).build();
    assert_has(&scratch.replace("src/lib.rs", "= 2", "= 3").failure(), &["as many items as", "src/lib.rs:3"]);
}

#[test]
fn a_default_is_one_of_the_choices() {
    let refused = [
        r#"#[django(choices = ["S", "M"], default = "L")] a: String"#,
        r#"#[django(choices = ["S", "M"], default = "")] a: String"#,
        r#"#[django(choices = ["S", "M"], default = "", blank, constrained)] a: String"#,
        r#"#[django(choices = ["1.0"], default = "1")] a: String"#,
        r#"#[django(choices = [("Sizes", [(1, "One")])], db_default = 2)] a: Option<i32>"#,
        r#"#[django(choices = ["2030-01-31"], default = "2030-02-01")] a: chrono::NaiveDate"#,
    ];
    let accepted = [
        r#"#[django(choices = ["S", "M"], default = "M")] a: String"#,
        r#"#[django(choices = ["S", "M"], default = "", blank)] a: String"#,
        r#"#[django(choices = ["S", "M"], default = "")] a: Option<String>"#,
        r#"#[django(choices = ["S", "M"], default = None)] a: Option<String>"#,
        r#"#[django(choices = ["S", "M"], default = python("'S'"))] a: String"#,
        r#"#[django(choices = ["1.50"], default = 1.5)] a: rust_decimal::Decimal"#,
        r#"#[django(choices = ["PT1H"], default = "PT60M")] a: std::time::Duration"#,
        r#"#[django(field = "multi.Field", choices = ["S", "M"], default = "S,M")] a: String"#,
    ];
    assert_verdicts("not one of the field's `choices`", &refused, &accepted);
}

#[test]
fn two_models_cannot_be_renamed_from_one() {
    let pair = |second: &str| {
        errors(
            "app",
            &format!("#[django(renamed_from = \"C\")] struct A {{}} #[django({second})] struct B {{}}"),
        )
    };
    for second in [r#"renamed_from = "C""#, r#"renamed_from = "app.C", app_label = "other""#] {
        assert!(pair(second).contains("is also renamed from `app.C`"), "{}", pair(second));
    }
    for second in
        [r#"renamed_from = "A""#, r#"renamed_from = "other.C""#, r#"renamed_from = "C", app_label = "other""#]
    {
        assert_eq!(pair(second), "");
    }
}

#[test]
fn a_generic_relation_cannot_hide_a_part_of_its_target() {
    let with_name = |name: &str| {
        let label = r#"#[django(generic_foreign_key(name = "of"))] struct Label {
            #[django(foreign_key = "contenttypes.ContentType")] content_type_id: i32, object_id: u64 }"#;
        let relation =
            format!("generic_relation(name = \"labels\", to = Label, related_query_name = {name:?})");
        errors("app", &format!("{label} #[django({relation})] struct Post {{}}"))
    };
    for name in ["_meta", "save", "objects"] {
        assert_has(&with_name(name), &["would hide a part of Django's `Model`"]);
    }
    for name in ["id", "object_id", "content_type", "content_type_id", "of"] {
        assert_has(&with_name(name), &[&format!("would hide the field `{name}` of `Label`")]);
    }
    assert_eq!(with_name("post"), "");
}

#[test]
fn the_parts_of_an_expression_must_go_together() {
    let fields = "n: i32, span: chrono::TimeDelta, day: chrono::NaiveDate, at: chrono::NaiveTime";
    let field = |(code, ty)| format!("{fields}, #[django(generated = {code})] result: {ty}");
    let (span, day) = ("chrono::TimeDelta", "chrono::NaiveDate");
    let refused = [
        ("span + n", span),
        ("span - 2", span),
        ("day * n", day),
        ("day + day", day),
        ("span - day", day),
        ("span * span", span),
        ("n + 1 > span", "bool"),
        ("at > span", "bool"),
        ("day - (day + span) > day", "bool"),
    ];
    let accepted = [("span * n + span", span), ("day + (day - day)", day), ("at + span > at", "bool")];
    assert_verdicts("the database cannot combine", &refused.map(field), &accepted.map(field));
    let refused = [("n * 2", span), ("day - day", day), ("day + span", span), ("at", span)];
    let accepted = [("day - day", span), ("n * 2", "f64")];
    assert_verdicts("the expression gives", &refused.map(field), &accepted.map(field));
}

#[test]
fn only_postgres_takes_a_time_for_a_duration() {
    let source = "#[derive(DjangoModel)] struct A {
        at: chrono::NaiveTime, span: chrono::TimeDelta, #[django(generated = span - at)] left: chrono::TimeDelta }";
    let refusal = |named| verdict("app", source, false, named).err();
    assert_eq!([refusal(None), refusal(Some(Database::Postgres))], [None, None]);
    assert_has(&refusal(Some(Database::Sqlite)).unwrap(), &["cannot combine a duration and a time"]);
}

#[test]
fn a_scaled_duration_is_refused_only_where_django_needs_its_type() {
    let field =
        |code| format!("a: chrono::TimeDelta, b: chrono::TimeDelta, #[django(generated = {code})] c: bool");
    let refused = ["a * 2 > b * 2", "-a > a - b", "a / 2 + b > a + b"].map(field);
    let accepted = ["a > b * 2", "-a > b", "a + b > -a", "(a * 2).unwrap_or(b) > a + b"].map(field);
    assert_verdicts("Django cannot tell the type of this", &refused, &accepted);
}
