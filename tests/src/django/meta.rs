//! The options of `Meta`, managers and mixins.

use chrono::NaiveDate;
use modelmap::DjangoModel;

use crate::support::{Project, models, on_every_database};

#[derive(DjangoModel)]
#[django(db_table = "people", verbose_name = "human", verbose_name_plural = "humans", select_on_save)]
#[django(ordering = ["-born", "name"], get_latest_by = "born", display = "name")]
#[django(permissions = [("greet", "Can greet")], default_permissions = ["view"])]
#[django(mixins = ["app.hooks.Greeting", "app.hooks.Shouting"])]
struct Person {
    name: String,
    born: Option<NaiveDate>,
}

#[derive(DjangoModel)]
#[django(order_with_respect_to = "owner", default_related_name = "pets")]
#[django(unique_together = [["owner", "number"]], display = python("f\"Pet {self.number}\""))]
struct Pet {
    #[django(foreign_key = Person)]
    owner_id: i64,
    number: i32,
}

#[derive(DjangoModel)]
#[django(ordering = ["person__name", python("models.F('stars').desc(nulls_last=True)")], get_latest_by = ["stars", "-id"])]
struct Rating {
    person: Person,
    stars: Option<i32>,
}

#[derive(DjangoModel)]
#[django(managers(everything = "django.db.models.Manager", objects = "app.hooks.Active"))]
#[django(default_manager_name = "objects", base_manager_name = "everything")]
struct Subscription {
    active: bool,
}

#[derive(DjangoModel)]
#[django(managed = false, db_table = "made_elsewhere")]
struct Unmanaged {
    id: i32,
    level: u8,
}

#[derive(DjangoModel)]
#[django(required_db_vendor = "postgresql")]
struct OnlyOnPostgres {}

#[derive(DjangoModel)]
#[django(required_db_features = ["supports_comments"])]
struct OnlyWithComments {}

on_every_database!(each_option_has_its_effect, |database| {
    Project::new("meta", database)
        .copy("models/hooks.py", "app/hooks.py")
        .export(models![Pet, Rating, Subscription, Unmanaged, OnlyOnPostgres, OnlyWithComments])
        .verify("models/meta.py");
});
