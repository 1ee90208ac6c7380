"""Prints what the project reads from a `.env` file, as JSON."""

import json
import sys
from pathlib import Path

from modelmap_project import dotenv

print(json.dumps(dotenv.read(Path(sys.argv[1]))))
