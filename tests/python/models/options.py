import inspect
import io
from datetime import date
from pathlib import Path

from app.models import Dated, Entry, Special, Translated, Upload
from django.core import serializers
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.forms import modelform_factory
from django.utils import translation
from PIL import Image

from harness import columns, constraints, equal, field, is_valid, refused, stored


def errors(row):
    try:
        row.full_clean()
    except ValidationError as error:
        return error.message_dict
    return {}


def test_doc_comments_and_labels():
    equal(inspect.getdoc(Entry), "An entry in the diary.\n\nIt has a second paragraph.")
    equal(
        [(each.verbose_name, each.help_text) for each in Entry._meta.fields[1:5]],
        [
            ("code", "Shown under the input."),
            ("moved", ""),
            ("heading", "A few words."),
            ("remark", "Anything."),
        ],
    )


def test_columns_and_indexes():
    names = ["Old Name", "code", "created", "hidden", "id", "pydantic", "updated"]
    equal(columns(Entry), names)
    assert ["Old Name"] in [c["columns"] for c in constraints(Entry).values()]
    assert ["slug"] not in [c["columns"] for c in constraints(Special).values()]


def test_unique_blank_and_error_messages():
    equal(errors(Entry()), {"code": ["Say something."]})
    stored(Entry, code="a")
    equal(errors(Entry(code="a")), {"code": ["Taken."]})
    with refused():
        stored(Entry, code="a")


def test_editable_and_serialize():
    form = modelform_factory(Entry, fields="__all__")
    equal(list(form.base_fields), ["code", "moved", "pydantic"])
    [dumped] = serializers.serialize("python", [stored(Entry, code="a")])
    equal(list(dumped["fields"]), ["code", "moved", "pydantic", "created", "updated"])


def test_automatic_timestamps():
    row = stored(Entry, code="a")
    created, updated = row.created, row.updated
    row.save()
    assert row.created == created and row.updated > updated


def test_unique_for_a_period():
    values = {"daily": 1, "monthly": 1, "yearly": 1}
    stored(Dated, day=date(2024, 1, 1), **values)
    for day, clashes in [
        (date(2024, 1, 1), ["daily", "monthly", "yearly"]),
        (date(2024, 1, 2), ["monthly", "yearly"]),
        (date(2024, 2, 1), ["yearly"]),
        (date(2025, 2, 1), []),
    ]:
        equal(sorted(errors(Dated(day=day, **values))), clashes)


def test_files_and_images():
    png = io.BytesIO()
    Image.new("RGB", (3, 2)).save(png, "PNG")
    row = stored(
        Upload,
        dated=ContentFile(b"a", "a.txt"),
        hooked=ContentFile(b"b", "b.txt"),
        picture=ContentFile(png.getvalue(), "c.png"),
    )
    assert row.dated.name.startswith("by-year/2"), row.dated.name
    equal(Path("archive/by-hook/b.txt").read_bytes(), b"b")
    equal((row.width, row.height), (3, 2))


def test_a_path_offers_what_its_options_allow():
    offered = field(Upload, "folder").formfield().choices
    equal([Path(path) for path, _ in offered], [Path("app/migrations")])


def test_the_options_of_single_classes():
    row = stored(Special, address="::ffff:192.0.2.1", set={2, 1}, echo="ha")
    equal((row.address, row.set, row.echo), ("192.0.2.1", (1, 2), "hahaha"))
    assert is_valid(Special, "slug", "größe")
    assert not is_valid(Special, "six", "192.0.2.1")
    assert is_valid(Special, "bytes", b"ab") and not is_valid(Special, "bytes", b"abc")


def test_gettext_lazy_follows_the_active_language():
    secret, meta = field(Translated, "secret"), Translated._meta
    texts = [meta.verbose_name, meta.verbose_name_plural, secret.verbose_name]
    texts += [secret.help_text, secret.choices[0][1], secret.error_messages["blank"]]
    with translation.override("de"):
        german = ["Benutzer", "Benutzer", "Passwort", "Ja", "Nein", "Nein"]
        equal([str(text) for text in texts], german)
        equal(field(Translated, "fixed").verbose_name, "password")
