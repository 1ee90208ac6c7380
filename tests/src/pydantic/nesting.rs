//! Relations and inheritance: nested saves, cycles and the number of queries.

use modelmap::{DjangoField, DjangoModel, Export};
use serde::{Deserialize, Serialize};

use super::Trip;
use crate::support::{Project, on_every_database};

macro_rules! tables {
    ($($item:item)*) => { $(#[derive(DjangoModel, Serialize, Deserialize, PartialEq, Debug, Clone)] $item)* };
}

tables! {
    #[django(abstract)]
    struct Stamps { revision: u8, reviewer: Option<Author> }

    struct Tag { #[django(primary_key, max_length = 9)] name: String }

    #[django(app_label = "people")]
    struct Author { id: Option<i64>, #[django(unique, max_length = 20)] name: String, likes: Vec<Tag> }

    struct Post {
        id: Option<i64>,
        #[serde(flatten)] stamps: Stamps,
        author: Author,
        tags: Vec<Tag>,
        #[django(foreign_key = Author)] editor_id: Option<i64>,
        #[django(many_to_many = Tag)] topics: Vec<String>,
        about: Subject,
        mentions: Option<Loose>,
        copies: Vec<Subject>,
        #[django(generated = revision + 1)] next_revision: i32,
    }

    struct Team { id: i64, parent: Option<Box<Team>>, #[django(related_name = "+")] captain: Option<Box<Member>> }

    struct Member { id: i64, team: Team, friends: Vec<Member> }

    struct Place { id: i64, name: String }

    #[django(extends = Place)]
    struct Cafe { #[django(flatten)] place: Place, seats: u8 }

    struct Profile { #[django(one_to_one, primary_key)] author: Author, bio: String }

    #[django(primary_key = ["row", "seat"])]
    struct Seat { row: i32, seat: char, taken: bool }

    #[django(order_with_respect_to = "place")]
    struct Step { id: i64, place: Place, #[django(skip)] _order: i32 }
}

#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug, Clone)]
#[serde(tag = "kind")]
enum Subject {
    Tag(Tag),
    Person(Author),
}

#[derive(DjangoField, Serialize, Deserialize, PartialEq, Debug, Clone)]
#[serde(untagged)]
enum Loose {
    Place(Place),
    Tag(Tag),
}

pub fn export(export: Export) -> Export {
    export
        .pydantic(true)
        .model::<Post>()
        .model::<Member>()
        .model::<Cafe>()
        .model::<Profile>()
        .model::<Seat>()
        .model::<Step>()
}

on_every_database!(nested_objects_are_saved_and_loaded, |database| {
    let tag = |name: &str| Tag { name: name.into() };
    let author = Author { id: Some(7), name: "Ada".into(), likes: vec![tag("a"), tag("b")] };
    let post = Post {
        id: Some(1),
        stamps: Stamps { revision: 2, reviewer: Some(author.clone()) },
        author: author.clone(),
        tags: vec![tag("b"), tag("c")],
        editor_id: Some(7),
        topics: vec!["a".into()],
        about: Subject::Person(author.clone()),
        mentions: Some(Loose::Tag(tag("d"))),
        copies: vec![Subject::Tag(tag("unsaved"))],
        next_revision: 3,
    };
    let mut trip = Trip::default();
    trip.stored(post.clone());
    trip.stored(Post {
        tags: vec![],
        editor_id: None,
        about: Subject::Tag(tag("a")),
        mentions: None,
        ..post
    });
    let root = Team { id: 1, parent: None, captain: None };
    trip.stored(Member {
        id: 1,
        team: Team { id: 2, parent: Some(root.into()), captain: None },
        friends: vec![],
    });
    for seats in [1, 2] {
        trip.stored(Cafe { place: Place { id: 5, name: format!("for {seats}") }, seats });
        trip.stored(Seat { row: 1, seat: 'A', taken: seats == 2 });
        trip.stored(Profile { author: author.clone(), bio: seats.to_string() });
    }
    for order in [0, 1] {
        trip.stored(Step {
            id: i64::from(order) + 1,
            place: Place { id: 6, name: "stairs".into() },
            _order: order,
        });
    }
    trip.run(Project::new("schemas-nesting", database).export(export), "nesting.py");
});
