//! Generated `Field` subclasses.

use modelmap::{DjangoField, DjangoModel};

use crate::support::{Project, models, on_every_database};

/// Where each of the 52 cards lies.
#[derive(DjangoField)]
#[django(max_length = 104, custom(
    description = "A hand of cards",
    db_type(default = "char({max_length})", postgresql = "character({max_length})"),
    python_class = "cards.Hand",
    parse = "cards.parse",
    dump = "cards.dump",
    lookups = ["in"],
    form_class = "cards.HandInput",
))]
struct Hand(String);

#[derive(DjangoField)]
#[django(custom(
    python_class = "cards.Hand",
    parse = "cards.parse",
    dump = "cards.dump",
    pre_save = "cards.remember_first"
))]
struct FirstHand(String);

#[derive(DjangoField)]
#[django(max_length = 12, custom(python_class = "decimal.Decimal"))]
struct Stake(String);

#[derive(DjangoModel)]
#[django(app_label = "bridge")]
struct Deal {
    hand: Hand,
    first: Option<FirstHand>,
    #[django(default = "0.50")]
    stake: Stake,
}

on_every_database!(a_bridge_hand_is_converted_on_every_path, |database| {
    Project::new("bridge", database)
        .copy("custom_fields/cards.py", "cards.py")
        .export(models![Deal])
        .verify("custom_fields/bridge.py");
});

on_every_database!(a_changed_column_type_is_migrated, |database| {
    #[derive(DjangoField)]
    #[django(custom(db_type = "char(4)"))]
    struct Short(String);

    #[derive(DjangoField)]
    #[django(custom(db_type = "char(8)"))]
    struct Long(String);

    #[derive(DjangoModel)]
    #[django(app_label = "codes", rename = "Item")]
    struct First {
        code: Short,
    }

    #[derive(DjangoModel)]
    #[django(app_label = "codes", rename = "Item")]
    struct Second {
        code: Long,
    }

    #[derive(DjangoModel)]
    #[django(app_label = "codes", rename = "Item")]
    struct Plain {
        code: String,
    }

    let project = Project::new("column-type", database);
    project.export(models![First]).migrate();
    project.export(models![Second]).verify("custom_fields/column_type.py");
    // The earlier migrations still import the support module.
    project.export(models![Plain]).migrate();
});
