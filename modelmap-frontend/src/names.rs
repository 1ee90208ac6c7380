//! Which names Python, Django and the databases allow.

use darling::Result;
use syn::LitStr;
use syn::spanned::Spanned;
use unicode_normalization::is_nfkc;

use crate::context::error;
use modelmap_core::django::{MAX_IDENTIFIER, MODEL_ATTRIBUTES, is_word};
use modelmap_core::python::imports;
pub use modelmap_core::python::is_keyword;

/// Django stores a model's name and its app's in columns of this length.
pub const MAX_NAME: usize = 100;

/// Names that Django would misread: as the module, as an argument of `Model` or `Q`, or as the lookup
/// in a condition on a key to the model.
const MISREAD: &[&str] = &["models", "self", "_connector", "_negated", "isnull", "gt", "gte", "lt", "lte"];

/// Reserved names that Django's `check` and `migrate` take for a field. An existing model may have
/// one, so `rename` can ask for it.
const TOLERATED: &[&str] = &[
    "adelete", "asave", "clean", "delete", "gt", "gte", "isnull", "lt", "lte", "models", "objects", "save",
    "self",
];

/// How the private methods of Django's `Model` begin.
const PRIVATE_PREFIXES: &[&str] = &[
    "_assign_",
    "_check_",
    "_do_",
    "_get_",
    "_is_pk_",
    "_perform_",
    "_prepare_",
    "_save_",
    "_set_pk_",
    "_validate_",
];

const RESPELT: &str = "has a character that Python would replace, such as a ligature or the micro sign";

const HIDES: &str = "would hide a part of Django's `Model` on the target";

/// The builtins that generated Python uses.
const BUILTINS: &[&str] = &["dict", "float", "list", "property", "staticmethod", "str"];

/// Whether Python can bind the name.
pub fn is_identifier(name: &str) -> bool {
    let is_valid = if name.is_ascii() {
        name.bytes().all(is_word) && name.starts_with(|c: char| !c.is_ascii_digit())
    } else {
        // Python and Rust take their identifiers from the same Unicode classes, but Python then
        // normalizes them, so that `µ` in code and `"µ"` in a string would be two names.
        is_nfkc(name) && syn::parse_str::<syn::Ident>(name).is_ok_and(|ident| ident == name)
    };
    is_valid && !is_keyword(name)
}

pub fn is_reserved_on_models(name: &str) -> bool {
    is_keyword(name)
        || MODEL_ATTRIBUTES.binary_search(&name).is_ok()
        || MISREAD.contains(&name)
        || (name.starts_with('_') && PRIVATE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
}

/// Whether the generated file itself may use the name.
pub fn is_used_by_file(name: &str) -> bool {
    BUILTINS.contains(&name) || imports::standard(name).is_some()
}

/// Django's rules for the name of a field.
pub fn check_field_name(name: &str, at: &impl Spanned) -> Result<()> {
    let problem = if name.contains("__") {
        "contains `__`, which Django reads as a lookup (fields.E002)"
    } else if name.ends_with('_') {
        "ends with `_`, which Django does not allow (fields.E001)"
    } else if name == "pk" {
        "is Django's word for the primary key (fields.E003)"
    } else if name == "check" {
        "would hide `Model.check` (models.E020)"
    } else if is_reserved_on_models(name) && !TOLERATED.contains(&name) {
        "is a Python keyword or a part of Django's `Model`"
    } else if !name.is_ascii() && !is_nfkc(name) {
        RESPELT
    } else if !is_identifier(name) {
        "is not a Python identifier"
    } else if name.len() > MAX_NAME {
        "is longer than 100 bytes"
    } else {
        return Ok(());
    };
    Err(error(
        at,
        format_args!("the name `{name}` {problem}; give another with `#[django(rename = \"...\")]`"),
    ))
}

/// The rules for the name of a class in `models.py`.
pub fn check_class_name(name: &str, at: &impl Spanned) -> Result<()> {
    let problem = if name.contains("__") {
        "contains `__`, which Django reads as a lookup (models.E024)"
    } else if name.starts_with('_') || name.ends_with('_') {
        "starts or ends with `_`, which Django does not allow (models.E023)"
    } else if !name.is_ascii() && !is_nfkc(name) {
        RESPELT
    } else if !is_identifier(name) {
        "is not a Python identifier"
    } else if is_used_by_file(name) && !name.starts_with(char::is_uppercase) {
        // A class that the file may import is in the way only if the app needs it, which the build finds out.
        "is one that the generated file uses"
    } else if name.len() > MAX_NAME - "_change_".len() {
        "is too long for the names of Django's permissions"
    } else {
        return Ok(());
    };
    Err(error(
        at,
        format_args!("the name `{name}` {problem}; give another with `#[django(rename = \"...\")]`"),
    ))
}

/// An app's label is also the name of its Python package.
pub fn check_app_label(label: &str) -> std::result::Result<(), String> {
    const TAKEN: &[&str] = &["copy", "datetime", "decimal", "django", "enum", "functools", "math", "uuid"];
    if !is_identifier(label) || label.len() > MAX_NAME {
        Err(format!("the app label `{label}` is not a name that Python can import"))
    } else if TAKEN.contains(&label) {
        Err(format!("the app label `{label}` would hide the Python module of that name"))
    } else {
        Ok(())
    }
}

/// A model's table, which alone may be in quotes, as in `"schema"."table"`.
pub fn check_table_name(name: &str, at: &impl Spanned) -> Result<()> {
    match name.strip_prefix('"').and_then(|name| name.strip_suffix('"')) {
        Some(quoted) => quoted.split("\".\"").try_for_each(|part| check_sql_name(part, at)),
        None => check_sql_name(name, at),
    }
}

/// The name of a table, a column or a tablespace.
pub fn check_sql_name(name: &str, at: &impl Spanned) -> Result<()> {
    if name.is_empty()
        || name.ends_with(' ')
        || name.contains(|c: char| c.is_control() || matches!(c, '"' | '`' | '%' | '\\'))
    {
        Err(error(
            at,
            "a name in the database cannot be empty, end in a space, or hold quotes, `%`, `\\` or control characters",
        ))
    } else if name.len() > MAX_IDENTIFIER {
        Err(error(
            at,
            format_args!(
                "`{name}` is longer than the 63 bytes that PostgreSQL keeps (models.E018); shorten it"
            ),
        ))
    } else {
        Ok(())
    }
}

/// The text with Django's `%(app_label)s`, `%(class)s` and `%(model_name)s` as one letter each.
pub fn without_placeholders(text: &str) -> String {
    ["%(app_label)s", "%(class)s", "%(model_name)s"]
        .iter()
        .fold(text.to_owned(), |text, placeholder| text.replace(placeholder, "x"))
}

/// `related_name`, or `related_query_name` if not `may_hide`.
pub fn check_reverse_name(name: &LitStr, may_hide: bool) -> Result<()> {
    let text = without_placeholders(&name.value());
    let needs_escape = |c: char| c.is_control() || matches!(c, '"' | '\\' | '%');
    let problem = match text.strip_suffix('+') {
        Some(hidden) if may_hide && !hidden.contains(needs_escape) => return Ok(()),
        _ if !is_identifier(&text) => "must be a Python identifier, or end with `+` (fields.E306)",
        _ if text.ends_with('_') => "must not end with `_` (fields.E308)",
        _ if text.contains("__") => "must not contain `__` (fields.E309)",
        _ if may_hide && is_reserved_on_models(&text) && !matches!(&*text, "models" | "objects") => HIDES,
        _ => return Ok(()),
    };
    Err(error(name, format_args!("this name {problem}; choose another")))
}

/// A generic relation's `related_query_name`, which Django also makes an attribute of the target.
pub fn check_generic_query_name(name: &LitStr) -> Result<()> {
    let text = name.value();
    if is_reserved_on_models(&text) && !MISREAD.contains(&&*text) && !is_keyword(&text) {
        return Err(error(name, format_args!("this name {HIDES}; choose another")));
    }
    check_reverse_name(name, false)
}
