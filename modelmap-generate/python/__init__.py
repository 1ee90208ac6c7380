"""The Python of a generated app, laid out as it is there."""
