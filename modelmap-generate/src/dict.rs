//! A Python dict on one line.

use std::fmt::{self, Display, Write};

use modelmap_core::python::push_string;

/// The entries so far, without the braces.
#[derive(Default)]
pub struct Dict(String);

impl Dict {
    pub fn add(&mut self, key: &str, python: &dyn Display) {
        // Writing to a `String` cannot fail.
        let _ = write!(self.start(key), "{python}");
    }

    pub fn with(mut self, key: &str, python: impl Display) -> Self {
        self.add(key, &python);
        self
    }

    pub fn with_if(self, is_wanted: bool, key: &str, python: impl Display) -> Self {
        if is_wanted { self.with(key, python) } else { self }
    }

    pub fn text(mut self, key: &str, text: &str) -> Self {
        push_string(self.start(key), text);
        self
    }

    /// Leaves out an empty name.
    pub fn name(self, key: &str, name: &str) -> Self {
        if name.is_empty() { self } else { self.text(key, name) }
    }

    /// Leaves out a flag that is off.
    pub fn flag(self, key: &str, is_on: bool) -> Self {
        self.with_if(is_on, key, "True")
    }

    pub fn entries(&self) -> &str {
        &self.0
    }

    fn start(&mut self, key: &str) -> &mut String {
        const USUAL_LENGTH: usize = 128;
        if self.0.is_empty() {
            self.0.reserve(USUAL_LENGTH)
        } else {
            self.0.push_str(", ")
        }
        push_string(&mut self.0, key);
        self.0.push_str(": ");
        &mut self.0
    }
}

impl Display for Dict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.0)
    }
}
