"""Holds each case of `cases.json` against what Django and Pydantic have loaded."""

import importlib
import json
import re
import sys
from pathlib import Path

from django.apps import apps
from django.db import connection

from any_text import places


class Case:
    def __init__(self, app, seed):
        self.app, self.seed = app, seed
        self.model = apps.get_model(app, f"Row{seed}")
        self.meta = self.model._meta
        self.field = self.meta.get_field("value")
        self.schema = getattr(importlib.import_module(f"{app}.schemas"), f"Row{seed}")
        self.info = self.schema.model_fields["value"]

    def part(self, module):
        module = importlib.import_module(f"{self.app}.{module}")
        return getattr(module, f"Part{self.seed}")

    def table(self):
        """The model, once the database has its table."""
        with connection.schema_editor() as editor:
            editor.create_model(self.model)
        return self.model


def problem_with(app, seed, place, text):
    try:
        case = Case(app, seed)
        errors = [found for found in case.model.check() if found.is_serious()]
        assert not errors, errors
        getattr(places, place)(case, text)
    except Exception as error:  # noqa: BLE001 - one failure must not hide the others
        return f"{app}.Row{seed}, {place} = {text!r}: {error!r}"
    return None


def compiles(pattern):
    try:
        re.compile(pattern)
    except re.error:
        return False
    return True


def judge_every_case():
    given = json.loads(Path("cases.json").read_bytes())
    # A module that cannot load would otherwise be reported for each of its cases.
    for app in {case["app"] for case in given["cases"]}:
        importlib.import_module(f"{app}.schemas")
    problems = [problem for case in given["cases"] if (problem := problem_with(**case))]
    problems += [
        f"modelmap refuses the pattern {pattern!r}, which Python takes"
        for pattern in filter(compiles, given["broken_patterns"])
    ]
    if problems:
        sys.exit("\n".join(problems))
    print(len(given["cases"]))
