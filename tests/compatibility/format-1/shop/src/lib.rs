//! Models with each family of attributes.

pub mod choices;
pub mod columns;
pub mod fields;
pub mod orders;
pub mod places;
