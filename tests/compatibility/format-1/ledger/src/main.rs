//! What only `Export` can see: a model that a macro makes, and a hand-written `DjangoField`.

#![allow(dead_code)]

use modelmap::{DjangoField, DjangoModel, Export, FieldType};

struct Cents { amount: u32 }

impl DjangoField for Cents {
    const TYPE: FieldType = u32::TYPE;
}

macro_rules! account {
    ($name:ident) => {
        #[derive(DjangoModel)]
        struct $name { balance: Cents }
    };
}

account!(Account);

#[derive(DjangoModel)]
struct Entry { account: Account, amount: Cents }

fn main() -> Result<(), modelmap::Error> {
    Export::new("backend").model::<Entry>().write()
}
