//! Which fields the admin does not show.

use super::lookup::Site;
use crate::index::lineage;
use modelmap_core::column::{Column, Columns};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Field, Model, Shape, WireFlags};

/// A name that ends in one of these is a secret's.
const SECRETS: [&str; 11] = [
    "password",
    "passwd",
    "passphrase",
    "passcode",
    "secret",
    "secrets",
    "token",
    "tokens",
    "credential",
    "credentials",
    "apikey",
];
/// The words before `key` that make it a secret, unlike in `sort_key` or `public_key`.
const KEYS: [&str; 12] = [
    "api",
    "private",
    "secret",
    "access",
    "auth",
    "signing",
    "encryption",
    "session",
    "master",
    "license",
    "licence",
    "recovery",
];
/// What may follow the name of a secret, as in `password_hash`.
const FORMS: [&str; 10] =
    ["hash", "hashed", "digest", "salt", "encrypted", "pem", "hex", "base64", "value", "sha256"];
/// A field with one of these words anywhere in its name is left off the list, though its page shows it.
const SUSPECT: [&str; 4] = ["password", "secret", "token", "hash"];

/// The Django names of the model's secrets, and of its keys to rows whose own key is one.
pub fn of(site: &Site<'_>, model: &'static Model) -> Vec<String> {
    let columns = Columns::all(model).iter().filter(|column| holds_secret(site, model, column, 0));
    columns.map(|column| column.name().concat()).collect()
}

fn holds_secret(site: &Site<'_>, model: &'static Model, column: &Column, depth: usize) -> bool {
    if !column.is_to_one() {
        return is_secret(model, column) && !column.is_to_many();
    }
    // Primary keys that refer to each other are reported elsewhere.
    site.target(model, column).filter(|_| depth < site.index.models.len()).is_some_and(|target| {
        let key = Columns::all(target).iter().find(Column::is_primary_key);
        key.is_some_and(|key| holds_secret(site, target, &key, depth + 1))
    })
}

/// Whoever names a field in `list_display` says that it is no secret.
pub fn is_secret(model: &'static Model, column: &Column) -> bool {
    let listed = model.decl.admin_option("list_display").map_or(&[][..], |option| option.names);
    let is_listed = listed.iter().any(|name| column.answers_to(name.path) || name.path == column.field.rust);
    let can_hold_one =
        matches!(column.kind(), Kind::Text | Kind::Binary | Kind::Uuid | Kind::Json | Kind::Array)
            && column.choices().is_none();
    let is_named = can_hold_one && [column.field.name, column.field.rust].into_iter().any(is_name_of_secret);
    !is_listed && (is_named || is_excluded(model, column))
}

pub fn is_unlisted(model: &'static Model, column: &Column) -> bool {
    is_secret(model, column) || column.field.name.split('_').any(|word| SUSPECT.contains(&word))
}

fn is_name_of_secret(name: &str) -> bool {
    let name = name.to_lowercase();
    let mut words = name.rsplit('_').skip_while(|word| FORMS.contains(word) || word.is_empty());
    match words.next() {
        Some("key" | "keys") => words.next().is_some_and(|word| KEYS.contains(&word)),
        last => last.is_some_and(|word| SECRETS.contains(&word)),
    }
}

/// Whether `#[django(exclude)]` is on the field, or on a flattened one that brings it.
fn is_excluded(model: &'static Model, column: &Column) -> bool {
    let declares =
        |holder: &Model| column.owner.is_some_and(|owner| owner.identity().label == holder.identity().label);
    lineage(model).into_iter().any(|holder| {
        let brings = |field: &Field| match holder.types[field.ty].shape {
            Shape::Model(base) if holder.inlines(field) => {
                let base =
                    lineage(holder).into_iter().find(|one| one.identity().label == base.identity.label);
                base.is_some_and(|base| lineage(base).into_iter().any(declares))
            }
            _ => declares(holder) && field.rust == column.field.rust,
        };
        let mut excluded = holder.decl.wire.fields.iter().filter(|wire| wire.flags.has(WireFlags::EXCLUDE));
        excluded.any(|wire| holder.decl.fields.iter().any(|field| field.rust == wire.rust && brings(field)))
    })
}
