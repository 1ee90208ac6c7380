use std::hash::{Hash, Hasher};

use super::{
    AdminOption, Attribute, Beside, Databases, Entry, FieldOption, FieldType, OptionSet, Setting, Shape,
    Site, Slot, Value, Wire,
};
use crate::konst;

/// A model with its types resolved.
#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub decl: &'static ModelDecl,
    pub this: &'static ModelRef,
    pub types: &'static [FieldType],
    /// One entry for `extends` and each flattened field: the model, if it is a base class.
    pub bases: &'static [Option<&'static Model>],
    pub throughs: &'static [&'static Model],
    pub file: &'static str,
}

/// What other models need to know of a model. It leaves out the fields, or models that refer to
/// each other would make a cycle of constants.
#[derive(Clone, Copy, Debug)]
pub struct ModelRef {
    pub identity: &'static Identity,
    pub key: PrimaryKey,
    pub parent: Option<&'static FieldType>,
    pub flattened: &'static [FieldType],
    /// The way to the whole model for `Export`. The scan has its own index.
    pub load: Option<fn() -> &'static Model>,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct Identity {
    pub app: &'static str,
    pub name: &'static str,
    /// `app.Name`.
    pub dotted: &'static str,
    /// Django's `model_name`.
    pub lower: &'static str,
    /// Empty for an abstract model, and for a proxy of another struct.
    pub table: &'static str,
    pub kind: ModelKind,
    /// The hash of `app.lower`, which identifies the model as the target of a relation.
    pub label: u64,
}

impl Identity {
    /// A model with a table of Django's naming.
    pub fn plain(app: &str, name: &str) -> Self {
        let (dotted, lower): (&str, &str) = (format!("{app}.{name}").leak(), name.to_lowercase().leak());
        Self {
            app: &dotted[..app.len()],
            name: &dotted[app.len() + 1..],
            dotted,
            lower,
            table: format!("{app}_{lower}").leak(),
            kind: ModelKind::Concrete,
            label: crate::hash::parts(&[app, ".", lower]),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModelKind {
    Concrete,
    Abstract,
    Proxy,
}

impl ModelKind {
    pub const ALL: [Self; 3] = [Self::Concrete, Self::Abstract, Self::Proxy];
}

#[derive(Clone, Copy, Debug)]
pub enum PrimaryKey {
    /// The struct declares none: it is inherited, or Django adds one.
    Undeclared,
    Field(&'static FieldType),
    Composite,
    /// A Python base class may declare it.
    Unknown,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct ModelDecl {
    pub rust: &'static str,
    /// The struct's old name, as `Old` or `old_app.Name`, or `""`.
    pub renamed_from: &'static str,
    pub beside: Beside,
    /// If the package's `bases` names the app, its folder from `out`. Otherwise `""`.
    pub hand_written: &'static str,
    /// The package that declares the model, and so owns its app.
    pub package: &'static str,
    pub line: Line,
    pub site: Site,
    /// The docstring, indented and with its line end, or `""`.
    pub doc: &'static str,
    pub fields: &'static [Field],
    pub wire: &'static Wire,
    pub mixins: &'static [&'static str],
    pub extends: Extends,
    pub attributes: &'static [Attribute],
    pub indexes: &'static [Entry],
    pub constraints: &'static [Entry],
    pub display: Value,
    pub admin: &'static [AdminOption],
    pub imports: &'static [&'static str],
    pub managed: bool,
    /// Whether the package asks for a CHECK wherever a column can hold more than its Rust type.
    pub constrained: bool,
    /// The databases that the package promises to run on.
    pub databases: Databases,
    /// The positions of the fields whose names may hide something that a later line of the class uses.
    pub hiding: &'static [usize],
    /// Whether two of the struct's own fields may want one name or column, depending on their types.
    pub may_clash: bool,
    /// The fingerprint of what an abstract model gives to its children. Zero for any other.
    pub inherited: u64,
}

impl ModelDecl {
    pub const EMPTY: Self = Self {
        rust: "",
        renamed_from: "",
        beside: Beside::NONE,
        hand_written: "",
        package: "",
        line: Line(0),
        site: 0,
        doc: "",
        fields: &[],
        wire: Wire::STRUCT,
        mixins: &[],
        extends: Extends::Nothing,
        attributes: &[],
        indexes: &[],
        constraints: &[],
        display: Value::None,
        admin: &[],
        imports: &[],
        managed: true,
        constrained: false,
        databases: Databases::NONE,
        hiding: &[],
        may_clash: false,
        inherited: 0,
    };
}

#[derive(Clone, Copy, Debug, Hash)]
pub enum Extends {
    Nothing,
    /// The first of the model's bases.
    Struct(Site),
    Python(&'static str),
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct Field {
    pub rust: &'static str,
    /// The Django name.
    pub name: &'static str,
    /// The name that the column is made from, if that is not the Django name.
    pub stem: &'static str,
    pub ty: Slot,
    pub flatten: Flatten,
    pub line: Line,
    /// The site of the name. The type's is the next.
    pub site: Site,
    pub keys: OptionSet,
    pub settings: &'static [Setting],
}

/// Whether a field is flattened, and its place among the model's bases.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Flatten {
    No,
    /// `#[django(flatten)]`: the type must be a base class.
    Always(usize),
    /// `#[serde(flatten)]`: the type is a base class if it can be one, and otherwise a column.
    IfBase(usize),
}

/// A line number. Moving an item does not change its fingerprint.
#[derive(Clone, Copy, Debug)]
pub struct Line(pub u32);

impl Hash for Line {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Field {
    pub const fn new(rust: &'static str, ty: Slot, line: u32, site: Site) -> Self {
        Self {
            rust,
            name: rust,
            stem: "",
            ty,
            flatten: Flatten::No,
            line: Line(line),
            site,
            keys: 0,
            settings: &[],
        }
    }

    pub const fn type_site(&self) -> Site {
        self.site + 1
    }
}

pub(crate) const fn find_setting(settings: &'static [Setting], key: FieldOption) -> Option<&'static Setting> {
    each!(setting in settings => {
        if setting.key as u8 == key as u8 {
            return Some(setting);
        }
    });
    None
}

impl ModelRef {
    pub const fn is_abstract(&self) -> bool {
        matches!(self.identity.kind, ModelKind::Abstract)
    }

    /// The table, which for a proxy is its parent's.
    pub const fn table(&self) -> &'static str {
        match (self.identity.kind, self.parent) {
            (ModelKind::Proxy, Some(&FieldType { shape: Shape::Model(parent), .. })) => parent.table(),
            _ => self.identity.table,
        }
    }

    /// The primary key, wherever in the model's ancestry it is declared.
    pub const fn primary_key(&self) -> PrimaryKey {
        if !matches!(self.key, PrimaryKey::Undeclared) {
            return self.key;
        }
        each!(base in self.flattened => {
            if let Shape::Model(base) = base.shape
                && base.is_abstract()
                && !matches!(base.primary_key(), PrimaryKey::Undeclared)
            {
                return base.primary_key();
            }
        });
        match self.parent {
            Some(&FieldType { shape: Shape::Model(parent), .. }) => parent.primary_key(),
            _ => PrimaryKey::Undeclared,
        }
    }
}

impl Model {
    pub const fn identity(&self) -> &'static Identity {
        self.this.identity
    }

    /// The model named by `extends`.
    pub const fn parent(&self) -> Option<&'static Model> {
        match self.decl.extends {
            Extends::Struct(_) => self.bases[0],
            _ => None,
        }
    }

    /// The nearest ancestor that has a table or is a proxy.
    pub const fn concrete_parent(&self) -> Option<&'static Model> {
        each!(base in self.bases => {
            match base {
                Some(base) if !base.this.is_abstract() => return Some(base),
                Some(base) if base.concrete_parent().is_some() => return base.concrete_parent(),
                _ => {}
            }
        });
        None
    }

    /// The model itself, or the one that a proxy stands for.
    pub const fn table_owner(&'static self) -> &'static Model {
        match (self.identity().kind, self.parent()) {
            (ModelKind::Proxy, Some(parent)) => parent.table_owner(),
            _ => self,
        }
    }

    /// Whether the field stands for a base class, and so is not a column itself.
    pub const fn inlines(&self, field: &Field) -> bool {
        let (Flatten::Always(base) | Flatten::IfBase(base)) = field.flatten else {
            return false;
        };
        match (self.types[field.ty].shape, self.parent()) {
            (Shape::Model(held), Some(parent)) if held.identity.label == parent.identity().label => true,
            _ => self.bases[base].is_some(),
        }
    }

    /// The base class at `index`, unless `extends` already names it.
    pub const fn base(&self, index: usize) -> Option<&'static Model> {
        match (self.bases[index], self.parent()) {
            (Some(base), Some(parent)) if index > 0 && base.identity().label == parent.identity().label => {
                None
            }
            (base, _) => base,
        }
    }

    /// Whether a base class that Python owns may add fields.
    pub const fn is_open(&self) -> bool {
        each!(base in self.bases => {
            if matches!(base, Some(base) if base.is_open()) {
                return true;
            }
        });
        matches!(self.decl.extends, Extends::Python(_))
    }

    /// A `Meta` option, a manager or another attribute: the model's own, or an abstract base's.
    pub const fn attribute(&self, name: &str) -> Option<&'static Attribute> {
        each!(attribute in self.decl.attributes => {
            if konst::equal(attribute.name, name) {
                return Some(attribute);
            }
        });
        each!(base in self.bases => {
            if let Some(base) = base
                && base.this.is_abstract()
                && let Some(attribute) = base.attribute(name)
            {
                return Some(attribute);
            }
        });
        None
    }
}
