//! The argument of `include` and `exclude`, and Pydantic's rules for applying it.

use std::borrow::Cow;
use std::collections::BTreeMap;

/// The key that stands for every field, item or entry.
pub(super) const ALL: &str = "__all__";

/// Fields, list items and map entries to include or exclude, at any depth.
///
/// An array of dotted paths converts to one, and an iterator of them collects into one. Build it in
/// steps where a map's key has a dot in it.
///
/// ```
/// use modelmap::dump::Selection;
///
/// // Pydantic's {"id": True, "tags": {"__all__": {"name"}, -1: {"id"}}}
/// let tags = Selection::new().within("__all__", ["name"]).within(-1, ["id"]);
/// let built = Selection::new().with("id").within("tags", tags);
/// assert_eq!(built, ["id", "tags.__all__.name", "tags.-1.id"].into());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    /// `None` stands for the whole value.
    pub(super) entries: BTreeMap<String, Option<Selection>>,
}

impl Selection {
    /// Selects nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the whole of a field, an index or a key.
    #[must_use]
    pub fn with(mut self, key: impl ToString) -> Self {
        self.add(key.to_string(), None);
        self
    }

    /// Adds parts of a field, an index or a key.
    #[must_use]
    pub fn within(mut self, key: impl ToString, parts: impl Into<Self>) -> Self {
        self.add(key.to_string(), Some(parts.into()));
        self
    }

    pub(super) fn unite(&mut self, other: Self) {
        for (key, parts) in other.entries {
            self.add(key, parts);
        }
    }

    fn add(&mut self, key: String, parts: Option<Self>) {
        match (self.entries.entry(key).or_insert_with(|| Some(Self::new())), parts) {
            (Some(present), Some(parts)) => present.unite(parts),
            (present, _) => *present = None,
        }
    }

    /// Adds what `__all__` says. Where one of the two names a whole value, the particular one wins.
    fn fill_from(&mut self, all: &Self) {
        for (key, general) in &all.entries {
            match (self.entries.get_mut(key), general) {
                (None, _) => drop(self.entries.insert(key.clone(), general.clone())),
                (Some(Some(own)), Some(general)) => own.fill_from(general),
                _ => {}
            }
        }
    }

    /// What the selection says of one place: nothing, the whole of it, or parts of it.
    fn at(&self, place: Place<'_>) -> Option<Option<Cow<'_, Self>>> {
        let own = match place {
            Place::Key(key) => self.entries.get(key).map(|parts| parts.as_ref().map(Cow::Borrowed)),
            Place::Index { index, len } => {
                // Pydantic wraps every index around, not only a negative one.
                let names =
                    |key: &str| key.parse().is_ok_and(|n: i128| n.rem_euclid(len as i128) == index as i128);
                let mut united = Self::new();
                for (_, parts) in self.entries.iter().filter(|(key, _)| names(key)) {
                    united.add(String::new(), parts.clone());
                }
                united.entries.pop_first().map(|(_, parts)| parts.map(Cow::Owned))
            }
        };
        match (own, self.entries.get(ALL)) {
            (Some(Some(mut own)), Some(Some(all))) => {
                own.to_mut().fill_from(all);
                Some(Some(own))
            }
            (None, all) => all.map(|parts| parts.as_ref().map(Cow::Borrowed)),
            (own, _) => own,
        }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Selection {
    fn from_iter<I: IntoIterator<Item = S>>(paths: I) -> Self {
        let mut selection = Self::new();
        for path in paths {
            let nest = |parts, key: &str| Some(Self { entries: [(key.to_owned(), parts)].into() });
            selection.unite(path.as_ref().rsplit('.').fold(None, nest).unwrap_or_default());
        }
        selection
    }
}

impl<const N: usize> From<[&str; N]> for Selection {
    fn from(paths: [&str; N]) -> Self {
        paths.into_iter().collect()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Key(&'a str),
    Index { index: usize, len: usize },
}

/// The selections that hold at one level of a value.
#[derive(Default)]
pub(super) struct Filter<'a> {
    pub include: Option<Cow<'a, Selection>>,
    pub exclude: Option<Cow<'a, Selection>>,
}

impl Filter<'_> {
    /// The filter for the value at `place`, unless that value is left out.
    pub fn enter(&self, place: Place<'_>) -> Option<Filter<'_>> {
        let exclude = match self.exclude.as_ref().and_then(|exclude| exclude.at(place)) {
            Some(parts) => Some(parts?),
            None => None,
        };
        let include = match &self.include {
            Some(include) => include.at(place)?,
            None => None,
        };
        Some(Filter { include, exclude })
    }
}
