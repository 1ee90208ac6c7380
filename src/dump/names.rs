//! Holds a selection against the type, so that a wrong name fails even where the value is `None` or
//! an empty list. A misspelt `exclude` would otherwise leak the field.

use modelmap_core::schema::Collection;

use super::selection::{ALL, Selection};
use crate::Error;
use crate::wire::shape::{JsonShape, MAX_WRAPPERS, Node};

pub fn check(option: &str, selection: &Selection, node: Node) -> Result<(), Error> {
    let mut problems = Vec::new();
    visit(selection, &[node], "", &mut |path, reason| {
        problems.push(format!("cannot {option} `{path}`: {reason}"))
    });
    if problems.is_empty() { Ok(()) } else { Err(Error::new(problems)) }
}

/// `nodes` are all that the value can be. A key is right if any of them has it.
fn visit(selection: &Selection, nodes: &[Node], path: &str, report: &mut dyn FnMut(&str, String)) {
    let shapes: Vec<_> = nodes.iter().flat_map(|node| selectable(*node, 0)).collect();
    for (key, parts) in &selection.entries {
        let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
        let found: Vec<_> = shapes.iter().flat_map(|shape| children(shape, key)).collect();
        match parts {
            _ if found.is_empty() => report(&path, reason(&shapes, key)),
            Some(parts) => visit(parts, &found, &path, report),
            None => {}
        }
    }
}

/// A set has no indexes, so Pydantic applies its selection to each item.
fn selectable(node: Node, depth: usize) -> Vec<JsonShape> {
    let unfold = |shape| match shape {
        JsonShape::Items(Collection::Set, item) if depth < MAX_WRAPPERS => selectable(item, depth + 1),
        JsonShape::Record(record) => vec![JsonShape::Record(record.unfolded(None))],
        shape => vec![shape],
    };
    node.shape().variants().into_iter().flat_map(unfold).collect()
}

fn children(shape: &JsonShape, key: &str) -> Vec<Node> {
    let index = key.parse::<i128>().ok();
    match (shape, index) {
        (JsonShape::Any | JsonShape::Excluded, _) => vec![Node::Unknown],
        (JsonShape::Map(item), _) | (JsonShape::Items(_, item), Some(_)) => vec![*item],
        (JsonShape::Items(_, item), None) if key == ALL => vec![*item],
        (JsonShape::Tuple(items), None) if key == ALL => items.clone(),
        (JsonShape::Tuple(items), Some(index)) if !items.is_empty() => {
            vec![items[index.rem_euclid(items.len() as i128) as usize]]
        }
        (JsonShape::Record(record), _) => {
            let named = record.parts.iter().filter(|part| key == ALL || part.wire.rust == key);
            let is_extra = record.is_open && record.written_as(key).is_none();
            named.map(|part| part.node).chain(is_extra.then_some(Node::Unknown)).collect()
        }
        _ => Vec::new(),
    }
}

fn reason(shapes: &[JsonShape], key: &str) -> String {
    let mut reasons: Vec<_> = shapes
        .iter()
        .filter_map(|shape| match shape {
            JsonShape::Record(record) => Some(record.lacks(key)),
            JsonShape::Items(..) | JsonShape::Tuple(_) => {
                Some(format!("a list takes an index or `{ALL}`, not `{key}`"))
            }
            _ => None,
        })
        .collect();
    reasons.dedup();
    if reasons.is_empty() {
        "the value has no parts; name the whole of it".to_owned()
    } else {
        reasons.join("; ")
    }
}
