//! The fields that the admin's options name must exist. [`crate::admin`] judges what they are used for.

use super::Verdict;
use crate::column::Columns;
use crate::konst;
use crate::schema::{AdminOption, AttributeKind, Model, PrimaryKey, Shape};

pub const fn check(model: &'static Model, option: &AdminOption) -> Verdict {
    if !option.names_fields() || model.is_open() {
        return Ok(());
    }
    each!(name in option.names => {
        if konst::equal(option.key, "prepopulated_fields") && !is_field(model, name.group) {
            fail!(name.site, "`", model.decl.rust, "` has no field `", name.group, "` to fill in; name one of its fields");
        }
        // A lookup may begin with a reverse name, which only the whole project shows.
        let is_known = is_field(model, name.path) || (has_lookups(name.path) && !konst::equal(name.path, "__str__"));
        if !is_known && !option.takes_methods() {
            fail!(name.site, "`", model.decl.rust, "` has no field `", name.path, "`; name one of its fields in `", option.key, "`");
        } else if !is_known && model.decl.admin_option("mixins").is_none() && !may_be_attribute(model, name.path) {
            fail!(
                name.site,
                "`", model.decl.rust, "` has no field `", name.path, "`; name one of its fields in `", option.key,
                "`, or a method of a class in `mixins`",
            );
        }
    });
    Ok(())
}

const fn is_field(model: &'static Model, name: &str) -> bool {
    Columns::find(model, name).is_some()
        || konst::equal(name, "pk")
        || (konst::equal(name, "id") && matches!(model.this.primary_key(), PrimaryKey::Undeclared))
}

const fn has_lookups(path: &str) -> bool {
    let mut rest = path.as_bytes();
    while let [first, tail @ ..] = rest {
        if *first == b'_' && matches!(tail, [b'_', ..]) {
            return true;
        }
        rest = tail;
    }
    false
}

/// Whether the class has this attribute beside its fields, or hand-written Python may give it one.
const fn may_be_attribute(model: &'static Model, name: &str) -> bool {
    each!(field in model.decl.fields => {
        if konst::equal(field.name, name) && matches!(model.types[field.ty].leaf().shape, Shape::Union(_)) {
            return true;
        }
    });
    each!(base in model.bases => {
        if matches!(base, Some(base) if may_be_attribute(base, name)) {
            return true;
        }
    });
    konst::equal(name, "__str__")
        || !model.decl.mixins.is_empty()
        || matches!(model.attribute(name), Some(key) if matches!(key.kind, AttributeKind::GenericForeignKey))
}
