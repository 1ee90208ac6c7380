//! The names that relations add to their targets must be free there.

use crate::index::{Index, Link, interpolate, lineage, place};
use modelmap_core::column::Columns;
use modelmap_core::django::MODEL_ATTRIBUTES;
use modelmap_core::hash::HashMap;
use modelmap_core::schema::{AttributeKind, FieldOption, Model, ModelKind, PrimaryKey, Shape, Value};

/// One relation, seen from its target.
struct Reverse {
    source: &'static Model,
    target: u64,
    /// The attribute on the target, unless it is hidden.
    accessor: Option<String>,
    query_name: Option<String>,
    is_parent_link: bool,
    is_to_many: bool,
    description: String,
    place: String,
}

fn of_link(link: &Link) -> Reverse {
    let (column, model) = (&link.column, link.model);
    let given = |key| {
        if let Some(Value::Name(name)) = column.value(key) { Some(interpolate(name, model)) } else { None }
    };
    let lower = model.identity().lower;
    let chosen = column
        .needs_reverse_name
        .then(|| format!("{lower}_{}_set", column.name().concat().trim_start_matches('_')));
    let related_name = given(FieldOption::RelatedName).or(chosen).or_else(|| default_related_name(model));
    let is_hidden = column.is_symmetrical() || related_name.as_ref().is_some_and(|name| name.ends_with('+'));
    let query_name = given(FieldOption::RelatedQueryName)
        .or_else(|| (!is_hidden).then(|| related_name.clone().unwrap_or_else(|| lower.to_owned())));
    let accessor = related_name
        .unwrap_or_else(|| if column.is_one_to_one() { lower.to_owned() } else { format!("{lower}_set") });
    Reverse {
        source: model,
        target: link.target,
        accessor: (!is_hidden).then_some(accessor),
        query_name,
        is_parent_link: column.is(FieldOption::ParentLink),
        is_to_many: column.is_to_many(),
        description: link.name(),
        place: link.place(),
    }
}

fn default_related_name(model: &'static Model) -> Option<String> {
    let code = modelmap_core::django::attribute_source(model, model.attribute("default_related_name")?);
    Some(interpolate(code.strip_prefix('"')?.strip_suffix('"')?, model))
}

/// The one-to-one field that Django adds from a child to its parent.
fn of_parent_link(model: &'static Model) -> Option<Reverse> {
    let parent = model.concrete_parent().filter(|_| model.identity().kind == ModelKind::Concrete)?;
    let name = Some(default_related_name(model).unwrap_or_else(|| model.identity().lower.to_owned()))
        .filter(|name| !name.ends_with('+'));
    let description = format!("{}.{}_ptr", model.identity().name, parent.table_owner().identity().lower);
    let reverse = Reverse {
        source: model,
        target: parent.identity().label,
        accessor: name.clone(),
        query_name: name,
        is_parent_link: true,
        is_to_many: false,
        description,
        place: place(model),
    };
    (!model.has_parent_link()).then_some(reverse)
}

fn all(index: &Index) -> Vec<Reverse> {
    index
        .relations
        .iter()
        .map(of_link)
        .chain(index.models.iter().filter_map(|model| of_parent_link(model)))
        .collect()
}

/// The model that each (target, reverse query name) leads to.
pub fn by_query_name(index: &Index) -> HashMap<(u64, String), &'static Model> {
    all(index)
        .into_iter()
        .filter_map(|reverse| Some(((index.concrete(reverse.target), reverse.query_name?), reverse.source)))
        .collect()
}

/// What has this name on the model, and the check that forbids an accessor to share it.
pub fn holder(model: &'static Model, name: &str) -> Option<(&'static str, &'static str)> {
    let lineage = lineage(model);
    let attribute = lineage
        .iter()
        .flat_map(|base| base.decl.attributes)
        .find(|attribute| attribute.name == name && attribute.kind != AttributeKind::Meta);
    let is_union = |base: &&Model| {
        base.decl
            .fields
            .iter()
            .any(|field| field.name == name && matches!(base.types[field.ty].leaf().shape, Shape::Union(_)))
    };
    let is_link = |base: &&'static Model| {
        base.concrete_parent()
            .is_some_and(|parent| name.strip_suffix("_ptr") == Some(parent.table_owner().identity().lower))
    };
    let is_automatic = name == "id"
        && lineage.iter().any(|base| {
            !base.this.is_abstract() && matches!(base.this.primary_key(), PrimaryKey::Undeclared)
        });
    if is_automatic
        || lineage.iter().any(is_link)
        || Columns::find(model, name).is_some_and(|column| column.answers_to(name))
    {
        Some(("field", "fields.E302"))
    } else if lineage.iter().any(is_union) {
        Some(("property", "models.E025"))
    } else {
        match attribute.map(|attribute| attribute.kind) {
            Some(AttributeKind::Manager) => Some(("manager", "fields.E348")),
            Some(_) => Some(("field", "fields.E302")),
            None if name == "objects" => Some(("manager", "fields.E348")),
            None if name == "check" => Some(("method", "models.E020")),
            None => MODEL_ATTRIBUTES.contains(&name).then_some(("part of Django's `Model`", "fields.E302")),
        }
    }
}

pub fn check(index: &Index) -> Vec<String> {
    let (mut reverses, mut errors) = (all(index), Vec::new());
    // A swappable model adds no names once it is swapped, and only the settings know whether it is.
    reverses.retain(|reverse| reverse.source.attribute("swappable").is_none());
    let mut taken = HashMap::default();
    for reverse in &reverses {
        let Reverse { place, description, .. } = reverse;
        for (name, is_accessor) in [(&reverse.accessor, true), (&reverse.query_name, false)] {
            let Some(name) = name else { continue };
            let holder = index
                .get(reverse.target)
                .and_then(|target| Some((target.identity().name, holder(target, name)?)));
            let other = taken.insert((index.concrete(reverse.target), name.as_str(), is_accessor), reverse);
            if let Some((target, (what, id))) =
                holder.filter(|(_, (what, _))| is_accessor || *what == "field")
            {
                let id = if is_accessor { id } else { "fields.E303" };
                let remedy = remedy(index, reverse);
                errors.push(format!("{place}: `{description}` gives `{target}` the reverse name `{name}`, which is a {what} there ({id}); {remedy}"));
                break;
            } else if let Some(other) = other {
                errors.push(clash(reverse, other, name, is_accessor));
                break;
            }
        }
    }
    errors.extend(reverses.iter().filter_map(|reverse| crossed(index, &taken, reverse)));
    errors.extend(inherited_accessors(index, &reverses));
    errors
}

/// A list of children on their parent is more often a one-to-many than a second relation.
fn remedy(index: &Index, reverse: &Reverse) -> &'static str {
    let leads_back = |link: &Link| {
        link.model.identity().label == reverse.target
            && link.target == reverse.source.identity().label
            && !link.column.is_to_many()
    };
    if reverse.is_to_many && index.relations.iter().any(leads_back) {
        "a list is a many-to-many relation with a table of its own. For the rows whose key leads back here, \
         `#[django(skip)]` the list; otherwise give it another `related_name`"
    } else {
        "give it another `related_name`"
    }
}

fn clash(reverse: &Reverse, other: &Reverse, name: &str, is_accessor: bool) -> String {
    let id = if is_accessor { "fields.E304" } else { "fields.E305" };
    format!(
        "{}: `{}` and `{}` ({}) both give their target the reverse name `{name}` ({id}); give one another `related_name`",
        reverse.place, reverse.description, other.description, other.place,
    )
}

/// Django also holds a query name against other accessors, and both against the target's parents'.
fn crossed(index: &Index, taken: &HashMap<(u64, &str, bool), &Reverse>, reverse: &Reverse) -> Option<String> {
    let own = index.concrete(reverse.target);
    let ancestors = index.get(reverse.target).map(lineage).unwrap_or_default();
    let labels = ancestors.iter().map(|model| index.concrete(model.identity().label)).chain([own]);
    labels.into_iter().find_map(|label| {
        [(&reverse.accessor, true), (&reverse.query_name, false)].into_iter().find_map(
            |(name, is_accessor)| {
                let name = name.as_deref().filter(|_| !(is_accessor && label == own))?;
                let other =
                    taken.get(&(label, name, true)).filter(|other| !std::ptr::eq(**other, reverse))?;
                // A child does not inherit the names that lead from its parent to the children.
                let other = Some(other).filter(|other| label == own || !other.is_parent_link)?;
                let is_reported = label == own && other.query_name.as_deref() == Some(name);
                (!is_reported).then(|| clash(reverse, other, name, is_accessor))
            },
        )
    })
}

/// A child's field must not take a reverse name, or that of a generic relation, that its parent has.
fn inherited_accessors(index: &Index, reverses: &[Reverse]) -> Vec<String> {
    let mut by_target = HashMap::<_, Vec<_>>::default();
    for reverse in reverses {
        by_target.entry(index.concrete(reverse.target)).or_default().push(reverse);
    }
    let mut errors = Vec::new();
    for model in index.own().filter(|model| model.concrete_parent().is_some()) {
        let ancestors = model.concrete_parent().map(lineage).unwrap_or_default();
        let generic = ancestors.iter().flat_map(|parent| parent.decl.attributes).filter(|attribute| {
            matches!(attribute.kind, AttributeKind::GenericRelation | AttributeKind::GenericForeignKey)
        });
        for name in generic.map(|attribute| attribute.name) {
            if Columns::local(model).iter().any(|column| column.name().concat() == name) {
                errors.push(format!(
                    "{}: the field `{name}` takes the name of a generic relation of this model's parent (models.E006); `rename` it",
                    place(model),
                ));
            }
        }
        let inherited = lineage(model)
            .into_iter()
            .skip(1)
            .filter_map(|parent| by_target.get(&parent.identity().label))
            .flatten();
        for (name, other) in inherited.filter_map(|reverse| Some((reverse.query_name.as_ref()?, reverse))) {
            if Columns::local(model).iter().any(|column| column.answers_to(name)) {
                errors.push(format!(
                    "{}: the field `{name}` takes the reverse name that `{}` gives to this model's parent (models.E006); `rename` it",
                    place(model),
                    other.description,
                ));
            }
        }
    }
    errors
}
