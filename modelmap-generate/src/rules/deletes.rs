//! Django cannot follow a chain of keys in which the database deletes some rows and Python others.

use crate::index::{Index, lineage, place};
use modelmap_core::column::Columns;
use modelmap_core::hash::HashMap;
use modelmap_core::schema::{AttributeKind, FieldOption, Model, ModelKind, OnDelete};

/// Whether the model's own keys, inherited ones included, have rules of Python and of the database.
fn rules(model: &'static Model) -> (bool, bool) {
    let lineage = lineage(model);
    let has_link = |model: &&'static Model| {
        model.identity().kind == ModelKind::Concrete
            && model.concrete_parent().is_some()
            && !model.has_parent_link()
    };
    let keys: Vec<_> = Columns::all(model).iter().filter_map(|column| column.on_delete()).collect();
    (
        lineage.iter().any(has_link) || keys.iter().any(|rule| rule.in_python()),
        keys.iter().any(|rule| rule.in_database()),
    )
}

pub fn check(index: &Index) -> Vec<String> {
    if !index.relations.iter().any(|link| link.column.on_delete().is_some_and(OnDelete::in_database)) {
        return Vec::new();
    }
    // Of Django's own models that keys refer to, only this one has a key itself.
    let permission = (modelmap_core::hash::parts(&["auth.permission"]), (true, false));
    let own = index.models.iter().map(|model| (model.identity().label, rules(model)));
    let rules: HashMap<_, _> = own.chain([permission]).collect();
    let of = |label| rules.get(&label).copied().unwrap_or_default();
    // A proxy or a child can add a generic relation to the keys that it inherits.
    let is_generic = |model: &&Model| {
        model.decl.attributes.iter().any(|attribute| attribute.kind == AttributeKind::GenericRelation)
    };
    let mixes =
        |model: &&'static Model| of(model.identity().label).1 && lineage(model).iter().any(is_generic);
    let mut errors: Vec<_> = index.own().filter(|model| !model.this.is_abstract()).filter(mixes).map(|model| format!(
        "{}: `{}` has a key with a `db_*` delete rule, and a generic relation, which Python deletes (models.E050); use a rule without `db_`",
        place(model), model.identity().name,
    )).collect();
    for link in &index.relations {
        let (in_python, in_database) = of(link.target);
        let (place, name) = (link.place(), link.name());
        match link.column.on_delete() {
            Some(rule) if (rule.in_database() && in_python) || (rule.in_python() && in_database) => errors.push(format!(
                "{place}: `{name}` and the keys of its target mix `db_*` delete rules with Python's (fields.E323); use one kind along the chain",
            )),
            None if !link.column.has(FieldOption::Through) && (in_database || of(link.model.identity().label).1) => errors.push(format!(
                "{place}: the join table of `{name}` is deleted from by Python, and one of its ends has `db_*` rules (fields.E323); \
                 give it a `through` model with `db_cascade` keys",
            )),
            _ => {}
        }
    }
    errors
}
