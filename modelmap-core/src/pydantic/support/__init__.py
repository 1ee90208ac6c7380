"""The modules that are written beside each `schemas.py`."""
