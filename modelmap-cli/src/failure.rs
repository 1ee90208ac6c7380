//! Why a command fails, and its exit status.

use std::process::ExitCode;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Failure {
    /// `--check` found a difference.
    Stale(String),
    /// The command could not do its work. Each line is one problem.
    Error(String),
}

impl Failure {
    /// As with `diff`, 1 means a difference and 2 means trouble.
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Stale(message) => (message, 1),
            Self::Error(message) => (message, 2),
        };
        message.lines().for_each(|line| eprintln!("error: {line}"));
        ExitCode::from(status)
    }
}

impl From<String> for Failure {
    fn from(problem: String) -> Self {
        Self::Error(problem)
    }
}

impl From<Vec<String>> for Failure {
    fn from(problems: Vec<String>) -> Self {
        Self::Error(problems.join("\n"))
    }
}
