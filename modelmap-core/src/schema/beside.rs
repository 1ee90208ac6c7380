use std::hash::{Hash, Hasher};

/// A library whose attributes name a package's tables and columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orm {
    SeaOrm,
    Diesel,
    Sqlx,
}

impl Orm {
    pub const ALL: [Self; 3] = [Self::SeaOrm, Self::Diesel, Self::Sqlx];

    /// The value of the package's `orm` key.
    pub const fn key(self) -> &'static str {
        ["sea-orm", "diesel", "sqlx"][self as usize]
    }

    pub const fn name(self) -> &'static str {
        ["SeaORM", "Diesel", "sqlx"][self as usize]
    }
}

/// How a model stands to an ORM and to Rust's own migrations.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Beside {
    pub orm: Option<Orm>,
    /// Whether the package has `managed = false`.
    pub owns_tables: bool,
    /// The fields that the ORM makes from their columns with the user's own code.
    pub converted: &'static [&'static str],
    /// What an ORM's attributes say otherwise, in a package without the `orm` key.
    pub ignored: Note,
}

impl Beside {
    pub const NONE: Self = Self { orm: None, owns_tables: false, converted: &[], ignored: Note("") };

    pub const fn is_none(&self) -> bool {
        self.orm.is_none() && !self.owns_tables && self.ignored.0.is_empty()
    }
}

/// The text of a warning, or `""`. It is no part of a fingerprint, since the scan sees an item's other
/// derives and rustc does not show them.
#[derive(Clone, Copy, Debug)]
pub struct Note(pub &'static str);

impl Hash for Note {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
