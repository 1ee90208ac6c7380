"""The guard among Django's other commands, other apps and other packages."""

import re
import shutil

from harness import equal, settings

from .variants import ROLES, USER, users

FIRST = USER % (ROLES % "Admin, Editor", "role: Role")
SECOND = USER % (ROLES % "Owner, Admin, Editor", "role: Role")
THIRD = USER % (ROLES % "Root, Owner, Admin, Editor", "role: Role")
NOTES = "from django.db import models\nclass Note(models.Model):\n    %s = models.TextField(default='')\n"


def with_editor(site):
    site.change(FIRST)
    users(site, "role", 1)


def migration(site, number):
    (path,) = site.dir.glob(f"shop/migrations/{number}_*.py")
    return path


def hand_written_app(site, name):
    for file in ("apps.py", "__init__.py", "migrations/__init__.py"):
        site.write(f"{name}/{file}", "")


def test_checks_and_dry_runs_write_nothing(site):
    with_editor(site)
    files = site.files()
    site.build(SECOND)
    equal(site.attempt("makemigrations", "--check")[0], 1)
    assert "ConvertField" in site.manage("makemigrations", "--dry-run", "-v3")
    assert "not yet reflected" in site.manage("migrate")
    equal(site.files(), files)
    site.manage("makemigrations", "--empty", "shop")
    site.change(THIRD)
    equal(site.values("shop.User", "role"), [3])


def test_a_hand_written_app_is_left_to_django(site):
    hand_written_app(site, "notes")
    site.write("notes/models.py", NOTES % "text")
    with_editor(site)
    site.write("notes/models.py", NOTES % "body")
    site.build(SECOND)
    assert "Remove field text" in site.manage("makemigrations", "notes", "--noinput")
    equal({path.suffix for path in site.dir.glob("notes/migrations/*")}, {".py"})
    site.change(SECOND)
    equal(site.values("shop.User", "role"), [2])


def test_migrations_are_updated_squashed_and_run_without_modelmap(site):
    with_editor(site)
    site.build(SECOND)
    site.manage("makemigrations")
    site.build(THIRD)
    site.manage("makemigrations", "--update")
    site.manage("migrate")
    equal(site.values("shop.User", "role"), [3])
    renamed = THIRD.replace(
        "struct User", '#[django(renamed_from = "User")] struct Member'
    )
    site.change(renamed)
    old = [migration(site, f"000{n}") for n in (1, 2, 3)]
    assert "porting" not in site.manage("squashmigrations", "shop", "0003", "--noinput")
    site.manage("migrate")
    for path in old:
        path.unlink()
    site.change(renamed.replace("Root, Owner", "Owner"))
    equal(site.values("shop.Member", "role"), [2])

    for path in site.dir.glob("shop/migrations/**/*.py"):
        assert not re.search(r"import .*modelmap|modelmap.* import", path.read_text())
    shutil.rmtree(site.dir / "shop/_modelmap")
    (site.dir / "shop/models.py").unlink()
    (settings.PROJECT / "db.sqlite3").unlink()
    site.manage("migrate")
    equal(site.sql("SELECT role FROM shop_member"), [])


def branch(site, source, name):
    """Makes a migration as on another branch, and gives the files that git would bring."""
    files = site.files()
    site.build(source)
    site.manage("makemigrations", "--noinput", "--name", name)
    made = {path: path.read_text() for path in site.files() - files}
    for path in made:
        path.unlink()
    return made


def merge(*branches):
    for path, text in (file for made in branches for file in made.items()):
        assert not path.exists() or path.read_text() == text
        path.write_text(text)


def test_two_branches_merge_unless_they_disagree_on_a_value(site):
    with_editor(site)
    tag = "#[derive(DjangoModel)] struct Tag { id: i64 }"
    owner, tags = branch(site, SECOND, "owner"), branch(site, FIRST + tag, "tag")
    guest = branch(site, FIRST.replace("Editor", "Editor, Guest"), "guest")
    merge(owner, tags)
    site.build(SECOND + tag)
    site.manage("makemigrations", "--merge", "--noinput")
    assert "No changes" in site.change(SECOND + tag)
    equal(site.values("shop.User", "role"), [2])
    merge(guest)
    status, output = site.attempt("makemigrations", "--merge", "--noinput")
    assert status and "Two branches changed the values of shop.User.role" in output


def test_a_second_database_and_the_test_runner(site):
    main = settings.DATABASES["default"]
    other = {**main, "NAME": site.dir / "other.sqlite3"}
    site.settings["DATABASES"] = {"default": main, "other": other}
    with_editor(site)
    site.manage("migrate", "--database", "other")
    site.add("shop.User", {"role": 0}, using="other")
    site.change(USER % (ROLES % "Owner, Editor", "role: Role"))
    status, output = site.attempt("migrate", "--database", "other")
    assert status and "Admin" in output, output
    site.manage("migrate", "--database", "other", "--fake")
    test = (
        "from django import test\nclass T(test.TestCase):\n    def test(self): pass\n"
    )
    site.write("shop/tests.py", test)
    assert "Ran 1 test" in site.manage("test")


def test_it_stays_beside_other_packages_in_either_order(site):
    with_editor(site)
    others = ["django_linear_migrations", "pgtrigger"]
    site.settings["INSTALLED_APPS"] = [*others, "shop"]
    site.manage("create_max_migration_files")
    site.change(SECOND)
    site.settings["INSTALLED_APPS"] = ["shop", *reversed(others)]
    site.change(THIRD)
    equal(site.values("shop.User", "role"), [3])
    latest = (site.dir / "shop/migrations/max_migration.txt").read_text().strip()
    equal(latest, migration(site, "0003").stem)
    site.manage("check", "--fail-level", "WARNING")

    # As `rebase_migration` does.
    last = migration(site, "0003")
    last.rename(last.with_name(last.name.replace("0003", "0004")))
    site.write("shop/migrations/max_migration.txt", latest.replace("0003", "0004"))
    assert "No changes" in site.manage("makemigrations")
    equal(len(list(site.dir.glob("shop/migrations/_record/0004_*"))), 1)


def test_a_guard_that_is_not_active_says_so(site):
    with_editor(site)
    hand_written_app(site, "tools")
    command = """
from django.core.management import BaseCommand
from django.db.migrations.autodetector import MigrationAutodetector
class Command(BaseCommand):
    autodetector = MigrationAutodetector
"""
    site.write("tools/management/commands/makemigrations.py", command)
    assert "modelmap.W001" in site.manage("check")
    command = """
from django.core.management.commands import makemigrations
class Detector(makemigrations.MigrationAutodetector):
    def changes(self, graph, **options):
        return self.arrange_for_graph(self._detect_changes(graph=graph), graph)
class Command(makemigrations.Command):
    autodetector = Detector
"""
    site.write("tools/management/commands/makemigrations.py", command)
    site.build(SECOND)
    assert "cannot guard" in site.manage("makemigrations", "--skip-checks")
