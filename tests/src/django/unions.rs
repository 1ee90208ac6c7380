//! An enum whose variants each wrap a model.

use modelmap::{DjangoField, DjangoModel};
use uuid::Uuid;

use crate::support::{Project, models, on_every_database};

#[derive(DjangoModel)]
struct Card {}

#[derive(DjangoModel)]
struct Bank {
    id: Uuid,
}

#[derive(DjangoField)]
enum Method {
    Card(Card),
    BankAccount(Box<Bank>),
    GiftCard(Card),
}

/// Its variants are not all models, so it is a plain JSON value.
#[derive(DjangoField)]
enum Reference {
    Number(i64),
    Text(String),
}

#[derive(DjangoModel)]
pub(super) struct Payment {
    method: Method,
    #[django(on_delete = "protect")]
    fallback: Option<Method>,
    #[django(json)]
    snapshot: Option<Method>,
    #[django(default = [])]
    history: Vec<Method>,
    reference: Option<Reference>,
}

#[derive(DjangoModel)]
struct Refund {
    method: Option<Method>,
}

on_every_database!(a_union_is_one_key_for_each_variant, |database| {
    Project::new("unions", database).export(models![Payment, Refund]).verify("models/unions.py");
});
