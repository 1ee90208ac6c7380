"""Compares `constants.json`, which Rust wrote from its constants, with `_meta`."""

import inspect
import json
from pathlib import Path

from django.apps import apps
from django.conf import settings

from harness import equal

MODELS = [
    (apps.get_model(rust["app_label"], rust["model_name"]), rust)
    for rust in json.loads(Path("constants.json").read_text())
]
KINDS = {
    "ForeignKey": "ForeignKey",
    "OneToOneField": "OneToOne",
    "ManyToManyField": "ManyToMany",
}


def declared(model):
    """The fields of the model's table, without those that Django adds itself."""
    meta = model._meta.concrete_model._meta
    fields = [*meta.local_fields, *meta.local_many_to_many]
    return [each for each in fields if not each.auto_created]


def relation(field):
    target = field.related_model._meta.label
    if target == settings.AUTH_USER_MODEL:
        target = "settings.AUTH_USER_MODEL"
    rule, join = None, None
    if field.many_to_many:
        join = [field.m2m_db_table(), field.m2m_column_name(), field.m2m_reverse_name()]
    else:
        rule = field.remote_field.on_delete.__name__
    return [KINDS[type(field).__name__], [target], rule, join]


def test_names():
    for model, rust in MODELS:
        for name in ["app_label", "model_name", "db_table"]:
            equal(rust[name], getattr(model._meta, name))


def test_source():
    for model, rust in MODELS:
        equal(rust["source"], inspect.getsource(model))


def test_fields():
    for model, rust in MODELS:
        found = {
            each.name: [
                "" if each.many_to_many else each.column,
                type(each).__name__,
                each.null,
            ]
            for each in declared(model)
        }
        equal(rust["fields"], found)


def test_choices():
    for model, rust in MODELS:
        found = {each.name: each.choices for each in declared(model) if each.choices}
        equal(rust["choices"], json.loads(json.dumps(found)))


def test_relations():
    for model, rust in MODELS:
        unions = tuple(
            f"{name}_" for name, it in vars(model).items() if isinstance(it, property)
        )
        found = {
            each.name: relation(each)
            for each in declared(model)
            if each.is_relation and not each.name.startswith(unions)
        }
        equal(rust["relations"], found)
