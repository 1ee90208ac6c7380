"""Any text in any place, as `tests/src/any_text` writes it."""
