//! Choices enums and flag sets.

mod columns;
mod evolution;
mod flags;
mod options;
mod values;
