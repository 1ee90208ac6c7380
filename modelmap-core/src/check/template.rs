//! The fields that an option or an expression mentions must exist, and suit their part in it.

use super::value::{self, Use};
use super::{Verdict, operations};
use crate::column::{Column, Columns, Origin};
use crate::konst;
use crate::registry::Kind;
use crate::schema::{
    AttributeKind, FieldOption, Mention, Model, ModelKind, Piece, PrimaryKey, Role, Shape, Value,
};

const CONTENT_TYPE: u64 = crate::hash::parts(&["contenttypes.contenttype"]);

pub const fn check(model: &'static Model, pieces: &[Piece]) -> Verdict {
    let mut has_steps = false;
    each!(piece in pieces => {
        match *piece {
            Piece::Field(mention) | Piece::Require(mention) => tri!(check_mention(model, mention)),
            Piece::Literal(mention, literal) => {
                if let Some(column) = Columns::find(model, mention.name)
                    && !is_scale_factor(&column, mention, literal)
                {
                    tri!(compared(model, &column, literal, mention));
                }
            }
            Piece::Step(..) => has_steps = true,
            Piece::Class(mention) => {
                if let Some(column) = Columns::find(model, mention.name)
                    && matches!(column.mapping().kind, Kind::Json | Kind::Array)
                {
                    fail!(mention.site, "`", mention.name, "` holds JSON or an array, which `unwrap_or` cannot replace; use `python(\"...\")`");
                }
            }
            _ => {}
        }
    });
    if has_steps { operations::check(model, pieces, None) } else { Ok(()) }
}

const fn compared(model: &'static Model, column: &Column, literal: Value, mention: &Mention) -> Verdict {
    let holder = if column.target().is_some() { column.as_key() } else { Some(*column) };
    let Some(holder) = holder else {
        return value::check(column, literal, Use::Compared, mention.name, mention.site);
    };
    // A variant's enum is among the types of the model that names it, which may have inherited the field.
    value::check(&Column { types: model.types, ..holder }, literal, Use::Compared, mention.name, mention.site)
}

/// In arithmetic an integer may be scaled by a fraction, and a duration by any number.
const fn is_scale_factor(column: &Column, mention: &Mention, literal: Value) -> bool {
    let kind = column.mapping().kind;
    matches!(mention.role, Role::Arithmetic)
        && matches!(literal, Value::Int(_) | Value::Number(_))
        && (kind.is_integer() || kind.is(Kind::Duration))
}

pub const fn check_mention(model: &'static Model, mention: &Mention) -> Verdict {
    let (site, name) = (mention.site, mention.name);
    let Some(column) = Columns::find(model, name) else {
        return if is_implicit(model, mention) || model.is_open() { Ok(()) } else { missing(model, mention) };
    };
    let kind = column.mapping().kind;
    let is_local = !matches!(column.origin, Origin::Parent);
    match mention.role {
        Role::Any => {}
        Role::Display if column.is_to_many() => {
            fail!(site, "`", name, "` is a many-to-many field, which has no text; choose another")
        }
        Role::Display => {}
        Role::Ordering if column.is_to_many() && mention.path.is_empty() => {
            fail!(
                site,
                "`",
                name,
                "` is a many-to-many field, which has no order (models.E015); order by one of its fields, as in `",
                name,
                "__id`"
            );
        }
        Role::Ordering => {}
        Role::Relation if !column.is_to_one() => fail!(site, "`", name, "` is not a foreign key; name one"),
        Role::Relation => {}
        Role::ContentType
            if !(column.is_to_one()
                && matches!(column.target(), Some(target) if target.label() == CONTENT_TYPE)) =>
        {
            fail!(
                site,
                "`",
                name,
                "` must have `foreign_key = \"contenttypes.ContentType\"` (contenttypes.E004); add it"
            );
        }
        Role::ContentType => {}
        Role::Date if !matches!(kind, Kind::Date | Kind::DateTime) => {
            fail!(site, "`", name, "` is not a date or a timestamp; name one")
        }
        Role::Date => {}
        _ if column.is_to_many() => fail!(
            site,
            "`",
            name,
            "` is a many-to-many field, which has no column (models.E013); choose another"
        ),
        _ if !is_local => {
            fail!(site, "`", name, "` is in the parent's table (models.E016); move this to the parent")
        }
        Role::KeyPart if column.nullable() || column.has(FieldOption::Generated) => {
            fail!(
                site,
                "`",
                name,
                "` may be NULL or is generated, so it cannot be in the primary key (models.E042); choose another"
            );
        }
        Role::Text if !kind.is(Kind::Text) => {
            fail!(site, "`", name, "` is not text, which this needs; choose a text field")
        }
        Role::Arithmetic
            if !(kind.is_number()
                || matches!(kind, Kind::Date | Kind::Time | Kind::DateTime | Kind::Duration)) =>
        {
            fail!(site, "`", name, "` is not a number, a time or a duration; join text with `concat(a, b)`");
        }
        Role::Factor if !kind.is_number() => {
            fail!(
                site,
                "`",
                name,
                "` is not a number, so Django cannot tell the type of the result; use `python(\"...\")`"
            );
        }
        Role::Remainder if !(kind.is_integer() || kind.is(Kind::Decimal)) => {
            fail!(site, "`%` needs integers or decimals, and `", name, "` is neither; use `python(\"...\")`");
        }
        Role::Magnitude if !kind.is_number() => {
            fail!(site, "`abs()` needs a number, and `", name, "` is not one; use `python(\"...\")`");
        }
        Role::Source if column.has(FieldOption::Generated) => {
            fail!(
                site,
                "PostgreSQL cannot generate a column from `",
                name,
                "`, which is generated too; repeat its expression"
            );
        }
        _ => {}
    }
    Ok(())
}

/// Whether the name is one that Django, or an attribute that is not a struct field, gives the model.
const fn is_implicit(model: &'static Model, mention: &Mention) -> bool {
    let is_lookup = matches!(mention.role, Role::Ordering | Role::Display | Role::Any);
    if konst::equal(mention.name, "pk") {
        return is_lookup;
    }
    if konst::equal(mention.name, "id") {
        let is_local =
            model.concrete_parent().is_none() && !matches!(model.identity().kind, ModelKind::Proxy);
        return matches!(model.this.primary_key(), PrimaryKey::Undeclared)
            && (is_lookup || is_local)
            && !matches!(mention.role, Role::KeyPart);
    }
    if matches!(mention.role, Role::Display) {
        each!(field in model.decl.fields => {
            if konst::equal(field.name, mention.name) && !model.inlines(field) {
                return true;
            }
        });
        return matches!(model.attribute(mention.name), Some(attribute) if matches!(attribute.kind, AttributeKind::GenericForeignKey));
    }
    matches!(model.concrete_parent(), Some(parent) if konst::spells(mention.name, &[parent.identity().lower, "_ptr"]))
}

const fn missing(model: &Model, mention: &Mention) -> Verdict {
    each!(field in model.decl.fields => {
        if let (true, Shape::Union(union)) = (konst::equal(field.rust, mention.name), model.types[field.ty].leaf().shape) {
            fail!(mention.site, "the union `", field.rust, "` has a column for each variant (models.E012); name one, such as `", field.rust, union.members[0].suffix, "`");
        }
    });
    let id = match mention.role {
        Role::Ordering => " (models.E015)",
        Role::KeyPart => " (models.E042)",
        Role::Display | Role::Date | Role::Any | Role::Relation => "",
        _ => " (models.E012)",
    };
    fail!(
        mention.site,
        "`",
        model.decl.rust,
        "` has no field `",
        mention.name,
        "`",
        id,
        "; name one of its fields, or use `python(\"...\")`"
    );
}

/// A generated column must be able to hold what its expression gives.
pub const fn check_result(model: &'static Model, pieces: &[Piece], result: &Column) -> Verdict {
    tri!(operations::check(model, pieces, Some(result)));
    each!(piece in pieces => {
        if let Piece::Passes(mention) = *piece
            && let Some(source) = Columns::find(model, mention.name)
            && source.nullable()
            && !result.nullable()
        {
            fail!(mention.site, "`", mention.name, "` may be NULL, and then so is this column; make the field an `Option`, or use `.unwrap_or(...)`");
        }
    });
    Ok(())
}
