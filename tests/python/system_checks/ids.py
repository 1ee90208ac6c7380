"""Prints the id of every `fields.*` and `models.*` check in Django's source."""

import re
from pathlib import Path

import django

CHECK_ID = re.compile(r'"((?:fields|models)\.[EW]\d{3})"')

sources = (path.read_text() for path in Path(django.__file__).parent.rglob("*.py"))
ids = {found for source in sources for found in CHECK_ID.findall(source)}
print("\n".join(sorted(ids)))
