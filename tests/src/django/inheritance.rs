//! Abstract bases, multi-table inheritance and proxies.

use modelmap::DjangoModel;
use serde::Serialize;

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoModel, Serialize)]
#[django(abstract, ordering = ["-rank"], unique(fields = ["rank"]))]
#[django(check(name = "%(class)s_is_ranked", condition = rank > 0))]
struct Ranked {
    rank: u8,
}

#[derive(DjangoModel)]
#[django(abstract, index(fields = ["owner", "editor"]))]
struct Owned {
    owner: Option<Place>,
    editor: Option<Place>,
    previous: Option<Box<Self>>,
    fans: Vec<Place>,
}

#[derive(DjangoModel)]
#[django(verbose_name = "tune", check(name = "song_is_short", condition = minutes < rank))]
pub(super) struct Song {
    #[django(flatten)]
    ranked: Ranked,
    #[django(flatten)]
    owned: Owned,
    #[django(default = 0)]
    minutes: i32,
}

#[derive(DjangoModel, Serialize)]
pub(super) struct Album {
    #[serde(flatten)]
    ranked: Ranked,
}

#[derive(DjangoModel)]
#[django(extends = Owned)]
pub(super) struct Film {}

#[derive(DjangoModel)]
#[django(display = "name")]
struct Place {
    id: i32,
    name: String,
}

#[derive(DjangoModel)]
#[django(extends = Place, ordering = ["name"])]
pub(super) struct Restaurant {
    tables: u8,
    supplier: Option<Place>,
}

#[derive(DjangoModel)]
#[django(extends = Place)]
pub(super) struct Bar {
    #[django(one_to_one = Place, parent_link, primary_key)]
    site_id: i32,
}

#[derive(DjangoModel)]
#[django(extends = Place, proxy, ordering = ["-name"], mixins = ["app.hooks.Greeting"])]
pub(super) struct Landmark {}

#[derive(DjangoModel)]
pub(super) struct Visit {
    #[django(foreign_key = Restaurant)]
    restaurant_id: i32,
    #[django(related_name = "sightings")]
    landmark: Option<Landmark>,
}

/// Without a `Meta` of its own, it would find that of `Ranked`, whose columns are in another table.
#[derive(DjangoModel)]
#[django(extends = Album)]
struct Boxset {}

on_every_database!(each_kind_of_inheritance, |database| {
    Project::new("inheritance", database)
        .copy("models/hooks.py", "app/hooks.py")
        .export(models![Song, Album, Boxset, Film, Bar, Visit])
        .verify("models/inheritance.py");
});

#[derive(DjangoModel)]
#[django(extends = "django.contrib.auth.models.AbstractUser", swappable = "AUTH_USER_MODEL")]
struct Account {
    #[django(default = 0)]
    karma: u16,
}

#[derive(DjangoModel)]
struct Badge {
    #[django(foreign_key = "settings.AUTH_USER_MODEL")]
    holder_id: i64,
}

#[test]
fn a_struct_can_be_the_user_model() {
    Project::new("user-model", Database::Sqlite)
        .copy("models/user_model_settings.py", "local_settings.py")
        .export(models![Account, Badge])
        .verify("models/user_model.py");
}
