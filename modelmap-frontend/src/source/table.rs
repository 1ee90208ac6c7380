//! Diesel's `table!`, in the grammar of the crate `diesel_table_macro_syntax`.

use proc_macro2::{Delimiter, TokenTree};
use syn::ext::IdentExt;

use super::outline::{attribute, group, head_len, is_punct, is_word, string_attribute};

#[derive(Clone)]
pub struct Table {
    pub schema: Option<String>,
    pub sql_name: String,
    /// The Rust names of the key's columns, if they are given.
    pub key: Vec<String>,
    pub columns: Vec<Column>,
}

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub sql_name: String,
    pub max_length: Option<usize>,
    /// The names in its SQL type, such as `Nullable` and `Text`.
    pub ty: Vec<String>,
}

fn words<'a>(tokens: impl IntoIterator<Item = &'a TokenTree>) -> Vec<String> {
    let word = |token: &TokenTree| match token {
        TokenTree::Ident(word) => Some(word.unraw().to_string()),
        _ => None,
    };
    tokens.into_iter().filter_map(word).collect()
}

impl Table {
    /// The table that an item declares, if it is a call of the macro, with its Rust name.
    pub(super) fn called_in(item: &[TokenTree]) -> Option<(String, Self)> {
        let bang = item.iter().position(|token| is_punct(token, '!'))?;
        let (name, Some(TokenTree::Group(call))) = (item[..bang].last()?, item.get(bang + 1)) else {
            return None;
        };
        if !is_word(name, "table") && !is_word(name, "view") {
            return None;
        }
        let tokens: Vec<_> = call.stream().into_iter().collect();
        let after_imports = tokens.rsplit(|token| is_punct(token, ';')).next()?;
        let (head, rest) = after_imports.split_at(head_len(after_imports));
        let inside = |delimiter| {
            let found = rest.iter().find_map(|token| group(token, delimiter));
            found.map_or_else(Vec::new, |found| found.stream().into_iter().collect())
        };
        let mut names = words(rest);
        let name = names.pop()?;
        let table = Self {
            schema: names.pop(),
            sql_name: string_attribute(head, "sql_name").unwrap_or_else(|| name.clone()),
            key: words(&inside(Delimiter::Parenthesis)),
            columns: inside(Delimiter::Brace)
                .split(|token| is_punct(token, ','))
                .filter_map(column)
                .collect(),
        };
        Some((name, table))
    }

    pub(super) fn names_alike(&self, other: &Self) -> bool {
        let columns = |table: &Self| table.columns.iter().map(|it| it.sql_name.clone()).collect::<Vec<_>>();
        (&self.sql_name, &self.key) == (&other.sql_name, &other.key) && columns(self) == columns(other)
    }
}

fn column(tokens: &[TokenTree]) -> Option<Column> {
    let (head, rest) = tokens.split_at(head_len(tokens));
    // A comma within a type's arguments leaves a piece that is no column.
    rest.get(1).filter(|arrow| is_punct(arrow, '-'))?;
    let mut ty = words(rest);
    let name = (!ty.is_empty()).then(|| ty.remove(0))?;
    let max_length = match attribute(head, "max_length") {
        Some(syn::Lit::Int(length)) => length.base10_parse().ok(),
        _ => None,
    };
    let sql_name = string_attribute(head, "sql_name").unwrap_or_else(|| name.clone());
    Some(Column { name, sql_name, max_length, ty })
}
