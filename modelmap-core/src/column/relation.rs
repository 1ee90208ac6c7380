//! The relation that a field makes.

use super::{Column, Columns, Name};
use crate::registry::{Kind, Scalar};
use crate::schema::{FieldOption, FieldType, Model, ModelRef, OnDelete, PrimaryKey, Shape, Value};
use crate::{hash, konst};

/// The setting that names a project's user model.
pub const USER_MODEL: &str = "settings.AUTH_USER_MODEL";

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Struct(&'static ModelRef),
    /// The label as given, and as Django compares it.
    Python(&'static str, &'static str),
}

/// The join table of a many-to-many field. A part is `None` where only Python knows it.
#[derive(Clone, Copy, Debug)]
pub struct Join {
    pub table: Option<Name>,
    pub from: Option<Name>,
    pub to: Option<Name>,
}

impl Target {
    const fn of(ty: &'static FieldType) -> Option<Self> {
        match ty.leaf().shape {
            Shape::Model(model) => Some(Self::Struct(model)),
            _ => None,
        }
    }

    pub const fn label(&self) -> u64 {
        match self {
            Self::Struct(model) => model.identity.label,
            Self::Python(_, lower) => hash::parts(&[lower]),
        }
    }

    pub const fn dotted(&self) -> &'static str {
        match self {
            Self::Struct(model) => model.identity.dotted,
            Self::Python(label, _) => label,
        }
    }

    pub const fn is_setting(&self) -> bool {
        konst::equal(self.dotted(), USER_MODEL)
    }

    /// Django's `model_name`.
    const fn lower(&self) -> Option<&'static str> {
        match self {
            Self::Struct(model) => Some(model.identity.lower),
            Self::Python(..) if self.is_setting() => None,
            Self::Python(_, lower) => {
                let mut dot = 0;
                while lower.as_bytes()[dot] != b'.' {
                    dot += 1;
                }
                Some(lower.split_at(dot + 1).1)
            }
        }
    }

    /// The type that a key to the model holds.
    pub const fn key_type(&self) -> Option<&'static FieldType> {
        const AUTOMATIC: FieldType = FieldType::scalar(Scalar::I64);
        let Self::Struct(model) = self else {
            return None;
        };
        match model.primary_key() {
            PrimaryKey::Undeclared => Some(&AUTOMATIC),
            PrimaryKey::Field(key) => match Self::of(key) {
                Some(further) => further.key_type(),
                None => Some(key),
            },
            PrimaryKey::Composite | PrimaryKey::Unknown => None,
        }
    }
}

impl Column {
    pub const fn is_to_one(&self) -> bool {
        self.kind().is(Kind::ToOne)
    }

    pub const fn is_to_many(&self) -> bool {
        self.kind().is(Kind::ToMany)
    }

    pub const fn is_one_to_one(&self) -> bool {
        self.is_to_one() && self.mapping().is("OneToOneField")
    }

    /// The key that names the target, for a field that holds keys and not structs.
    pub const fn target_key(&self) -> Option<FieldOption> {
        match FieldOption::first(self.own & FieldOption::RELATIONS) {
            Some(key) if !matches!(self.value(key), Some(Value::Bool(_))) => Some(key),
            _ => None,
        }
    }

    pub const fn target(&self) -> Option<Target> {
        if let Some(member) = self.member {
            return match member.model {
                Some(model) => Target::of(model),
                None => None,
            };
        }
        if self.own & FieldOption::RELATIONS != 0
            && let Some(key) = self.target_key()
        {
            return match self.value(key) {
                Some(Value::Model(slot)) => Target::of(&self.types[slot]),
                Some(Value::PythonModel(label, lower)) => Some(Target::Python(label, lower)),
                _ => None,
            };
        }
        match self.ty.leaf().shape {
            Shape::Model(model) => Some(Target::Struct(model)),
            Shape::Collection(_, item) => Target::of(item),
            _ => None,
        }
    }

    /// Whether the relation leads back to the class that declares it.
    pub const fn is_recursive(&self) -> bool {
        matches!((self.target(), self.owner), (Some(target), Some(owner)) if target.label() == owner.identity().label)
    }

    pub const fn is_symmetrical(&self) -> bool {
        self.is_recursive()
            && self.is_to_many()
            && !matches!(self.flag(FieldOption::Symmetrical), Some(false))
    }

    pub const fn on_delete(&self) -> Option<OnDelete> {
        if !self.is_to_one() {
            return None;
        }
        Some(match self.value(FieldOption::OnDelete) {
            Some(Value::OnDelete(rule, _)) => rule,
            _ if self.ty.nullable && !self.is_primary_key() => OnDelete::SetNull,
            _ => OnDelete::Cascade,
        })
    }

    /// The field as a holder of plain keys, which is what its default and choices are written in.
    pub const fn as_key(&self) -> Option<Self> {
        let key = match (self.target_key(), self.target()) {
            (Some(FieldOption::ManyToMany), _) => self.ty.item(),
            (Some(_), _) => Some(self.ty),
            (None, Some(target)) if !self.has(FieldOption::ToField) => target.key_type(),
            _ => None,
        };
        match key {
            Some(key) => Some(Self { keys: 0, ..self.view(key, 0) }),
            None => None,
        }
    }

    pub const fn through(&self) -> Option<&'static Model> {
        match (self.value(FieldOption::Through), self.owner) {
            (Some(Value::Through(index)), Some(owner)) => Some(owner.throughs[index]),
            _ => None,
        }
    }

    /// The through model's keys to `model` and to the target.
    pub const fn through_keys(&self, model: &Model) -> (Option<Self>, Option<Self>) {
        let (Some(through), Some(target)) = (self.through(), self.target()) else {
            return (None, None);
        };
        if let Some(Value::Names([from, to])) = self.value(FieldOption::ThroughFields) {
            return (Columns::find(through, from), Columns::find(through, to));
        }
        let (mut from, mut to) = (None, None);
        let mut columns = Columns::all(through);
        while let Some(column) = columns.next() {
            if let Some(end) = column.target()
                && column.is_to_one()
            {
                if from.is_none() && end.label() == model.identity().label {
                    from = Some(column);
                } else if to.is_none() && end.label() == self.target_label(target, model) {
                    to = Some(column);
                }
            }
        }
        (from, to)
    }

    /// The target's label on `model`. An abstract model's `"self"` is the model that inherits it.
    pub const fn target_label(&self, target: Target, model: &Model) -> u64 {
        match target {
            Target::Struct(target) if target.is_abstract() => model.identity().label,
            _ => target.label(),
        }
    }

    /// The join table of this many-to-many field of `model`.
    pub const fn join(&self, model: &Model) -> Join {
        if let Some(through) = self.through() {
            let (from, to) = self.through_keys(model);
            return Join {
                table: Some([through.this.table(), "", ""]),
                from: if let Some(from) = from { from.column() } else { None },
                to: if let Some(to) = to { to.column() } else { None },
            };
        }
        let (Some(target), false) =
            (self.target(), self.has(FieldOption::Through) || model.this.is_abstract())
        else {
            return Join { table: None, from: None, to: None };
        };
        let table = Some(match self.value(FieldOption::DbTable) {
            Some(Value::Text(table)) => [table.raw, "", ""],
            _ => [model.this.table(), "_", self.field.name],
        });
        let from = model.identity().lower;
        let to = if self.target_label(target, model) == model.identity().label {
            Some(from)
        } else {
            target.lower()
        };
        match to {
            Some(to) if konst::equal(from, to) => {
                Join { table, from: Some(["from_", from, "_id"]), to: Some(["to_", to, "_id"]) }
            }
            Some(to) => Join { table, from: Some([from, "_id", ""]), to: Some([to, "_id", ""]) },
            None => Join { table, from: Some([from, "_id", ""]), to: None },
        }
    }
}
