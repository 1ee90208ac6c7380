//! Scratch Django projects, and the Python that runs them.
//!
//! ```text
//! on_every_database!(posts_are_saved, |database| {
//!     Project::new("posts", database).export(models![Post, Tag]).verify("blog/posts.py");
//! });
//! ```
//!
//! | Variable | Meaning |
//! |---|---|
//! | `MODELMAP_TEST_PYTHON` | the interpreter; by default `python3`, then `python` |
//! | `MODELMAP_TEST_DJANGO` | `5.2` or `6.1`; by default the oldest that the interpreter allows |
//! | `MODELMAP_TEST_POSTGRES`, `MODELMAP_TEST_MARIADB` | the servers, as `scripts/databases start` prints them |

mod database;
mod process;
mod project;
mod python;

pub use database::Database;
pub(crate) use database::on_every_database;
pub use process::{repository, stdout, target_dir};
pub use project::Project;
pub(crate) use project::models;
pub use python::{assert_ruff_accepts, assert_ruff_leaves, django_version, python, require_django_6_1};
