"""One run of Django's commands on the generated files, and the verdict on it."""

import contextlib
import importlib
import io
import traceback
from dataclasses import dataclass, field

from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from . import folder, store
from .oracle import differences, expect
from .schema import APPS, Schema
from .values import Filler


@dataclass
class State:
    """What the last migration left."""

    schema: Schema = field(default_factory=Schema)
    rows: dict = field(default_factory=dict)
    permissions: dict = field(default_factory=dict)


class Wrong(Exception):
    pass


class Refused(Exception):
    def __init__(self, command, message):
        super().__init__(f"{command} refused: {message}")
        self.command, self.message = command, message


def complain(heading, problems):
    if problems := list(problems):
        raise Wrong("\n    ".join([heading, *problems[:6]]))


class Step:
    def __init__(self, dice, seed, before, schema):
        self.dice, self.seed, self.before, self.schema = dice, seed, before, schema
        self.has_permissions = apps.is_installed("django.contrib.auth")
        self.expected = expect(before.schema, schema, before.rows, connection.vendor)
        self.output = io.StringIO()
        self.notes = []

    def manage(self, command, *arguments, **options):
        importlib.invalidate_caches()
        print("$", command, *arguments, file=self.output)
        start = self.output.tell()
        try:
            with (
                contextlib.redirect_stdout(self.output),
                contextlib.redirect_stderr(self.output),
            ):
                call_command(command, "--noinput", *arguments, **options)
        except CommandError as error:
            print(error, file=self.output)
            raise Refused(command, str(error)) from None
        except SystemExit as error:
            if error.code:
                said = self.output.getvalue()[start:]
                raise Refused(command, f"{said}{error.code}") from None
        except Exception as error:
            traceback.print_exc(limit=-8, file=self.output)
            raise Wrong(f"{command} crashed: {error!r:.300}") from error

    def run(self):
        """The state after a step that was kept, or `None` after a right refusal."""
        reasons = self.expected.reasons
        files = folder.migration_files()
        database = store.snapshot() if reasons else None
        try:
            self.manage("makemigrations")
            self.require_no(r for r in reasons if "migrate" not in r.commands)
            self.manage("migrate", skip_checks=False)
        except Refused as refusal:
            self.judge_refusal(refusal, files, database)
            return None
        self.require_no(reasons)
        try:
            self.manage("makemigrations", "--check")
            rows = self.compare("after migrate", self.schema, self.expected.rows)
            complain("tables are left over", store.stray_tables())
            if self.before.rows and self.dice.random() < 0.15:
                self.go_back_and_forth(files, rows)
        except Refused as refusal:
            raise Wrong(f"after migrate, {refusal}") from None
        return self.fill(rows)

    def require_no(self, reasons):
        complain("not refused", (each.text for each in reasons if each.is_binding))

    def judge_refusal(self, refusal, files, database):
        reasons = self.expected.reasons
        if not reasons:
            raise Wrong(f"every row fits, but {refusal}")
        if not any(each.explains(refusal.command, refusal.message) for each in reasons):
            texts = (f"{each.text}, naming {each.words}" for each in reasons)
            complain(f"for another reason, {refusal}", texts)
        complain("refused, but the database changed", database ^ store.snapshot())
        if refusal.command == "makemigrations" and files != folder.migration_files():
            raise Wrong("refused, but files were written")

    def compare(self, moment, schema, expected, models=apps):
        rows = store.read_rows(schema, models)
        complain(f"{moment}, values differ", differences(schema, expected, rows))
        if self.has_permissions:
            now, before = store.permissions(schema), self.before.permissions
            lost = (
                f"{schema[uid].name} has {now[uid]}, not {before[uid]}"
                for uid in now.keys() & before.keys()
                if now[uid] != before[uid]
            )
            complain(f"{moment}, content types or permissions differ", lost)
        return rows

    def go_back_and_forth(self, files, rows):
        old = self.before.schema
        back = expect(self.schema, old, rows, connection.vendor)
        uids = {field.uid for _, field in self.schema.fields()}
        lost_field = any(field.uid not in uids for _, field in old.fields())
        lost_model = any(not self.schema[model.uid] for model in old.models)
        if lost_field or lost_model or back.reasons or self.expected.reasons:
            return
        self.notes.append("reversed")
        loader = MigrationLoader(None)
        known = {(path.parts[0], path.stem) for path in files}
        targets = {}
        for app in (app for app in APPS if app in loader.migrated_apps):
            plans = (
                loader.graph.forwards_plan(n) for n in loader.graph.leaf_nodes(app)
            )
            nodes = [n for plan in plans for n in plan if n[0] == app and n in known]
            targets[app] = nodes[-1][1] if nodes else "zero"
        for app, name in targets.items():
            self.manage("migrate", app, name)
        nodes = [node for node in targets.items() if node[1] != "zero"]
        self.compare("backwards", old, back.rows, loader.project_state(nodes).apps)
        self.manage("migrate")
        self.compare("forwards again", self.schema, self.expected.rows)

    def fill(self, rows):
        """Adds rows, which also shows that the tables take what the new types write."""
        filler = Filler(self.dice, self.seed, self.schema, rows, connection.vendor)
        store.write_rows(self.schema, filler.new_rows())
        state = State(self.schema, store.read_rows(self.schema))
        if self.has_permissions:
            store.grant_permissions()
            state.permissions = store.permissions(self.schema)
        return state
