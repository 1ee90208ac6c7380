"""What `--rows`, `--derive` and `--type` ask for."""

import re
from typing import Any

from django.apps import apps
from django.db import models

from .. import Refusal

# The derives that the import adds by itself, where they apply.
OWN_CRATES = ("std", "core", "serde", "serde_derive", "modelmap")
# modelmap maps the types of these crates, so its checks can judge them.
MAPPED_CRATES = frozenset(
    "std bigdecimal bytes chrono jiff rust_decimal serde_json time url uuid".split()  # noqa: SIM905
)
PRIMITIVE = re.compile(r"bool|char|str|f32|f64|[iu](8|16|32|64|size)")
# The types that `--type` may name without their module.
FAMILIAR = {
    path.rpartition("::")[2]: path
    for path in """std::boxed::Box std::collections::BTreeMap std::collections::BTreeSet
    std::collections::HashMap std::collections::HashSet std::net::IpAddr std::ops::Bound
    std::option::Option std::string::String std::vec::Vec chrono::DateTime chrono::NaiveDate
    chrono::NaiveDateTime chrono::NaiveTime chrono::TimeDelta chrono::Utc rust_decimal::Decimal
    serde_json::Value uuid::Uuid""".split()  # noqa: SIM905
}
PATH = re.compile(r"(?:r#)?[^\W\d]\w*(?:::(?:r#)?\w+)*")


class GivenType:
    """The value of one `--type`."""

    def __init__(self, label: str, text: str) -> None:
        text = re.sub(r"([,;])", r"\1 ", "".join(text.split()))
        text = re.sub(r"(?<![\w>])::", "", text)
        option = re.fullmatch(r"(?:std::option::|core::option::)?Option<(.*)>", text)
        self.is_option = bool(option)
        # The type without that `Option`.
        self.inner = option[1] if option else text
        paths = [FAMILIAR.get(it, it) for it in PATH.findall(self.inner)]
        paths = [it for it in paths if not PRIMITIVE.fullmatch(it)]
        for name in (it for it in paths if "::" not in it):
            raise Refusal(
                f"--type {label}: the imported file cannot see `{name}`; "
                f"give its whole path, such as crate::{name}"
            )
        self.is_mapped = all(it.partition("::")[0] in MAPPED_CRATES for it in paths)


class Wishes:
    def __init__(
        self,
        rows: bool = False,
        derives: list[str] | None = None,
        types: list[list[str]] | None = None,
    ) -> None:
        self.derives = list(dict.fromkeys(map(_shortened, derives or [])))
        self.rows = rows or "DjangoRow" in self.derives
        self.types: dict[Any, GivenType] = {}
        for label, text in types or []:
            field = _field(label)
            if field in self.types:
                raise Refusal(f"--type {label} is given twice; keep one")
            given = self.types[field] = GivenType(label, text)
            may_be_none = (
                field.null or field.generated or isinstance(field, models.AutoField)
            )
            if given.is_option and not may_be_none:
                raise Refusal(
                    f"--type {label}: the column cannot be NULL; remove the `Option`"
                )

    def added_derives(self, present: list[str], *, is_model: bool) -> list[str]:
        """Those that an item lacks. `FromRow` suits only a model, and `DjangoRow` implies it."""
        names = {"DjangoRow", "DjangoModel", *map(_shortened, present)}
        return [
            path
            for path in self.derives
            if path not in names
            and (path != "sqlx::FromRow" or (is_model and not self.rows))
        ]


def _shortened(path: str) -> str:
    path = path.removeprefix("::")
    crate, _, name = path.partition("::")
    return name.rpartition("::")[2] if name and crate in OWN_CRATES else path


def _field(label: str) -> Any:
    app_label, model_name, name = label.split(".")

    def refusal(problem: str) -> Refusal:
        return Refusal(f"--type {label}: {problem}")

    try:
        meta: Any = apps.get_model(app_label, model_name)._meta
    except LookupError:
        raise refusal(
            f"there is no model {app_label}.{model_name}; give the app's label and the model's name"
        ) from None
    fields = [*meta.concrete_fields, *meta.many_to_many]
    field = next((it for it in fields if name in (it.name, it.attname)), None)
    if field is None:
        names = ", ".join(it.name for it in fields if not it.is_relation)
        raise refusal(f"{meta.label} has no field `{name}`; name one of: {names}")
    if field.is_relation:
        key = getattr(field, "target_field", field.related_model._meta.pk)
        raise refusal(
            f"a relation has the type of the key that it refers to; name {key}"
        )
    if field.model is not meta.model:
        raise refusal(f"the column is in a parent's table; name {field}")
    return field
