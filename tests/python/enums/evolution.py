"""After each change to the enums, the old rows remain and the CHECKs follow."""

import contextlib
import pathlib

from evolution import models as m

from harness import refused, sql

rows = m.Ticket.objects


def seed():
    rows.create(state="Open", wide=2**70, marks=1)


def test_the_first_row_remains():
    assert set(rows.values_list("state", "wide", "marks")) == {("Open", 2**70, 1)}


def test_the_checks_follow_the_variants():
    is_added = len(m.State) == 3
    for column, value in [
        ("state", "Abandoned"),
        ("wide", (7).to_bytes(9, "big")),
        ("marks", 4),
    ]:
        with contextlib.nullcontext() if is_added else refused():
            sql(f"UPDATE evolution_ticket SET {column} = %s", value)


def test_migrations_import_only_django():
    for migration in pathlib.Path(m.__file__).with_name("migrations").glob("*.py"):
        text = migration.read_text()
        assert "evolution.models" not in text and "modelmap" not in text, text
