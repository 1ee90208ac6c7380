//! The random choices for one schema.

use crate::support::Database;

/// SplitMix64, written out so that no update of a dependency changes what a seed means.
pub struct Dice {
    state: u64,
    /// In how many of a thousand places the schema takes a liberty.
    recklessness: usize,
    pub database: Database,
    /// Whether Django has the `DB_*` delete rules.
    pub has_database_deletes: bool,
    /// Whether to try what only other databases have, and sizes and names near the limits of each.
    pub tests_limits: bool,
}

impl Dice {
    pub fn new(seed: u64, database: Database, has_database_deletes: bool) -> Self {
        let mut dice =
            Self { state: seed, recklessness: 0, database, has_database_deletes, tests_limits: false };
        // Mostly one mistake or none, since a second would hide that the first goes unnoticed.
        dice.recklessness = dice.pick(&[0, 0, 8, 25]);
        dice
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % limit as u64) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// Whether to do something here without regard to its being valid.
    pub fn slips(&mut self) -> bool {
        self.below(1000) < self.recklessness
    }

    /// Whether to do something here that the database may not be able to.
    pub fn dares(&mut self, chance: usize) -> bool {
        self.tests_limits && self.percent(chance)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of the words in a text.
    pub fn word(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split_whitespace().collect::<Vec<_>>())
    }

    /// One of the items that `keep` accepts, or on a slip any of them.
    pub fn suitable<'a, T>(&mut self, items: &'a [T], keep: impl Fn(&T) -> bool) -> Option<&'a T> {
        let slips = self.slips();
        let kept: Vec<_> = items.iter().filter(|item| slips || keep(item)).collect();
        (!kept.is_empty()).then(|| self.pick(&kept))
    }
}

/// The contents of one `#[django(...)]`.
#[derive(Clone, Default)]
pub struct Options(Vec<String>);

impl Options {
    /// Adds the option, unless its key is there already.
    pub fn add(&mut self, option: impl Into<String>) {
        let option = option.into();
        if !self.has(key(&option)) {
            self.0.push(option);
        }
    }

    pub fn repeat(&mut self, option: String) {
        self.0.push(option);
    }

    pub fn has(&self, wanted: &str) -> bool {
        self.0.iter().any(|option| key(option) == wanted)
    }

    pub fn list(&self) -> String {
        self.0.join(", ")
    }

    pub fn attribute(&self) -> String {
        if self.0.is_empty() { String::new() } else { format!("#[django({})] ", self.list()) }
    }
}

fn key(option: &str) -> &str {
    option.split([' ', '(']).next().unwrap_or(option)
}
