//! The options of Django's field reference that take no value of the field's own type.

use std::collections::BTreeSet;
use std::net::IpAddr;
use std::path::PathBuf;

use chrono::{DateTime, NaiveDate, Utc};
use modelmap::DjangoModel;

use crate::support::{Database, Project, models, on_every_database};

/// An entry in the diary.
///
/// It has a second paragraph.
#[derive(DjangoModel)]
struct Entry {
    /// Shown under
    /// the input.
    #[django(max_length = 20, unique, error_messages(unique = "Taken.", blank = "Say something."))]
    code: String,
    /// For Rust's readers only.
    #[django(blank, help_text = "", db_index, db_column = "Old Name", max_length = 20)]
    moved: String,
    /// Loses to the description.
    #[django(blank, title = "heading", description = "A few words.")]
    pydantic: String,
    #[django(blank, verbose_name = "remark", help_text = "Anything.", editable = false, serialize = false)]
    hidden: String,
    #[django(auto_now_add)]
    created: DateTime<Utc>,
    #[django(auto_now)]
    updated: DateTime<Utc>,
    #[django(skip)]
    cache: fn(),
}

#[derive(DjangoModel)]
struct Dated {
    day: NaiveDate,
    #[django(unique_for_date = "day")]
    daily: i32,
    #[django(unique_for_month = "day")]
    monthly: i32,
    #[django(unique_for_year = "day")]
    yearly: i32,
}

#[derive(DjangoModel)]
struct Upload {
    #[django(file, upload_to = "by-year/%Y", max_length = 200)]
    dated: String,
    #[django(file, storage = "app.hooks.archive")]
    #[django(upload_to = python("upload_path", imports = ["from app.hooks import upload_path"]))]
    hooked: String,
    #[django(image, width_field = "width", height_field = "height")]
    picture: String,
    width: Option<u16>,
    height: Option<u16>,
    #[django(path = "app", match = "^migrations$", recursive, allow_files = false, allow_folders)]
    folder: PathBuf,
}

#[derive(DjangoModel)]
struct Special {
    #[django(slug, allow_unicode, db_index = false)]
    slug: String,
    #[django(unpack_ipv4)]
    address: Option<IpAddr>,
    #[django(protocol = "ipv6")]
    six: Option<IpAddr>,
    #[django(encoder = "app.hooks.SetEncoder", decoder = "app.hooks.TupleDecoder")]
    set: BTreeSet<i32>,
    #[django(editable, max_length = 2)]
    bytes: Vec<u8>,
    #[django(field = "app.hooks.RepeatingField", kwargs(times = 3))]
    echo: String,
}

#[derive(DjangoModel)]
#[django(gettext_lazy, verbose_name = "user", verbose_name_plural = "users")]
struct Translated {
    /// Yes
    #[django(verbose_name = "password", choices = [("n", "No")], error_messages(blank = "No"))]
    secret: String,
    #[django(gettext_lazy = false, verbose_name = "password")]
    fixed: String,
}

on_every_database!(each_option_has_its_effect, |database| {
    Project::new("options", database)
        .copy("models/hooks.py", "app/hooks.py")
        .export(models![Entry, Dated, Upload, Special, Translated])
        .verify("models/options.py");
});

#[derive(DjangoModel)]
#[django(db_table_comment = "The table's comment")]
struct Commented {
    #[django(db_comment = "The column's comment")]
    number: i32,
    #[django(max_length = 10, db_collation = python("COLLATION", imports = ["from app.collation import COLLATION"]))]
    word: String,
}

on_every_database!(comments_and_collations_reach_the_database, |database| {
    let no_comments: &[_] = if database == Database::Sqlite { &["fields.W163", "models.W046"] } else { &[] };
    Project::new("comments", database)
        .silence(no_comments)
        .copy("models/collation.py", "app/collation.py")
        .export(models![Commented])
        .verify("models/comments.py");
});
