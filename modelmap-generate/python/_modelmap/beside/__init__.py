"""Has Django's models work on tables that Rust's own library made."""
