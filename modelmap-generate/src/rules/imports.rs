//! An app imports the parents that it has in other apps, and Python cannot import in a circle.

use crate::index::{Index, place, table_lineage};
use modelmap_core::hash::HashSet;
use modelmap_core::schema::Model;

pub fn check(index: &Index) -> Vec<String> {
    let imports: Vec<_> =
        index.own().flat_map(|model| foreign_parents(model).map(move |to| (model, to))).collect();
    let in_circle = imports.iter().filter(|(child, parent)| {
        let (mut seen, mut waiting) = (HashSet::default(), vec![parent.identity().app]);
        while let Some(app) = waiting.pop() {
            let own = imports.iter().filter(|(child, _)| child.identity().app == app);
            waiting.extend(own.map(|(_, parent)| parent.identity().app).filter(|app| seen.insert(*app)));
        }
        seen.contains(child.identity().app)
    });
    in_circle
        .map(|(child, parent)| {
            let (own, other) = (child.identity(), parent.identity());
            format!(
                "{}: `{}` has the parent `{}`, so the app `{}` imports `{}`, which imports it in turn for a parent of its own; \
                 move a child to its parent's app with `app_label`",
                place(child), own.name, other.name, own.app, other.app,
            )
        })
        .collect()
}

fn foreign_parents(model: &'static Model) -> impl Iterator<Item = &'static Model> {
    let bases = table_lineage(model)
        .into_iter()
        .flat_map(|own| (0..own.bases.len()).filter_map(|index| own.base(index)));
    bases.filter(move |base| !base.this.is_abstract() && base.identity().app != model.identity().app)
}
