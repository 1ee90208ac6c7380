//! Without `orm`, an ORM's attributes move nothing.

use modelmap::DjangoModel;
use modelmap_generate::Project;

use super::{assert_has, scan};

fn model(options: &str, fields: &str) -> String {
    format!("#[derive(modelmap::DjangoModel)] {options} struct Post {{ id: i64, {fields} }}\n")
}

#[test]
fn a_disagreement_gives_one_warning_that_names_the_key() {
    let status = "#[derive(sqlx::Type, modelmap::DjangoChoices)] #[serde(rename_all = \"lowercase\")] enum Status { Draft }";
    for (source, plain, orm, difference) in [
        (
            model("#[sea_orm(table_name = \"post\")]", "#[sea_orm(ignore)] a: i32"),
            model("", "a: i32"),
            "sea-orm",
            "the table of `Post` is `post`, but for Django `shop_post`",
        ),
        (
            model("#[diesel(primary_key(a))] #[django(db_table = \"posts\")]", "a: i32"),
            model("#[django(db_table = \"posts\")]", "a: i32"),
            "diesel",
            "the key of `Post` is `a`",
        ),
        (model("", "#[sqlx(rename = \"b\")] a: i32"), model("", "a: i32"), "sqlx", "`Post::a` is `b`"),
        (model("", "#[sqlx(skip)] a: i32"), model("", "a: i32"), "sqlx", "`Post::a` is no column"),
        (
            model("", "a: Option<Status>") + status,
            model("", "a: Option<Status>") + &status.replace("sqlx::Type, ", ""),
            "sqlx",
            "`Status::Draft` is stored as `Draft`, but for Django as `draft`",
        ),
    ] {
        let (project, plain) = (scan("ignored", "", &source, &[]), scan("ignored", "", &plain, &[]));
        assert_eq!(project.render(), plain.render());
        let warnings = project.warnings();
        assert_eq!((warnings.len(), plain.warnings().len()), (1, 0), "{warnings:?}");
        assert_has(&warnings[0], &["src/lib.rs:", difference, &format!("`orm = \"{orm}\"`")]);
    }
}

/// A derive is not shown the other derives in its list, so it has to look in the file.
#[test]
fn export_warns_of_an_enum_that_sqlx_spells_otherwise() {
    #[derive(modelmap::DjangoChoices, serde::Serialize)]
    #[cfg_attr(any(), derive(sqlx::Type))]
    #[serde(rename_all = "lowercase")]
    enum State {
        Open,
    }
    #[derive(modelmap::DjangoModel)]
    #[allow(dead_code)]
    struct Ticket {
        state: State,
    }
    let warnings = Project::reaching(&[Ticket::AS_WHOLE]).warnings();
    assert_has(&warnings.concat(), &["`State::Open` is stored as `Open`, but for Django as `open`"]);
}

#[test]
fn attributes_that_agree_give_none() {
    let fields =
        "#[sqlx(rename = \"b\")] #[django(db_column = \"b\")] a: i32, #[sqlx(skip)] #[django(skip)] c: i32,
        #[sqlx(default)] #[django(foreign_key = Post)] parent_id: i64, #[sqlx(json)] level: Level";
    let level = "#[derive(modelmap::DjangoChoices)] #[sqlx(rename_all = \"lowercase\")] enum Level { Low }";
    assert_eq!(scan("agreeing", "", &(model("", fields) + level), &[]).warnings(), [""; 0]);
}

#[test]
fn entities_that_clash_lead_to_the_key() {
    let entity = "#[derive(modelmap::DjangoModel)] #[sea_orm(table_name = \"t\")] struct Model { id: i32 }";
    let project = scan("clashing", "", &format!("mod a {{ {entity} }}\nmod b {{ {entity} }}"), &[]);
    assert_has(
        &project.render().unwrap_err().join("\n"),
        &["are one model to Django", "`orm = \"sea-orm\"`"],
    );
}
