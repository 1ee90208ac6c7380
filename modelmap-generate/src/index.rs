//! Finds models by label, and says where things are.

use modelmap_core::column::{Column, Columns};
use modelmap_core::hash::HashMap;
use modelmap_core::order;
use modelmap_core::schema::{Attribute, Mention, Model, ModelKind, Piece};

pub struct Index {
    /// The written models in the order of their labels, and then the others.
    pub models: Vec<&'static Model>,
    own_count: usize,
    by_label: HashMap<u64, &'static Model>,
    /// The relations in the table of each model that has one.
    pub relations: Vec<Link>,
}

/// A relation, on the model whose table has it.
pub struct Link {
    pub model: &'static Model,
    pub column: Column,
    pub target: u64,
}

impl Index {
    pub fn new(own: &[&'static Model], context: &[&'static Model]) -> Self {
        let sorted = |models: &[&'static Model]| {
            let mut models = models.to_vec();
            order::sort_by_key(&mut models, |model| (model.identity().dotted, model.file, model.decl.line.0));
            models
        };
        let models = [sorted(own), sorted(context)].concat();
        let by_label = models.iter().map(|model| (model.identity().label, *model)).collect();
        let concrete = models.iter().filter(|model| model.identity().kind == ModelKind::Concrete);
        let relations = concrete.flat_map(|&model| {
            Columns::local(model).iter().filter_map(move |column| {
                Some(Link { model, column, target: column.target_label(column.target()?, model) })
            })
        });
        Self { relations: relations.collect(), own_count: own.len(), by_label, models }
    }

    pub fn own(&self) -> impl Iterator<Item = &'static Model> {
        self.models[..self.own_count].iter().copied()
    }

    /// Labels sort by app first, since a dot comes before all that an app's name can hold.
    pub fn own_by_app(&self) -> impl Iterator<Item = &[&'static Model]> {
        self.models[..self.own_count].chunk_by(|a, b| a.identity().app == b.identity().app)
    }

    pub fn get(&self, label: u64) -> Option<&'static Model> {
        self.by_label.get(&label).copied()
    }

    /// The label of the model whose table `label` uses.
    pub fn concrete(&self, label: u64) -> u64 {
        self.get(label).map_or(label, |model| model.table_owner().identity().label)
    }
}

pub fn place(model: &Model) -> String {
    format!("{}:{}", model.file, model.decl.line.0)
}

impl Link {
    pub fn place(&self) -> String {
        format!("{}:{}", self.column.owner.unwrap_or(self.model).file, self.column.field.line.0)
    }

    /// `Model.field`.
    pub fn name(&self) -> String {
        format!("{}.{}", self.model.identity().name, self.column.name().concat())
    }
}

/// A name with Django's placeholders filled in for `model`.
pub fn interpolate(name: &str, model: &Model) -> String {
    let identity = model.identity();
    name.replace("%(app_label)s", &identity.app.to_lowercase())
        .replace("%(class)s", identity.lower)
        .replace("%(model_name)s", identity.lower)
}

/// The model and its ancestors.
pub fn lineage(model: &'static Model) -> Vec<&'static Model> {
    std::iter::once(model).chain(model.bases.iter().flatten().flat_map(|base| lineage(base))).collect()
}

/// The model and the abstract bases whose declarations go into its table.
pub fn table_lineage(model: &'static Model) -> Vec<&'static Model> {
    let bases =
        (0..model.bases.len()).filter_map(|index| model.base(index)).filter(|base| base.this.is_abstract());
    std::iter::once(model).chain(bases.flat_map(table_lineage)).collect()
}

/// The fields that an option names.
pub fn mentions(attribute: &Attribute) -> impl Iterator<Item = &'static Mention> + use<> {
    attribute
        .pieces
        .iter()
        .filter_map(|piece| if let Piece::Field(mention) = piece { Some(*mention) } else { None })
}
