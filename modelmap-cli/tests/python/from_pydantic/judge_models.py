"""Each Pydantic type gives the Django field that the mapping states, and it all migrates."""

import datetime
import decimal
import os
import sys
import uuid

import django
from django.apps import apps
from django.core.management import call_command
from django.db import models

sys.path.insert(0, "generated")
os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
django.setup()
call_command("check", fail_level="WARNING")
call_command("makemigrations", "from_pydantic")
call_command("migrate")
call_command("makemigrations", check=True)
Row, User, Tag, Author, Book, Session = (
    apps.get_model("from_pydantic", name)
    for name in ("Row", "User", "Tag", "Author", "Book", "Session")
)

CLASSES = {
    "IntegerField": "integer widest_narrow number level maybe",
    "PositiveIntegerField": "positive",
    "BigIntegerField": "wide",
    "FloatField": "real",
    "DecimalField": "price amount",
    "BooleanField": "flag",
    "CharField": "short letter colour",
    "TextField": "long",
    "EmailField": "email",
    "URLField": "site",
    "GenericIPAddressField": "address",
    "SlugField": "slug word_slug strict_slug",
    "FilePathField": "path",
    "FileField": "upload",
    "ImageField": "photo",
    "UUIDField": "token",
    "DateTimeField": "moment",
    "DateField": "day",
    "TimeField": "clock",
    "DurationField": "span",
    "BinaryField": "blob",
    "JSONField": "mapping sequence pair bag anything words subject subjects",
    "ForeignKey": "owner editor parent",
    "ManyToManyField": "tags",
    "BigAutoField": "id",
}


def classes(model):
    fields = (*model._meta.fields, *model._meta.many_to_many)
    return {field.name: field.deconstruct()[1].rpartition(".")[2] for field in fields}


def has(model, name, **expected):
    field = model._meta.get_field(name)
    found = {key: getattr(field, key) for key in expected}
    assert found == expected, (name, found)


expected = {name: cls for cls, names in CLASSES.items() for name in names.split()}
assert classes(Row) == expected, classes(Row).items() ^ expected.items()
has(Row, "price", max_digits=7, decimal_places=2)
assert Row._meta.get_field("widest_narrow").deconstruct()[3]["validators"]
has(Row, "flag", default=True)
has(Row, "short", max_length=12, null=False, blank=False)
has(Row, "maybe", null=True, blank=True)
has(Row, "photo", upload_to="photos")
has(Row, "letter", choices=[("A", "A"), ("B", "B")])
has(Row, "number", choices=[(1, "1"), (2, "2"), (3, "3")])
has(Row, "colour", choices=[("red", "Red"), ("dark_blue", "Dark Blue")])
has(Row, "level", choices=[(1, "Low"), (20, "High")])
has(Row, "tags", related_model=Tag)
for name, target, rule in [
    ("owner", User, models.CASCADE),
    ("editor", User, models.SET_NULL),
    ("parent", Row, models.SET_NULL),
]:
    has(Row, name, related_model=target, null=rule is models.SET_NULL)
    assert Row._meta.get_field(name).remote_field.on_delete is rule

assert classes(User) == {
    "id": "AutoField",
    "email": "EmailField",
    "name": "CharField",
    "bio": "TextField",
    "settings": "JSONField",
}
has(User, "email", max_length=254, verbose_name="Email")
has(User, "name", max_length=120)
has(Author, "pen_name", max_length=40, help_text="As printed on the cover.")

Unions, Defaults, Unfit = (
    apps.get_model("from_pydantic", name) for name in ("Unions", "Defaults", "Unfit")
)
assert classes(Unions)["word"] == "TextField"
has(Unfit, "word", max_length=9)
has(Defaults, "token", default=uuid.UUID(int=7))
assert Defaults().member == {"name": "b", "size": None}

ann, bob = (Author.objects.create(pen_name=name) for name in ("Ann", "Bob"))
assert ann.pk != bob.pk and (ann.rank, ann.rights) == (5, 3)
assert ann.created_at.tzinfo is not None
ann.mentors.add(bob)
assert not bob.mentors.exists()
assert len(Session.objects.create().key) == 64

Book().labels.append("shared")
Book().extra["shared"] = True
book = Book.objects.get(pk=Book.objects.create(author=ann).pk)
DEFAULTS = {
    "title": 'The "Untitled" \\ book',
    "type": "novel",
    "from_field": datetime.date(2030, 1, 31),
    "price": decimal.Decimal("9.50"),
    "cover": "S",
    "labels": ["new"],
    "stock": {"H": 2},
    "notes": {},
    "extra": {"a": [1, None]},
    "code": 7,
}
assert {name: getattr(book, name) for name in DEFAULTS} == DEFAULTS
book.full_clean()
