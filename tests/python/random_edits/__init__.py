"""Random edits to random schemas that have rows. See tests/src/random_edits.rs."""
