//! The tests that run the `modelmap` binary.

mod diagram;
mod export;
mod import_django;
mod import_pydantic;
mod round_trip;
mod support;
