//! Relations as nested structs and as keys, with each of their options.

use std::collections::{BTreeSet, HashSet};

use modelmap::DjangoModel;
use uuid::Uuid;

use crate::support::{Database, Project, models, on_every_database};

#[derive(DjangoModel)]
struct Author {
    id: Option<i64>,
    #[django(max_length = 20, unique)]
    handle: Option<String>,
    #[django(default = true)]
    active: bool,
}

#[derive(DjangoModel)]
struct Tag {
    id: Uuid,
}

#[derive(DjangoModel)]
pub(super) struct Post {
    author: Author,
    reviewer: Option<Box<Author>>,
    #[django(foreign_key = Author, on_delete = "protect")]
    editor_id: Option<i64>,
    #[django(foreign_key = Tag, related_name = "+")]
    main_tag: Option<Uuid>,
    tags: Vec<Tag>,
    #[django(many_to_many = Author, related_name = "liked", related_query_name = "like", db_table = "likes")]
    fans: BTreeSet<i64>,
}

#[derive(DjangoModel)]
pub(super) struct Profile {
    #[django(one_to_one, primary_key)]
    author: Author,
}

#[derive(DjangoModel)]
pub(super) struct Avatar {
    #[django(one_to_one = Profile)]
    profile_id: i64,
}

#[derive(DjangoModel)]
pub(super) struct Mention {
    #[django(foreign_key = Author, to_field = "handle", limit_choices_to(active = true))]
    author_id: Option<String>,
    #[django(foreign_key = Tag, db_constraint = false, on_delete = "do_nothing", db_index = false)]
    tag_id: Option<Uuid>,
}

#[derive(DjangoModel)]
pub(super) struct Node {
    parent: Option<Box<Self>>,
    neighbours: Vec<Node>,
    #[django(symmetrical = false, related_name = "followers")]
    follows: HashSet<Self>,
}

#[derive(DjangoModel)]
pub(super) struct Team {
    #[django(related_name = "led")]
    captain: Option<Box<Member>>,
    #[django(through = Membership, through_fields = ["team", "member"], related_name = "former_teams")]
    alumni: Vec<Member>,
}

#[derive(DjangoModel)]
pub(super) struct Member {
    team: Team,
    #[django(through = Endorsement)]
    skills: Vec<Tag>,
}

#[derive(DjangoModel)]
struct Membership {
    inviter: Option<Member>,
    #[django(foreign_key = Member)]
    member_id: i64,
    team: Team,
    years: u8,
}

#[derive(DjangoModel)]
struct Endorsement {
    #[django(db_column = "skill")]
    tag: Tag,
    member: Member,
}

#[derive(DjangoModel)]
#[django(app_label = "billing")]
pub(super) struct Invoice {
    author: Author,
    #[django(foreign_key = "settings.AUTH_USER_MODEL")]
    issuer_id: Option<i32>,
    #[django(foreign_key = "auth.Group", swappable = false)]
    group_id: Option<i32>,
    #[django(many_to_many = "auth.Permission")]
    needs: Vec<i32>,
}

/// Closes a cycle between the two apps.
#[derive(DjangoModel)]
pub(super) struct Reminder {
    invoice: Invoice,
}

#[derive(DjangoModel)]
#[django(generic_foreign_key)]
#[django(generic_foreign_key(
    name = "source",
    ct_field = "source_type",
    fk_field = "source_key",
    for_concrete_model = false
))]
struct Note {
    #[django(foreign_key = "contenttypes.ContentType")]
    content_type_id: i32,
    object_id: u64,
    #[django(foreign_key = "contenttypes.ContentType")]
    source_type_id: Option<i32>,
    source_key: Option<u64>,
}

#[derive(DjangoModel)]
#[django(generic_relation(name = "notes", to = Note, related_query_name = "page"))]
#[django(generic_relation(name = "quotes", to = Note, content_type_field = "source_type", object_id_field = "source_key", for_concrete_model = false))]
struct Page {}

on_every_database!(relations_link_real_rows, |database| {
    Project::new("relations", database)
        .export(models![Post, Avatar, Mention, Node, Team, Reminder, Page])
        .verify("models/relations.py");
});

#[derive(DjangoModel)]
struct Gift {
    #[django(foreign_key = "settings.AUTH_USER_MODEL")]
    giver_id: i32,
    #[django(foreign_key = "auth.User")]
    taker_id: i32,
}

#[test]
fn the_user_setting_and_its_default_are_one_target() {
    let project = Project::new("user-twice", Database::Sqlite);
    project.export(models![Gift]).migrate();
    assert!(project.read("app/models.py").contains("related_name=\"gift_taker_set\""));
}
