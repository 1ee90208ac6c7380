//! Apps, models, tables, indexes, constraints and permissions each need a name of their own.

use crate::index::{Index, interpolate, place, table_lineage};
use modelmap_core::column::{Column, Columns};
use modelmap_core::django::{MAX_IDENTIFIER, attribute_source};
use modelmap_core::hash::HashMap;
use modelmap_core::schema::{FieldOption, Model, ModelKind};

pub fn check(index: &Index) -> Vec<String> {
    let errors = models(index);
    if errors.is_empty() {
        [tables(index), entries(index), implicit_indexes(index), permissions(index), old_names(index)]
            .concat()
    } else {
        errors
    }
}

fn models(index: &Index) -> Vec<String> {
    let (mut owners, mut labels, mut errors) = (HashMap::default(), HashMap::default(), Vec::new());
    for &model in &index.models {
        let (here, identity) = (place(model), model.identity());
        let owner: &Model = owners.entry(identity.app.to_lowercase()).or_insert(model);
        if owner.decl.package != model.decl.package || owner.identity().app != identity.app {
            let (there, a, b) = (place(owner), owner.decl.package, model.decl.package);
            errors.push(format!(
                "{here}: the crates `{a}` ({there}) and `{b}` both claim the app `{}`; give one another `app` under `[package.metadata.modelmap]`",
                identity.app,
            ));
        } else if let Some(other) = labels.insert(identity.label, model) {
            errors.push(format!(
                "{here}: `{}` and `{}` ({}) are one model to Django, `{}.{}`; give one `#[django(rename = \"...\")]`",
                model.decl.rust,
                other.decl.rust,
                place(other),
                identity.app,
                identity.lower,
            ));
        }
    }
    errors
}

pub fn has_managed_table(model: &Model) -> bool {
    model.decl.managed && model.identity().kind == ModelKind::Concrete
}

/// The tables that migrations create, each with its place and the check that forbids a second.
fn created_tables(index: &Index) -> impl Iterator<Item = (String, String, &'static str)> {
    let own = index.models.iter().filter(|model| has_managed_table(model));
    let own = own.map(|model| (model.identity().table.to_owned(), place(model), "models.E028"));
    let joins = index
        .relations
        .iter()
        .filter(|link| link.column.is_to_many() && !link.column.has(FieldOption::Through));
    let joins = joins.filter(|link| {
        link.model.decl.managed || index.get(link.target).is_none_or(|target| target.decl.managed)
    });
    own.chain(
        joins.filter_map(|link| {
            Some((link.column.join(link.model).table?.concat(), link.place(), "fields.E340"))
        }),
    )
}

/// A name as SQLite compares it.
fn folded(name: &str) -> String {
    name.replace('"', "").to_ascii_lowercase()
}

fn reserved(name: &str, here: &str) -> Option<String> {
    let owner = match folded(name).as_str() {
        "django_migrations" => "Django",
        name if name.starts_with("sqlite_") => "SQLite",
        _ => return None,
    };
    Some(format!("{here}: {owner} keeps the name `{name}` for itself; choose another"))
}

fn tables(index: &Index) -> Vec<String> {
    let mut taken = HashMap::default();
    let clashes = created_tables(index).filter_map(|(table, here, id)| {
        reserved(&table, &here).or_else(|| {
            let there = taken.insert(folded(&table), here.clone())?;
            Some(format!(
                "{here}: the table `{table}` is also used at {there} ({id}); give one another `db_table`"
            ))
        })
    });
    clashes.collect()
}

fn entries(index: &Index) -> Vec<String> {
    // In PostgreSQL and SQLite, indexes and tables share their names.
    let mut taken: HashMap<_, _> =
        created_tables(index).map(|(table, here, _)| (folded(&table), here)).collect();
    let mut errors = Vec::new();
    for model in index.models.iter().copied().filter(|model| model.identity().kind == ModelKind::Concrete) {
        let (here, lineage) = (place(model), table_lineage(model));
        let indexes = lineage.iter().flat_map(|base| base.decl.indexes).map(|entry| (entry, true));
        let constraints = lineage.iter().flat_map(|base| base.decl.constraints).map(|entry| (entry, false));
        for (entry, is_index) in indexes
            .chain(constraints)
            .filter(|(entry, _)| !entry.name.is_empty() || !entry.subject.is_empty())
        {
            let name = interpolate(entry.name, model);
            let key =
                if name.is_empty() { format!("{here} {}", entry.subject) } else { name.to_ascii_lowercase() };
            if let Some(error) = reserved(&name, &here) {
                errors.push(error);
            } else if is_index && (name.chars().count() > 30 || name.starts_with('_')) {
                errors.push(format!("{here}: the index name `{name}` is over 30 characters or starts with `_` (models.E034, models.E033); change it"));
            } else if name.len() > MAX_IDENTIFIER {
                errors.push(format!("{here}: the constraint name `{name}` is longer than the 63 bytes that PostgreSQL keeps; shorten it"));
            } else if let Some(there) = taken.insert(key, here.clone()) {
                let id = if is_index { "models.E030" } else { "models.E032" };
                let name = if name.is_empty() { entry.subject } else { &name };
                errors.push(format!(
                    "{here}: the name `{name}` is also used at {there} ({id}); give one another `name`, which in an abstract model needs `%(class)s`",
                ));
            }
        }
    }
    errors
}

/// Django shortens the names of its own indexes by characters, and PostgreSQL then cuts them by
/// bytes. Names that lose their hash that way collide.
fn loses_hash(table: &str, column: &str) -> bool {
    const HASH: usize = "_00000000".len();
    let whole = format!("{table}_{column}");
    let start =
        |name: &str| name.chars().take((MAX_IDENTIFIER - HASH) / 2 - 1).map(char::len_utf8).sum::<usize>();
    let is_shortened = whole.chars().count() + HASH > MAX_IDENTIFIER;
    let kept = if is_shortened { start(table) + 1 + start(column) } else { whole.len() };
    !whole.is_ascii() && kept + HASH >= MAX_IDENTIFIER
}

fn has_unsafe_index(model: &Model, column: &Column) -> bool {
    if column.is_to_many() {
        let join = column.join(model);
        let (Some(table), false) = (join.table, column.has(FieldOption::Through)) else { return false };
        return [join.from, join.to].iter().flatten().any(|end| loses_hash(&table.concat(), &end.concat()));
    }
    let is_indexed = column.is_to_one()
        || column.mapping().is("SlugField")
        || [FieldOption::DbIndex, FieldOption::Unique, FieldOption::PrimaryKey]
            .into_iter()
            .any(|key| column.is(key));
    is_indexed && column.column().is_some_and(|name| loses_hash(model.identity().table, &name.concat()))
}

fn implicit_indexes(index: &Index) -> Vec<String> {
    let problems = index.own().filter(|model| has_managed_table(model)).filter_map(|model| {
        let column = Columns::local(model).iter().find(|column| has_unsafe_index(model, column))?;
        Some(format!(
            "{}: the name of Django's index on `{}` would be over the 63 bytes that PostgreSQL keeps; give a shorter or an ASCII `db_table` or `db_column`",
            place(model),
            column.name().concat(),
        ))
    });
    problems.collect()
}

fn old_names(index: &Index) -> Vec<String> {
    let mut taken = HashMap::default();
    let renamed =
        index.own().filter(|model| !model.decl.renamed_from.is_empty() && !model.this.is_abstract());
    let clashes = renamed.filter_map(|model| {
        let old = model.decl.renamed_from;
        let (app, name) = old.split_once('.').unwrap_or((model.identity().app, old));
        let other: &Model = taken.insert((app, name), model)?;
        Some(format!(
            "{}: `{}` ({}) is also renamed from `{app}.{name}`; remove one `renamed_from`",
            place(model),
            other.decl.rust,
            place(other),
        ))
    });
    clashes.collect()
}

fn permissions(index: &Index) -> Vec<String> {
    let clashes = index.own().filter(|model| !model.this.is_abstract()).filter_map(|model| {
        let option = |name| Some(attribute_source(model, model.attribute(name)?));
        let own = option("permissions")?;
        let actions = option("default_permissions").unwrap_or_else(|| r#""add" "change" "delete" "view""#.to_owned());
        let mut builtin = actions.split('"').skip(1).step_by(2).map(|action| format!("{action}_{}", model.identity().lower));
        let codename = builtin.find(|name| ['(', '['].iter().any(|open| own.contains(&format!("{open}\"{name}\","))))?;
        Some(format!(
            "{}: Django adds the permission `{codename}` itself (auth.E005); remove it from `permissions`, or set `default_permissions`",
            place(model),
        ))
    });
    clashes.collect()
}
