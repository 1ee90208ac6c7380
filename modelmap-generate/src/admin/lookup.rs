//! Follows a name such as `author__name` from model to model.

use crate::index::{Index, lineage};
use crate::rules::reverse;
use modelmap_core::column::{Column, Columns};
use modelmap_core::hash::HashMap;
use modelmap_core::schema::{FieldOption, Model, ModelKind, PrimaryKey, Shape, Value};

/// How many relations a row's text is followed through, since they may form a cycle.
const MAX_DEPTH: usize = 4;

/// All the models that the admin may refer to.
pub struct Site<'a> {
    pub index: &'a Index,
    /// The written models with a composite primary key.
    pub composites: Vec<&'static Model>,
    reverse: HashMap<(u64, String), &'static Model>,
}

/// Where a name leads.
#[derive(Default)]
pub struct Found {
    /// The name as Django spells it.
    pub path: String,
    /// The last field on the way, unless only Python knows it.
    pub column: Option<Column>,
    /// The lookups after that field, such as `iexact`.
    pub lookups: usize,
    /// The relations to one row that the name goes through or ends in.
    pub joins: String,
    /// Whether it goes through or ends in a relation to many rows.
    pub is_plural: bool,
}

impl<'a> Site<'a> {
    pub fn new(index: &'a Index) -> Self {
        let is_composite = |model: &&Model| {
            model.identity().kind == ModelKind::Concrete
                && matches!(model.this.primary_key(), PrimaryKey::Composite)
        };
        Self {
            index,
            composites: index.own().filter(is_composite).collect(),
            reverse: reverse::by_query_name(index),
        }
    }

    pub fn target(&self, model: &'static Model, column: &Column) -> Option<&'static Model> {
        self.index.get(column.target_label(column.target()?, model))
    }

    /// A plain name that is no field is taken for a method: the model's own check has seen it.
    pub fn find(&self, model: &'static Model, path: &str) -> Result<Found, String> {
        if path == "__str__" {
            return Ok(Found { path: path.to_owned(), ..Found::default() });
        }
        let (mut found, mut parts, mut next) = (Found::default(), Vec::new(), Some(model));
        for part in path.split("__") {
            let Some(current) = next.take() else {
                found.lookups += 1;
                parts.push(part.to_owned());
                continue;
            };
            let key = || Columns::all(current).iter().find(|column| part == "pk" && column.is_primary_key());
            found.column = Columns::find(current, part).or_else(key);
            parts.push(found.column.map_or_else(|| part.to_owned(), |column| column.name().concat()));
            if let Some(column) = found.column {
                next = self.target(current, &column);
                found.is_plural |= column.is_to_many();
                if column.is_to_one() && !found.is_plural {
                    found.joins = parts.join("__");
                }
            } else if let Some(source) = self.reverse_of(current, part).filter(|_| path != part) {
                (next, found.is_plural) = (Some(source), true);
            } else if path != part && !is_implied(current, part) {
                return Err(format!(
                    "`{}` has no field `{part}`; name one of its fields",
                    current.identity().name
                ));
            }
        }
        Ok(Found { path: parts.join("__"), ..found })
    }

    fn reverse_of(&self, model: &'static Model, name: &str) -> Option<&'static Model> {
        let key = |base: &Model| (self.index.concrete(base.identity().label), name.to_owned());
        lineage(model).into_iter().find_map(|base| self.reverse.get(&key(base)).copied())
    }

    /// What `select_related` needs so that showing `path`, as [`Self::find`] spells it, costs no query.
    pub fn joins(&self, model: &'static Model, path: &str) -> Vec<String> {
        self.joins_within(model, path, MAX_DEPTH)
    }

    fn joins_within(&self, model: &'static Model, path: &str, depth: usize) -> Vec<String> {
        let path = if path == "__str__" { display(model).unwrap_or("pk") } else { path };
        if let members @ [_, ..] = &union_members(model, path)[..] {
            return members.iter().flat_map(|member| self.joins_within(model, member, depth)).collect();
        }
        let found = self.find(model, path).unwrap_or_default();
        // Without a constraint a key may dangle, and the join would then hide its row.
        let may_dangle = found
            .column
            .is_some_and(|key| key.flag(FieldOption::DbConstraint) == Some(false) && !key.nullable());
        if found.joins.is_empty() || may_dangle || depth == 0 || path == "pk" {
            return Vec::new();
        }
        let target = found.column.and_then(|column| self.target(model, &column));
        let further =
            target.map(|target| self.joins_within(target, "__str__", depth - 1)).unwrap_or_default();
        if further.is_empty() {
            vec![found.joins]
        } else {
            further.iter().map(|path| format!("{}__{path}", found.joins)).collect()
        }
    }
}

fn is_implied(model: &'static Model, name: &str) -> bool {
    name == "pk"
        || model.is_open()
        || (name == "id" && matches!(model.this.primary_key(), PrimaryKey::Undeclared))
}

/// The field that `__str__` shows, if it shows one.
pub fn display(model: &'static Model) -> Option<&'static str> {
    let mut given = lineage(model).into_iter().map(|base| base.decl.display);
    match given.find(|display| !matches!(display, Value::None))? {
        Value::Mention(mention) => Some(mention.name),
        _ => None,
    }
}

/// The keys behind the union `name`. There are none if the field is no union.
fn union_members(model: &'static Model, name: &str) -> Vec<String> {
    let is_member =
        |column: &Column| column.field.name == name && matches!(column.ty.leaf().shape, Shape::Union(_));
    Columns::all(model).iter().filter(is_member).map(|column| column.name().concat()).collect()
}
