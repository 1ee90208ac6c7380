use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use modelmap::Export;
use serde_json::json;

use crate::schema::{posts, shelves, users};
use crate::site::Site;
use crate::{Kind, Post, Shelf, Status, User};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn models(export: Export) -> Export {
    export.model::<Post>().model::<Shelf>()
}

/// Diesel's queries are typed by the connection, so a function could not hold these steps.
macro_rules! share {
    ($site:ident, $db:ident, $key:literal, $status:literal, $json:literal) => {
        $db.batch_execute(&format!(
            "CREATE TABLE users (id {} PRIMARY KEY NOT NULL, name VARCHAR(30) NOT NULL);
             CREATE TABLE blog_posts (
                 slug TEXT PRIMARY KEY NOT NULL,
                 user_id INTEGER NOT NULL REFERENCES users,
                 headline TEXT NOT NULL,
                 type TEXT NOT NULL,
                 status {} NOT NULL DEFAULT 'in_review',
                 written TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
                 extra {} NOT NULL)",
            $key, $status, $json
        ))?;
        let first = Post {
            slug: "first".to_owned(),
            user_id: 1,
            title: "Line one\nline two".to_owned(),
            type_: Kind::HTMLPage,
            status: Status::Published,
            written: "2030-01-31T09:30:00.250".parse()?,
            extra: json!({"text": "a \"quoted\" word, and more than eleven bytes", "all": [1, 2.5, null, true]}),
        };
        diesel::insert_into(users::table).values(users::name.eq("Ada")).execute($db)?;
        diesel::insert_into(posts::table).values(&first).execute($db)?;

        $site.edit("on_diesel.py");

        let added = users::table.find(2).first::<User>($db)?;
        assert_eq!(added.name, "Grace");
        let second = Post::belonging_to(&added).first::<Post>($db)?;
        assert!(second.written > "2020-01-01T00:00:00".parse()?);
        let expected = Post {
            slug: "second".to_owned(),
            user_id: 2,
            title: "New".to_owned(),
            type_: Kind::PlainText,
            status: Status::InReview,
            written: second.written,
            extra: first.extra.clone(),
        };
        assert_eq!(second, expected);
        let written = "2030-02-01T09:00:00".parse()?;
        assert_eq!(posts::table.filter(posts::written.eq(written)).first::<Post>($db)?, Post { written, ..first });
    };
}

#[test]
fn the_admin_and_diesel_share_sqlite() -> Outcome {
    let site = Site::new("sqlite", models);
    let db = &mut SqliteConnection::establish(&site.url())?;
    share!(site, db, "INTEGER", "TEXT CHECK (status IN ('in_review', 'live'))", "BLOB");
    Ok(())
}

#[test]
fn the_admin_and_diesel_share_postgres() -> Outcome {
    let site = Site::new("postgres", models);
    let db = &mut PgConnection::establish(&site.url())?;
    db.batch_execute(
        "CREATE TYPE status AS ENUM ('in_review', 'live');
         CREATE TABLE shelves (
             id BIGINT PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
             labels TEXT[] NOT NULL DEFAULT '{new}',
             checked TIMESTAMPTZ NOT NULL DEFAULT now())",
    )?;
    diesel::insert_into(shelves::table).values(shelves::labels.eq(vec![Some("a"), None])).execute(db)?;
    share!(site, db, "SERIAL", "status", "JSONB");
    let tags = shelves::table.order(shelves::id).load::<Shelf>(db)?.into_iter().map(|shelf| shelf.tags);
    assert_eq!(tags.collect::<Vec<_>>(), [vec![Some("b".to_owned()), None], vec![Some("new".to_owned())]]);
    Ok(())
}
