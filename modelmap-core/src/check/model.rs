//! The rules that span the fields of one model, inherited ones included.

use super::{Problem, Verdict, relation};
use crate::column::{Column, Columns, MAX_COLUMNS, MAX_DEPTH, Name, Origin};
use crate::hash;
use crate::schema::{AttributeKind, Extends, FieldOption, Model, ModelKind, PrimaryKey, Site};

pub const fn check(model: &'static Model) -> Verdict {
    let decl = model.decl;
    let mut needs_walk = decl.may_clash || !model.bases.is_empty();
    each!(ty in model.types => { needs_walk |= ty.members > 0; });
    let mut has_rules = false;
    each!(field in decl.fields => { has_rules |= (field.keys | model.types[field.ty].keys) & FieldOption::OnDelete.bit() != 0; });
    if !model.bases.is_empty() {
        tri!(inheritance(model));
    }
    if needs_walk {
        tri!(distinct_names(model));
        tri!(one_primary_key(model));
    }
    if has_rules || !model.bases.is_empty() {
        tri!(one_kind_of_delete(model));
    }
    if decl.beside.owns_tables && !decl.managed {
        tri!(key_is_declared(model));
    }
    Ok(())
}

/// Django would add an `id`, which a table that it does not make need not have.
const fn key_is_declared(model: &Model) -> Verdict {
    if matches!(model.this.primary_key(), PrimaryKey::Undeclared) && model.concrete_parent().is_none() {
        fail!(
            model.decl.site,
            "`",
            model.identity().name,
            "` has no primary key, and with `managed = false` Django cannot add one; mark a field with \
             `#[django(primary_key)]`, or name several with `#[django(primary_key = [\"a\", \"b\"])]` on the struct"
        );
    }
    Ok(())
}

/// Where to report a field: at its name, or at the model if it is inherited.
const fn site_of(model: &Model, column: &Column) -> Site {
    if matches!(column.origin, Origin::Own) { column.field.site } else { model.decl.site }
}

const fn depth(model: &Model) -> usize {
    let mut deepest = 0;
    each!(base in model.bases => {
        if let Some(base) = base {
            let above = depth(base) + 1;
            deepest = if above > deepest { above } else { deepest };
        }
    });
    deepest
}

const fn inheritance(model: &'static Model) -> Verdict {
    let site = match model.decl.extends {
        Extends::Struct(site) => site,
        _ => model.decl.site,
    };
    if depth(model) > MAX_DEPTH {
        fail!(site, "more than 32 base classes stand above this model; flatten the hierarchy");
    }
    if let Some(base) = repeated_base(model) {
        fail!(site, "`", base.identity().name, "` is a base class of this model twice; keep it once");
    }
    let is_proxy = matches!(model.identity().kind, ModelKind::Proxy);
    if is_proxy && matches!(model.parent(), Some(parent) if parent.this.is_abstract()) {
        fail!(
            site,
            "a proxy needs a parent with a table; remove `proxy`, or extend a model that is not abstract"
        );
    }
    if let (Some(parent), false) = (model.concrete_parent(), is_proxy)
        && matches!(parent.this.primary_key(), PrimaryKey::Composite)
    {
        fail!(
            site,
            "a child links to its parent, and the key of `",
            parent.identity().name,
            "` is composite (fields.E347); give it a single key"
        );
    }
    let mut columns = Columns::local(model);
    while let Some(column) = columns.next() {
        if is_proxy {
            fail!(
                site_of(model, &column),
                "a proxy cannot have fields such as `",
                column.field.rust,
                "` (models.E017); remove it, or remove `proxy`"
            );
        }
        if matches!(column.origin, Origin::Abstract)
            && column.is_to_many()
            && !model.this.is_abstract()
            && let Err(problem) = relation::check_join(&column, model)
        {
            return Err(Problem { site: model.decl.site, ..problem });
        }
    }
    if !is_proxy && model.attribute("order_with_respect_to").is_some() && inherits_order_column(model) {
        fail!(
            site,
            "a parent has `order_with_respect_to` too, and each adds the field `_order` (models.E006); keep one"
        );
    }
    match (model.attribute("ordering"), model.attribute("order_with_respect_to")) {
        (Some(_), Some(_)) => fail!(
            site,
            "`ordering` and `order_with_respect_to` exclude each other (models.E021), and one is inherited; remove one"
        ),
        _ => Ok(()),
    }
}

const fn inherits_order_column(model: &Model) -> bool {
    matches!(model.concrete_parent(), Some(parent) if parent.attribute("order_with_respect_to").is_some() || inherits_order_column(parent))
}

/// A direct base that is also reached through another, which leaves Python no order for them.
const fn repeated_base(model: &Model) -> Option<&'static Model> {
    let mut index = 0;
    while index < model.bases.len() {
        let mut other = 0;
        while let (true, Some(base)) = (other < model.bases.len(), model.base(index)) {
            if other != index && matches!(model.base(other), Some(other) if descends_from(other, base)) {
                return Some(base);
            }
            other += 1;
        }
        index += 1;
    }
    None
}

const fn descends_from(model: &Model, ancestor: &Model) -> bool {
    each!(base in model.bases => {
        if matches!(base, Some(base) if descends_from(base, ancestor)) {
            return true;
        }
    });
    model.identity().label == ancestor.identity().label
}

/// Hashes of the names that are taken.
struct Taken {
    hashes: [u64; 2 * MAX_COLUMNS + 64],
    len: usize,
}

impl Taken {
    const EMPTY: Self = Self { hashes: [0; 2 * MAX_COLUMNS + 64], len: 0 };

    /// Whether the name was free.
    const fn claim(&mut self, hash: u64) -> bool {
        let mut index = 0;
        while index < self.len {
            if self.hashes[index] == hash {
                return false;
            }
            index += 1;
        }
        if self.len < self.hashes.len() {
            self.hashes[self.len] = hash;
            self.len += 1;
        }
        true
    }
}

/// SQLite and MariaDB ignore case in column names.
const fn column_hash(name: &Name) -> u64 {
    let mut state = hash::SEED;
    each!(part in name => {
        each!(byte in part.as_bytes() => { state = hash::bytes(state, &[byte.to_ascii_lowercase()]); });
    });
    state
}

const fn distinct_names(model: &'static Model) -> Verdict {
    let (mut names, mut column_names) = (Taken::EMPTY, Taken::EMPTY);
    each!(attribute in model.decl.attributes => {
        if !matches!(attribute.kind, AttributeKind::Meta) {
            names.claim(hash::parts(&[attribute.name]));
        }
    });
    match model.concrete_parent() {
        Some(parent) if !model.has_parent_link() && !matches!(model.identity().kind, ModelKind::Proxy) => {
            let link = [parent.table_owner().identity().lower, "_ptr", "_id"];
            names.claim(hash::parts(link.split_at(2).0));
            names.claim(hash::parts(&link));
            column_names.claim(column_hash(&link));
        }
        _ => {}
    }
    let has_automatic_key =
        matches!(root(model).this.primary_key(), PrimaryKey::Undeclared) && !root(model).this.is_abstract();
    if has_automatic_key {
        names.claim(hash::parts(&["id"]));
        if model.concrete_parent().is_none() {
            column_names.claim(column_hash(&["id", "", ""]));
        }
    }
    let mut columns = Columns::all(model);
    while let Some(column) = columns.next() {
        let (site, name) = (site_of(model, &column), column.name());
        let is_free = names.claim(hash::parts(&name))
            && (!column.is_to_one() || names.claim(hash::parts(&column.attname())))
            && (column.member.is_none()
                || !column.is_first()
                || names.claim(hash::parts(&[column.field.name])));
        if !is_free && has_automatic_key && crate::konst::spells("id", &name) {
            fail!(
                site,
                "Django adds its own key `id` to this model (models.E004); mark a field `primary_key`, or `rename` this one"
            );
        } else if !is_free {
            let id = if matches!(column.origin, Origin::Own) { "E006" } else { "E005" };
            fail!(
                site,
                "the field `",
                name[0],
                name[1],
                "` takes a name that another field of this model or its bases has (models.",
                id,
                "); `rename` one"
            );
        }
        if let (Some(name), false) = (column.column(), matches!(column.origin, Origin::Parent))
            && !column_names.claim(column_hash(&name))
        {
            fail!(
                site,
                "two fields use the column `",
                name[0],
                name[1],
                name[2],
                "` (models.E007); give one another `db_column`"
            );
        }
    }
    Ok(())
}

/// The topmost ancestor with a table.
const fn root(model: &'static Model) -> &'static Model {
    match model.concrete_parent() {
        Some(parent) => root(parent),
        None => model,
    }
}

const fn one_primary_key(model: &'static Model) -> Verdict {
    let mut has_key = model.attribute("pk").is_some();
    let mut columns = Columns::local(model);
    while let Some(column) = columns.next() {
        if column.is_primary_key() {
            if has_key {
                fail!(
                    site_of(model, &column),
                    "`",
                    column.field.rust,
                    "` is a second primary key (models.E026); give one of them `primary_key = false`"
                );
            }
            has_key = true;
        }
    }
    Ok(())
}

const fn one_kind_of_delete(model: &'static Model) -> Verdict {
    // The link that Django adds from a child to its parent cascades in Python.
    let mut in_python = model.concrete_parent().is_some()
        && !model.has_parent_link()
        && !matches!(model.identity().kind, ModelKind::Proxy);
    let mut in_database = false;
    let mut columns = Columns::all(model);
    while let Some(column) = columns.next() {
        if let Some(rule) = column.on_delete() {
            in_python |= rule.in_python();
            in_database |= rule.in_database();
            if in_python && in_database {
                fail!(
                    site_of(model, &column),
                    "this model mixes `db_*` delete rules with ones that Python applies (models.E050, fields.E323); ",
                    "give every key an `on_delete` of one kind",
                );
            }
        }
    }
    Ok(())
}
