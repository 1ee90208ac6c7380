//! Models that real Django judges. Each module's assertions are in `tests/python/models`.

mod constants;
mod constraints;
mod deleting;
mod evolving;
mod example;
mod expressions;
mod inheritance;
mod integers;
mod meta;
mod names;
mod options;
mod postgres;
mod reading_rust;
mod relations;
mod types;
mod unions;
mod values;
