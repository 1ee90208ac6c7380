//! What generated code uses. None of it is public API.

use std::marker::PhantomData;

pub use modelmap_core::check;
pub use modelmap_core::constants::Rendered;
pub use modelmap_core::packed::{Declared, Packed, Whole, model_type};
use modelmap_core::schema::{FieldType, Model};
pub use modelmap_core::schema::{PrimaryKey, fingerprint};

use crate::{DjangoField, UnknownChoice};

#[path = "dump/excluding.rs"]
pub mod excluding;
#[path = "sqlx/mod.rs"]
pub mod sqlx;

/// The names that a declaration is written in, whatever the user's module calls its own.
pub mod schema {
    pub use core::option::Option::{None, Some};

    pub use modelmap_core::registry::Kind;
    pub use modelmap_core::schema::*;
}

pub type Types = &'static [&'static FieldType];
pub type AsModel = Option<&'static FieldType>;

pub const fn as_model<M: Declared>() -> AsModel {
    Some(model_type::<M>())
}

/// Runs one check of `M`, unless the derive has run it on these very types.
#[allow(clippy::result_large_err, reason = "a `const fn` cannot box its error")]
pub const fn verdict<M: Declared>(is_checked: bool, check: check::Check, plain: &[usize]) -> check::Verdict {
    if is_checked { Ok(()) } else { check::run(modelmap_core::packed::whole::<M>(), check, plain) }
}

#[track_caller]
pub const fn raise(problem: &check::Problem) {
    problem.raise();
}

pub fn unknown_choice(enum_name: &'static str, value: &dyn std::fmt::Debug) -> UnknownChoice {
    UnknownChoice { enum_name, value: format!("{value:?}") }
}

/// Asks about a type that need not be a `DjangoField`. An inherent constant wins where its impl
/// applies, and [`Unknown`] answers otherwise.
pub struct Probe<T: ?Sized>(PhantomData<T>);

pub trait Unknown {
    const TYPE: FieldType = FieldType::OPAQUE;
    const AS_MODEL: Option<&'static FieldType> = None;
    const AS_BASE: Option<&'static Model> = None;
    const IS_OPTION: bool = false;
}

impl<T: ?Sized> Unknown for Probe<T> {}

impl<T: DjangoField + ?Sized> Probe<T> {
    pub const TYPE: FieldType = T::TYPE;
    pub const AS_MODEL: Option<&'static FieldType> = T::AS_MODEL;
    pub const AS_BASE: Option<&'static Model> = T::AS_BASE;
}

impl<T: Optional> Probe<T> {
    pub const IS_OPTION: bool = true;
}

pub trait Optional {}

impl<T> Optional for Option<T> {}
impl<T: Optional> Optional for Box<T> {}
impl<T: Optional> Optional for std::rc::Rc<T> {}
impl<T: Optional> Optional for std::sync::Arc<T> {}

/// For a model that the build script has read and checked as `scanned`. It stops compilation unless
/// rustc reads the model alike.
#[track_caller]
pub const fn confirm(fingerprint: u64, scanned: u64, is_test: bool) {
    if fingerprint != scanned && !is_test {
        misread();
    }
}

#[track_caller]
pub const fn unread(_: &Model, message: &str) {
    panic!("{}", message);
}

/// What the build script concluded about the models with one name.
pub struct Scanned {
    pub crates: &'static [&'static str],
    /// The module and fingerprint of each.
    pub models: &'static [(&'static str, u64)],
}

/// Stops compilation unless the scan read the model as rustc does.
#[track_caller]
pub const fn audit(model: &Model, declaration: u64, module: &str, scanned: &Scanned) {
    use modelmap_core::text::{equal, is_in_crate};

    let (fingerprint, mut was_seen, mut index) = (model.fingerprint(declaration), false, 0);
    while index < scanned.models.len() {
        let (seen_in, seen_fingerprint) = scanned.models[index];
        if seen_fingerprint == fingerprint && equal(seen_in, module) {
            return;
        }
        was_seen |= equal(seen_in, module);
        index += 1;
    }
    let (mut is_scanned, mut index) = (false, 0);
    while index < scanned.crates.len() {
        is_scanned |= is_in_crate(module, scanned.crates[index]);
        index += 1;
    }
    // Doctests and examples are no part of the app.
    if !is_scanned {
        return;
    }
    assert!(
        was_seen,
        "`modelmap::build()` cannot see this model, so it cannot write it to models.py. It does not expand macros or \
         look inside functions; declare the struct in a module, or write the files with `modelmap::Export`",
    );
    misread();
}

#[track_caller]
const fn misread() {
    panic!(
        "`modelmap::build()` read this model or one of its types differently from rustc. \
         Name the types without macros and turn on modelmap's feature for their crates, or write the files with `modelmap::Export`",
    );
}
