//! The files that `modelmap import` wrote.

pub mod from_django;
pub mod from_pydantic;
