//! Writes a declaration as a Rust expression.
//!
//! It goes through text: one call to the compiler's lexer is far cheaper than one for each token.

use std::fmt::Write;

use modelmap_core::check::Check;
use modelmap_core::registry::Kind;
use modelmap_core::schema::*;
use proc_macro2::TokenStream;
use quote::quote;

pub trait Emit {
    fn emit(&self, out: &mut String);
}

/// Rust that has none of the user's tokens.
pub fn lex(text: &str) -> TokenStream {
    // proc-macro2's own `parse` would first go through the text once more, unoptimised.
    match text.parse::<proc_macro::TokenStream>() {
        Ok(tokens) => tokens.into(),
        Err(_) => quote!(::core::compile_error!("modelmap wrote invalid Rust; please report it")),
    }
}

pub fn text(value: &impl Emit) -> String {
    let mut out = String::new();
    value.emit(&mut out);
    out
}

/// The value in a block that has the schema's names, so that they hide none of the user's types.
pub fn tokens(value: &impl Emit) -> TokenStream {
    lex(&format!("{{ use __modelmap::__private::schema::*; {} }}", text(value)))
}

/// The parts of a declaration that have no packed form, unless all are empty.
pub fn rest(decl: &ModelDecl) -> Option<TokenStream> {
    let ModelDecl {
        renamed_from,
        beside,
        hand_written,
        wire,
        mixins,
        extends,
        attributes,
        indexes,
        constraints,
        display,
        admin,
        imports,
        hiding,
        // These are packed.
        rust: _,
        package: _,
        line: _,
        site: _,
        doc: _,
        fields: _,
        managed: _,
        constrained: _,
        databases: _,
        may_clash: _,
        inherited: _,
    } = decl;
    let parts: [(&str, &dyn Emit, bool); 13] = [
        ("renamed_from", renamed_from, renamed_from.is_empty()),
        ("beside", beside, beside.is_none()),
        ("hand_written", hand_written, hand_written.is_empty()),
        ("wire", wire, wire.is_plain() && wire.layout == Wire::STRUCT.layout),
        ("mixins", mixins, mixins.is_empty()),
        ("extends", extends, matches!(extends, Extends::Nothing)),
        ("attributes", attributes, attributes.is_empty()),
        ("indexes", indexes, indexes.is_empty()),
        ("constraints", constraints, constraints.is_empty()),
        ("display", display, matches!(display, Value::None)),
        ("admin", admin, admin.is_empty()),
        ("imports", imports, imports.is_empty()),
        ("hiding", hiding, hiding.is_empty()),
    ];
    let mut out = String::new();
    for (name, part, is_empty) in parts {
        if !is_empty {
            let _ = write!(out, "{name}:");
            part.emit(&mut out);
            out.push(',');
        }
    }
    (!out.is_empty()).then(|| tokens(&Raw(&format!("&ModelDecl{{{out}..ModelDecl::EMPTY}}"))))
}

/// Text that is Rust already.
struct Raw<'a>(&'a str);

impl Emit for Raw<'_> {
    fn emit(&self, out: &mut String) {
        out.push_str(self.0);
    }
}

macro_rules! by_debug {
    ($($prefix:literal $ty:ty,)*) => {$(
        impl Emit for $ty {
            fn emit(&self, out: &mut String) {
                // Writing to a `String` cannot fail.
                let _ = write!(out, concat!($prefix, "{:?}"), self);
            }
        }
    )*};
}

by_debug! {
    "" bool, "" u32, "" u64, "" u128, "" usize, "" i128, "" Line, "" Note, "Orm::" Orm,
    "AttributeKind::" AttributeKind, "Boundary::" Boundary, "Check::" Check, "ChoiceValue::" ChoiceValue, "Flatten::" Flatten,
    "Extends::" Extends, "FieldOption::" FieldOption, "Kind::" Kind, "OnDelete::" OnDelete, "Role::" Role,
    "Operator::" Operator,
}

impl Emit for &str {
    fn emit(&self, out: &mut String) {
        let _ = write!(out, "{self:?}");
    }
}

impl<T: Emit> Emit for &T {
    fn emit(&self, out: &mut String) {
        out.push('&');
        T::emit(self, out);
    }
}

impl<T: Emit> Emit for &[T] {
    fn emit(&self, out: &mut String) {
        out.push_str("&[");
        for item in *self {
            item.emit(out);
            out.push(',');
        }
        out.push(']');
    }
}

impl<A: Emit, B: Emit> Emit for (A, B) {
    fn emit(&self, out: &mut String) {
        call(out, "", &[&self.0, &self.1]);
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, out: &mut String) {
        match self {
            Some(value) => call(out, "Some", &[value]),
            None => call(out, "None", &[]),
        }
    }
}

fn call(out: &mut String, name: &str, arguments: &[&dyn Emit]) {
    out.push_str(name);
    for (index, argument) in arguments.iter().enumerate() {
        out.push(if index == 0 { '(' } else { ',' });
        argument.emit(out);
    }
    out.push_str(if arguments.is_empty() { "" } else { ")" });
}

// The patterns have no `..`, so a part that is added to the schema cannot be left out here.
macro_rules! structs {
    ($($name:ident { $($field:ident)* })*) => {$(
        impl Emit for $name {
            fn emit(&self, out: &mut String) {
                let $name { $($field),* } = self;
                out.push_str(concat!(stringify!($name), "{"));
                $(
                    out.push_str(concat!(stringify!($field), ":"));
                    Emit::emit($field, out);
                    out.push(',');
                )*
                out.push('}');
            }
        }
    )*};
}

macro_rules! enums {
    ($($name:ident { $($variant:ident $(($($part:ident)*))?)* })*) => {$(
        impl Emit for $name {
            fn emit(&self, out: &mut String) {
                match self {
                    $($name::$variant $(($($part),*))? => call(out, concat!(stringify!($name), "::", stringify!($variant)), &[$($($part),*)?]),)*
                }
            }
        }
    )*};
}

structs! {
    AdminName { group prefix path site }
    AdminOption { key code names }
    Attribute { name kind site pieces }
    Beside { orm owns_tables converted ignored }
    ChoiceList { tree values pairs longest }
    Choices { name line source argument allowed mask imports kind length longest places range variants wire pairs flags keys settings ignored }
    CustomClass { name base source }
    Entry { name subject unique_field site pieces }
    Field { rust name stem ty flatten line site keys settings }
    Mention { name path role site }
    NewtypeDecl { name line field class wire imports }
    Number { digits places code float }
    Setting { key site value }
    Text { raw code chars format typed }
    Variant { rust member renamed_from }
}

enums! {
    TextFormat { Plain Number(a) Date Time DateTime Duration Uuid Ipv4 Ipv6 }
    Operand { Field(a) Literal(a b) Fixed(a) Step(a) Unknown }
    Piece { Code(a) Argument(a) Field(a) Literal(a b) Class(a) Step(a b c d) Indexed Require(a) Passes(a) ConstraintName(a) IndexName(a) Model(a) }
    Value {
        None Bool(a) Int(a) Number(a) Text(a) Bytes(a b) Variant(a b) Flags(a) List(a) Tuple(a) Object(a) Code(a) Prose(a) Name(a)
        Names(a) Model(a) PythonModel(a b) Through(a) Mention(a) Choices(a) OnDelete(a b) Template(a)
    }
}
