//! The associated constants of a model.
//!
//! They are associated constants of a generic type, which rustc evaluates only when a program uses
//! them. Anything evaluated for every model makes a build several times slower.

use std::marker::PhantomData;

use crate::column::{Column, Columns, Name, Target};
use crate::django::{self, Writer};
use crate::konst;
use crate::packed::{Declared, Shallow};
use crate::schema::{ChoiceValue, FieldOption, FieldType, Model, ModelRef, OnDelete, Shape, Tally, Value};

/// A field of a model, in `DjangoModel::FIELDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The name of the struct's field, without `r#`.
    pub rust_name: &'static str,
    /// The name of the Django field.
    pub name: &'static str,
    /// The database column. Empty for a many-to-many field, which has none.
    pub column: &'static str,
    /// The field class, such as `"CharField"`.
    pub class: &'static str,
    /// Whether the column may hold NULL.
    pub nullable: bool,
}

/// The choices of one field, in `DjangoModel::CHOICES`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldChoices {
    /// The name of the Django field.
    pub field: &'static str,
    /// Each stored value with its label.
    pub choices: &'static [(ChoiceValue, &'static str)],
}

/// A relation of a model, in `DjangoModel::RELATIONS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// The name of the Django field, or of a union's property.
    pub field: &'static str,
    /// How the relation is stored.
    pub kind: RelationKind,
    /// The target as `"app.Model"`. A union has one for each variant.
    pub targets: &'static [&'static str],
    /// The rule of a relation that is stored in key columns.
    pub on_delete: Option<OnDelete>,
    /// The join table of a many-to-many relation, unless Python owns its through model.
    pub join_table: Option<JoinTable>,
}

/// How a [`Relation`] is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelationKind {
    /// A `ForeignKey`.
    ForeignKey,
    /// A `OneToOneField`.
    OneToOne,
    /// A `ManyToManyField`.
    ManyToMany,
    /// A union of models, as one nullable key for each variant.
    Union,
    /// A union of models, or a list of them, in a `JSONField`.
    JsonUnion,
}

/// The table that links the rows of a many-to-many [`Relation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JoinTable {
    /// The name of the table.
    pub name: &'static str,
    /// The column with the key of the model that has the field.
    pub source_column: &'static str,
    /// The column with the key of the target. Empty if the target is `settings.AUTH_USER_MODEL`,
    /// whose name only Django knows.
    pub target_column: &'static str,
}

const BLOCK: usize = 512;
const NAME_BLOCK: usize = 256;

/// How many blocks hold the model's class. There are at least as many as it has Django fields.
pub const fn blocks(tally: Tally) -> usize {
    tally.bytes / BLOCK + 1
}

pub trait Constants {
    const THIS: &'static ModelRef;
    const MODEL: &'static Model;
    const SOURCE: &'static str;
    const FIELDS: &'static [FieldInfo];
    const CHOICES: &'static [FieldChoices];
    const RELATIONS: &'static [Relation];
}

/// The constants of `M`, in buffers of `N` blocks.
pub struct Rendered<M, const N: usize>(PhantomData<M>);

impl<M: Declared, const N: usize> Rendered<M, N> {
    const TEXT: &'static ([[u8; BLOCK]; N], usize) = &{
        let (mut out, mut scratch) = ([[0; BLOCK]; N], [[0; BLOCK]; N]);
        let mut writer = Writer::new(out.as_flattened_mut(), scratch.as_flattened_mut());
        django::render_class(&mut writer, M::MODEL);
        let len = writer.written();
        (out, len)
    };

    // A constant cannot point into itself, so the tables are built in passes: the joined names
    // first, then the lists of targets, and last the entries that refer to both.
    const NAMES: &'static [[u8; NAME_BLOCK]; N] = &{
        let mut names = [[0; NAME_BLOCK]; N];
        Tables::<N>::new(M::MODEL, Names::Collect(names.as_flattened_mut()), &[""; 0]);
        names
    };
    const TARGETS: &'static [&'static str; N] =
        &Tables::<N>::new(M::MODEL, Names::Recall(Self::NAMES.as_flattened()), &[]).targets;
    const TABLES: &'static Tables<N> =
        &Tables::new(M::MODEL, Names::Recall(Self::NAMES.as_flattened()), Self::TARGETS);
}

impl<M: Declared, const N: usize> Constants for Rendered<M, N> {
    const THIS: &'static ModelRef = Shallow::<M>::THIS;
    const MODEL: &'static Model = M::MODEL;
    const SOURCE: &'static str = konst::text(Self::TEXT.0.as_flattened().split_at(Self::TEXT.1).0);
    const FIELDS: &'static [FieldInfo] = Self::TABLES.fields.split_at(Self::TABLES.field_count).0;
    const CHOICES: &'static [FieldChoices] = Self::TABLES.choices.split_at(Self::TABLES.choice_count).0;
    const RELATIONS: &'static [Relation] = Self::TABLES.relations.split_at(Self::TABLES.relation_count).0;
}

/// Storage for names that are joined from parts. Both passes ask for the same names in one order.
enum Names<'a> {
    Collect(&'a mut [u8]),
    Recall(&'static [u8]),
}

struct Joiner<'a> {
    names: Names<'a>,
    used: usize,
}

impl Joiner<'_> {
    const fn join(&mut self, name: Option<Name>) -> &'static str {
        let name = match name {
            None => return "",
            Some([whole, suffix, id]) if suffix.is_empty() && id.is_empty() => return whole,
            Some(name) => name,
        };
        let start = self.used;
        each!(part in &name => {
            if let Names::Collect(bytes) = &mut self.names {
                bytes.split_at_mut(self.used).1.split_at_mut(part.len()).0.copy_from_slice(part.as_bytes());
            }
            self.used += part.len();
        });
        match self.names {
            Names::Collect(_) => "",
            Names::Recall(bytes) => konst::text(konst::slice(bytes, start, self.used)),
        }
    }
}

struct Tables<const N: usize> {
    fields: [FieldInfo; N],
    field_count: usize,
    choices: [FieldChoices; N],
    choice_count: usize,
    relations: [Relation; N],
    relation_count: usize,
    targets: [&'static str; N],
    target_count: usize,
}

impl<const N: usize> Tables<N> {
    const fn new(model: &'static Model, names: Names<'_>, targets: &'static [&'static str]) -> Self {
        let relation = Relation {
            field: "",
            kind: RelationKind::ForeignKey,
            targets: &[],
            on_delete: None,
            join_table: None,
        };
        let mut tables = Self {
            fields: [FieldInfo { rust_name: "", name: "", column: "", class: "", nullable: false }; N],
            field_count: 0,
            choices: [FieldChoices { field: "", choices: &[] }; N],
            choice_count: 0,
            relations: [relation; N],
            relation_count: 0,
            targets: [""; N],
            target_count: 0,
        };
        let model = model.table_owner();
        let mut joiner = Joiner { names, used: 0 };
        let mut columns = Columns::local(model);
        while let Some(column) = columns.next() {
            tables.add_field(&column, &mut joiner);
            tables.add_choices(&column);
            tables.add_relation(model, &column, &mut joiner, targets);
        }
        tables
    }

    const fn add_field(&mut self, column: &Column, joiner: &mut Joiner<'_>) {
        self.fields[self.field_count] = FieldInfo {
            rust_name: column.field.rust,
            name: joiner.join(Some(column.name())),
            column: joiner.join(column.column()),
            class: match column.custom_class() {
                _ if column.has(FieldOption::Generated) => "GeneratedField",
                Some(class) => class,
                None if column.is(FieldOption::EnumField) => "EnumField",
                None => column.mapping().class,
            },
            nullable: column.nullable(),
        };
        self.field_count += 1;
    }

    const fn add_choices(&mut self, column: &Column) {
        let choices = match (column.value(FieldOption::Choices), column.choices()) {
            (Some(Value::Choices(list)), _) => list.pairs,
            (None, Some(choices)) if column.target().is_none() => choices.pairs,
            _ => return,
        };
        self.choices[self.choice_count] = FieldChoices { field: column.field.name, choices };
        self.choice_count += 1;
    }

    const fn add_relation(
        &mut self,
        model: &Model,
        column: &Column,
        joiner: &mut Joiner<'_>,
        targets: &'static [&'static str],
    ) {
        let first = self.target_count;
        let kind = match (column.ty.union_within(), column.target()) {
            (Some(union), _) if column.is_first() => {
                each!(member in union.members => {
                    if let Some(&FieldType { shape: Shape::Model(target), .. }) = member.model {
                        self.add_target(target.identity.dotted);
                    }
                });
                if column.member.is_some() { RelationKind::Union } else { RelationKind::JsonUnion }
            }
            (None, Some(target)) => {
                let is_inherited_self = matches!(target, Target::Struct(target) if target.is_abstract());
                self.add_target(if is_inherited_self { model.identity().dotted } else { target.dotted() });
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
                let (name, source_column) = (joiner.join(join.table), joiner.join(join.from));
                join_table = Some(JoinTable { name, source_column, target_column: joiner.join(join.to) });
            }
        }
        let targets = if targets.is_empty() {
            targets
        } else {
            targets.split_at(self.target_count).0.split_at(first).1
        };
        self.relations[self.relation_count] =
            Relation { field: column.field.name, kind, targets, on_delete: column.on_delete(), join_table };
        self.relation_count += 1;
    }

    const fn add_target(&mut self, label: &'static str) {
        self.targets[self.target_count] = label;
        self.target_count += 1;
    }
}
