/// One of Django's database backends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Database {
    Postgres,
    Sqlite,
    /// MySQL and MariaDB, which Django serves with one backend.
    MySql,
}

impl Database {
    pub const ALL: [Self; 3] = [Self::Postgres, Self::Sqlite, Self::MySql];

    /// Django's name for the backend, which the package's `databases` key lists.
    pub const fn vendor(self) -> &'static str {
        ["postgresql", "sqlite", "mysql"][self as usize]
    }
}

/// A set of [`Database`]s, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Databases(pub u8);

impl Databases {
    pub const NONE: Self = Self(0);

    pub const fn with(self, database: Database) -> Self {
        Self(self.0 | 1 << database as u8)
    }

    pub const fn has(self, database: Database) -> bool {
        self.0 >> database as u8 & 1 != 0
    }
}
