//! Foreign keys, as structs and as keys, and unions.

use std::cell::Cell;
use std::sync::Arc;

use modelmap::{DjangoField, DjangoModel, DjangoRow};

use crate::support::{assert_refused, models, on_every_database, run};

models!(Firm, Person, Post, Label, Car, Node, Husband, Wife);

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Firm {
    id: Option<uuid::Uuid>,
    #[django(unique, max_length = 9)]
    code: String,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Person {
    id: Option<i32>,
    name: String,
    #[django(to_field = "code")]
    firm: Option<Firm>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
#[django(ordering = ["-name"])]
pub struct Label {
    id: i64,
    name: String,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Post {
    id: Option<i64>,
    author: Arc<Person>,
    #[django(foreign_key = Firm)]
    sponsor_id: Option<uuid::Uuid>,
    #[django(foreign_key = Firm, to_field = "code")]
    printer: Option<String>,
    #[django(foreign_key = "auth.Group", db_constraint = false)]
    group_id: Option<i32>,
    labels: Vec<Label>,
}

fn person(name: &str, firm: Option<&Firm>) -> Person {
    Person { id: None, name: name.to_owned(), firm: firm.cloned() }
}

fn post(author: &Person) -> Post {
    let author = Arc::new(author.clone());
    Post { id: None, author, sponsor_id: None, printer: None, group_id: None, labels: Vec::new() }
}

on_every_database!(a_nested_model_is_written_as_its_key_and_read_as_it_is_stored, async |lab| {
    let firm = Firm { id: None, code: "acme".to_owned() }.insert(&lab.pool).await?;
    let ada = person("Ada", Some(&firm)).insert(&lab.pool).await?;
    let labels = [(1, "a"), (2, "b")].map(|(id, name)| Label { id, name: name.to_owned() });
    Label::insert_many(&lab.pool, &labels).await?;

    let edited = Person { name: "Not saved".to_owned(), ..ada.clone() };
    let draft = Post {
        sponsor_id: firm.id,
        printer: Some(firm.code.clone()),
        group_id: Some(7),
        labels: labels.to_vec(),
        ..post(&edited)
    };
    let stored = draft.insert(&lab.pool).await?;
    let in_order = vec![labels[1].clone(), labels[0].clone()];
    assert_eq!(stored, Post { id: Some(1), author: Arc::new(ada.clone()), labels: in_order, ..draft });
    lab.django("models.py::read_post");

    let bob = person("Bob", None);
    assert_refused(post(&bob).insert(&lab.pool).await, &["`Post.author`", "the `Person` has no `id`"]);
    let moved = Post { author: Arc::new(bob.insert(&lab.pool).await?), ..stored };
    assert_eq!(moved.update_fields(&lab.pool, &["author"]).await?, moved);

    // The post refers to Bob, and none to Ada.
    let error = moved.author.delete(&lab.pool).await.unwrap_err();
    assert!(error.as_database_error().is_some_and(|error| error.is_foreign_key_violation()), "{error}");
    assert!(ada.delete(&lab.pool).await?);
    assert_eq!(Post::fetch_all(&lab.pool).await?, [moved]);
    Ok(())
});

on_every_database!(more_related_rows_than_a_statement_has_parameters_are_read, async |lab| {
    let people: Vec<_> = (1..=33_000).map(|id| Person { id: Some(id), ..person("", None) }).collect();
    Person::insert_many(&lab.pool, &people).await?;
    Post::insert_many(&lab.pool, &people.iter().map(post).collect::<Vec<_>>()).await?;
    assert!(Post::fetch_all(&lab.pool).await?.iter().map(|post| &*post.author).eq(&people));
    Ok(())
});

thread_local!(static SELECTS: Cell<usize> = const { Cell::new(0) });

struct Counter;

impl log::Log for Counter {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target() == "sqlx::query"
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) && record.args().to_string().contains("SELECT") {
            SELECTS.set(SELECTS.get() + 1);
        }
    }

    fn flush(&self) {}
}

#[test]
fn reading_takes_one_query_for_each_relation_and_level() {
    run::<sqlx::Postgres>(async |lab| {
        for id in 1..=20 {
            let firm = Firm { id: None, code: id.to_string() }.insert(&lab.pool).await?;
            let author = person("", Some(&firm)).insert(&lab.pool).await?;
            let labels = vec![Label { id, name: String::new() }.insert(&lab.pool).await?];
            Post { labels, ..post(&author) }.insert(&lab.pool).await?;
        }
        log::set_logger(&Counter).map_err(|error| error.to_string())?;
        log::set_max_level(log::LevelFilter::Debug);
        assert_eq!(Post::fetch_all(&lab.pool).await?.len(), 20);
        log::set_max_level(log::LevelFilter::Off);
        // Posts, authors, labels, and the authors' firms.
        assert_eq!(SELECTS.get(), 4);
        Ok(())
    });
}

#[derive(DjangoField, Clone, Debug, PartialEq)]
pub enum Owner {
    Person(Person),
    LegalEntity(Box<Firm>),
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Car {
    id: Option<i64>,
    owner: Owner,
    driver: Option<Owner>,
}

on_every_database!(a_union_sets_the_key_of_its_variant, async |lab| {
    let firm =
        Owner::LegalEntity(Box::new(Firm { id: None, code: "acme".to_owned() }.insert(&lab.pool).await?));
    let ada = Owner::Person(person("Ada", None).insert(&lab.pool).await?);
    let car = Car { id: None, owner: ada.clone(), driver: None }.insert(&lab.pool).await?;
    assert_eq!((&car.owner, &car.driver), (&ada, &None));
    let sold = Car { owner: firm, driver: Some(ada), ..car };
    assert_eq!(sold.update_fields(&lab.pool, &["owner", "driver"]).await?, sold);
    lab.django("models.py::read_car");
    Ok(())
});

#[derive(DjangoModel, DjangoRow, Debug, PartialEq)]
pub struct Node {
    id: i64,
    #[django(db_constraint = false)]
    parent: Option<Box<Self>>,
}

fn node(id: i64, parent: Option<i64>) -> Node {
    Node { id, parent: parent.map(|id| Box::new(node(id, None))) }
}

on_every_database!(a_chain_is_read_to_its_end_and_one_without_an_end_is_an_error, async |lab| {
    let chain: Vec<_> = (1..=5000).map(|id| node(id, (id > 1).then_some(id - 1))).collect();
    Node::insert_many(&lab.pool, &chain).await?;
    let leaf = Node::get(&lab.pool, &200).await?.unwrap();
    assert!(
        std::iter::successors(Some(&leaf), |node| node.parent.as_deref())
            .map(|node| node.id)
            .eq((1..=200).rev())
    );
    let deepest_first = sqlx::query("SELECT * FROM lab_node ORDER BY id DESC");
    assert_refused(Node::load(&lab.pool, deepest_first).await.map(drop), &["`Node.parent`", "too deeply"]);

    // The struct could not be read back, so the update is undone.
    assert_refused(node(1, Some(3)).update(&lab.pool).await, &["`Node.parent`", "cycle", "`foreign_key`"]);
    assert_refused(node(1, Some(1)).update(&lab.pool).await, &["cycle"]);
    assert_eq!(Node::get(&lab.pool, &1).await?, Some(node(1, None)));

    lab.execute("DELETE FROM lab_node WHERE id = 1").await?;
    let parts = ["`Node.parent` of the row with the key 2", "no `Node` with the key 1"];
    assert_refused(Node::get(&lab.pool, &3).await, &parts);
    Ok(())
});

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Husband {
    id: i64,
    #[django(related_name = "+")]
    wife: Option<Box<Wife>>,
}

#[derive(DjangoModel, DjangoRow, Clone, Debug, PartialEq)]
pub struct Wife {
    id: i64,
    #[django(related_name = "+")]
    former: Vec<Husband>,
}

on_every_database!(models_may_hold_each_other, async |lab| {
    let first = Husband { id: 1, wife: None }.insert(&lab.pool).await?;
    let wife = Wife { id: 1, former: vec![first] }.insert(&lab.pool).await?;
    let second = Husband { id: 2, wife: Some(Box::new(wife)) };
    assert_eq!(second.insert(&lab.pool).await?, second);
    lab.execute("UPDATE lab_husband SET wife_id = 1").await?;
    assert_refused(Wife::fetch_all(&lab.pool).await, &["cycle"]);
    Ok(())
});
