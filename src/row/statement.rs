//! SQL with its parameters. Each name is quoted and each value is bound.

use std::fmt::Write;

use super::driver::{Dialect, Parameter, binary};
use super::plan::{Plan, Schema, Term};
use super::problem::Converted;
use super::value::{Cell, Storage};

// Writing to a `String` cannot fail.

pub struct Statement {
    pub dialect: Dialect,
    pub sql: String,
    pub parameters: Vec<Parameter>,
    /// Whether the same SQL is likely to come again, and so is worth a place in the connection's cache.
    pub is_reusable: bool,
}

/// The alias of a plan's tables, which a number follows.
const OWN: &str = "t";

impl Statement {
    pub fn new(dialect: Dialect, sql: &str) -> Self {
        Self { dialect, sql: sql.to_owned(), parameters: Vec::new(), is_reusable: true }
    }

    pub fn push(&mut self, sql: &str) -> &mut Self {
        self.sql.push_str(sql);
        self
    }

    /// Starts an item of a list, after a separator unless it is the first.
    pub fn item(&mut self, index: usize, separator: &str) -> &mut Self {
        self.push(if index == 0 { "" } else { separator })
    }

    /// Like Django, this takes `"schema"."table"` to be quoted already.
    pub fn name(&mut self, name: &str) -> &mut Self {
        let (quote, doubled) = if self.dialect == Dialect::MySql { ("`", "``") } else { ("\"", "\"\"") };
        if name.len() > 1 && name.starts_with(quote) && name.ends_with(quote) {
            return self.push(name);
        }
        self.push(quote).push(&name.replace(quote, doubled)).push(quote)
    }

    #[inline]
    pub fn bind(&mut self, cell: Cell<'_>, storage: &Storage) -> Converted<&mut Self> {
        Ok(self.parameter(Parameter::new(cell, storage, self.dialect)?))
    }

    /// sqlx caches a statement by its text alone, so on PostgreSQL the text names each type.
    #[inline]
    pub fn parameter(&mut self, parameter: Parameter) -> &mut Self {
        match &parameter {
            Parameter::Binary(ty, _) => _ = write!(self.sql, "${}::{ty}", self.parameters.len() + 1),
            _ => self.sql.push('?'),
        }
        self.parameters.push(parameter);
        self
    }

    /// Continues a column with the test that it is one of at most [`Dialect::max_keys`] values.
    pub fn is_among(&mut self, keys: &[Cell<'_>], storage: &Storage) -> Converted<&mut Self> {
        let storage = &storage.unlimited();
        if self.dialect == Dialect::Postgres {
            let mut array = binary::Array::new(storage);
            keys.iter().try_for_each(|key| array.push(key.clone()))?;
            return Ok(self.push(" = ANY(").parameter(array.finish()).push(")"));
        }
        self.is_reusable &= keys.len() == 1;
        self.push(" IN (");
        for (index, key) in keys.iter().enumerate() {
            self.item(index, ",").bind(key.clone(), storage)?;
        }
        Ok(self.push(")"))
    }

    /// `SELECT` and all the columns of a plan.
    pub fn select(dialect: Dialect, plan: &Plan) -> Self {
        let mut statement = Self::new(dialect, "SELECT ");
        for (index, column) in plan.columns.iter().enumerate() {
            statement.item(index, ", ").column(plan, index).readable(&column.storage);
        }
        statement
    }

    /// Continues a selected column with the cast that a type of PostgreSQL's own needs.
    pub fn readable(&mut self, storage: &Storage) -> &mut Self {
        let ty = binary::Type::of(storage);
        if self.dialect == Dialect::Postgres && ty.native.is_some() {
            _ = write!(self.sql, "::{}", ty.carrier());
        }
        self
    }

    pub fn column(&mut self, plan: &Plan, column: usize) -> &mut Self {
        self.aliased(OWN, plan, column)
    }

    fn aliased(&mut self, alias: &str, plan: &Plan, column: usize) -> &mut Self {
        let column = &plan.columns[column];
        _ = write!(self.sql, "{alias}{}.", column.table);
        self.name(&column.name)
    }

    pub fn from(&mut self, plan: &Plan) -> &mut Self {
        self.tables(OWN, plan)
    }

    fn tables(&mut self, alias: &str, plan: &Plan) -> &mut Self {
        for (index, table) in plan.tables.iter().enumerate() {
            self.push(if index == 0 { " FROM " } else { " JOIN " }).name(table.name);
            _ = write!(self.sql, " {alias}{index}");
            if let Some(link) = index.checked_sub(1).and_then(|child| plan.tables[child].link) {
                self.push(" ON ").aliased(alias, plan, link).push(" = ").aliased(alias, plan, table.key[0]);
            }
        }
        self
    }

    /// The rows in the model's ordering, as far as that is known, and then by key.
    pub fn order_by(&mut self, schema: &Schema, plan: &Plan) -> &mut Self {
        self.push(" ORDER BY ");
        for term in &plan.ordering {
            match term {
                Term::Random => self.push(if self.dialect == Dialect::MySql { "RAND()" } else { "RANDOM()" }),
                Term::Column { column, hops, is_descending } => {
                    // A subquery for each relation, the last one outermost.
                    for (depth, (reference, wanted)) in hops.iter().enumerate().rev() {
                        let (alias, related) = (format!("r{depth}_"), &schema.plans[reference.plan]);
                        self.push("(SELECT ").aliased(&alias, related, *wanted).tables(&alias, related);
                        self.push(" WHERE ").aliased(&alias, related, reference.column).push(" = ");
                    }
                    self.column(plan, *column).push(&")".repeat(hops.len()));
                    self.push(if *is_descending { " DESC" } else { "" })
                }
            };
            self.push(", ");
        }
        plan.key().iter().enumerate().for_each(|(index, key)| _ = self.item(index, ", ").column(plan, *key));
        self
    }

    /// `WHERE` for the row of one table, whose columns need no alias.
    pub fn where_key(&mut self, plan: &Plan, table: usize, key: &[Cell<'_>]) -> Converted<&mut Self> {
        self.equalities(plan, table, key, |statement, column| _ = statement.name(&plan.columns[column].name))
    }

    /// The statement that reads the row with this key.
    pub fn select_by_key(dialect: Dialect, plan: &Plan, key: &[Cell<'_>]) -> Converted<Self> {
        let mut statement = Self::select(dialect, plan);
        statement
            .from(plan)
            .equalities(plan, 0, key, |statement, column| _ = statement.column(plan, column))?;
        Ok(statement)
    }

    fn equalities(
        &mut self,
        plan: &Plan,
        table: usize,
        key: &[Cell<'_>],
        name: impl Fn(&mut Self, usize),
    ) -> Converted<&mut Self> {
        self.push(" WHERE ");
        for (position, (index, part)) in plan.tables[table].key.iter().zip(key).enumerate() {
            let column = &plan.columns[*index];
            name(self.item(position, " AND "), *index);
            let bound = self.push(" = ").bind(part.clone(), &column.storage.unlimited());
            bound.map_err(|problem| problem.at(plan.place(column.field)))?;
        }
        Ok(self)
    }
}
