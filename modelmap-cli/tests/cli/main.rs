//! The tests that run the `modelmap` binary.

mod compatibility;
mod diagram;
mod export;
mod import_django;
mod import_pydantic;
mod round_trip;
mod support;
