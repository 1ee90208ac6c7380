//! The tests that run the `modelmap` binary.

mod adopt;
mod compatibility;
mod diagram;
mod documents;
mod export;
mod import_django;
mod import_pydantic;
mod import_rows;
mod init;
mod round_trip;
mod serve;
mod support;
mod tutorial;
