//! What the derive has rustc work out from a model: the way of each field, the type of the key, and
//! whether the struct can stand for a row at all.
//!
//! rustc takes longer to unpack a model than to check all that the derive writes. So the derive says which
//! fields are *plain*, one value in one column, and only the others have their model unpacked.

use std::marker::PhantomData;
use std::sync::Arc;

use modelmap_core::column::{Column, Target};
use modelmap_core::packed::{Declared, whole};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Extends, FieldOption, FieldType, Model, ModelKind, PrimaryKey, Shape, Value};

use super::Mapped;
use super::convert::{Items, Variants, Whole};

/// A number as a type, so that an impl can be chosen by a constant.
pub struct Case<const N: usize>;

pub const fn column(model: &'static Model, index: usize) -> Column {
    Column::new(&model.decl.fields[index], model.types, Some(model))
}

/// The base class that a field stands for.
pub const fn base(model: &'static Model, index: usize) -> Option<&'static Model> {
    use modelmap_core::schema::Flatten::{Always, IfBase};

    let field = &model.decl.fields[index];
    match field.flatten {
        Always(base) | IfBase(base) if model.inlines(field) => match model.bases[base] {
            None => model.parent(),
            found => found,
        },
        _ => None,
    }
}

/// Whether the field holds whole structs of the related model, and not their keys.
pub const fn is_nested(column: &Column) -> bool {
    is_union(column) || (column.target().is_some() && column.target_key().is_none())
}

const fn is_union(column: &Column) -> bool {
    matches!(column.ty.leaf().shape, Shape::Union(_))
}

/// Whether a field of this type is plain, unless its own options say otherwise.
pub const fn is_plain(ty: &'static FieldType) -> bool {
    ty.keys & FieldOption::LISTS == 0 && !ty.holds_model() && ty.union_within().is_none()
}

pub trait Select {
    type Way;
}

const UNION: usize = 99;

pub type Way<const CASE: usize> = <Case<CASE> as Select>::Way;

/// The [`Case`] that selects the way of a field: how many levels of lists are taken apart. It stops
/// compilation if the field cannot be written and read back.
#[track_caller]
pub const fn way<M: Declared>(plain: &[bool], index: usize) -> usize {
    const fn depth(column: &Column) -> usize {
        match (column.kind(), column.element()) {
            (Kind::ToMany, _) => 1,
            (Kind::Array, Some(element)) => 1 + depth(&element),
            _ => 0,
        }
    }
    if plain[index] {
        return 0;
    }
    check_field(whole::<M>(), index);
    let column = column(whole::<M>(), index);
    if is_union(&column) { UNION } else { depth(&column) + dimensions(&column) }
}

pub const fn db_type(column: &Column) -> Option<&'static str> {
    match column.value(FieldOption::DbType) {
        Some(Value::Text(sql)) => Some(sql.raw),
        _ => None,
    }
}

/// How many levels of the field's lists are those of an array that its `db_type` names.
pub const fn dimensions(column: &Column) -> usize {
    let Some(sql) = db_type(column) else { return 0 };
    let (mut sql, mut ty, mut count) = (sql.as_bytes(), column.ty, 0);
    while let ([rest @ .., b'[', b']'], Some(item)) = (sql, ty.item()) {
        (sql, ty, count) = (rest, item, count + 1);
    }
    count
}

impl Select for Case<0> {
    type Way = Whole;
}

impl Select for Case<UNION> {
    type Way = Variants;
}

macro_rules! depths {
    ($($depth:literal)*) => {$(
        impl Select for Case<$depth> {
            type Way = Items<<Case<{ $depth - 1 }> as Select>::Way>;
        }
    )*};
}

// PostgreSQL allows six dimensions.
depths!(1 2 3 4 5 6);

/// The key that a field of the type `T` gives, or else that of `Next`.
pub struct Candidate<const CASE: usize, T, Next>(PhantomData<(T, Next)>);

/// The key of a model that declares none.
pub struct Implicit;

#[diagnostic::on_unimplemented(
    message = "the key of `{Self}` is not known",
    note = "a model that a primary key refers to, or that is flattened, needs `#[derive(DjangoRow)]` too"
)]
pub trait Keyed {
    type Key;
}

const NOT_THE_KEY: usize = 0;
const VALUE: usize = 1;
const OPTION: usize = 2;
const MODEL: usize = 3;

impl Keyed for Implicit {
    type Key = i64;
}

impl<T, Next: Keyed> Keyed for Candidate<NOT_THE_KEY, T, Next> {
    type Key = Next::Key;
}

impl<T, Next> Keyed for Candidate<VALUE, T, Next> {
    type Key = T;
}

impl<T, Next> Keyed for Candidate<OPTION, Option<T>, Next> {
    type Key = T;
}

impl<T: Keyed, Next> Keyed for Candidate<MODEL, T, Next> {
    type Key = T::Key;
}

impl<T: Keyed> Keyed for Box<T> {
    type Key = T::Key;
}

impl<T: Keyed> Keyed for Arc<T> {
    type Key = T::Key;
}

impl<T: Keyed> Keyed for Option<T> {
    type Key = T::Key;
}

/// How a field's type leads to the type of the key that it holds.
pub const fn key_part(ty: &'static FieldType) -> usize {
    match (ty.shape, ty.leaf().shape) {
        (_, Shape::Model(_)) => MODEL,
        (Shape::Optional(_), _) => OPTION,
        _ => VALUE,
    }
}

/// The case of a field's [`Candidate`].
pub const fn key_case<M: Declared>(index: usize) -> usize {
    match key_field(M::MODEL) {
        Some(key) if key == index => key_part(column(M::MODEL, index).ty),
        _ => NOT_THE_KEY,
    }
}

/// The field that is the primary key or has it inside. A key in the model's own table comes before the
/// link to its parent.
const fn key_field(model: &'static Model) -> Option<usize> {
    let (mut index, mut inherited) = (0, None);
    while index < model.decl.fields.len() {
        match base(model, index) {
            None if column(model, index).is_primary_key() => return Some(index),
            None if column(model, index).is(FieldOption::ParentLink) => inherited = Some(index),
            Some(base) if base.this.is_abstract() && (is_composite(base) || key_field(base).is_some()) => {
                return Some(index);
            }
            Some(base) if !base.this.is_abstract() && inherited.is_none() => inherited = Some(index),
            _ => {}
        }
        index += 1;
    }
    inherited
}

const fn is_composite(model: &Model) -> bool {
    matches!(model.this.key, PrimaryKey::Composite)
}

/// Whether a value of the struct tells which row it is.
pub const fn holds_key(model: &'static Model) -> bool {
    match key_field(model) {
        _ if is_composite(model) => true,
        Some(index) => match base(model, index) {
            Some(base) => holds_key(base),
            None => true,
        },
        None => false,
    }
}

/// `Case<0>` if each field is a column of the model's table.
pub const fn flatness<M: Declared>(mut plain: &[bool]) -> usize {
    while let [true, rest @ ..] = plain {
        plain = rest;
    }
    if plain.is_empty() { 0 } else { fields_elsewhere(whole::<M>()) }
}

const fn fields_elsewhere(model: &'static Model) -> usize {
    let (mut index, mut count) = (0, 0);
    while index < model.decl.fields.len() {
        let column = column(model, index);
        count += match base(model, index) {
            Some(base) if base.this.is_abstract() || matches!(model.identity().kind, ModelKind::Proxy) => {
                fields_elsewhere(base)
            }
            Some(_) => 1,
            None => (column.is_to_many() || is_nested(&column)) as usize,
        };
        index += 1;
    }
    count
}

#[diagnostic::on_unimplemented(
    message = "this model cannot be read from one row, so it does not implement `FromRow`",
    label = "the model has a list, a nested model or a parent's table",
    note = "pass the query to `DjangoRow::load`, which reads the related rows too"
)]
pub trait Flat<Row> {}

#[diagnostic::do_not_recommend]
impl<Row> Flat<Row> for Case<0> {}

#[diagnostic::on_unimplemented(
    message = "a field with `skip` is not in the row, and `{Self}` has no `Default` to fill it with",
    note = "implement `Default` for the type, or make the field an `Option`"
)]
pub trait Skipped {
    fn fill() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Skipped for T {
    fn fill() -> Self {
        T::default()
    }
}

/// Stops compilation if the struct lacks what its rows need.
#[track_caller]
pub const fn check_model<M: Declared>() {
    let model = M::MODEL;
    assert!(
        !matches!(model.this.primary_key(), PrimaryKey::Unknown),
        "the primary key may be in the Python base class, where `DjangoRow` cannot see it; declare it in the \
         struct, such as `id: Option<i64>`",
    );
    let (Extends::Struct(_), Some(parent)) = (model.decl.extends, model.parent()) else { return };
    let (mut index, mut is_held) = (0, false);
    while index < model.decl.fields.len() {
        is_held |= column(model, index).is(FieldOption::ParentLink)
            || matches!(base(model, index), Some(base) if base.identity().label == parent.identity().label);
        index += 1;
    }
    assert!(
        is_held,
        "the row has its parent's columns too, and the struct does not hold them; add a field of the parent's \
         type with `#[django(flatten)]`",
    );
}

#[track_caller]
const fn check_field(model: &'static Model, index: usize) {
    if base(model, index).is_some() {
        return;
    }
    let (field, mut member) = (column(model, index), 0);
    while let Some(column) = field.unfolded(member) {
        if is_nested(&column) {
            check_nested(&column);
        }
        member += 1;
    }
    if field.is_to_many() {
        check_links(model, &field);
    }
}

#[track_caller]
const fn check_nested(column: &Column) {
    let Some(Target::Struct(target)) = column.target() else { return };
    assert!(
        !column.is_symmetrical(),
        "each row of a symmetrical relation would hold the rows that hold it, without end; hold their keys, as \
         in `#[django(many_to_many = Self)] friends: Vec<i64>`, or write `symmetrical = false`",
    );
    assert!(
        !target.is_abstract(),
        "an abstract model is only a part of the related row; hold that row's key, as in \
         `#[django(foreign_key = Self)] parent_id: Option<i64>`",
    );
    assert!(
        column.has(FieldOption::ToField)
            || target.parent.is_some()
            || !matches!(target.primary_key(), PrimaryKey::Undeclared),
        "the related struct has no key, so nothing says which row it is; give it `id: Option<i64>`, which \
         needs no migration",
    );
}

#[track_caller]
const fn check_links(model: &'static Model, column: &Column) {
    assert!(
        column.through().is_some() || !column.has(FieldOption::Through),
        "only Python knows the columns of this through model; declare it as a struct, with `managed = false` \
         if Python keeps the table",
    );
    assert!(
        column.through().is_some() || !matches!(column.target(), Some(target) if target.is_setting()),
        "the join table's column is named after the user model, which only Django's settings know; name the \
         model, as in `many_to_many = \"auth.User\"`",
    );
    assert!(
        is_nested(column)
            || !matches!(column.through_keys(model).1, Some(to) if to.has(FieldOption::ToField)),
        "the list holds primary keys, and the through model refers to another field with `to_field`; make it \
         a list of the related struct",
    );
}

pub const fn require_table<T: Mapped>() {
    assert!(!T::AS_WHOLE.this.is_abstract(), "an abstract model has no rows; use a model that flattens it");
}

pub const fn require_key<T: Mapped>() {
    require_table::<T>();
    assert!(
        holds_key(T::AS_WHOLE),
        "this struct has no key, so `update`, `update_fields` and `delete` cannot tell which row it is; give \
         it `id: Option<i64>`, which needs no migration",
    );
}

pub const fn require_value(ty: &'static FieldType) {
    const FIELD: modelmap_core::schema::Field = modelmap_core::schema::Field::new("", 0, 0, 0);
    assert!(
        !matches!(
            Column::new(&FIELD, std::slice::from_ref(ty), None).kind(),
            Kind::ToOne | Kind::ToMany | Kind::Array
        ),
        "`Stored` holds one plain value; for a model, give it the key, and bind an array as sqlx's `Vec`",
    );
}
