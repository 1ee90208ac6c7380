//! Adds to a `Cargo.toml`, and keeps its comments and layout.

use std::path::{Path, PathBuf};

use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use super::plan::{self, Plan};
use crate::failure::Result;
use crate::workspace::shown;

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub struct Document {
    path: PathBuf,
    old: String,
    pub toml: DocumentMut,
    /// What was changed, and why.
    pub reasons: Vec<String>,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let old = plan::read(path)?.unwrap_or_default();
        let toml = old.trim_start_matches(BYTE_ORDER_MARK).replace("\r\n", "\n").parse::<DocumentMut>();
        let toml = toml.map_err(|error| format!("{} is not valid TOML: {}", shown(path), error.message()))?;
        Ok(Self { path: path.to_owned(), old, toml, reasons: Vec::new() })
    }

    pub fn get(&self, keys: &[&str]) -> Option<&Item> {
        keys.iter().try_fold(self.toml.as_item(), |item, key| item.get(key))
    }

    /// The table with these keys, which is made if it is missing.
    pub fn table(&mut self, keys: &[&str]) -> Result<&mut dyn TableLike> {
        let mut table: &mut dyn TableLike = self.toml.as_table_mut();
        for key in keys {
            if !table.contains_key(key) {
                let mut new = Table::new();
                new.set_implicit(true);
                table.insert(key, Item::Table(new));
            }
            table = table.get_mut(key).and_then(Item::as_table_like_mut).ok_or_else(|| {
                format!("`{key}` in {} must be a table to hold `{}`", shown(&self.path), keys.join("."))
            })?;
        }
        Ok(table)
    }

    pub fn set(&mut self, table: &[&str], key: &str, value: Value, reason: &str) -> Result<()> {
        self.reasons.push(format!("{key} = {value}: {reason}"));
        self.table(table)?.insert(key, Item::Value(value));
        Ok(())
    }

    pub fn finish(self, plan: &mut Plan) -> Result<()> {
        if self.reasons.is_empty() {
            return Ok(());
        }
        let text = self.toml.to_string();
        if text.parse::<DocumentMut>().is_err() {
            let (path, changes) = (shown(&self.path), self.reasons.join("\n"));
            return Err(
                format!("cannot edit {path}; make these changes, and run this again:\n{changes}").into()
            );
        }
        let mark = if self.old.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
        let new = format!("{mark}{}", text.replace('\n', plan::line_end(&self.old)));
        plan.edit(self.path, self.old, new, self.reasons);
        Ok(())
    }
}
