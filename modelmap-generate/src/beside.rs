//! Models on the tables of an ORM or of Rust's migrations: what `_modelmap/beside` must know of them,
//! and what the build says about them.

use modelmap_core::column::{Column, Columns};
use modelmap_core::python::string;
use modelmap_core::registry::{Kind, Scalar, Spelling};
use modelmap_core::schema::{FieldOption, FieldType, Model, ModelKind, Shape};

use crate::index::{lineage, place};
use crate::{File, support};

const HEAD: &str = "\"\"\"The arguments of `install.Facts` for each model.\"\"\"\n\n# fmt: off\nMODELS = {\n";

/// Whether the model's package has the key `orm` or `managed = false`.
pub fn applies_to(model: &'static Model) -> bool {
    let beside = model.table_owner().decl.beside;
    (beside.orm.is_some() || beside.owns_tables) && !model.this.is_abstract()
}

/// `models` are those of one app.
pub fn files(models: &[&'static Model], has_admin: bool) -> Vec<File> {
    let own = models.iter().filter(|model| applies_to(model) && model.identity().kind == ModelKind::Concrete);
    let entries: String =
        own.map(|model| format!("    {}: {{{}}},\n", string(model.identity().name), facts(model))).collect();
    if !models.iter().any(|model| applies_to(model)) {
        return Vec::new();
    }
    let mut files =
        vec![File::beside(models[0], "_modelmap/beside/facts.py", format!("\n{HEAD}{entries}}}\n"))];
    files.extend(support::files(support::BESIDE, models[0]));
    files.extend(support::files(support::BESIDE_ADMIN, models[0]).filter(|_| has_admin));
    files
}

fn facts(model: &'static Model) -> String {
    let [mut rust, mut naive, mut any_length, mut read_only] = <[Vec<String>; 4]>::default();
    for column in Columns::all(model).iter() {
        let name = string(&column.name().concat());
        if let Some(row) = scalar(&column).map(Scalar::row) {
            rust.push(format!("{name}: {}", string(row.rust)));
            let is_naive = matches!(row.spelling, Spelling::NaiveDateTime | Spelling::NaiveParts);
            naive.extend(is_naive.then(|| name.clone()));
        }
        let has_usual_length =
            column.mapping().max_length > 0 && column.count(FieldOption::MaxLength).is_none();
        any_length.extend(has_usual_length.then(|| name.clone()));
        let is_timed = column.is(FieldOption::AutoNow) || column.is(FieldOption::AutoNowAdd);
        let is_locked = column.flag(FieldOption::Editable) == Some(false) && !is_timed;
        read_only.extend((is_locked || hazard(model, &column).is_some()).then_some(name));
    }
    format!(
        "\"orm\": {}, \"rust\": {{{}}}, \"naive\": [{}], \"any_length\": [{}], \"read_only\": [{}]",
        string(model.decl.beside.orm.map_or("", |orm| orm.key())),
        rust.join(", "),
        naive.join(", "),
        any_length.join(", "),
        read_only.join(", ")
    )
}

fn scalar(column: &Column) -> Option<Scalar> {
    match column.kind() {
        Kind::Array => scalar(&column.element()?),
        _ => column.scalar(),
    }
}

/// Why the admin cannot tell which values of the column Rust reads, and the way to tell it.
fn hazard(model: &'static Model, column: &Column) -> Option<(&'static str, &'static str)> {
    let is_converted = |owner: &&Model| owner.decl.beside.converted.contains(&column.field.rust);
    if column.flag(FieldOption::Editable).is_some() || column.target().is_some() {
        None
    } else if lineage(model).iter().any(is_converted) {
        Some(("Rust converts its value with code that may refuse it", "name its values with `stored_as`"))
    } else {
        let is_json = matches!(column.ty.leaf().shape, Shape::Json(_)) && column.custom_class().is_none();
        (is_json && is_opaque(column.ty))
            .then_some(("modelmap does not know the JSON of its type", "derive `DjangoField` for the type"))
    }
}

fn is_opaque(ty: &'static FieldType) -> bool {
    ty.data().is_none()
        && match ty.shape {
            Shape::Opaque => true,
            Shape::Optional(inner) | Shape::Json(inner) => is_opaque(inner),
            Shape::Newtype(newtype) => is_opaque(&newtype.types[newtype.decl.field.ty]),
            _ => false,
        }
}

pub fn warnings(models: &[&'static Model], has_admin: bool) -> Vec<String> {
    let mut models = models.to_vec();
    modelmap_core::order::sort_by_key(&mut models, |model| (model.file, model.decl.line.0));
    let mut warnings = Vec::from_iter(ignored_orm(&models));
    for model in models.iter().filter(|model| has_admin && applies_to(model)) {
        if model.decl.admin_option("admin").is_some() {
            continue;
        }
        let (here, name) = (place(model), model.identity().name);
        for column in Columns::all(model).iter() {
            warnings.extend(hazard(model, &column).map(|(reason, remedy)| {
                format!(
                    "{here}: `{name}::{}` is read-only in the admin, since {reason}; {remedy}, or decide with \
                     `#[django(editable)]` or `editable = false`",
                    column.field.rust
                )
            }));
        }
    }
    warnings
}

/// One warning, however many items disagree, since one key settles them all.
pub fn ignored_orm(models: &[&'static Model]) -> Option<String> {
    let of_models = models.iter().map(|model| (place(model), model.decl.beside.ignored.0));
    let types = models.iter().flat_map(|model| model.types);
    let of_enums = types.filter_map(|ty| match ty.item().unwrap_or(ty).leaf().shape {
        Shape::Choices(choices, file) => Some((format!("{file}:{}", choices.line.0), choices.ignored.0)),
        _ => None,
    });
    let (place, note) = of_models.chain(of_enums).find(|(_, note)| !note.is_empty())?;
    Some(format!("{place}: {note}"))
}
