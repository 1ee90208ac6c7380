//! Relations, inheritance and `Meta`.

use std::collections::BTreeSet;

use modelmap::DjangoModel;

use crate::fields::{Id, Venue};

#[derive(DjangoModel)]
#[django(managers(objects = "django.db.models.Manager", open = "shop.hooks.Open"))]
#[django(default_manager_name = "objects", base_manager_name = "objects")]
#[django(generic_relation(name = "notes", to = Note, related_query_name = "place"))]
#[django(admin(
    fields = ["code", "is_open", "parent", "neighbours"],
    readonly_fields = ["is_open"],
    search_fields = ["code"],
    search_help_text = "By code.",
    autocomplete_fields = ["parent"],
    filter_vertical = ["neighbours"],
    list_select_related = ["parent"],
    list_max_show_all = 10,
    save_as,
    save_as_continue = false,
    actions_on_top = false,
    actions_on_bottom,
    preserve_filters = false,
    show_full_result_count = false,
))]
#[django(display = python("f\"Place {self.code}\""))]
pub struct Place {
    pub id: Id<Place>,
    #[django(max_length = 8, unique)]
    pub code: String,
    #[django(default = true)]
    pub is_open: bool,
    pub parent: Option<Box<Self>>,
    pub neighbours: Vec<Place>,
    #[django(symmetrical = false, related_name = "suppliers")]
    pub supplies: Vec<Place>,
}

#[derive(DjangoModel)]
#[django(extends = Place)]
pub struct Store {
    pub tills: u8,
    #[django(through = WorkShift, through_fields = ["store", "clerk"])]
    pub staff: Vec<Clerk>,
}

#[derive(DjangoModel)]
#[django(extends = Place, rename = "Warehouse")]
pub struct Depot {
    #[django(one_to_one = Place, parent_link, primary_key)]
    pub site_id: Id<Place>,
}

#[derive(DjangoModel)]
#[django(proxy, extends = Place, ordering = ["-code"])]
pub struct Landmark {}

#[derive(DjangoModel)]
#[django(admin(inlines = ["Sign"]))]
pub struct Kiosk { pub id: Option<i16> }

#[derive(DjangoModel)]
pub struct Clerk {
    #[django(one_to_one = "settings.AUTH_USER_MODEL")]
    #[django(on_delete = "cascade")]
    pub user_id: i32,
    #[django(many_to_many = "auth.Group", db_table = "clerk_teams")]
    pub teams: BTreeSet<i32>,
    #[django(foreign_key = Place, to_field = "code", limit_choices_to(is_open = true), related_name = "+")]
    #[django(on_delete = "set_null")]
    pub home_id: Option<String>,
}

#[derive(DjangoModel)]
#[django(primary_key = ["store", "clerk"])]
pub struct WorkShift { pub store: Store, pub clerk: Clerk, pub hours: u8 }

#[derive(DjangoModel)]
#[django(order_with_respect_to = "kiosk", default_related_name = "signs", unique_together = [["kiosk", "text"]])]
pub struct Sign {
    pub kiosk: Kiosk,
    #[django(max_length = 30)]
    pub text: String,
}

#[derive(DjangoModel)]
#[django(app_label = "billing")]
pub struct Lease {
    pub venue: Venue,
    #[django(json)]
    pub former_venue: Option<Venue>,
    #[django(on_delete = "restrict")]
    pub first: Clerk,
    #[django(on_delete = "set_default", default = 1)]
    pub second: Clerk,
    #[django(on_delete = set(2))]
    pub third: Option<Clerk>,
    #[django(on_delete = "do_nothing", db_constraint = false)]
    pub fourth: Option<Clerk>,
}

#[derive(DjangoModel)]
#[django(generic_foreign_key(name = "subject", ct_field = "content_type", fk_field = "object_id"))]
#[django(admin(exclude = ["object_id"]))]
pub struct Note {
    #[django(foreign_key = "contenttypes.ContentType")]
    pub content_type_id: i32,
    pub object_id: i64,
}

#[derive(DjangoModel)]
#[django(extends = "django.contrib.sessions.base_session.AbstractBaseSession", admin = false)]
pub struct Visit { pub pages: u32 }

#[derive(DjangoModel)]
#[django(managed = false, db_table = "made_elsewhere", admin = false, crate = "::modelmap")]
pub struct Legacy { pub id: i32 }
