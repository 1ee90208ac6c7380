"""Every deletion here is raw SQL, as a Rust service would send it."""

from app import models as app

from harness import equal, sql, stored


def test_db_cascade_and_db_set_null():
    owner = stored(app.Owner, pk=5)
    stored(app.InDatabase, cascade=owner)
    kept = stored(app.InDatabase, set_null=owner)
    sql("DELETE FROM app_owner WHERE id = 5")
    equal(list(app.InDatabase.objects.values_list("pk", "set_null")), [(kept.pk, None)])


def set_default():
    stored(app.Owner, pk=1)
    stored(app.Defaulted, owner=stored(app.Owner, pk=2))
    sql("DELETE FROM app_owner WHERE id = 2")
    equal(app.Defaulted.objects.get().owner_id, 1)
