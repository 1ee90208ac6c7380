//! `strict`, `constrained`, `coerce`, and the names and collation of the CHECKs.

use modelmap::{DjangoChoices, DjangoModel};

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoChoices)]
#[django(max_length = 4)]
enum Size {
    #[django(default)]
    S,
    M,
}

#[derive(DjangoModel)]
#[django(app_label = "options")]
struct Shirt {
    #[django(strict = false, coerce)]
    loose: Size,
    #[django(strict = false, constrained)]
    loose_checked: Size,
    #[django(strict, constrained = false)]
    unchecked: Size,
}

#[derive(DjangoModel)]
#[django(app_label = "options")]
struct ModelWithANameThatFillsMostOfAnIdentifier {
    size_of_the_garment_as_it_was_ordered: Size,
    #[django(rename = "size_of_the_garment_as_it_was_shipped")]
    shipped: Size,
}

on_every_database!(options_have_django_enums_meanings, |database| {
    Project::new("enum-options", database)
        .export(models![Shirt, ModelWithANameThatFillsMostOfAnIdentifier])
        .verify("enums/options.py");
});

#[test]
fn a_plain_enum_needs_no_support_module() {
    let project = Project::new("enum-plain", Database::Sqlite);
    project.export(models![ModelWithANameThatFillsMostOfAnIdentifier]);
    assert!(!project.dir().join("options/modelmap_fields.py").exists());
}

#[test]
#[ignore = "needs MariaDB: see scripts/databases"]
fn a_binary_collation_makes_the_check_exact_on_mariadb() {
    #[derive(DjangoModel)]
    #[django(app_label = "collation")]
    struct Shirt {
        #[django(db_collation = "utf8mb4_general_ci")]
        lax: Size,
        #[django(db_collation = "utf8mb4_nopad_bin")]
        exact: Size,
    }

    Project::new("enum-collation", Database::MariaDb).export(models![Shirt]).verify("enums/collation.py");
}
