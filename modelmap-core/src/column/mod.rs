//! A field of the Django model: a struct's field, seen together with its resolved type.

mod guard;
mod mapping;
mod relation;
mod type_check;
mod walk;

pub use guard::Guard;
pub use relation::{Join, Target, USER_MODEL};
pub use type_check::{Bound, TypeCheck};
pub use walk::{Columns, MAX_COLUMNS, MAX_DEPTH, Origin};

use crate::konst;
use crate::schema::{
    Choices, Field, FieldOption, FieldType, Member, Model, OptionSet, Setting, Shape, Site, Value,
    find_setting,
};

/// A name in pieces, since a `const fn` cannot join strings.
pub type Name = [&'static str; 3];

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub field: &'static Field,
    pub ty: &'static FieldType,
    /// The table that the field's own settings refer to.
    pub types: &'static [FieldType],
    /// The model that declares the field. A newtype is checked without one.
    pub owner: Option<&'static Model>,
    /// The variant, for each of the keys that a union becomes.
    pub member: Option<&'static Member>,
    /// The options written on the field.
    pub own: OptionSet,
    /// Those, and the ones that its type gives it.
    pub keys: OptionSet,
    pub origin: Origin,
    /// Whether an earlier relation to the same target has taken Django's reverse name.
    pub needs_reverse_name: bool,
}

impl Column {
    pub const fn new(
        field: &'static Field,
        types: &'static [FieldType],
        owner: Option<&'static Model>,
    ) -> Self {
        let ty = &types[field.ty];
        // A key is declared by its target, so the options of its newtype do not apply to it.
        let is_key = field.keys & FieldOption::RELATIONS != 0 && !matches!(ty.leaf().shape, Shape::Model(_));
        Self {
            field,
            ty,
            types,
            owner,
            member: None,
            own: field.keys,
            keys: if is_key { field.keys } else { field.keys | ty.keys },
            origin: Origin::Own,
            needs_reverse_name: false,
        }
    }

    /// The same field with another type and only some of its own options.
    const fn view(&self, ty: &'static FieldType, own: OptionSet) -> Self {
        Self { ty, own, keys: own | ty.keys, member: None, ..*self }
    }

    /// The base field of an `ArrayField`.
    pub const fn element(&self) -> Option<Self> {
        let Some(item) = self.ty.item() else {
            return None;
        };
        let mut own =
            self.own & !(FieldOption::OUTER | FieldOption::Null.bit() | FieldOption::Validators.bit());
        if item.item().is_none() || self.view(item, 0).natural_kind().is(crate::registry::Kind::Binary) {
            own &= !FieldOption::Array.bit();
        }
        Some(self.view(item, own))
    }

    pub const fn has(&self, key: FieldOption) -> bool {
        self.keys >> key as u32 & 1 != 0
    }

    /// An option, from the field or else from the nearest newtype or enum that gives it.
    pub const fn setting(&self, key: FieldOption) -> Option<&'static Setting> {
        if !self.has(key) {
            return None;
        }
        if self.own & key.bit() != 0 {
            return find_setting(self.field.settings, key);
        }
        let mut ty = self.ty;
        loop {
            ty = match ty.shape {
                Shape::Optional(inner) | Shape::Flags(inner, _) => inner,
                Shape::Newtype(newtype) if newtype.decl.field.keys & key.bit() == 0 => {
                    &newtype.types[newtype.decl.field.ty]
                }
                Shape::Newtype(newtype) => return find_setting(newtype.decl.field.settings, key),
                Shape::Choices(choices, _) => return find_setting(choices.settings, key),
                _ => return None,
            };
        }
    }

    pub const fn value(&self, key: FieldOption) -> Option<Value> {
        match self.setting(key) {
            Some(setting) => Some(setting.value),
            None => None,
        }
    }

    pub const fn flag(&self, key: FieldOption) -> Option<bool> {
        match self.setting(key) {
            Some(Setting { value: Value::Bool(flag), .. }) => Some(*flag),
            Some(_) => Some(true),
            None => None,
        }
    }

    pub const fn is(&self, key: FieldOption) -> bool {
        self.has(key) && matches!(self.flag(key), Some(true))
    }

    pub const fn count(&self, key: FieldOption) -> Option<usize> {
        match self.value(key) {
            Some(Value::Int(count)) => Some(count as usize),
            _ => None,
        }
    }

    /// Where to report a problem with an option: at its key, or at the type that brought it.
    pub const fn site(&self, key: FieldOption) -> Site {
        match find_setting(self.field.settings, key) {
            Some(setting) => setting.site,
            None => self.field.type_site(),
        }
    }

    /// The enum, for a choices field or a flag set.
    pub const fn choices(&self) -> Option<&'static Choices> {
        match self.ty.leaf().shape {
            Shape::Choices(choices, _)
            | Shape::Flags(&FieldType { shape: Shape::Choices(choices, _), .. }, _) => Some(choices),
            _ => None,
        }
    }

    pub const fn is_flag_set(&self) -> bool {
        matches!(self.ty.leaf().shape, Shape::Flags(..))
    }

    pub const fn is_primary_key(&self) -> bool {
        self.is(FieldOption::PrimaryKey)
    }

    pub const fn nullable(&self) -> bool {
        self.member.is_some() || (self.ty.nullable && !self.is_primary_key())
    }

    const fn stem(&self) -> &'static str {
        if self.field.stem.is_empty() { self.field.name } else { self.field.stem }
    }

    /// The Django name.
    pub const fn name(&self) -> Name {
        match self.member {
            Some(member) => [self.stem(), member.suffix, ""],
            None => [self.field.name, "", ""],
        }
    }

    /// The attribute that holds the stored value: for a key, the name and `_id`.
    pub const fn attname(&self) -> Name {
        let [name, suffix, _] = self.name();
        [name, suffix, if self.is_to_one() { "_id" } else { "" }]
    }

    /// The database column. A many-to-many field has none.
    pub const fn column(&self) -> Option<Name> {
        if self.is_to_many() {
            return None;
        }
        Some(match self.value(FieldOption::DbColumn) {
            Some(Value::Text(text)) => [text.raw, "", ""],
            _ => {
                let [_, suffix, id] = self.attname();
                [self.stem(), suffix, id]
            }
        })
    }

    /// Whether Django knows the field by this name.
    pub const fn answers_to(&self, name: &str) -> bool {
        konst::starts_with(name.as_bytes(), self.name()[0].as_bytes())
            && (konst::spells(name, &self.name()) || konst::spells(name, &self.attname()))
    }
}
