//! FNV-1a. Constraint names and file checksums are made with it, so it must never change.

use std::hash::{Hash, Hasher};

pub const SEED: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x0000_0100_0000_01b3;

pub const fn bytes(mut state: u64, bytes: &[u8]) -> u64 {
    each!(byte in bytes => { state = (state ^ *byte as u64).wrapping_mul(PRIME); });
    state
}

/// The hash of the concatenation of `parts`.
pub const fn parts(parts: &[&str]) -> u64 {
    let mut state = SEED;
    each!(part in parts => { state = bytes(state, part.as_bytes()); });
    state
}

/// Folds one fingerprint into another. It calls nothing, since rustc interprets it for every field.
pub const fn mix(state: u64, value: u64) -> u64 {
    ((state ^ state >> 29 ^ value) as u128 * PRIME as u128) as u64
}

/// A fingerprint that is the same in every process on one machine.
pub fn of(value: &impl Hash) -> u64 {
    struct Fnv(u64);

    impl Hasher for Fnv {
        fn finish(&self) -> u64 {
            self.0
        }

        fn write(&mut self, input: &[u8]) {
            self.0 = bytes(self.0, input);
        }
    }

    let mut hasher = Fnv(SEED);
    value.hash(&mut hasher);
    hasher.finish()
}
