//! An order that follows relations must lead somewhere, and must come to an end.

use super::reverse;
use crate::index::{Index, lineage, mentions, place};
use modelmap_core::column::{Column, Columns};
use modelmap_core::hash::{HashMap, HashSet};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Attribute, Mention, Model, PrimaryKey, Role};

struct Paths<'a> {
    index: &'a Index,
    reverse: HashMap<(u64, String), &'static Model>,
}

enum Step {
    Model(&'static Model),
    /// A key under its `_id` name, which orders by its own value.
    Key(&'static Model),
    Value(Kind),
    /// Only Python knows what may follow.
    Unknown,
}

pub fn check(index: &Index) -> Vec<String> {
    let (paths, mut errors) = (Paths { index, reverse: reverse::by_query_name(index) }, Vec::new());
    // An abstract model's paths are followed from its children, which give `"self"` a meaning.
    for model in index.own().filter(|model| !model.this.is_abstract()) {
        let options = ["ordering", "get_latest_by"].into_iter().filter_map(|name| model.attribute(name));
        for mention in options.flat_map(mentions).filter(|mention| mention.role == Role::Ordering) {
            let (here, name) = (place(model), [mention.name, mention.path].concat());
            match paths.follow(model, mention) {
                Err(part) => errors.push(format!(
                    "{here}: `{name}` leads nowhere at `{part}` (models.E015); name a field by its Django name"
                )),
                Ok(Step::Model(target)) if paths.loops(target, &mut Vec::new(), &mut HashSet::default()) => errors.push(format!(
                    "{here}: ordering by `{name}` takes the `ordering` of `{}`, which leads round in a circle; order by a column, such as the key's `_id`",
                    target.identity().name,
                )),
                Ok(_) => {}
            }
        }
    }
    errors
}

/// A child takes its parent's order unless it has one of its own.
fn default_order(model: &'static Model) -> Option<&'static Attribute> {
    match model.attribute("ordering") {
        None if model.attribute("order_with_respect_to").is_none() => default_order(model.concrete_parent()?),
        own => own,
    }
}

/// The parent, if the link to it is the model's primary key.
fn linked_parent(model: &'static Model) -> Option<&'static Model> {
    let owner = model.table_owner();
    let has_own_key =
        Columns::local(owner).iter().any(|column| column.is_primary_key() && !column.is_to_one());
    owner.concrete_parent().filter(|_| !has_own_key)
}

impl Paths<'_> {
    /// Where `author__company__name` ends, or the part that leads nowhere.
    fn follow(&self, model: &'static Model, mention: &Mention) -> Result<Step, &'static str> {
        let mut at = match Columns::find(model, mention.name) {
            Some(first) => self.after(model, &first, mention.name),
            None => self.step(model, mention.name).unwrap_or(Step::Unknown),
        };
        for part in mention.path.split("__").skip(1) {
            at = match at {
                Step::Unknown => break,
                Step::Value(kind) => Step::Value(transform(kind, part).ok_or(part)?),
                // After a relation, a child's `pk` is its link, and so brings in the parent's order.
                Step::Model(model) if part == "pk" => linked_parent(model)
                    .map_or_else(|| self.step(model, part), |parent| Some(Step::Model(parent)))
                    .ok_or(part)?,
                Step::Model(model) | Step::Key(model) => self.step(model, part).ok_or(part)?,
            };
        }
        Ok(at)
    }

    fn step(&self, model: &'static Model, name: &str) -> Option<Step> {
        let is_automatic = name == "id" && matches!(model.this.primary_key(), PrimaryKey::Undeclared);
        match Columns::find(model, name).filter(|column| column.answers_to(name)) {
            Some(column) => Some(self.after(model, &column, name)),
            None if model.is_open() => Some(Step::Unknown),
            None if name == "pk" || is_automatic => Some(Step::Value(Kind::Int64)),
            None => lineage(model).into_iter().find_map(|model| {
                let source =
                    self.reverse.get(&(self.index.concrete(model.identity().label), name.to_owned()));
                source.map(|source| Step::Model(source))
            }),
        }
    }

    fn after(&self, model: &Model, column: &Column, name: &str) -> Step {
        let Some(target) = column.target() else {
            let is_open =
                column.custom_class().is_some() || matches!(column.mapping().kind, Kind::Json | Kind::Array);
            return if is_open { Step::Unknown } else { Step::Value(column.mapping().kind) };
        };
        match self.index.get(column.target_label(target, model)) {
            Some(target) if column.is_to_one() && name == column.attname().concat() => Step::Key(target),
            Some(target) => Step::Model(target),
            None => Step::Unknown,
        }
    }

    /// `trail` holds the models on the way here, and `cleared` those whose order is known to end.
    fn loops(&self, model: &'static Model, trail: &mut Vec<u64>, cleared: &mut HashSet<u64>) -> bool {
        let label = model.identity().label;
        if trail.contains(&label) {
            return true;
        }
        trail.push(label);
        let loops = cleared.insert(label)
            && default_order(model).into_iter().flat_map(mentions).any(|mention| {
                matches!(self.follow(model, mention), Ok(Step::Model(next)) if self.loops(next, trail, cleared))
            });
        trail.pop();
        loops
    }
}

/// What one of Django's own transforms gives.
fn transform(kind: Kind, name: &str) -> Option<Kind> {
    const OF_DATES: &[&str] =
        &["year", "iso_year", "quarter", "month", "week", "week_day", "iso_week_day", "day"];
    match (kind, name) {
        (Kind::DateTime, "date") => Some(Kind::Date),
        (Kind::DateTime, "time") => Some(Kind::Time),
        (Kind::Time | Kind::DateTime, "hour" | "minute" | "second") => Some(Kind::Int32),
        (Kind::Date | Kind::DateTime, _) if OF_DATES.contains(&name) => Some(Kind::Int32),
        _ => None,
    }
}
