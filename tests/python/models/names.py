from datetime import date
from decimal import Decimal

from app import models as app

from harness import columns, constraints, equal, field, refused, stored

ONE = app.AModelWithANameSoLongThatItsTableBarelyFitsPostgresqlOne
TWO = app.AModelWithANameSoLongThatItsTableBarelyFitsPostgresqlTwo


def test_a_reserved_name_keeps_its_column():
    reserved = ["from", "models", "objects", "check", "save", "pk"]
    equal(columns(app.Awkward), sorted([*reserved, "id", "type", "order", "größe"]))
    values = {f"{name}_field": index for index, name in enumerate(reserved)}
    values |= {"type": 7, "order": 8, "größe": 9}
    app.Awkward(**values).save()
    equal(app.Awkward.objects.values(*values).get(), values)
    for clash in [values, values | {"from_field": 100}]:
        with refused():
            stored(app.Awkward, **clash)


def test_a_field_hides_nothing_that_the_class_uses():
    names = ["uuid", "datetime", "decimal", "list", "timezone", "str"]
    row = stored(app.Hiding, **dict.fromkeys(names, 1))
    equal((row.day, row.price, row.items), (date(2024, 2, 29), Decimal("1.5"), []))
    equal((row.id.version, str(row)), (4, "1"))
    assert set(names) < set(columns(app.Hiding))


def test_rename():
    equal(columns(app.Article), ["class_id", "id", "in_id", "title"])
    equal(app.Article._meta.db_table, "legacy articles")
    account = stored(app.Account)
    for title in "ba":
        stored(app.Article, title=title, class_field=account, in_field=account)
    equal([str(row) for row in app.Article.objects.all()], ["a", "b"])


def test_a_doc_comment_keeps_its_text():
    text = 'Lives in C:\\users\\new, says """hi""" and ends with a "quote"'
    equal(app.Documented.__doc__.strip(), text)
    equal(field(app.Documented, "text").help_text, text)
    equal(app.Account.__doc__.strip(), "Ends with a backslash\\")


def test_only_the_first_relation_to_a_target_has_djangos_reverse_name():
    source, target, watcher = (stored(app.Account) for _ in range(3))
    transfer = stored(app.Transfer, source=source, target=target)
    transfer.watchers.add(watcher)
    equal(source.transfer_set.get(), transfer)
    equal(target.transfer_target_set.get(), transfer)
    equal(watcher.transfer_watchers_set.get(), transfer)


def test_long_names_stay_distinct_and_within_their_limits():
    checks = [each.name for model in [ONE, TWO] for each in model._meta.constraints]
    indexes = [each.name for model in [ONE, TWO] for each in model._meta.indexes]
    equal((len(set(checks)), len(set(indexes))), (3, 4))
    assert max(len(name.encode()) for name in checks) <= 63
    assert max(len(name.encode()) for name in indexes) <= 30
    assert set(checks) < {*constraints(ONE), *constraints(TWO)}
