import json

from app import modelmap_schemas, models, schemas
from pydantic import ValidationError

from harness import equal, raises

SPARSE = {"modelConfig": "a", "type": "b", "from": "c", "priority": 1}


def test_a_rename_is_an_alias_and_not_a_column():
    field = schemas.Named.model_fields["postcode"]
    equal((field.alias, field.title), ("zip", "post code"))
    equal(field.description, "Where the post goes.")
    equal(models.Named._meta.get_field("postcode").column, "postcode")
    assert "zip" not in schemas.Named.model_validate(SPARSE).model_dump()
    for bad in ("1", "123456789", "ab"):
        with raises(ValidationError):
            schemas.Named.model_validate({**SPARSE, "zip": bad})


def test_the_constructor_takes_field_names():
    named = schemas.Named(model_config_field="a", type="b", from_field="c", priority=1)
    equal(named, schemas.Named.model_validate(SPARSE))
    equal(schemas.Named.__doc__, "A row with awkward names.")
    size = schemas.Size(width=1)
    flat = schemas.Flat(name="a", size=size, shape=schemas.External("Dot"), rest={})
    equal(flat.model_dump(), {"name": "a", "width": 1, "height": 0, "Dot": None})


def test_an_auto_key_is_optional_and_frozen():
    equal(schemas.Named.model_fields["id"].annotation, int | None)
    named = schemas.Named.model_validate(SPARSE)
    assert named.id is None
    with raises(ValidationError):
        named.id = 1


def test_a_default_that_only_rust_knows_is_left_to_each_side():
    named = schemas.Named.model_validate(SPARSE)
    assert named.retries is modelmap_schemas.UNSET
    assert "retries" not in named.model_dump()
    equal(named.to_django().retries, 3)


def test_data_cannot_set_or_reset_a_skipped_column():
    given = {**SPARSE, "isStaff": True, "is_staff": True}
    row = schemas.Named.model_validate(given).save()
    assert not row.is_staff
    models.Named.objects.update(is_staff=True)
    row.refresh_from_db()
    loaded = schemas.Named.from_django(row)
    assert loaded.is_staff
    assert schemas.Named.model_validate_json(loaded.model_dump_json()).save().is_staff


def test_an_excluded_field_is_stored_but_not_dumped():
    login = {"user": "a", "token": "b"}
    rest = schemas.Rest.model_validate({"login": login, "secret": "c"})
    equal(json.loads(rest.model_dump_json()), {"login": {"user": "a"}, "unused": None})
    row = models.Rest.objects.get(pk=rest.save().pk)
    equal((row.login, row.secret), (login, "c"))


def test_a_struct_may_have_a_tag():
    equal(schemas.Marked().model_dump(), {"is": "Marked"})
