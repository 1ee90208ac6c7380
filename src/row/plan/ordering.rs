//! A model's `ordering`, as columns of its own and of related tables.

use modelmap_core::schema::{Model, Piece};

use super::{Reference, Schema};

/// Django reports an ordering that leads round in a circle. This is more than any other needs.
const MAX_HOPS: usize = 16;

#[derive(Clone)]
pub enum Term {
    Random,
    Column {
        column: usize,
        /// Each step from a key to a column of the row that it refers to.
        hops: Vec<(Reference, usize)>,
        is_descending: bool,
    },
}

pub fn resolve(schema: &mut Schema, plan: usize) -> Result<Vec<Term>, String> {
    terms(schema, plan, 0).map_err(|reason| {
        let name = schema.plans[plan].name();
        format!("the ordering of `{name}` {reason}; pass a query with its own ORDER BY to `load`")
    })
}

fn terms(schema: &mut Schema, plan: usize, depth: usize) -> Result<Vec<Term>, String> {
    let lineage = std::iter::successors(Some(schema.plans[plan].model), |model| model.concrete_parent());
    let own = |model: &Model| model.attribute("ordering").or(model.attribute("order_with_respect_to"));
    let Some(attribute) = lineage.filter_map(own).next() else { return Ok(Vec::new()) };
    if attribute.name != "ordering" {
        return follow(schema, plan, &["_order"], false, depth);
    }
    let (mut terms, mut is_descending) = (Vec::new(), false);
    for piece in attribute.pieces {
        match piece {
            Piece::Field(mention) => {
                let path: Vec<_> =
                    [mention.name].into_iter().chain(mention.path.split("__").skip(1)).collect();
                terms.extend(follow(schema, plan, &path, is_descending, depth)?);
            }
            Piece::Code(code) if code.chars().all(|letter| "[]()\", -?".contains(letter)) => {
                terms.extend(code.contains('?').then_some(Term::Random));
                is_descending = code.ends_with('-');
            }
            _ => return Err("is written in Python".to_owned()),
        }
    }
    Ok(terms)
}

fn follow(
    schema: &mut Schema,
    plan: usize,
    path: &[&str],
    is_descending: bool,
    depth: usize,
) -> Result<Vec<Term>, String> {
    let (name, rest) = (path[0], &path[1..]);
    let plain = |column| Term::Column { column, hops: Vec::new(), is_descending };
    let own = &schema.plans[plan];
    if path == ["pk"] && own.key().len() > 1 {
        return Ok(own.key().iter().copied().map(plain).collect());
    }
    let unknown = |name| format!("uses `{name}`, which is not a column of a struct");
    let column = own.find(name).ok_or_else(|| unknown(name))?;
    let names_key = own.columns[column].django[1] == name || name == "pk";
    let (target, field) = match own.columns[column].target {
        Some(target) if !(rest.is_empty() && names_key) => target,
        _ => return rest.first().map_or(Ok(vec![plain(column)]), |name| Err(unknown(name))),
    };
    if depth == MAX_HOPS {
        return Err("leads round in a circle".to_owned());
    }
    let reference = schema.reference(target, field)?;
    // A relation itself stands for the ordering of its target.
    let related = match rest {
        [] => terms(schema, reference.plan, depth + 1)?,
        _ => follow(schema, reference.plan, rest, false, depth + 1)?,
    };
    if related.is_empty() {
        return Ok(vec![plain(column)]);
    }
    let from_here = |term| match term {
        Term::Random => Term::Random,
        Term::Column { column: next, hops, is_descending: is_reversed } => Term::Column {
            column,
            hops: [(reference, next)].into_iter().chain(hops).collect(),
            is_descending: is_descending != is_reversed,
        },
    };
    Ok(related.into_iter().map(from_here).collect())
}
