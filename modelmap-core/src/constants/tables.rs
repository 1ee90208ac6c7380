//! `FIELDS`, `CHOICES` and `RELATIONS`, in arrays of a fixed length.

use super::{FieldChoices, FieldInfo, JoinTable, Relation, RelationKind};
use crate::column::{Column, Columns, Name, Target};
use crate::konst;
use crate::schema::{FieldOption, FieldType, Model, Shape, Value};

/// The bytes for joined names that each entry brings.
const NAME_BYTES: usize = 64;

/// The filled part of each table.
#[derive(Clone, Copy)]
pub struct Lists {
    pub fields: &'static [FieldInfo],
    pub choices: &'static [FieldChoices],
    pub relations: &'static [Relation],
}

/// A list that counts the items that it has no room for.
struct List<T, const N: usize> {
    items: [T; N],
    len: usize,
}

impl<T: Copy, const N: usize> List<T, N> {
    const fn new(blank: T) -> Self {
        Self { items: [blank; N], len: 0 }
    }

    const fn push(&mut self, item: T) {
        if self.len < N {
            self.items[self.len] = item;
        }
        self.len += 1;
    }

    const fn filled(&self) -> &[T] {
        self.items.split_at(self.len).0
    }
}

/// A constant cannot point into itself, so the tables are built twice. The entries of the second pass
/// refer to the names and the targets that the first collected, in the same order.
pub struct Tables<const N: usize> {
    fields: List<FieldInfo, N>,
    choices: List<FieldChoices, N>,
    relations: List<Relation, N>,
    targets: List<&'static str, N>,
    names: [[u8; NAME_BYTES]; N],
    names_len: usize,
    first_pass: Option<&'static Self>,
}

impl<const N: usize> Tables<N> {
    pub const fn new(model: &'static Model, first_pass: Option<&'static Self>) -> Self {
        let mut tables = Self {
            fields: List::new(FieldInfo { rust_name: "", name: "", column: "", class: "", nullable: false }),
            choices: List::new(FieldChoices { field: "", choices: &[] }),
            relations: List::new(Relation {
                field: "",
                kind: RelationKind::ForeignKey,
                targets: &[],
                on_delete: None,
                join_table: None,
            }),
            targets: List::new(""),
            names: [[0; NAME_BYTES]; N],
            names_len: 0,
            first_pass,
        };
        let model = model.table_owner();
        let mut columns = Columns::local(model);
        while let Some(column) = columns.next() {
            tables.add_field(&column);
            tables.add_choices(&column);
            tables.add_relation(model, &column);
        }
        tables
    }

    /// Whether nothing was left out. A field has at most one entry of choices and one relation.
    pub const fn is_whole(&self) -> bool {
        self.fields.len <= N && self.targets.len <= N && self.names_len <= N * NAME_BYTES
    }

    pub const fn lists(&'static self) -> Lists {
        Lists {
            fields: self.fields.filled(),
            choices: self.choices.filled(),
            relations: self.relations.filled(),
        }
    }

    const fn join(&mut self, name: Option<Name>) -> &'static str {
        let name = match name {
            None => return "",
            Some([whole, suffix, id]) if suffix.is_empty() && id.is_empty() => return whole,
            Some(name) => name,
        };
        let start = self.names_len;
        self.names_len += konst::total_len(&name);
        if let Some(first) = self.first_pass {
            return konst::text(konst::slice(first.names.as_flattened(), start, self.names_len));
        }
        if self.names_len <= N * NAME_BYTES {
            let mut free = self.names.as_flattened_mut().split_at_mut(start).1;
            each!(part in &name => {
                let (taken, rest) = free.split_at_mut(part.len());
                taken.copy_from_slice(part.as_bytes());
                free = rest;
            });
        }
        ""
    }

    const fn add_field(&mut self, column: &Column) {
        let field = FieldInfo {
            rust_name: column.field.rust,
            name: self.join(Some(column.name())),
            column: self.join(column.column()),
            class: match column.custom_class() {
                _ if column.has(FieldOption::Generated) => "GeneratedField",
                Some(class) => class,
                None if column.is(FieldOption::EnumField) => "EnumField",
                None => column.mapping().class,
            },
            nullable: column.nullable(),
        };
        self.fields.push(field);
    }

    const fn add_choices(&mut self, column: &Column) {
        let choices = match (column.value(FieldOption::Choices), column.choices()) {
            (Some(Value::Choices(list)), _) => list.pairs,
            (None, Some(choices)) if column.target().is_none() => choices.pairs,
            _ => return,
        };
        self.choices.push(FieldChoices { field: column.field.name, choices });
    }

    const fn add_relation(&mut self, model: &Model, column: &Column) {
        let start = self.targets.len;
        let kind = match (column.ty.union_within(), column.target()) {
            (Some(union), _) if column.is_first() => {
                each!(member in union.members => {
                    if let Some(&FieldType { shape: Shape::Model(target), .. }) = member.model {
                        self.targets.push(target.identity.dotted);
                    }
                });
                if column.member.is_some() { RelationKind::Union } else { RelationKind::JsonUnion }
            }
            (None, Some(target)) => {
                let is_inherited_self = matches!(target, Target::Struct(target) if target.is_abstract());
                self.targets.push(if is_inherited_self { model.identity().dotted } else { target.dotted() });
                if column.is_to_many() {
                    RelationKind::ManyToMany
                } else if column.is_one_to_one() {
                    RelationKind::OneToOne
                } else {
                    RelationKind::ForeignKey
                }
            }
            _ => return,
        };
        let mut join_table = None;
        if matches!(kind, RelationKind::ManyToMany) {
            let join = column.join(model);
            if join.table.is_some() {
                let (name, source_column) = (self.join(join.table), self.join(join.from));
                join_table = Some(JoinTable { name, source_column, target_column: self.join(join.to) });
            }
        }
        let targets = match self.first_pass {
            Some(first) => first.targets.items.split_at(self.targets.len).0.split_at(start).1,
            None => &[],
        };
        self.relations.push(Relation {
            field: column.field.name,
            kind,
            targets,
            on_delete: column.on_delete(),
            join_table,
        });
    }
}
