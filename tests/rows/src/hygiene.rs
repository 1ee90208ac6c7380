//! What must compile without a warning: the derives beside names that hide the prelude's, and types that
//! are in no row and so need nothing for one.
#![deny(warnings)]
#![allow(dead_code, non_camel_case_types)]

use std::borrow::Cow;
use std::rc::Rc;

use modelmap::{DjangoChoices, DjangoField, DjangoModel, DjangoRow};

struct Result;
struct Ok;
struct Err;
struct Some;
struct None;
struct Default;
struct Sized;
struct usize;
mod core {}

#[derive(DjangoChoices)]
enum Mood {
    Ok,
    Err,
}

#[derive(DjangoModel, DjangoRow)]
struct Draft<'a> {
    id: Option<i64>,
    text: Cow<'a, str>,
    mood: Mood,
    #[django(skip)]
    field: u128,
}

#[derive(DjangoModel)]
struct WithoutRows {
    id: i64,
}

#[derive(DjangoField)]
enum Union {
    Only(WithoutRows),
}

#[derive(DjangoField)]
struct WithoutSerde {
    value: i32,
}

#[derive(DjangoField)]
pub struct HidesItsType(Mood);

#[derive(DjangoField)]
struct Local<'a, T: 'static = String, const N: u8 = 0>(Rc<Option<&'a T>>);

#[derive(DjangoField)]
struct Unsized(str);

#[derive(DjangoField)]
#[repr(C, packed)]
struct Packed(i64);

#[derive(DjangoField)]
struct WithoutDefault(i64, #[django(skip)] Mood);

#[derive(DjangoField)]
#[django(field = "package.Field")]
struct Unmapped(u128);
