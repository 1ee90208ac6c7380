//! A model in the form that the derive writes it.
//!
//! rustc type-checks every expression that a macro writes, whether or not the program uses it, and a
//! declaration spelt out as structs costs it more than all the rest of the derive. So the parts that
//! every model has are packed into one text and one string of bytes. Generic constants, which
//! rustc evaluates only on use, unpack them.

mod read;
mod write;

use std::marker::PhantomData;

pub use read::Reader;
pub use write::{Packing, pack};

use crate::schema::{Field, FieldType, Identity, Model, ModelDecl, ModelRef, PrimaryKey, Setting, Value};

/// Texts and numbers, each in the order in which they are read, and the path of the model's file.
/// A number takes seven bits of each byte, lowest first, and the top bit says that another byte follows.
/// A hash takes eight bytes. The length of each text is among the numbers.
pub type Packed = (&'static str, &'static [u8], &'static str);

/// What follows a setting's key and site.
mod tag {
    pub const FALSE: u64 = 0;
    pub const TRUE: u64 = 1;
    pub const INT: u64 = 2;
    pub const PROSE: u64 = 3;
    pub const CODE: u64 = 4;
    pub const MODEL: u64 = 5;
    /// The next of [`Declared::VALUES`](super::Declared::VALUES).
    pub const SPELT_OUT: u64 = 6;
}

/// What follows a field's usual parts.
mod extra {
    pub const NAMES: u64 = 1;
    pub const ALWAYS_FLATTENED: u64 = 2;
    pub const FLATTENED_IF_BASE: u64 = 4;
}

/// What the derive says of a model. It leaves out all that has its default.
///
/// The impl is generic over `Lazy`, which means nothing. rustc's lints evaluate what a constant refers
/// to unless that depends on a parameter.
pub trait Declared<Lazy = ()> {
    const PACKED: Packed;
    /// The values of settings that have no packed form.
    const VALUES: &'static [Value] = &[];
    /// The parts of the declaration that have no packed form.
    const REST: &'static ModelDecl = &ModelDecl::EMPTY;

    // Other models read these three, so they must not need `TYPES`.
    const KEY: PrimaryKey = PrimaryKey::Undeclared;
    const PARENT: Option<&'static FieldType> = None;
    const FLATTENED: &'static [FieldType] = &[];

    const TYPES: &'static [&'static FieldType];
    const BASES: &'static [Option<&'static Model>] = &[];
    const THROUGHS: &'static [&'static Model] = &[];

    /// Always [`Whole`].
    type Whole: Unpacked;
    const MODEL: &'static Model = Self::Whole::MODEL;
}

pub trait Unpacked {
    const MODEL: &'static Model;
}

/// `M` as other models see it.
pub(crate) struct Shallow<M>(PhantomData<M>);

impl<M: Declared> Shallow<M> {
    /// The identity, its fingerprint, and all that follows them.
    const HEAD: &'static (Identity, u64, Reader) = &Reader::new(M::PACKED).identity();

    pub const THIS: &'static ModelRef = &ModelRef {
        identity: &Self::HEAD.0,
        key: M::KEY,
        parent: M::PARENT,
        flattened: M::FLATTENED,
        load: Some(whole::<M>),
    };

    const TYPE: &'static FieldType = &FieldType::model(Self::THIS, Self::HEAD.1);
}

/// A function, since rustc's lints would evaluate a constant.
pub const fn model_type<M: Declared>() -> &'static FieldType {
    Shallow::<M>::TYPE
}

/// As a function pointer, the whole model makes no cycle of constants. As a call, it is unpacked only
/// if the call is made.
pub const fn whole<M: Declared>() -> &'static Model {
    M::MODEL
}

/// The whole of `M`, which has at most `N` settings and `N` types, and so at most `N` fields.
pub struct Whole<M, const N: usize>(PhantomData<M>);

impl<M: Declared, const N: usize> Whole<M, N> {
    // A constant cannot point into itself, so each level is one of its own.
    const SETTINGS: &'static ([Setting; N], Reader) = &Shallow::<M>::HEAD.2.settings(M::VALUES);
    const FIELDS: &'static ([Field; N], usize, Reader) = &Self::SETTINGS.1.fields(&Self::SETTINGS.0);
    const DECL: &'static ModelDecl =
        &Self::FIELDS.2.declaration(Self::FIELDS.0.split_at(Self::FIELDS.1).0, M::REST);
    const TYPES: &'static [FieldType; N] = &{
        let (mut types, mut count) = ([FieldType::OPAQUE; N], 0);
        each!(ty in M::TYPES => {
            types[count] = **ty;
            count += 1;
        });
        types
    };
}

impl<M: Declared, const N: usize> Unpacked for Whole<M, N> {
    const MODEL: &'static Model = &Model {
        decl: Self::DECL,
        this: Shallow::<M>::THIS,
        types: Self::TYPES.split_at(M::TYPES.len()).0,
        bases: M::BASES,
        throughs: M::THROUGHS,
        file: M::PACKED.2,
    };
}
