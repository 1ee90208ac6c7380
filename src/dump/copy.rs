//! A copy with updates, made by writing the value and reading it again.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{constraints, node, written};
use crate::wire::json::{Entries, Json, reason};
use crate::wire::problem;
use crate::wire::shape::{JsonShape, Node, Part, Record};
use crate::{DjangoField, Error};

/// The copy, and what the value's input `given` would have been with the updates in it.
pub fn updated<T: DjangoField + Serialize + DeserializeOwned>(
    value: &T,
    updates: &Json,
    given: &Json,
) -> Result<(T, Json), Error> {
    let whole = written(value)?;
    let (JsonShape::Record(record), Json::Object(updates)) = (node::<T>().shape_of(&whole), updates) else {
        return Err(problem(
            "`copy_with` is for a struct, and takes a map from field names to values".to_owned(),
        ));
    };
    let record = record.unfolded(Some(&whole));
    let mut changes = Vec::new();
    for (name, new) in updates {
        let key = match record.parts.iter().find(|part| part.wire.rust == name) {
            Some(part) if part.is_read() => part.wire.json,
            Some(_) => return Err(problem(format!("serde does not read `{name}`; assign it on the copy"))),
            None if record.is_open && record.written_as(name).is_none() => name,
            None => return Err(problem(record.lacks(name))),
        };
        changes.push((key.to_owned(), new.clone()));
    }
    let changed = |key: &str| changes.iter().any(|(changed, _)| changed == key);
    let mut losses = Vec::new();
    visit(node::<T>(), &whole, "", &mut |part, path, _| {
        let is_replaced = updates.iter().any(|(name, _)| path.split('.').next() == Some(name));
        if part.wire.ty.is_some() && !(part.is_written() && part.is_read()) && !is_replaced {
            losses.push(format!("a copy would lose `{path}`, which serde skips; use `Clone` for this type"));
        }
    });
    fail_with(losses)?;

    let read = |changes: &[(String, Json)]| {
        let kept =
            whole.entries().iter().filter(|(key, _)| changes.iter().all(|(changed, _)| changed != key));
        Json::Object(keys_to_read(&record, kept.chain(changes))).read::<T>()
    };
    let copy = read(&changes).map_err(|error| {
        // serde's message has no path, so each update is tried alone.
        let blamed =
            (0..changes.len()).find(|index| read(&[]).is_ok() && read(&changes[*index..=*index]).is_err());
        let field = blamed.map_or(String::new(), |index| format!(".{}", updates[index].0));
        problem(format!("`{}{field}`: {}", record.name, reason(&error)))
    })?;

    let new = written(&copy)?.entries().iter().filter(|(key, _)| changed(key)).cloned().collect();
    let mut problems = Vec::new();
    visit(node::<T>(), &Json::Object(new), "", &mut |part, path, value| {
        if let (Some(column), Some(value)) = (part.column().filter(|_| part.wire.with.is_empty()), value) {
            let broken = constraints::broken(&column, value);
            problems
                .extend(broken.map(|rule| format!("`{}.{path}`: {} {rule}", record.name, value.excerpt())));
        }
    });
    fail_with(problems).map(|()| (copy, with_changes(&record, given, &changes)))
}

fn with_changes(record: &Record, given: &Json, changes: &[(String, Json)]) -> Json {
    // A struct that was read from a list counts as wholly set.
    let Json::Object(given) = given else { return Json::Null };
    let new = keys_to_read(record, changes.iter());
    let aliases =
        changes.iter().filter_map(|(key, _)| record.written_as(key)).flat_map(|part| part.wire.reads);
    let replaced: Vec<_> = aliases.copied().chain(new.iter().map(|(key, _)| key.as_str())).collect();
    let kept = given.iter().filter(|(key, _)| !replaced.contains(&key.as_str()));
    Json::Object(kept.chain(&new).cloned().collect())
}

fn fail_with(problems: Vec<String>) -> Result<(), Error> {
    if problems.is_empty() { Ok(()) } else { Err(Error::new(problems)) }
}

fn keys_to_read<'a>(record: &Record, entries: impl Iterator<Item = &'a (String, Json)>) -> Entries {
    let key = |key: &'a str| record.written_as(key).map_or(key, |part| part.key_to_read()).to_owned();
    entries.map(|(name, value)| (key(name), value.clone())).collect()
}

/// Calls `found` for each field of each struct in `value`, with its path and its JSON.
fn visit(node: Node, value: &Json, path: &str, found: &mut dyn FnMut(&Part, &str, Option<&Json>)) {
    let path_to = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
    match (node.shape_of(value), value) {
        (JsonShape::Record(record), Json::Object(_)) => {
            for part in &record.unfolded(Some(value)).parts {
                let (path, held) = (path_to(part.wire.rust), value.get(part.wire.json));
                found(part, &path, held);
                held.into_iter().for_each(|held| visit(part.node, held, &path, found));
            }
        }
        (JsonShape::Map(node), _) => {
            value.entries().iter().for_each(|(key, item)| visit(node, item, &path_to(key), found))
        }
        (JsonShape::Items(_, node), Json::List(items)) => {
            (0..).zip(items).for_each(|(index, item)| visit(node, item, &path_to(&index.to_string()), found));
        }
        (JsonShape::Tuple(nodes), Json::List(items)) => {
            for (index, (node, item)) in nodes.into_iter().zip(items).enumerate() {
                visit(node, item, &path_to(&index.to_string()), found);
            }
        }
        _ => {}
    }
}
