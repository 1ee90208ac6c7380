//! The number that identifies a declaration together with what its types resolved to.
//!
//! Each time that rustc evaluates a constant it validates all that the constant refers to. A
//! `FieldType` refers to much, so the common types can also give their fingerprint without one.

use super::{Collection, Model};
use crate::hash::mix;

/// What stands for the key of a model that declares none.
pub const NO_KEY: u64 = 0;

pub const fn optional(inner: u64) -> u64 {
    mix(3, inner)
}

pub const fn collection(collection: Collection, item: u64) -> u64 {
    mix(4 + collection as u64, item)
}

/// A model as the type of a field, from the fingerprints of its identity and its key.
pub const fn model(identity: u64, key: u64) -> u64 {
    mix(identity, key)
}

pub const fn with_types(mut fingerprint: u64, types: &[u64]) -> u64 {
    each!(ty in types => { fingerprint = mix(fingerprint, *ty); });
    fingerprint
}

pub const fn with_models(mut fingerprint: u64, bases: &[Option<&Model>], throughs: &[&Model]) -> u64 {
    // A base may be in a dependency, whose features the scan can only work out.
    each!(base in bases => {
        if let Some(base) = base {
            fingerprint = mix(fingerprint, base.fingerprint(base.decl.inherited));
        }
    });
    each!(through in throughs => { fingerprint = mix(fingerprint, through.identity().label); });
    fingerprint
}

impl Model {
    /// `declaration` is the fingerprint of the declaration alone.
    pub const fn fingerprint(&self, mut declaration: u64) -> u64 {
        each!(ty in self.types => { declaration = mix(declaration, ty.fingerprint); });
        with_models(declaration, self.bases, self.throughs)
    }
}
