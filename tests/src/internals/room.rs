//! However little room the first attempt has, a class and its tables come out whole.

use modelmap::{DjangoField, DjangoModel};
use modelmap_core::column::Columns;
use modelmap_core::django::{self, Writer};
use modelmap_core::schema::Model;

/// With any room, the renderer gives the whole class or says that it needs more.
fn assert_whole_or_nothing(model: &'static Model, step: usize) {
    let whole = django::class_source(model);
    for capacity in (1..whole.len()).rev().step_by(step).chain([whole.len(), 2 * whole.len()]) {
        let (mut out, mut scratch) = (vec![0; capacity], vec![0; capacity]);
        let mut writer = Writer::new(&mut out, &mut scratch);
        django::render_class(&mut writer, model);
        match writer.finish() {
            Some(len) => assert_eq!(String::from_utf8_lossy(&out[..len]), whole, "in {capacity} bytes"),
            None => assert!(capacity < 2 * whole.len(), "no room for\n{whole}"),
        }
    }
}

#[test]
fn a_random_class_is_whole_or_asks_for_more_room() {
    super::random_models(60).into_iter().for_each(|model| assert_whole_or_nothing(model, 37));
}

#[test]
fn so_is_one_with_any_text() {
    let places = crate::any_text::places::all();
    let projects = (0..2 * places.len()).filter_map(|seed| {
        let text =
            crate::any_text::texts::text(&mut super::Dice::new(seed as u64, super::Database::Sqlite, false));
        let source = places[seed % places.len()].with(&text, 0);
        super::scan::source("app", &format!("use modelmap::*; {source}")).ok()
    });
    let models: Vec<_> = projects.flat_map(|project| project.models).collect();
    assert!(models.len() > places.len());
    models.into_iter().for_each(|model| assert_whole_or_nothing(model, 7));
}

#[derive(DjangoModel)]
struct Target {}

macro_rules! union {
    ($name:ident: $($variant:ident)*) => {
        #[derive(DjangoField)]
        #[allow(clippy::enum_variant_names, reason = "only their length matters")]
        enum $name { $($variant(Target),)* }
    };
}

union!(Many: A B C D E F G H I J K L M N O P Q R S T U V W X Y Z Aa Bb Cc Dd Ee Ff Gg Hh);
union!(Few: AVariantWithANameThatIsAsLongAsItCanBe BVariantWithANameThatIsAsLongAsItCanBe
    CVariantWithANameThatIsAsLongAsItCanBe DVariantWithANameThatIsAsLongAsItCanBe
    EVariantWithANameThatIsAsLongAsItCanBe FVariantWithANameThatIsAsLongAsItCanBe);

// Each has one field, so its constants start on the lowest rung. Something else outgrows it in each.
#[derive(DjangoModel)]
struct ManyColumns {
    owner: Many,
}

#[derive(DjangoModel)]
struct ManyTargets {
    #[django(json)]
    owner: Many,
}

#[derive(DjangoModel)]
struct LongNames {
    owner: Few,
}

fn assert_constants_are_whole<M: DjangoModel>(targets: usize) {
    assert_eq!(M::DJANGO_SOURCE, django::class_source(M::AS_WHOLE));
    let columns = Columns::local(M::AS_WHOLE).iter();
    let expected = columns.map(|column| [column.name().concat(), column.column().unwrap().concat()]);
    let found: Vec<_> = M::FIELDS.iter().map(|field| [field.name, field.column]).collect();
    assert_eq!(expected.collect::<Vec<_>>(), found);
    assert_eq!(M::RELATIONS[0].targets, vec!["app.Target"; targets]);
}

#[test]
fn constants_that_outgrow_the_first_guess_are_whole() {
    assert!(ManyColumns::DJANGO_SOURCE.len() > 32 * django::likely_len(ManyColumns::AS_WHOLE));
    assert_constants_are_whole::<ManyColumns>(34);
    assert_constants_are_whole::<ManyTargets>(34);
    assert_constants_are_whole::<LongNames>(6);
}
