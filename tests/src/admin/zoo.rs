//! One of each sort of model and field that an admin page treats differently.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use chrono::{DateTime, NaiveTime, Utc};
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use rust_decimal::Decimal;
use uuid::Uuid;

#[derive(DjangoChoices)]
enum Status {
    Draft,
    Live,
}

#[derive(DjangoModel)]
#[django(display = "name")]
pub struct Author {
    name: String,
    #[django(through = Follow, through_fields = ["follower", "followed"], symmetrical = false)]
    following: Vec<Author>,
}

#[derive(DjangoModel)]
pub struct Follow {
    id: Uuid,
    #[django(related_name = "followed_in")]
    followed: Author,
    #[django(related_name = "follows")]
    follower: Author,
}

#[derive(DjangoModel)]
#[django(display = "name")]
pub struct Tag {
    #[django(max_length = 40)]
    name: String,
}

#[derive(DjangoModel)]
#[django(display = "title")]
pub struct Post {
    #[django(max_length = 80)]
    title: String,
    body: String,
    #[django(default = Status::Draft)]
    status: Status,
    #[django(default = false)]
    pinned: bool,
    author: Author,
    editor: Option<Author>,
    #[django(through = Tagging)]
    tags: Vec<Tag>,
    #[django(auto_now_add)]
    made: DateTime<Utc>,
}

#[derive(DjangoModel)]
#[django(display = "tag")]
pub struct Tagging {
    post: Post,
    tag: Tag,
    by: Option<Author>,
    hidden: Option<Hidden>,
}

#[derive(DjangoModel)]
#[django(admin = false)]
pub struct Hidden {}

#[derive(DjangoModel)]
pub struct Note {
    tags: Vec<String>,
    scores: BTreeMap<String, i32>,
    maybe_tags: Option<Vec<String>>,
    note: Option<String>,
    #[django(max_length = 20)]
    short: Option<String>,
}

#[derive(DjangoChoices)]
#[django(flags)]
enum Access {
    Read = 1,
    Write = 2,
    Run = 4,
}

#[derive(DjangoModel)]
pub struct Grant {
    #[django(flags = Access)]
    access: u8,
}

#[derive(DjangoModel)]
pub struct Sample {
    text: String,
    #[django(max_length = 40)]
    line: String,
    required: String,
    at: DateTime<Utc>,
    time: NaiveTime,
    span: Duration,
    ratio: f64,
    price: Decimal,
    #[django(editable)]
    data: Vec<u8>,
    sealed: Vec<u8>,
    path: PathBuf,
    #[django(path = "app")]
    listed: Option<PathBuf>,
    #[django(file)]
    upload: Option<String>,
    #[django(db_column = "any_value")]
    any: serde_json::Value,
    pair: (i32, i32),
    #[django(flags = Access)]
    access: u8,
    count: i32,
    #[django(generated = count * 2)]
    double: i32,
}

#[derive(DjangoModel)]
#[django(app_label = "other", display = "name")]
pub struct Region {
    name: String,
}

#[derive(DjangoModel)]
pub struct Links {
    hidden: Hidden,
    region: Region,
    #[django(foreign_key = "auth.Permission")]
    permission_id: i32,
    #[django(foreign_key = "settings.AUTH_USER_MODEL")]
    user_id: Option<i32>,
    #[django(many_to_many = "auth.Group")]
    groups: Vec<i32>,
}

#[derive(DjangoModel)]
#[django(display = "holder")]
pub struct Badge {
    holder: Author,
}

#[derive(DjangoField)]
enum Subject {
    Post(Post),
    Author(Author),
}

#[derive(DjangoModel)]
#[django(display = "subject")]
pub struct Award {
    badge: Badge,
    subject: Subject,
}

#[derive(DjangoModel)]
pub struct Venue {
    #[django(primary_key, max_length = 10)]
    code: String,
    name: String,
}

#[derive(DjangoModel)]
#[django(extends = Venue)]
pub struct Theatre {
    stages: u8,
}

#[derive(DjangoModel)]
#[django(proxy, extends = Venue)]
pub struct Landmark {}

#[derive(DjangoModel)]
#[django(primary_key = ["venue", "number"], ordering = ["number"])]
pub struct Seat {
    venue: Venue,
    number: i32,
    guest: Option<Author>,
}

#[derive(DjangoModel)]
#[django(primary_key = ["left", "right"])]
pub struct Pair {
    left: i32,
    right: i32,
}

#[derive(DjangoModel)]
pub struct Profile {
    #[django(one_to_one, primary_key)]
    author: Author,
    age: u8,
}

#[derive(DjangoModel)]
pub struct Stamped {
    /// A `Box<str>`.
    name: String,
    /// A `NonZero<i32>`.
    #[django(editable = false)]
    stamp: i32,
}

#[derive(DjangoModel)]
pub struct Admin {
    from: String,
    action: String,
    q: bool,
    media: String,
    form: i32,
}

/// Its text may lead to any number of rows.
#[derive(DjangoModel)]
#[django(display = "next")]
pub struct Chain {
    next: Option<Step>,
    other: Option<Step>,
    /// Django's search takes this for the lookup.
    exact: bool,
}

#[derive(DjangoField)]
enum Step {
    Left(Box<Chain>),
    Right(Box<Chain>),
    Down(Box<Chain>),
}
