"""For each place of `places.rs`, a function that finds the text in Python."""

import json
import re

from django.contrib import admin
from django.db.models import Q
from django.utils.functional import Promise

from harness import equal, stored


def same_words(found, text):
    """A comment is reflowed, and Python may dedent a docstring or expand its tabs."""
    words = re.compile("[^ \t\n]+").findall
    # Rust's white space is Python's without the four separators.
    unindent = re.compile(r"^[^\S\x1c-\x1f]+", re.MULTILINE).sub
    equal(words(unindent("", found or "")), words(text or ""))


def given(label):
    """What a lazy label was made from. Django's translation would change its line ends."""
    return label._args[0] if isinstance(label, Promise) else label


def round_trip(case, data):
    text = case.schema.model_validate_json(json.dumps(data)).model_dump_json()
    equal({**json.loads(text), "id": None}, {**data, "id": None})


def verbose_name(case, text):
    equal(given(case.field.verbose_name), text)
    equal(case.info.title or "", text)


def help_text(case, text):
    equal(given(case.field.help_text), text)
    equal(case.info.description or "", text)


def field_doc(case, text):
    same_words(case.field.help_text, text)
    same_words(case.info.description, text)


def default(case, text):
    equal(case.field.default, text)
    equal(stored(case.table()).value, text)


def json_default(case, text):
    equal(case.field.get_default(), [text])


def db_default(case, text):
    equal(case.field.db_default, text)
    equal(stored(case.table()).value, text)


def choice(case, text):
    equal([value for value, _ in case.field.choices], [text])
    equal(stored(case.table(), value=text).value, text)
    round_trip(case, {"value": text})


def choice_label(case, text):
    equal([given(label) for _, label in case.field.choices], [text])
    equal([label for _, label in case.info.json_schema_extra["choices"]], [text])


def choice_group(case, text):
    equal([group for group, _ in case.field.choices], [text])


def blank_label(case, text):
    equal(case.field.choices[0], (None, text))


def error_message(case, text):
    equal(case.field.error_messages["blank"], text)


def db_comment(case, text):
    equal(case.field.db_comment, text)
    case.table()


def pattern(case, text):
    equal([validator.regex.pattern for validator in case.field.validators], [text])
    described = case.schema.model_json_schema()["properties"]["value"]
    equal(described.get("pattern", ""), text)


def keyword(case, text):
    equal(case.field.note, text)


def upload_to(case, text):
    equal(case.field.upload_to, text)


def limit_choices_to(case, text):
    equal(case.field.get_limit_choices_to(), {"note": text})


def generated(case, text):
    equal(stored(case.table(), note="a").value, "a" + text)


def alias(case, text):
    round_trip(case, {text: "a"})


def second_alias(case, text):
    equal(case.schema.model_validate_json(json.dumps({text: "a"})).value, "a")


def model_doc(case, text):
    # Django makes up a docstring for a model without one.
    same_words(case.model.__doc__, text if text.strip("\n") else case.model.__doc__)
    same_words(case.schema.__doc__, text)


def model_name(case, text):
    equal(case.meta.verbose_name, text)


def plural(case, text):
    equal(given(case.meta.verbose_name_plural), text)


def db_table_comment(case, text):
    equal(case.meta.db_table_comment, text)
    case.table()


def codename(case, text):
    equal(case.meta.permissions, [(text, "Can")])


def permission(case, text):
    equal(case.meta.permissions, [("can", text)])


def strings(node):
    if isinstance(node, Q | list):
        children = node.children if isinstance(node, Q) else node
        return [text for child in children for text in strings(child)]
    if isinstance(node, tuple):
        return strings(node[1])
    return [node] if isinstance(node, str) else []


def check(case, text):
    equal(set(strings(case.meta.constraints[0].condition)), {text})
    equal(stored(case.table(), value=text).value, text)


def violation(case, text):
    [constraint] = case.meta.constraints
    equal(constraint.violation_error_message, text)
    equal(constraint.violation_error_code, text)


def admin_texts(case, text):
    page = admin.site.get_model_admin(case.model)
    equal((page.empty_value_display, page.search_help_text), (text, text))


def fieldset(case, text):
    equal(admin.site.get_model_admin(case.model).fieldsets[0][0], text or None)


def model_tag(case, text):
    round_trip(case, {"kind": text, "value": "a"})


def enum_doc(case, text):
    found = case.part("models").__doc__
    same_words(found, text if text.strip("\n") else found)


def variant_default(case, text):
    equal(case.field.default, text)
    equal(json.loads(case.schema().model_dump_json())["value"], text)


def json_docs(case, text):
    same_words(case.part("schemas").__doc__, text)
    same_words(case.part("schemas").model_fields["a"].description, text)


def tag_key(case, text):
    round_trip(case, {"value": {text: "A", "n1": 1}})


def respelt_name(case, _):
    round_trip(case, {"value": {"\N{MICRO SIGN}s": 1, "n1": 2}})


def tag_value(case, text):
    round_trip(case, {"value": {"kind": text, "n1": 1}})


def variant_key(case, text):
    round_trip(case, {"value": {text: 1}})


def unit_variant(case, text):
    round_trip(case, {"value": text})
