//! Why a value cannot be written or read, and where it belongs.

use std::fmt;

/// Boxed, so that the result of each conversion stays small.
#[derive(Debug)]
pub struct Problem(Box<Parts>);

#[derive(Debug)]
struct Parts {
    place: Option<String>,
    reason: String,
}

pub type Converted<T> = Result<T, Problem>;

impl Problem {
    #[cold]
    pub fn new(reason: impl fmt::Display) -> Self {
        Self(Box::new(Parts { place: None, reason: reason.to_string() }))
    }

    /// Names the field. The innermost of nested structs names it first, and keeps its say.
    #[cold]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    pub fn in_writing(self) -> sqlx::Error {
        sqlx::Error::Encode(Box::new(self))
    }

    pub fn in_reading(self) -> sqlx::Error {
        sqlx::Error::Decode(Box::new(self))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.place {
            Some(place) => write!(f, "{place}: {}", self.0.reason),
            None => f.write_str(&self.0.reason),
        }
    }
}

impl std::error::Error for Problem {}
