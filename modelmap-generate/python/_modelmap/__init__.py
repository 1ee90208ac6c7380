"""What the generated files build on. Its modules may change with any release."""
