//! The inner `Meta` class.

use super::{Writer, constraints, value};
use crate::schema::{AttributeKind, Entry, Model};

#[derive(Clone, Copy)]
enum List {
    Indexes,
    Constraints,
}

impl List {
    const fn name(self) -> &'static str {
        match self {
            Self::Indexes => "indexes",
            Self::Constraints => "constraints",
        }
    }

    const fn of(self, model: &Model) -> &'static [Entry] {
        match self {
            Self::Indexes => model.decl.indexes,
            Self::Constraints => model.decl.constraints,
        }
    }
}

const fn abstract_base(model: &Model, index: usize) -> Option<&'static Model> {
    match model.base(index) {
        Some(base) if base.this.is_abstract() => Some(base),
        _ => None,
    }
}

/// Whether the model or an abstract base has an entry that is, or is not, named after the table.
const fn has_entries(model: &Model, list: List, named_after_table: bool) -> bool {
    each!(entry in list.of(model) => {
        if entry.is_named_after_table() == named_after_table {
            return true;
        }
    });
    let mut index = 0;
    while index < model.bases.len() {
        if matches!(abstract_base(model, index), Some(base) if has_entries(base, list, named_after_table)) {
            return true;
        }
        index += 1;
    }
    false
}

const fn option_count(model: &Model) -> usize {
    let mut count = 0;
    each!(attribute in model.decl.attributes => { count += matches!(attribute.kind, AttributeKind::Meta) as usize; });
    count
}

/// Whether an abstract model's `Meta` says more than `abstract = True`.
const fn is_worth_inheriting(base: &Model) -> bool {
    option_count(base) > 1
        || has_entries(base, List::Indexes, false)
        || has_entries(base, List::Constraints, false)
        || inherited_count(base) > 0
}

const fn inherited_meta(model: &Model, index: usize) -> Option<&'static Model> {
    match abstract_base(model, index) {
        Some(base) if is_worth_inheriting(base) => Some(base),
        _ => None,
    }
}

const fn inherited_count(model: &Model) -> usize {
    let (mut count, mut index) = (0, 0);
    while index < model.bases.len() {
        count += inherited_meta(model, index).is_some() as usize;
        index += 1;
    }
    count
}

/// Whether the class must give the list itself, because inheriting it would leave something out.
const fn states(model: &'static Model, list: List) -> bool {
    let is_abstract = model.this.is_abstract();
    let (mut contributors, mut index) = (0, 0);
    while index < model.bases.len() {
        contributors +=
            matches!(abstract_base(model, index), Some(base) if has_entries(base, list, false)) as usize;
        index += 1;
    }
    each!(entry in list.of(model) => {
        if !entry.is_named_after_table() {
            return true;
        }
    });
    contributors > 1
        || (!is_abstract && has_entries(model, list, true))
        || (matches!(list, List::Constraints) && constraints::any(model))
}

/// The abstract model whose `Meta` Python finds for a class that has none. It looks past parents with tables.
const fn nearest_meta(model: &Model) -> Option<&'static Model> {
    let mut position = 0;
    while position < model.bases.len() {
        match model.base(super::class::base_at(model, position)) {
            Some(base) if base.this.is_abstract() => return Some(base),
            Some(base) if nearest_meta(base).is_some() => return nearest_meta(base),
            _ => position += 1,
        }
    }
    None
}

/// Whether an abstract model's `Meta` suits only a table that has its columns (models.E016).
const fn names_columns(base: &Model) -> bool {
    has_entries(base, List::Indexes, false)
        || has_entries(base, List::Constraints, false)
        || base.attribute("unique_together").is_some()
}

pub const fn write(w: &mut Writer<'_>, model: &'static Model) {
    let (indexes, constraints) = (states(model, List::Indexes), states(model, List::Constraints));
    let has_body = option_count(model) > 0 || indexes || constraints;
    // Without a `Meta` of its own, a class takes that of its first base alone.
    let inherits = inherited_count(model);
    if !has_body
        && ((inherits == 0 && !matches!(nearest_meta(model), Some(base) if names_columns(base)))
            || (inherits == 1 && inherited_meta(model, super::class::first_base(model)).is_some()))
    {
        return;
    }
    w.gap();
    w.begin(4);
    w.push(if inherits > 0 { "class Meta(" } else { "class Meta" });
    let mut position = 0;
    while position < model.bases.len() {
        if let Some(base) = inherited_meta(model, super::class::base_at(model, position)) {
            w.item();
            w.parts(&[base.identity().name, ".Meta"]);
        }
        position += 1;
    }
    w.push(if inherits > 0 { "):" } else { ":" });
    super::class::end_statement(w, model, model.decl.fields);

    each!(attribute in model.decl.attributes => {
        if matches!(attribute.kind, AttributeKind::Meta) {
            w.begin(8);
            w.parts(&[attribute.name, " = "]);
            value::template(w, attribute.pieces, model, model);
            w.end();
        }
    });
    if indexes {
        write_list(w, model, List::Indexes);
    }
    if constraints {
        write_list(w, model, List::Constraints);
    }
    if !has_body {
        w.line(8, &["pass"]);
    }
}

const fn write_list(w: &mut Writer<'_>, model: &'static Model, list: List) {
    w.begin(8);
    w.parts(&[list.name(), " = ["]);
    let mut index = 0;
    while index < model.bases.len() {
        if let Some(base) = abstract_base(model, index)
            && has_entries(base, list, false)
        {
            w.item();
            w.parts(&["*", base.identity().name, ".Meta.", list.name()]);
        }
        index += 1;
    }
    write_entries(w, model, model, list);
    if matches!(list, List::Constraints) {
        constraints::write(w, model);
    }
    w.push("]");
    w.end();
}

/// The entries of `declarer` and its abstract bases that belong in the class of `model`.
const fn write_entries(w: &mut Writer<'_>, declarer: &'static Model, model: &Model, list: List) {
    let mut index = 0;
    while index < declarer.bases.len() {
        if let Some(base) = abstract_base(declarer, index) {
            write_entries(w, base, model, list);
        }
        index += 1;
    }
    each!(entry in list.of(declarer) => {
        let belongs = if entry.is_named_after_table() {
            !model.this.is_abstract()
        } else {
            declarer.identity().label == model.identity().label
        };
        if belongs {
            w.item();
            value::template(w, entry.pieces, declarer, model);
        }
    });
}
