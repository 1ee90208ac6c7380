//! The databases that a test can run on.

use std::env;

use modelmap_core::schema::Database as Backend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Database {
    Sqlite,
    Postgres,
    MariaDb,
}

impl Database {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqlite => "sqlite",
            Self::Postgres => "postgres",
            Self::MariaDb => "mariadb",
        }
    }

    pub fn backend(self) -> Backend {
        match self {
            Self::Sqlite => Backend::Sqlite,
            Self::Postgres => Backend::Postgres,
            Self::MariaDb => Backend::MySql,
        }
    }

    pub(super) fn assert_configured(self) {
        let variable = format!("MODELMAP_TEST_{}", self.name().to_uppercase());
        assert!(
            self == Self::Sqlite || env::var_os(&variable).is_some(),
            "{variable} is not set; run `eval \"$(scripts/databases start)\"` first"
        );
    }
}

/// Makes the tests `$name::sqlite`, `$name::postgres` and `$name::mariadb` from a `fn(Database)`.
///
/// With `django_6_1` first, all three are ignored by default, and fail on an older Django.
macro_rules! on_every_database {
    (django_6_1, $name:ident, $test:expr $(,)?) => {
        $crate::support::on_every_database!(#[ignore = "needs MODELMAP_TEST_DJANGO=6.1"] $name, |database| {
            $crate::support::require_django_6_1();
            let test: fn($crate::support::Database) = $test;
            test(database);
        });
    };
    ($(#[$on_sqlite:meta])* $name:ident, $test:expr $(,)?) => {
        fn $name(database: $crate::support::Database) {
            let test: fn($crate::support::Database) = $test;
            test(database);
        }

        mod $name {
            #[test]
            $(#[$on_sqlite])*
            fn sqlite() {
                super::$name($crate::support::Database::Sqlite);
            }

            #[test]
            #[ignore = "needs PostgreSQL: see scripts/databases"]
            fn postgres() {
                super::$name($crate::support::Database::Postgres);
            }

            #[test]
            #[ignore = "needs MariaDB: see scripts/databases"]
            fn mariadb() {
                super::$name($crate::support::Database::MariaDb);
            }
        }
    };
}

pub(crate) use on_every_database;
