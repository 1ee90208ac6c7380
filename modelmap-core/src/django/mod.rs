//! The Django renderer. It writes one class; `modelmap-generate` puts classes together in a file.

mod class;
mod constraints;
mod field;
mod meta;
mod reserved;
mod type_check;
mod validators;
mod value;
mod width;
mod wrap;
mod writer;

pub use class::{likely_len, render_class};
pub use reserved::{MODEL_ATTRIBUTES, is_system_column};
pub use validators::next_decimal;
pub use value::MAX_IDENTIFIER;
pub use width::width;
pub use wrap::has_operator;
pub use wrap::{is_word, token_end};
pub use writer::Writer;

use crate::column::Column;
use crate::schema::{Attribute, Model, Value};

const LINE: usize = 256;

/// The class of a model, at run time.
pub fn class_source(model: &'static Model) -> String {
    with_writer(likely_len(model), |writer| render_class(writer, model))
}

/// The value of one of the model's attributes, on one line.
pub fn attribute_source(model: &'static Model, attribute: &Attribute) -> String {
    with_writer(LINE, |writer| value::template(writer, attribute.pieces, model, model))
}

/// A value of the column's type, on one line.
pub fn value_source(column: &Column, value: Value) -> String {
    with_writer(LINE, |writer| value::typed(writer, column, value))
}

/// One statement, given on one line, laid out as `ruff format` leaves it.
pub fn statement(indent: usize, flat: &str) -> String {
    with_writer(LINE + 2 * flat.len(), |writer| {
        writer.begin(indent);
        writer.push(flat);
        writer.end();
    })
}

fn with_writer(mut capacity: usize, write: impl Fn(&mut Writer<'_>)) -> String {
    loop {
        let (mut out, mut scratch) = (vec![0; capacity], vec![0; capacity]);
        let mut writer = Writer::new(&mut out, &mut scratch);
        write(&mut writer);
        match writer.finish() {
            Some(len) => return crate::konst::text(&out[..len]).to_owned(),
            None => capacity *= 4,
        }
    }
}
