//! Why the scan has no answer, and whether rustc may still have one.

use syn::spanned::Spanned;

use super::located;

/// Ends the first half of a message about one of the scan's limits.
pub const BEYOND: &str = "which is beyond the build script";

#[derive(Clone)]
pub enum Failure {
    /// The type has no mapping that the scan can see, which suits a field with `json` or `field`.
    Unmapped(String),
    /// A type that is too large for the scan, not yet tied to a line.
    Limit(String),
    /// A mistake that is not yet tied to a line.
    Invalid(String),
    /// Code that the scan cannot follow, at its line. rustc may accept it.
    Unresolved(String),
    /// Mistakes with their files and lines, one to a line. They are rustc's to report.
    Broken(String),
}

impl Failure {
    pub fn not_a_model() -> Self {
        Self::Invalid("this is not a model; give it `#[derive(DjangoModel)]`".to_owned())
    }

    pub fn at(self, file: &str, written: &impl Spanned) -> Self {
        match self {
            Self::Unmapped(message) | Self::Limit(message) => {
                Self::Unresolved(located(file, written.span(), message))
            }
            Self::Invalid(message) => Self::Broken(located(file, written.span(), message)),
            placed => placed,
        }
    }

    pub fn message(self) -> String {
        let (Self::Unmapped(text)
        | Self::Limit(text)
        | Self::Invalid(text)
        | Self::Unresolved(text)
        | Self::Broken(text)) = self;
        text
    }
}
