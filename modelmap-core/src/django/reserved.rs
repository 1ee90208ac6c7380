//! The names that Django and the databases keep for themselves.

/// The attributes of Django's `Model` and its metaclass, which a field would hide. Sorted.
pub const MODEL_ATTRIBUTES: &[&str] = &[
    "DoesNotExist",
    "Meta",
    "MultipleObjectsReturned",
    "NotUpdated",
    "_base_manager",
    "_default_manager",
    "_meta",
    "_order",
    "_prefetched_objects_cache",
    "_prepare",
    "_state",
    "add_to_class",
    "adelete",
    "arefresh_from_db",
    "asave",
    "check",
    "clean",
    "clean_fields",
    "date_error_message",
    "delete",
    "from_db",
    "full_clean",
    "get_constraints",
    "get_deferred_fields",
    "mro",
    "objects",
    "pk",
    "prepare_database_save",
    "refresh_from_db",
    "save",
    "save_base",
    "serializable_value",
    "unique_error_message",
    "validate_constraints",
    "validate_unique",
];

/// Whether PostgreSQL gives every table a column of this name.
pub const fn is_system_column(name: &str) -> bool {
    matches!(name.as_bytes(), b"tableoid" | b"xmin" | b"xmax" | b"cmin" | b"cmax" | b"ctid")
}
