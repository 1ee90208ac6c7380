//! What only some databases have. Django leaves most of it out with a warning, and then a unique
//! constraint does not hold.

use modelmap_core::registry::Kind;
use modelmap_core::schema::Database::{self, MySql, Postgres, Sqlite};
use modelmap_core::schema::{FieldOption, Mention, OnDelete, Operand, Operator, Piece, Role};

use super::column::SqlColumn;
use super::table::{EntryKind, SqlEntry, Table, argument};
use super::{Refusal, mysql, refusal};
use crate::index::table_lineage;

const MAX_POSTGRES_INDEX_COLUMNS: usize = 32;
const SQLITE_COLLATIONS: [&str; 3] = ["BINARY", "NOCASE", "RTRIM"];

struct Feature {
    /// Its name among the `features` of a Django connection.
    flag: &'static str,
    lacking: &'static [Database],
}

const fn feature(flag: &'static str, lacking: &'static [Database]) -> Feature {
    Feature { flag, lacking }
}

const COMMENTS: Feature = feature("supports_comments", &[Sqlite]);
const COVERING: Feature = feature("supports_covering_indexes", &[Sqlite, MySql]);
const DEFERRABLE: Feature = feature("supports_deferrable_unique_constraints", &[Sqlite, MySql]);
const EXPRESSIONS: Feature = feature("supports_expression_indexes", &[MySql]);
const NULLS_DISTINCT: Feature = feature("supports_nulls_distinct_unique_constraints", &[Sqlite, MySql]);
const PARTIAL: Feature = feature("supports_partial_indexes", &[MySql]);
const SET_DEFAULT: Feature = feature("supports_on_delete_db_default", &[MySql]);
const VIRTUAL: Feature = feature("supports_virtual_generated_columns", &[Postgres]);

/// The argument, what it needs, and Django's checks for an index and for a unique constraint.
const ARGUMENTS: [(&str, Feature, [&str; 2]); 5] = [
    ("condition", PARTIAL, ["W037", "W036"]),
    ("deferrable", DEFERRABLE, ["", "W038"]),
    ("expressions", EXPRESSIONS, ["W043", "W044"]),
    ("include", COVERING, ["W040", "W039"]),
    ("nulls_distinct", NULLS_DISTINCT, ["", "W047"]),
];

impl Feature {
    fn is_not_in(&self, database: Database) -> bool {
        self.lacking.contains(&database)
    }
}

pub fn is_lacking(flag: &str, database: Database) -> bool {
    let all = ARGUMENTS.iter().map(|(_, feature, _)| feature).chain([&COMMENTS, &SET_DEFAULT, &VIRTUAL]);
    all.filter(|feature| feature.flag == flag).any(|feature| feature.is_not_in(database))
}

pub fn check(table: &Table, database: Database) -> Vec<Refusal> {
    let columns = table.columns.iter().filter_map(|column| {
        Some(refusal(&column.place, format!("`{}` {}", column.label, of_column(table, column, database)?)))
    });
    let entries = table.entries.iter().filter_map(|entry| {
        Some(refusal(&entry.place, format!("{} {}", entry.label, of_entry(table, entry, database)?)))
    });
    let whole = of_table(table, database)
        .map(|problem| refusal(&table.place, format!("`{}` {problem}", table.model.identity().name)));
    whole.into_iter().chain(columns).chain(entries).collect()
}

fn of_table(table: &Table, database: Database) -> Option<String> {
    let is_for_postgres = |import: &&&str| {
        let module = import.split_once(" django.contrib.postgres.").map_or("", |(_, module)| module);
        ["constraints", "fields", "indexes", "search"].iter().any(|name| module.starts_with(name))
    };
    let lineage = table_lineage(table.model);
    let import = lineage.iter().flat_map(|model| model.decl.imports).find(is_for_postgres);
    if table.model.attribute("db_table_comment").is_some() && COMMENTS.is_not_in(database) {
        Some("cannot have a comment (models.W046); remove `db_table_comment`".to_owned())
    } else if database == Postgres {
        None
    } else if let Some(name) = table.names.iter().find(|name| name.contains("\".\"")) {
        Some(format!("cannot put the table `{name}` in a schema; give `db_table` a plain name"))
    } else {
        import
            .map(|import| format!("cannot use PostgreSQL's own classes (`{import}`); remove what needs them"))
    }
}

fn of_column(table: &Table, column: &SqlColumn, database: Database) -> Option<String> {
    let field = column.field?;
    let problem = if field.mapping().kind == Kind::Array && database != Postgres {
        "cannot be an array; remove `array` to store it as JSON"
    } else if field.has(FieldOption::DbComment) && COMMENTS.is_not_in(database) {
        "cannot have a comment (fields.W163); remove `db_comment`"
    } else if column.is_virtual() && VIRTUAL.is_not_in(database) {
        "cannot be a virtual column before version 18 (fields.E221); remove `db_persist = false`"
    } else if column.expression().is_some_and(has_bare_remainder) && database != Sqlite {
        "can use `%` only in an expression that has a literal; write `a % (b + 0)`"
    } else if database == Sqlite && column.expression().is_some_and(|it| has_odd_factor(table, it)) {
        "can multiply or divide a duration by no integer field but an `i32`; change the factor's type"
    } else if field.on_delete() == Some(OnDelete::DbSetDefault) && SET_DEFAULT.is_not_in(database) {
        "cannot have `db_set_default` (fields.E324); choose another `on_delete`"
    } else {
        let name = column.ty?.collation.filter(|_| !column.is_relation())?;
        let example = foreign_collation(name, database)?;
        return Some(format!(
            "cannot have the collation `{name}`; name one such as `{example}`, write one of your own as `python(\"...\")`"
        ));
    };
    Some(problem.to_owned())
}

/// Django doubles each `%`, and a server's driver undoes that only in a statement that has parameters.
fn has_bare_remainder(pieces: &[Piece]) -> bool {
    let has_code =
        |test: fn(&str) -> bool| pieces.iter().any(|it| matches!(it, Piece::Code(code) if test(code)));
    let has_literal = pieces.iter().any(|piece| matches!(piece, Piece::Literal(..)))
        || has_code(|code| code.contains(|letter: char| letter.is_ascii_digit()));
    has_code(|code| code.contains(" % ")) && !has_literal
}

/// Django's code for SQLite knows only a plain `IntegerField` as the factor of a duration.
fn has_odd_factor(table: &Table, pieces: &[Piece]) -> bool {
    let mapping = |mention: &Mention| Some(table.column(mention.name)?.field?.mapping());
    let scales_time = |piece: &Piece| {
        matches!(piece, Piece::Require(it) if it.role == Role::Scaled
            && mapping(it).is_some_and(|it| !it.kind.is_number()))
    };
    let is_odd = |side| {
        matches!(side, Operand::Field(it)
            if mapping(it).is_some_and(|it| it.kind.is_integer() && it.class != "IntegerField"))
    };
    let has_factor = |piece: &Piece| {
        matches!(*piece, Piece::Step(Operator::Multiply | Operator::Divide, left, right, _)
            if is_odd(left) || is_odd(right))
    };
    pieces.iter().any(scales_time) && pieces.iter().any(has_factor)
}

/// If the database cannot have this collation, one that it has.
fn foreign_collation(name: &str, database: Database) -> Option<&'static str> {
    let (is_foreign, example) = match database {
        Sqlite => (!SQLITE_COLLATIONS.iter().any(|known| known.eq_ignore_ascii_case(name)), "NOCASE"),
        MySql => (mysql::character_set(name).is_none(), "utf8mb4_bin"),
        // A migration can create one of any other name.
        Postgres => (SQLITE_COLLATIONS.contains(&name) || name.starts_with("utf8mb"), "C"),
    };
    is_foreign.then_some(example)
}

fn of_entry(table: &Table, entry: &SqlEntry, database: Database) -> Option<String> {
    if entry.kind == EntryKind::Check || entry.pieces.is_empty() {
        return too_wide(entry.columns.len(), database);
    }
    let has = |key| match key {
        // They are the only argument without a name.
        "expressions" => argument(entry.pieces, "fields").is_none(),
        _ => argument(entry.pieces, key).is_some(),
    };
    let Some((key, _, ids)) =
        ARGUMENTS.iter().find(|(key, feature, _)| has(key) && feature.is_not_in(database))
    else {
        let included = table.read_by(argument(entry.pieces, "include").unwrap_or_default()).count();
        return too_wide(entry.columns.len() + included, database);
    };
    let remedy = match *key {
        "expressions" => "put the expression in a `generated` field and name that in `fields`".to_owned(),
        key => format!("remove `{key}`"),
    };
    Some(format!(
        "cannot have `{key}` (models.{}); {remedy}",
        ids[usize::from(entry.kind == EntryKind::Unique)]
    ))
}

fn too_wide(columns: usize, database: Database) -> Option<String> {
    let most = match database {
        Postgres => MAX_POSTGRES_INDEX_COLUMNS,
        MySql => mysql::MAX_KEY_PARTS,
        Sqlite => return None,
    };
    (columns > most).then(|| format!("cannot have {columns} columns; keep it to {most}"))
}
