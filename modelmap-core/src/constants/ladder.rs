//! Finds room for a model's constants.
//!
//! A constant needs an array, whose length is part of its type and so cannot come from the model.
//! There is therefore a ladder of lengths. A rung is tried only if no smaller one had room, and one
//! that is not tried allocates nothing. No part of modelmap has to know how long the Python will be.

use std::marker::PhantomData;

use super::tables::{Lists, Tables};
use super::{FieldChoices, FieldInfo, Relation};
use crate::django::{self, Writer};
use crate::konst;
use crate::packed::{Declared, Shallow};
use crate::schema::{Model, ModelRef};

pub trait Constants {
    const THIS: &'static ModelRef;
    const MODEL: &'static Model;
    const SOURCE: &'static str;
    const FIELDS: &'static [FieldInfo];
    const CHOICES: &'static [FieldChoices];
    const RELATIONS: &'static [Relation];
}

/// The constants of `M`.
pub struct Rendered<M>(PhantomData<M>);

const TOO_LARGE: &str = "this model is too large for its constants; read the generated file instead";

impl<M: Declared> Rendered<M> {
    const LISTS: Lists = Ladder::<M>::LISTS.expect(TOO_LARGE);
}

impl<M: Declared> Constants for Rendered<M> {
    const THIS: &'static ModelRef = Shallow::<M>::THIS;
    const MODEL: &'static Model = M::MODEL;
    const SOURCE: &'static str = Ladder::<M>::SOURCE.expect(TOO_LARGE);
    const FIELDS: &'static [FieldInfo] = Self::LISTS.fields;
    const CHOICES: &'static [FieldChoices] = Self::LISTS.choices;
    const RELATIONS: &'static [Relation] = Self::LISTS.relations;
}

/// The bytes of source for each entry of the tables.
const BLOCK: usize = 256;

/// From 2 KiB of source to 32 MiB.
type Ladder<M> =
    Rung<M, 131_072, Rung<M, 8192, Rung<M, 2048, Rung<M, 512, Rung<M, 128, Rung<M, 32, Rung<M, 8, ()>>>>>>>;

/// The constants, if there is room for them.
trait Attempt {
    const SOURCE: Option<&'static str>;
    const LISTS: Option<Lists>;
}

impl Attempt for () {
    const SOURCE: Option<&'static str> = None;
    const LISTS: Option<Lists> = None;
}

/// Room for `N` blocks of source and `N` entries in each table.
struct Rung<M, const N: usize, Smaller>(PhantomData<(M, Smaller)>);

// Each slice has one item if the rung is tried, and otherwise none. The model is named before the
// smaller rung, so that rustc evaluates it before it is deep in the ladder and near its recursion limit.
impl<M: Declared, const N: usize, Smaller: Attempt> Rung<M, N, Smaller> {
    const TEXT: &'static [([[u8; BLOCK]; N], Option<usize>)] = match (M::MODEL, Smaller::SOURCE) {
        (model, None) if django::likely_len(model) <= N * BLOCK => &[render(model)],
        _ => &[],
    };
    const FIRST_PASS: &'static [Tables<N>] = match (M::MODEL, Smaller::LISTS) {
        (model, None) if model.decl.fields.len() <= N => &[Tables::new(model, None)],
        _ => &[],
    };
    const SECOND_PASS: &'static [Tables<N>] = match Self::FIRST_PASS {
        [first] if first.is_whole() => &[Tables::new(M::MODEL, Some(first))],
        _ => &[],
    };
}

impl<M: Declared, const N: usize, Smaller: Attempt> Attempt for Rung<M, N, Smaller> {
    const SOURCE: Option<&'static str> = match Self::TEXT {
        [(text, Some(len))] => Some(konst::text(text.as_flattened().split_at(*len).0)),
        _ => Smaller::SOURCE,
    };
    const LISTS: Option<Lists> = match Self::SECOND_PASS {
        [tables] => Some(tables.lists()),
        _ => Smaller::LISTS,
    };
}

const fn render<const N: usize>(model: &'static Model) -> ([[u8; BLOCK]; N], Option<usize>) {
    let (mut out, mut scratch) = ([[0; BLOCK]; N], [[0; BLOCK]; N]);
    let mut writer = Writer::new(out.as_flattened_mut(), scratch.as_flattened_mut());
    django::render_class(&mut writer, model);
    let len = writer.finish();
    (out, len)
}
