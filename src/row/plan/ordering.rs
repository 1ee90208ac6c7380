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

/// The terms up to the first that only Python can work out.
pub fn resolve(schema: &mut Schema, plan: usize) -> Vec<Term> {
    let mut terms = Vec::new();
    collect(schema, plan, 0, &mut terms);
    terms
}

/// `None` if it had to stop.
fn collect(schema: &mut Schema, plan: usize, depth: usize, terms: &mut Vec<Term>) -> Option<()> {
    let lineage = std::iter::successors(Some(schema.plans[plan].model), |model| model.concrete_parent());
    let own = |model: &Model| model.attribute("ordering").or(model.attribute("order_with_respect_to"));
    let Some(attribute) = lineage.filter_map(own).next() else { return Some(()) };
    if attribute.name != "ordering" {
        terms.extend(follow(schema, plan, &["_order"], false, depth)?);
        return Some(());
    }
    let mut is_descending = false;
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
            _ => return None,
        }
    }
    Some(())
}

fn follow(
    schema: &mut Schema,
    plan: usize,
    path: &[&str],
    is_descending: bool,
    depth: usize,
) -> Option<Vec<Term>> {
    let (name, rest) = (path[0], &path[1..]);
    let plain = |column| Term::Column { column, hops: Vec::new(), is_descending };
    let own = &schema.plans[plan];
    if path == ["pk"] && own.key().len() > 1 {
        return Some(own.key().iter().copied().map(plain).collect());
    }
    let column = own.find(name)?;
    let names_key = own.columns[column].django[1] == name || name == "pk";
    let (target, field) = match own.columns[column].target {
        Some(target) if !(rest.is_empty() && names_key) => target,
        _ => return rest.is_empty().then(|| vec![plain(column)]),
    };
    if depth == MAX_HOPS {
        return None;
    }
    let (reference, mut related) = (schema.reference(target, field).ok()?, Vec::new());
    // A relation itself stands for the ordering of its target.
    match rest {
        [] => collect(schema, reference.plan, depth + 1, &mut related)?,
        _ => related = follow(schema, reference.plan, rest, false, depth + 1)?,
    }
    if related.is_empty() {
        return Some(vec![plain(column)]);
    }
    let from_here = |term| match term {
        Term::Random => Term::Random,
        Term::Column { column: next, hops, is_descending: is_reversed } => Term::Column {
            column,
            hops: [(reference, next)].into_iter().chain(hops).collect(),
            is_descending: is_descending != is_reversed,
        },
    };
    Some(related.into_iter().map(from_here).collect())
}
