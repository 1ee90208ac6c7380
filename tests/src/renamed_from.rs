//! `renamed_from` is carried in the schema, and changes nothing that is generated.

use modelmap::__private::Declared;
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use modelmap_build::scan;
use modelmap_core::column::Columns;
use modelmap_core::schema::{FieldOption, Model, Value};

macro_rules! items {
    ($($item:item)*) => {
        $($item)*
        const ITEMS: &str = stringify!($($item)*);
    };
}

items! {
    #[derive(DjangoChoices)]
    #[django(renamed_from = "State")]
    enum Stage { #[django(renamed_from = "Open")] Active, Closed }

    #[derive(DjangoField)]
    #[django(max_length = 9, renamed_from = "Key")]
    struct Code(String);

    #[derive(DjangoField)]
    enum Holder { #[django(renamed_from = "OldAccount")] Account(Box<Account>), Other(Box<Account>) }

    #[derive(DjangoModel)]
    #[django(renamed_from = "old_app.Account")]
    struct Account {
        #[django(renamed_from = "r#type")] stage: Stage,
        #[django(renamed_from = "friends")] code: Code,
        #[django(renamed_from = "code")] friends: Vec<Account>,
        #[django(renamed_from = "owner")] holder: Option<Holder>,
        #[django(renamed_from = "labels", array)] tags: Vec<String>,
        #[django(renamed_from = "size", generated = code.len())] length: i32,
    }
}

fn scanned(items: &str) -> Result<modelmap_generate::Project, String> {
    scan::source("app", &format!("use modelmap::{{DjangoChoices, DjangoField, DjangoModel}};\n{items}"))
}

#[test]
fn the_derive_and_the_scan_carry_the_old_names() {
    let models: [&Model; 2] = [<Account as Declared>::MODEL, scanned(ITEMS).unwrap().models[0]];
    for model in models {
        assert_eq!(model.decl.renamed_from, "old_app.Account");
        let columns: Vec<_> = Columns::local(model).iter().collect();
        let old = columns.iter().map(|column| match column.value(FieldOption::RenamedFrom) {
            Some(Value::Name(old)) => old,
            other => panic!("{other:?}"),
        });
        assert_eq!(old.collect::<Vec<_>>(), ["type", "friends", "code", "owner", "owner", "labels", "size"]);
        let variants = columns[0].choices().unwrap().variants.iter().map(|variant| variant.renamed_from);
        assert_eq!(variants.collect::<Vec<_>>(), ["Open", ""]);
        let members = columns.iter().filter_map(|column| Some(column.member?.renamed_from));
        assert_eq!(members.collect::<Vec<_>>(), ["_old_account", ""]);
    }
}

#[test]
fn the_class_is_the_same_without_them() {
    let mut parts = ITEMS.split("renamed_from");
    let mut plain = parts.next().unwrap().to_owned();
    plain.extend(parts.map(|part| part.splitn(3, '"').nth(2).unwrap().trim_start_matches(',')));
    let project = scanned(&plain).unwrap();
    assert_eq!(project.models[0].decl.renamed_from, "");
    assert!(project.render().unwrap()[0].body.contains(Account::DJANGO_SOURCE));
}

#[test]
fn a_mistake_is_refused_with_its_remedy() {
    let (model, field, choices) =
        ("#[derive(DjangoModel)]", "#[derive(DjangoField)]", "#[derive(DjangoChoices)]");
    for (derive, item, message) in [
        (model, "@(A) struct A {}", "the present name"),
        (model, "@(app.A) struct A {}", "the present name"),
        (model, "@(a.b.C) struct A {}", "one identifier"),
        (model, "@(.B) struct A {}", "the old app's label"),
        (model, "struct A { @(r#type) r#type: i32 }", "the present name"),
        (model, "struct A { @() a: i32 }", "one identifier"),
        (model, "struct A { @(1b) a: i32 }", "one identifier"),
        (model, "struct A { @(b c) a: i32 }", "one identifier"),
        (model, "struct A { @(c) a: i32, @(c) b: i32 }", "`a` is also renamed from `c`"),
        (model, "struct A { #[django(skip)] @(b) a: i32 }", "is not a column"),
        (choices, "enum A { @(C) X, @(C) Y }", "`X` is also renamed from `C`"),
        (field, "struct A(@(b) i32);", "put it on the model's field"),
        (field, "struct A { @(c) a: i32, b: i32 }", "serde(alias"),
        (field, "enum A { @(C) X, Y(i32) }", "serde(alias"),
        (field, "enum A { X { @(b) a: i32 } }", "serde(alias"),
        (field, "enum A { @(C) X(User), Y(i32) }", "serde(alias"),
        (field, "enum A { @(C) X(User), @(C) Y(User) }", "`X` is also renamed from `C`"),
    ] {
        let mut parts = item.split("@(");
        let mut source =
            format!("{model} struct User {{ a: Option<A> }}\n{derive} {}", parts.next().unwrap());
        source
            .extend(parts.map(|part| format!("#[django(renamed_from = \"{}", part.replacen(')', "\")]", 1))));
        let error = scanned(&source).err().unwrap_or_else(|| panic!("{item} is accepted"));
        assert!(error.contains(message) && error.contains(":3"), "{item}: {error}");
    }
}
