//! The rows that are edited on another model's page.

use super::lookup::Site;
use super::{is_composite, is_left_out, obstacle};
use crate::index::lineage;
use modelmap_core::column::{Column, Columns};
use modelmap_core::schema::{AdminName, FieldOption, Model};

pub struct Inline {
    pub model: &'static Model,
    /// Its key to the model whose page it is on.
    pub key: Column,
}

/// The inlines that `model` names, or else its through models and the rows that have no other page.
pub fn of(site: &Site<'_>, model: &'static Model) -> Result<Vec<Inline>, Vec<String>> {
    let mut inlines = match model.decl.admin_option("inlines") {
        Some(option) => {
            let named = option.names.iter().map(|name| named(site, model, name));
            named.collect::<Result<_, _>>().map_err(|problem| vec![format!("in `inlines`, {problem}")])?
        }
        None => {
            let mut found = throughs(model);
            let without_pages: Vec<_> = composites(site, model)
                .filter(|extra| found.iter().all(|known| !is_same_model(known, extra)))
                .collect();
            found.extend(without_pages);
            found.retain(|inline| !is_left_out(inline.model) && can_be_inline(inline.model));
            found
        }
    };
    let mut seen = std::collections::HashSet::new();
    inlines.retain(|inline| seen.insert((inline.model.identity().label, inline.key.name())));
    Ok(inlines)
}

fn is_same_model(one: &Inline, other: &Inline) -> bool {
    one.model.identity().label == other.model.identity().label
}

fn can_be_inline(model: &'static Model) -> bool {
    is_composite(model) || obstacle(model).is_none()
}

fn throughs(model: &'static Model) -> Vec<Inline> {
    let tables = lineage(model).into_iter().filter(|base| !base.this.is_abstract());
    let of_table = |table| {
        Columns::local(table).iter().filter_map(move |column| {
            Some(Inline { model: column.through()?, key: column.through_keys(table).0? })
        })
    };
    tables.flat_map(of_table).collect()
}

/// The app's models with a composite key, each under the model that its first key refers to.
fn composites(site: &Site<'_>, model: &'static Model) -> impl Iterator<Item = Inline> {
    let others = site.composites.iter().filter(move |other| other.identity().app == model.identity().app);
    others.filter_map(move |&other| {
        let key = Columns::all(other)
            .iter()
            .find(|key| key.is_to_one() && site.target(other, key).is_some_and(super::has_pages))?;
        leads_to(&key, other, model).then_some(Inline { model: other, key })
    })
}

fn leads_to(key: &Column, holder: &'static Model, model: &'static Model) -> bool {
    let label = key
        .target()
        .filter(|_| key.is_to_one() && !key.is(FieldOption::ParentLink))
        .map(|target| key.target_label(target, holder));
    lineage(model).iter().any(|base| Some(base.identity().label) == label)
}

fn named(site: &Site<'_>, model: &'static Model, name: &AdminName) -> Result<Inline, String> {
    let (own, wanted) = (model.identity(), name.path);
    let is_wanted = |other: &&Model| {
        let identity = other.identity();
        !other.this.is_abstract()
            && (identity.dotted == wanted || (identity.app == own.app && identity.name == wanted))
    };
    let inline = site.index.models.iter().copied().find(is_wanted).ok_or_else(|| {
        format!("there is no model `{wanted}`; write its Django name, and with `Export` add it by `.model::<...>()`")
    })?;
    if let (false, Some(obstacle)) = (can_be_inline(inline), obstacle(inline)) {
        return Err(format!("`{wanted}` has {obstacle}, so no form can edit it; give it a plain `id`"));
    }
    let chosen = Columns::find(inline, name.group).map(|key| key.name());
    let is_chosen = |key: &Column| name.group.is_empty() || chosen == Some(key.name());
    let keys: Vec<_> =
        Columns::all(inline).iter().filter(|key| leads_to(key, inline, model) && is_chosen(key)).collect();
    match keys[..] {
        [key] => Ok(Inline { model: inline, key }),
        [] => Err(format!(
            "`{wanted}` has no such key to `{}` (admin.E202); name a model and a key that lead to it",
            own.name
        )),
        [first, ..] => Err(format!(
            "`{wanted}` has several keys to `{}` (admin.E202); choose one, as in `(\"{wanted}\", \"{}\")`",
            own.name,
            first.name().concat()
        )),
    }
}
