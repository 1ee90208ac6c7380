"""Lets mypy follow the imports between the support modules. It is not written out."""
