"""Edits structs whose tables have rows, and looks at the rows afterwards."""
