//! The class of a model.

use super::{Writer, field, meta, value};
use crate::column::{Column, Columns, Origin};
use crate::registry::Kind;
use crate::schema::{Attribute, AttributeKind, Extends, Field, FieldOption, Model, Shape, Value};

/// A first guess at the length of the model's class. One that is too low costs only another attempt.
pub const fn likely_len(model: &Model) -> usize {
    let decl = model.decl;
    decl.doc.len() + 256 * (1 + decl.fields.len() + decl.indexes.len() + decl.constraints.len())
}

pub const fn render_class(w: &mut Writer<'_>, model: &'static Model) {
    header(w, model);
    let body = w.written();
    w.push(model.decl.doc);
    let mut is_first = true;
    each!(attribute in model.decl.attributes => {
        if matches!(attribute.kind, AttributeKind::CompositeKey) {
            w.gap();
            attribute_line(w, model, attribute, &[]);
            is_first = false;
        }
    });
    let mut columns = Columns::local(model);
    let mut earlier = 0;
    while let Some(column) = columns.next() {
        if matches!(column.origin, Origin::Own) {
            if is_first {
                w.gap();
                is_first = false;
            }
            while model.decl.fields[earlier].site != column.field.site {
                earlier += 1;
            }
            w.begin(4);
            w.parts(&column.name());
            w.push(" = ");
            field::write(w, &column);
            if !model.decl.hiding.is_empty() || column.ty.has_imports {
                let suspects = if column.ty.has_imports { None } else { Some(model.decl.hiding) };
                w.avoid_hidden_names(model.decl.fields.split_at(earlier).0, suspects);
            }
            w.end();
        }
    }
    attributes(w, model);
    meta::write(w, model);
    display(w, model);
    each!(field in model.decl.fields => { union_property(w, model, field); });
    if w.written() == body {
        w.line(4, &["pass"]);
    }
}

/// The bases in the order that the class lists them: flattened ones, then the parent.
pub(super) const fn base_at(model: &Model, position: usize) -> usize {
    match model.decl.extends {
        Extends::Struct(_) => (position + 1) % model.bases.len(),
        _ => position,
    }
}

pub(super) const fn first_base(model: &Model) -> usize {
    let mut position = 0;
    while position + 1 < model.bases.len() && model.base(base_at(model, position)).is_none() {
        position += 1;
    }
    base_at(model, position)
}

const fn header(w: &mut Writer<'_>, model: &Model) {
    w.begin(0);
    w.parts(&["class ", model.identity().name, "("]);
    each!(mixin in model.decl.mixins => {
        w.item();
        w.push(mixin);
    });
    let (mut position, mut has_base) = (0, false);
    while position < model.bases.len() {
        if let Some(base) = model.base(base_at(model, position)) {
            w.item();
            w.push(base.identity().name);
            has_base = true;
        }
        position += 1;
    }
    if let Extends::Python(parent) = model.decl.extends {
        w.item();
        w.push(parent);
    } else if !has_base {
        w.item();
        w.push("models.Model");
    }
    w.push("):");
    w.end();
}

/// Ends a statement of the class body that comes after the `earlier` fields.
pub(super) const fn end_statement(w: &mut Writer<'_>, model: &Model, earlier: &[Field]) {
    if !model.decl.hiding.is_empty() {
        w.avoid_hidden_names(earlier, Some(model.decl.hiding));
    }
    w.end();
}

const fn attribute_line(w: &mut Writer<'_>, model: &'static Model, attribute: &Attribute, earlier: &[Field]) {
    w.begin(4);
    w.parts(&[attribute.name, " = "]);
    value::template(w, attribute.pieces, model, model);
    end_statement(w, model, earlier);
}

/// Generic relations, then managers, each group after a blank line.
const fn attributes(w: &mut Writer<'_>, model: &'static Model) {
    each!(managers in &[false, true] => {
        let mut is_first = true;
        each!(attribute in model.decl.attributes => {
            let belongs = match attribute.kind {
                AttributeKind::GenericForeignKey | AttributeKind::GenericRelation => !*managers,
                AttributeKind::Manager => *managers,
                AttributeKind::Meta | AttributeKind::CompositeKey => false,
            };
            if belongs {
                if is_first {
                    w.gap();
                    is_first = false;
                }
                attribute_line(w, model, attribute, model.decl.fields);
            }
        });
    });
}

const fn display(w: &mut Writer<'_>, model: &'static Model) {
    if matches!(model.decl.display, Value::None) {
        return;
    }
    w.gap();
    w.line(4, &["def __str__(self):"]);
    w.begin(8);
    w.push("return ");
    match model.decl.display {
        Value::Mention(mention) => match Columns::find(model, mention.name) {
            Some(column) => field_as_text(w, &column),
            None => w.parts(&["str(self.", mention.name, ")"]),
        },
        code => value::plain(w, code),
    }
    w.end();
}

const fn field_as_text(w: &mut Writer<'_>, column: &Column) {
    let mapping = column.mapping();
    let [name, suffix, _] = column.name();
    let is_str = mapping.kind.is(Kind::Text)
        && mapping.accepts & FieldOption::UploadTo.bit() == 0
        && column.custom_class().is_none()
        && !column.has(FieldOption::DbDefault)
        && !column.has(FieldOption::Generated);
    if (column.choices().is_some() && !column.is_flag_set() && column.target().is_none())
        || column.has(FieldOption::Choices)
    {
        w.parts(&["str(self.get_", name, suffix, "_display())"]);
    } else if is_str {
        w.parts(&["self.", name, if column.nullable() { " or \"\"" } else { "" }]);
    } else {
        w.parts(&["str(self.", name, suffix, ")"]);
    }
}

const fn union_property(w: &mut Writer<'_>, model: &'static Model, field: &'static Field) {
    if !matches!(model.types[field.ty].leaf().shape, Shape::Union(_)) {
        return;
    }
    w.gap();
    w.begin(4);
    w.push("@property");
    end_statement(w, model, model.decl.fields);
    w.line(4, &["def ", field.name, "(self):"]);
    w.begin(8);
    w.push("return ");
    let mut index = 0;
    while let Some(member) = Column::new(field, model.types, Some(model)).unfolded(index) {
        w.push(if index > 0 { " or self." } else { "self." });
        w.parts(&member.name());
        index += 1;
    }
    w.end();
}
