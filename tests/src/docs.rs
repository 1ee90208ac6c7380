//! The reference pages are held against the registry and the front end.

use std::collections::BTreeSet;

use modelmap_core::column::Columns;
use modelmap_core::registry::{self, MAPPINGS, Scalar};
use modelmap_core::schema::{Field, FieldOption, FieldType};

const TYPES: &str = include_str!("../../docs/types.md");
const ATTRIBUTES: &str = include_str!("../../docs/attributes.md");

/// The cells of the table under a heading.
fn table(page: &'static str, heading: &str) -> Vec<Vec<&'static str>> {
    let (_, section) = page.split_once(heading).unwrap();
    let rows =
        section.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    rows.skip(2).map(|row| row.split('|').skip(1).map(str::trim).collect()).collect()
}

fn code_spans(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

fn model_with(option: &str, ty: &str) -> &'static modelmap_core::schema::Model {
    let source = format!("#[derive(modelmap::DjangoModel)] struct Row {{ #[django({option})] value: {ty} }}");
    modelmap_build::scan::source("docs", &source).unwrap().models[0]
}

#[test]
fn the_type_table_is_the_registry() {
    let mut documented = BTreeSet::new();
    let plain: &'static Field = &model_with("", "bool").decl.fields[0];
    for row in table(TYPES, "## Plain values") {
        for name in code_spans(row[0]) {
            let scalar = Scalar::ALL.iter().find(|scalar| scalar.row().rust == name).expect(name);
            let column =
                modelmap_core::column::Column::new(plain, Vec::leak(vec![FieldType::scalar(*scalar)]), None);
            assert_eq!(format!("`{}`", column.mapping().class), row[1], "{name}");
            assert_eq!(column.guard(column.mapping()).is_some(), row[2] == "yes", "{name}");
            documented.insert(name);
        }
    }
    assert_eq!(documented, Scalar::ALL.iter().map(|scalar| scalar.row().rust).collect());
}

#[test]
fn each_option_gives_the_documented_class() {
    for row in table(TYPES, "## With an option") {
        let [ty, option, class] = [0, 1, 2].map(|cell| row[cell].trim_matches('`'));
        let column = Columns::local(model_with(option, ty)).next().unwrap();
        assert_eq!(column.mapping().class, class, "{ty} with {option}");
    }
}

#[test]
fn every_class_of_the_registry_is_documented() {
    let rows = table(TYPES, "## Plain values").into_iter().map(|row| row[1]);
    let rows = rows.chain(table(TYPES, "## With an option").into_iter().map(|row| row[2]));
    let documented: BTreeSet<_> =
        rows.map(|class| registry::by_class(class.trim_matches('`')).unwrap().class).collect();
    assert_eq!(documented, MAPPINGS.iter().map(|mapping| mapping.class).collect());
}

#[test]
fn every_field_option_is_documented() {
    let rows = table(ATTRIBUTES, "## On a field");
    let documented: BTreeSet<_> = rows.iter().flat_map(|row| code_spans(row[0])).collect();
    let missing: Vec<_> = FieldOption::ALL.iter().filter(|key| !documented.contains(key.name())).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_cargo_feature_is_documented() {
    let rows = table(include_str!("../../docs/cargo-features.md"), "# Cargo features");
    let documented: BTreeSet<_> = rows.iter().flat_map(|row| code_spans(row[0])).collect();
    let manifest = modelmap_frontend::manifest::Manifest::load(crate::support::repository()).unwrap();
    assert_eq!(documented, manifest.declared_features().into_iter().collect());
}

/// The content of each fenced block in this language.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_readme_shows_the_real_output() {
    let readme = include_str!("../../README.md");
    let project = modelmap_build::scan::source("blog", blocks(readme, "rust").next().unwrap()).unwrap();
    let (shown, _) = blocks(readme, "python").next().unwrap().split_once("    # and a CHECK").unwrap();
    let written = &project.render().unwrap()[0].body;
    assert!(written.contains(shown) && written.contains("status__in=Status.values"), "{written}");
}

#[test]
fn the_examples_of_the_reference_are_accepted() {
    for page in [TYPES, ATTRIBUTES, include_str!("../../docs/relations.md")] {
        let source: String = blocks(page, "rust").collect();
        assert!(source.contains("#[derive"));
        modelmap_build::scan::source("docs", &source).unwrap().render().unwrap();
    }
}

#[test]
fn the_rustdoc_of_each_derive_lists_its_options() {
    let enums = include_str!("../../docs/enums.md");
    let model = include_str!("../../src/derives/model.md");
    let choices = include_str!("../../src/derives/choices.md");
    let field = include_str!("../../src/derives/field.md");
    for (rustdoc, page, heading) in [
        (model, ATTRIBUTES, "## On a field"),
        (model, ATTRIBUTES, "## On a model"),
        (choices, enums, "### On the enum\n"),
        (choices, enums, "### On a variant"),
        (choices, enums, "### On the enum or a field"),
        (field, include_str!("../../docs/custom-fields.md"), "## A generated class"),
    ] {
        let rows = table(page, heading);
        assert!(!rows.is_empty(), "{heading}");
        for option in rows.iter().flat_map(|row| code_spans(row[0])) {
            let name = option.split(' ').next().unwrap();
            assert!(rustdoc.contains(&format!("`{name}`")), "add `{name}` to its page in src/derives");
        }
    }
}
