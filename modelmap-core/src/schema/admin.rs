use super::{ModelDecl, Site};
use crate::konst;

/// One entry of `#[django(admin(...))]`. Nothing but the admin's renderer and checks reads it.
#[derive(Clone, Copy, Debug, Hash)]
pub struct AdminOption {
    /// The attribute of `ModelAdmin`, or `mixins`, or `admin` for `admin = false`.
    pub key: &'static str,
    /// The Python of a switch, a number or a text. Empty for an option that has names.
    pub code: &'static str,
    pub names: &'static [AdminName],
}

/// A field, a method, a model or a class that an option names.
#[derive(Clone, Copy, Debug, Hash)]
pub struct AdminName {
    /// What the name stands under: a fieldset's title, a prepopulated field, or an inline's key.
    pub group: &'static str,
    /// The `-` of an ordering, or the `^`, `=` or `@` of a search.
    pub prefix: &'static str,
    /// The name, with any lookups after it.
    pub path: &'static str,
    pub site: Site,
}

impl AdminOption {
    /// Whether the names are those of the model's fields, and not of other models or classes.
    pub const fn names_fields(&self) -> bool {
        !konst::equal(self.key, "inlines") && !konst::equal(self.key, "mixins")
    }

    /// Whether Django also takes the name of a method or a property here.
    pub const fn takes_methods(&self) -> bool {
        each!(key in &["list_display", "list_display_links", "readonly_fields", "fields", "fieldsets"] => {
            if konst::equal(self.key, key) {
                return true;
            }
        });
        false
    }
}

impl ModelDecl {
    pub const fn admin_option(&self, key: &str) -> Option<&'static AdminOption> {
        each!(option in self.admin => {
            if konst::equal(option.key, key) {
                return Some(option);
            }
        });
        None
    }
}
