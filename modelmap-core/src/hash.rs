//! FNV-1a. Constraint names and file checksums are made with it, so it must never change.

use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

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
    Quick::new().hash_one(value)
}

/// The derive and the build script run unoptimised, where the standard library's hasher is slow.
pub type Quick = BuildHasherDefault<Fnv>;
pub type HashMap<K, V> = std::collections::HashMap<K, V, Quick>;
pub type HashSet<T> = std::collections::HashSet<T, Quick>;

pub struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Self(SEED)
    }
}

impl Hasher for Fnv {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, input: &[u8]) {
        self.0 = bytes(self.0, input);
    }

    fn write_u64(&mut self, number: u64) {
        self.0 = mix(self.0, number);
    }

    fn write_usize(&mut self, number: usize) {
        self.0 = mix(self.0, number as u64);
    }
}
