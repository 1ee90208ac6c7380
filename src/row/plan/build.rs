//! From the schema of a model to its [`Plan`].

use modelmap_core::column::{self, Columns, Name, Target};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldOption, Model, ModelKind, Piece};

use super::{Column, Content, Fill, List, Part, Plan, Reference, Schema, Source, Table, ordering};
use crate::row::layout;
use crate::row::value::Storage;
use crate::row::value::storage::to_field;

impl Schema {
    pub fn new(model: &'static Model) -> Result<Self, String> {
        let mut schema = Self { plans: Vec::new() };
        schema.plan_of(model)?;
        // An ordering may lead to further models.
        let mut index = 0;
        while index < schema.plans.len() {
            schema.plans[index].ordering = ordering::resolve(&mut schema, index);
            index += 1;
        }
        Ok(schema)
    }

    /// Lays a model out on first use. Its columns are in place before its relations are followed, so
    /// models may refer to each other.
    fn plan_of(&mut self, model: &'static Model) -> Result<usize, String> {
        // Constants have no address of their own, and two structs may describe one table.
        let identify =
            |model: &Model| (model.identity().label, model.decl.rust, model.file, model.decl.line.0);
        if let Some(known) = self.plans.iter().position(|plan| identify(plan.model) == identify(model)) {
            return Ok(known);
        }
        let (index, (plan, relations)) = (self.plans.len(), Builder::lay_out(model)?);
        self.plans.push(plan);
        for (holder, target, field) in relations {
            let nested = Some(self.reference(target, field)?);
            let plan = &mut self.plans[index];
            match holder {
                Holder::Column(column) => {
                    plan.columns[column].source.iter_mut().for_each(|s| s.nested = nested)
                }
                Holder::List(list) => plan.lists[list].source.nested = nested,
            }
        }
        Ok(index)
    }

    pub(super) fn reference(
        &mut self,
        target: &'static Model,
        field: Option<&str>,
    ) -> Result<Reference, String> {
        let plan = self.plan_of(target)?;
        Ok(Reference { plan, column: find(&self.plans[plan], field.unwrap_or("pk"))? })
    }
}

fn find(plan: &Plan, name: &str) -> Result<usize, String> {
    plan.find(name).ok_or_else(|| {
        format!(
            "`{}` does not hold the field `{name}`; declare it, or flatten the base that has it",
            plan.name()
        )
    })
}

enum Holder {
    Column(usize),
    List(usize),
}

/// A nested model that is yet to be laid out, with the `to_field` that refers to it.
type Relation = (Holder, &'static Model, Option<&'static str>);

struct Builder {
    plan: Plan,
    /// The model that owns each table.
    owners: Vec<&'static Model>,
    /// Each many-to-many field, with its table and its path.
    lists: Vec<(column::Column, usize, Vec<usize>)>,
    relations: Vec<Relation>,
}

impl Builder {
    fn lay_out(model: &'static Model) -> Result<(Plan, Vec<Relation>), String> {
        let (tables, columns, parts, lists) = Default::default();
        let plan = Plan { model, tables, columns, parts, lists, ordering: Vec::new() };
        let mut builder = Self { plan, owners: Vec::new(), lists: Vec::new(), relations: Vec::new() };
        builder.plan.parts = builder.parts(model, &[], 0);
        if builder.owners.is_empty() {
            return Err(format!("`{}` holds no table; flatten its parent", model.decl.rust));
        }
        // A child's link takes its value from the key of its parent.
        for table in (0..builder.owners.len()).rev() {
            builder.complete(table)?;
        }
        for (column, table, path) in std::mem::take(&mut builder.lists) {
            builder.list(&column, table, path)?;
        }
        Ok((builder.plan, builder.relations))
    }

    fn parts(&mut self, model: &'static Model, path: &[usize], mut table: usize) -> Vec<Part> {
        if model.identity().kind == ModelKind::Concrete {
            table = self.owners.len();
            self.owners.push(model);
            self.plan.tables.push(Table {
                name: model.this.table(),
                key: Vec::new(),
                link: None,
                order: None,
            });
        }
        let part = |index| {
            let (column, path) = (layout::column(model, index), [path, &[index]].concat());
            let content = if let Some(base) = layout::base(model, index) {
                Content::Base(self.parts(base, &path, table))
            } else if column.is_to_many() {
                self.lists.push((column, table, path));
                Content::List(self.lists.len() - 1)
            } else if column.unfolded(0).is_some_and(|first| first.member.is_some()) {
                let members = (0..).map_while(|member| Some((member, column.unfolded(member)?)));
                Content::Union(
                    members.map(|(member, key)| self.held(&key, table, &path, Some(member))).collect(),
                )
            } else {
                Content::Column(self.held(&column, table, &path, None))
            };
            Part { field: column.field.rust, content }
        };
        (0..model.decl.fields.len()).map(part).collect()
    }

    fn held(
        &mut self,
        column: &column::Column,
        table: usize,
        path: &[usize],
        member: Option<usize>,
    ) -> usize {
        let source = Some(Source { path: path.to_vec(), member, nested: None });
        let index = self.add(Column { table, source, ..Column::of(column) });
        if let Some(own) = self.plan.tables.get_mut(table) {
            own.key.extend(column.is_primary_key().then_some(index));
            // A model with several parents has a link to each, and the struct holds the one that it extends.
            let parent =
                self.owners[table].concrete_parent().map(|parent| parent.table_owner().identity().label);
            let is_link =
                column.is(FieldOption::ParentLink) && column.target().map(|target| target.label()) == parent;
            own.link = own.link.or(is_link.then_some(index));
        }
        if let Some((target, field)) = self.plan.columns[index].target.filter(|_| layout::is_nested(column)) {
            self.relations.push((Holder::Column(index), target, field));
        }
        index
    }

    fn add(&mut self, column: Column) -> usize {
        self.plan.columns.push(column);
        self.plan.columns.len() - 1
    }

    /// Adds the columns that Django does: the link to the parent, `id` and `_order`.
    fn complete(&mut self, table: usize) -> Result<(), String> {
        let model = self.owners[table];
        if let (Some(parent), None) =
            (model.concrete_parent().map(Model::table_owner), self.plan.tables[table].link)
        {
            let name = format!("{}_ptr", parent.identity().lower);
            let mut link = Column::implicit(table, "pk", Storage::of_key(parent), Fill::Unknown);
            link.name = format!("{name}_id");
            link.django = [name, link.name.clone()];
            if let Some(parent) = self.plan.tables.get(table + 1) {
                let (key, index) = (parent.key[0], self.plan.columns.len());
                (link.field, link.source) =
                    (self.plan.columns[key].field, self.plan.columns[key].source.clone());
                let is_key =
                    |(holder, ..): &&Relation| matches!(holder, Holder::Column(column) if *column == key);
                let nested = self
                    .relations
                    .iter()
                    .find(is_key)
                    .map(|(_, to, field)| (Holder::Column(index), *to, *field));
                self.relations.extend(nested);
            }
            self.plan.tables[table].link = Some(self.add(link));
        }
        let composite = self.mentioned(model, "pk")?;
        if !composite.is_empty() {
            self.plan.tables[table].key = composite;
        } else if self.plan.tables[table].key.is_empty() {
            let id = || Column::implicit(table, "id", Storage::plain(Kind::Auto64), Fill::Numbered);
            let key = self.plan.tables[table].link.unwrap_or_else(|| self.add(id()));
            self.plan.tables[table].key.push(key);
        }
        if let Some(group) = self.order_group(model) {
            let order =
                self.add(Column::implicit(table, "_order", Storage::plain(Kind::Int32), Fill::Unknown));
            self.plan.tables[table].order = Some((group, order));
        }
        Ok(())
    }

    /// The column that `order_with_respect_to` names. The rows of a generic key are grouped by its object's key.
    fn order_group(&self, model: &Model) -> Option<usize> {
        let name = model.attribute("order_with_respect_to")?.pieces.iter().find_map(|piece| match piece {
            Piece::Field(mention) => Some(mention.name),
            Piece::Code(code) => Some(code.trim_matches('"')).filter(|name| !name.is_empty()),
            _ => None,
        })?;
        self.plan.find(name).or_else(|| self.mentioned(model, name).ok()?.pop())
    }

    /// The columns that an attribute of the class names.
    fn mentioned(&self, model: &Model, attribute: &str) -> Result<Vec<usize>, String> {
        let pieces = model.attribute(attribute).map_or(&[][..], |attribute| attribute.pieces);
        let mentions = pieces
            .iter()
            .filter_map(|piece| if let Piece::Field(field) = piece { Some(field) } else { None });
        mentions.map(|mention| find(&self.plan, mention.name)).collect()
    }

    fn list(&mut self, column: &column::Column, table: usize, path: Vec<usize>) -> Result<(), String> {
        let model = self.owners[table];
        let (join, (from_key, to_key)) = (column.join(model), column.through_keys(model));
        let name = |name: Option<Name>| {
            let unknown =
                || format!("{}: only Python knows the join table", self.plan.place(column.field.rust));
            name.map(|parts| parts.concat()).ok_or_else(unknown)
        };
        let owner = match from_key.as_ref().and_then(to_field) {
            Some(field) => find(&self.plan, field)?,
            None => self.plan.tables[table].key[0],
        };
        let (from, to) = (name(join.from)?, name(join.to)?);
        let list = List {
            field: column.field.rust,
            django: column.field.name,
            source: Source { path, member: None, nested: None },
            owner,
            table: name(join.table)?,
            extra: column.through().map_or(Ok(Vec::new()), |through| extra_columns(through, [&from, &to])),
            from,
            to,
            to_storage: Storage::of(to_key.as_ref().unwrap_or(column)),
            is_symmetrical: column.is_symmetrical(),
        };
        if let Some(target) = target(column).filter(|_| layout::is_nested(column)) {
            self.relations.push((
                Holder::List(self.plan.lists.len()),
                target,
                to_key.as_ref().and_then(to_field),
            ));
        }
        self.plan.lists.push(list);
        Ok(())
    }
}

fn target(column: &column::Column) -> Option<&'static Model> {
    match column.target()? {
        Target::Struct(target) if !target.is_abstract() => Some(target.load?()),
        _ => None,
    }
}

/// The columns of a through model that are filled as Django's `add()` fills them.
fn extra_columns(through: &'static Model, ends: [&String; 2]) -> Result<Vec<Column>, String> {
    let name = through.decl.rust;
    let refuse = |reason: String| format!("a new link needs a `{name}`, {reason}; insert that row yourself");
    if through.concrete_parent().is_some() || through.attribute("order_with_respect_to").is_some() {
        return Err(refuse("which has columns that Django adds".to_owned()));
    }
    let columns = Columns::local(through)
        .iter()
        .filter(|column| !column.is_to_many())
        .map(|column| Column::of(&column));
    let is_needed = |column: &Column| {
        !ends.contains(&&column.name)
            && !column.is_generated
            && !matches!(column.fill, Fill::Numbered | Fill::Database)
    };
    let check = |column: Column| match column.fill {
        Fill::Unknown => {
            Err(refuse(format!("whose `{}` has no default that Rust can work out", column.field)))
        }
        _ => Ok(column),
    };
    columns.filter(is_needed).map(check).collect()
}

impl Column {
    fn of(column: &column::Column) -> Self {
        let storage = Storage::of(column);
        Self {
            table: 0,
            name: column.column().unwrap_or_default().concat(),
            field: column.field.rust,
            django: [column.name().concat(), column.attname().concat()],
            fill: Fill::of(column, &storage),
            storage,
            source: None,
            target: target(column).map(|target| (target, to_field(column))),
            is_generated: column.has(FieldOption::Generated),
            zero_is_unset: !column.ty.nullable
                && (column.is(FieldOption::AutoCreated) || column.has(FieldOption::Field)),
        }
    }

    fn implicit(table: usize, name: &'static str, storage: Storage, fill: Fill) -> Self {
        Self {
            table,
            name: name.to_owned(),
            field: name,
            django: [name.to_owned(), name.to_owned()],
            storage,
            source: None,
            target: None,
            fill,
            is_generated: false,
            zero_is_unset: false,
        }
    }
}
