//! The numbers that rustc works out for every model: its fingerprint, and the size of its class.
//!
//! Each time that rustc evaluates a constant it validates all that the constant refers to. A
//! `FieldType` refers to much, so the common types also give these numbers without one.

use super::{Collection, FieldType, Model};
use crate::hash::mix;

/// The `fingerprint`, `weight` and `members` of a [`FieldType`]. rustc would search a struct for a `Cell`
/// at each mention, and it passes over a tuple.
pub type Summary = (u64, usize, usize);

/// A line with a name as long as any column's, and `__isnull=False`.
const LOOKUP_WEIGHT: usize = 120;

/// What stands for the key of a model that declares none.
pub const NO_KEY: u64 = 0;

pub const fn optional((fingerprint, weight, members): Summary) -> Summary {
    (mix(3, fingerprint), weight, members)
}

pub const fn collection(collection: Collection, (fingerprint, weight, members): Summary) -> Summary {
    // As an `ArrayField`, each level indents all that is inside it.
    (mix(4 + collection as u64, fingerprint), weight + weight / 4 + 160, members)
}

/// From the fingerprints of the model's identity and key, and the length of `app.Name`.
pub const fn model(identity: u64, key: u64, dotted_len: usize) -> Summary {
    (mix(identity, key), 240 + 2 * dotted_len, 0)
}

#[doc(hidden)]
impl FieldType {
    pub const fn summary(&self) -> Summary {
        (self.fingerprint, self.weight, self.members)
    }

    pub(super) const fn summarised(self, (fingerprint, weight, members): Summary) -> Self {
        Self { fingerprint, weight, members, ..self }
    }
}

/// What a declaration adds up to once its types are resolved.
#[derive(Clone, Copy)]
pub struct Tally {
    /// Identifies the declaration together with what its types resolved to.
    pub fingerprint: u64,
    /// The most bytes that the model's class can take.
    pub bytes: usize,
}

impl Tally {
    /// From the fingerprint and the weights of a declaration, and from its types.
    pub const fn new(
        mut fingerprint: u64,
        mut bytes: usize,
        heaviest_field: usize,
        types: &[Summary],
    ) -> Self {
        each!((type_fingerprint, weight, members) in types => {
            fingerprint = mix(fingerprint, *type_fingerprint);
            bytes += *weight;
            // Each member repeats its field's options, and has a lookup in each branch of the CHECK.
            if *members > 0 {
                bytes += *members * (heaviest_field + (*members + 1) * LOOKUP_WEIGHT);
            }
        });
        Self { fingerprint, bytes }
    }

    pub const fn with_models(mut self, bases: &[Option<&Model>], throughs: &[&Model]) -> Self {
        // A base may be in a dependency, whose features the scan can only work out.
        each!(base in bases => {
            if let Some(base) = base {
                let base = base.tally(base.decl.weight as u64);
                self.fingerprint = mix(self.fingerprint, base.fingerprint);
                self.bytes += base.bytes;
            }
        });
        each!(through in throughs => {
            self.fingerprint = mix(self.fingerprint, through.identity().label);
            self.bytes += through.identity().dotted.len();
        });
        self
    }
}

impl Model {
    /// `declaration` is the fingerprint of the declaration alone.
    pub const fn tally(&self, declaration: u64) -> Tally {
        let mut tally = Tally { fingerprint: declaration, bytes: self.decl.weight };
        each!(ty in self.types => {
            tally = Tally::new(tally.fingerprint, tally.bytes, self.decl.heaviest_field, &[ty.summary()]);
        });
        tally.with_models(self.bases, self.throughs)
    }
}
