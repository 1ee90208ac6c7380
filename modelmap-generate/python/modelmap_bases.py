"""Stands in for the module that is generated for each app in `bases`."""
