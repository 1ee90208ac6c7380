"""Has the migration guard keep the rows of django-simple-history too."""

from collections.abc import Iterable, Mapping
from typing import Any


def declare_histories(
    declared: dict[str, Any], structs: Mapping[type, str], models: Iterable[Any]
) -> None:
    """A historical model copies the fields of a struct, so it must follow their edits."""
    for model in models:
        name = structs.get(vars(model).get("instance_type", object))
        if name and model not in structs:
            facts, own = declared[name], {it.name for it in model._meta.local_fields}
            prefix = model.__name__.removesuffix(name)
            fields = {key: it for key, it in facts["fields"].items() if key in own}
            history = {"rust": prefix + facts["rust"], "fields": fields}
            if old := facts.get("renamed_from"):
                app, dot, old_name = old.rpartition(".")
                history["renamed_from"] = f"{app}{dot}{prefix}{old_name}"
            declared[model.__name__] = history
