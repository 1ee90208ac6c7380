//! An app cannot share its label with one that every Django project installs.

use super::names::has_managed_table;
use crate::index::{Index, place};
use modelmap_core::column::Columns;
use modelmap_core::hash::HashSet;
use modelmap_core::schema::Model;

/// The apps in the settings that `startproject` writes. One that has models is known by one of them,
/// with its fields.
const CONTRIB: &[(&str, &str, &[&str])] = &[
    ("admin", "logentry", &["action_time", "object_repr", "action_flag", "change_message"]),
    ("auth", "permission", &["name", "content_type", "codename"]),
    ("contenttypes", "contenttype", &["app_label", "model"]),
    ("sessions", "session", &["session_key", "session_data", "expire_date"]),
    ("messages", "", &[]),
    ("staticfiles", "", &[]),
];

/// Two kinds of app have such a label on purpose. One only describes Django's tables, and makes none.
/// The other is a copy of Django's app, as `modelmap import django` writes it, and takes its place.
pub fn check(index: &Index) -> Vec<String> {
    let tables: Vec<_> = index.own().filter(|model| has_managed_table(model)).collect();
    let (mut reported, mut errors) = (HashSet::default(), Vec::new());
    for model in &tables {
        let app = model.identity().app;
        let Some((_, name, fields)) = CONTRIB.iter().find(|(label, ..)| *label == app) else { continue };
        let is_copy = |model: &&'static Model| {
            (model.identity().app, model.identity().lower) == (app, name)
                && fields.iter().all(|field| Columns::find(model, field).is_some())
        };
        if reported.insert(app) && !tables.iter().any(is_copy) {
            errors.push(format!(
                "{}: the app label `{app}` belongs to `django.contrib.{app}`, and Django refuses two apps with one label; \
                 choose another with `app` under `[package.metadata.modelmap]` or with `app_label`, \
                 or add `managed = false` if the model describes one of Django's own tables",
                place(model),
            ));
        }
    }
    errors
}
