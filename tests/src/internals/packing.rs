//! A declaration comes out of its packed form as it went in.

use modelmap::__private::Declared;
use modelmap::DjangoModel;
use modelmap_build::scan;
use modelmap_core::hash;
use modelmap_core::packed::{Reader, pack};
use modelmap_core::schema::{Model, ModelDecl};

fn assert_round_trip(model: &Model) {
    let packing = pack(model.identity(), model.decl);
    let (identity, fingerprint, reader) =
        Reader::new((packing.texts.leak(), packing.bytes.leak(), model.file)).identity();
    let (settings, reader) = reader.settings::<400>(&packing.values);
    let (fields, count, reader) = reader.fields::<400>(Box::leak(Box::new(settings)));
    let decl = reader.declaration(fields[..count].to_vec().leak(), model.decl);
    assert_eq!(format!("{identity:?} {decl:?}"), format!("{:?} {:?}", model.identity(), model.decl));
    assert_eq!(fingerprint, hash::of(model.identity()));
}

#[test]
fn random_models_survive() {
    super::random_models(100).into_iter().for_each(assert_round_trip);
}

#[test]
fn numbers_survive_at_every_width() {
    let edges = (0..=64).flat_map(|bits| [(1_i128 << bits) - 1, 1 << bits, -(1 << bits)]);
    let fields: String =
        edges.enumerate().map(|(index, edge)| format!("#[django(le = {edge})] f{index}: f64,\n")).collect();
    let source = format!("#[derive(modelmap::DjangoModel)] struct Row {{ {fields} }}");
    assert_round_trip(scan::source("app", &source).unwrap().models[0]);
}

macro_rules! items {
    ($($item:item)*) => {
        $($item)*
        const ITEMS: &str = stringify!($($item)*);
    };
}

items! {
    /// A base.
    #[derive(DjangoModel)]
    #[django(abstract, managed = false)]
    struct Base { #[django(db_column = "n")] number: i32 }

    #[derive(DjangoModel, serde::Serialize)]
    struct Parent { id: i64 }

    #[derive(DjangoModel, serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    #[django(
        extends = Parent, renamed_from = "Old", mixins = ["hooks.Mixin"], ordering = ["from"], display = "from",
        index(fields = ["from"]), check(name = "sane", condition = list > 1), admin(list_display = ["from"]),
    )]
    struct Everything {
        #[django(flatten)] #[serde(skip)] base: Base,
        #[django(default = "x", help_text = "Help")] from: String,
        list: i32,
    }
}

/// Some parts are not packed, and the derive spells them out.
#[test]
fn the_derive_leaves_no_part_out() {
    let scanned = scan::source("app", &format!("use modelmap::DjangoModel; {ITEMS}")).unwrap().models;
    for derived in [<Base as Declared>::MODEL, <Everything as Declared>::MODEL] {
        let scanned = scanned.iter().find(|model| model.decl.rust == derived.decl.rust).unwrap();
        // A hash leaves out the line numbers, which differ.
        let [a, b] = [derived, scanned].map(|model| hash::of(&ModelDecl { package: "", ..*model.decl }));
        assert_eq!(a, b, "{:#?}\n{:#?}", derived.decl, scanned.decl);
    }
}
