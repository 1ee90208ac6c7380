//! Finds a field's default by asking serde: the value is read again without the field's key.
//!
//! That serves `default = "path"` and a struct's `Default` with no code generated for either.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::Error;
use crate::wire::json::{Json, reason};
use crate::wire::problem;
use crate::wire::shape::Part;

/// Reads JSON as the dumped type, and writes it again.
pub type Reread = fn(&Json) -> serde_json::Result<Json>;

/// One step from the root towards a value.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Key(&'a [(String, Json)], &'a str),
    Index(&'a [Json], usize),
    /// Into a set, whose order can change. The item is read as its only one.
    Member,
}

/// Each default is found once in a dump. It is `None` where serde does not write it.
#[derive(Default)]
pub struct Defaults(HashMap<(Option<*const ()>, &'static str), Option<Json>>);

impl Defaults {
    /// The default of `part`, a field of the object `holder` at the end of `path`.
    pub fn of(
        &mut self,
        part: &Part,
        holder: &Json,
        path: &[Step],
        reread: Reread,
    ) -> Result<Option<&Json>, Error> {
        let (identity, key) = ((part.owner, part.wire.rust), part.wire.json);
        if let Entry::Vacant(entry) = self.0.entry(identity) {
            let without =
                Json::Object(holder.entries().iter().filter(|(name, _)| name != key).cloned().collect());
            let again = reread(&path.iter().rfold(without, |inner, step| step.around(inner))).map_err(|error| {
                problem(format!(
                    "`exclude_defaults` cannot find the default of `{}`, because serde does not read what it \
                     wrote ({}); give a field that serde skips a `default`, and a one-way rename an `alias`",
                    part.wire.rust,
                    reason(&error)
                ))
            })?;
            let holder = path.iter().try_fold(&again, |outer, step| step.within(outer));
            entry.insert(holder.and_then(|holder| holder.get(key)).cloned());
        }
        Ok(self.0[&identity].as_ref())
    }
}

impl Step<'_> {
    fn around(self, inner: Json) -> Json {
        match self {
            Self::Key(entries, key) => {
                let pick = |(name, value): &(String, Json)| {
                    (name.clone(), if name == key { &inner } else { value }.clone())
                };
                Json::Object(entries.iter().map(pick).collect())
            }
            Self::Index(items, index) => {
                Json::List([&items[..index], &[inner], &items[index + 1..]].concat())
            }
            Self::Member => Json::List(vec![inner]),
        }
    }

    fn within(self, outer: &Json) -> Option<&Json> {
        match (self, outer) {
            (Self::Key(_, key), _) => outer.get(key),
            (Self::Index(_, index), Json::List(items)) => items.get(index),
            (Self::Member, Json::List(items)) => items.first(),
            _ => None,
        }
    }
}
