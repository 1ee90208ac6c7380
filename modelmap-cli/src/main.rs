//! The `modelmap` command. Data goes to standard output, and messages to standard error.

mod adopt;
mod arguments;
mod diagram;
mod failure;
mod import;
mod init;
mod output;
mod package;
mod python;
mod rust;
mod serve;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command, Source};
use failure::Failure;

/// A third of an export is allocation, and glibc grows a thread's heap one page at a time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Init(arguments) => init::run(&arguments),
        Command::Serve(arguments) => serve::run(&arguments),
        Command::Export { check, package } => package::export(&package, check),
        Command::Diagram { package } => diagram::run(&package),
        Command::Adopt(arguments) => adopt::run(&arguments),
        Command::Import(Source::Django(arguments)) => import::django::run(&arguments),
        Command::Import(Source::Pydantic(arguments)) => import::pydantic::run(&arguments),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
