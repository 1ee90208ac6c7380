"""A Django field as a field of a struct.

There are three ways to say it, from the most idiomatic to the most literal. modelmap is stricter
than Django, so the command takes the first that its checks accept.
"""

import keyword

from django.db import models

from .. import rust
from . import idiomatic, literal, rows, types
from .call import Call, Form

# modelmap appends `_field` to these, and to the attributes of `Model`, unless `rename` is given.
MISREAD = {"objects", "models", "self", "isnull", "gt", "gte", "lt", "lte"}

# clippy objects to a range with more, which is an `Option` of one of timestamps.
MAX_BRACKETS = 4


class Field(Call):
    def member(self, taken: set[str]) -> rust.Node:
        stem = rust.snake_case(self.field.name)
        suffix = "_id" if self.is_key else ""
        name = rust.identifier(rust.unused(stem + suffix, taken))
        is_reserved = (
            stem in MISREAD or hasattr(models.Model, stem) or keyword.iskeyword(stem)
        )
        is_renamed = is_reserved or name.removeprefix("r#") != self.field.name + suffix
        rename = [rust.pair("rename", rust.text(self.field.name))] if is_renamed else []
        # A row has no column for a many-to-many field.
        serde = rust.group(
            "serde", [rust.word("default")] if self.field.many_to_many else []
        )

        forms = []
        for form in self._forms():
            if form:
                inner, keys, doc = form
                keys = [rust.word("json"), *keys] if self.is_json else keys
                attributes = [serde, rust.group("django", rename + keys)]
                rust_type = types.optional(self.scope, self.field, inner)
                if "Bound<" in inner and rust_type.count("<") > MAX_BRACKETS:
                    lint = rust.word("clippy::type_complexity")
                    attributes.insert(0, rust.group("allow", [lint]))
                forms.append(
                    {
                        "name": name,
                        "doc": doc,
                        "type": rust_type,
                        "attributes": attributes,
                    }
                )
        # If all are refused, the first is the best one to put right by hand.
        member: rust.Node = {**forms[0], "fallbacks": [*forms[1:], forms[0]]}
        if self.wants_rows:
            member["last_resort"] = rows.bare_member(self.scope, self.field, name)
        return member

    def _forms(self) -> list[Form | None]:
        # modelmap checks these against the type, which it cannot see here if it is the user's own.
        is_unseen = self.given and not self.given.is_mapped and not self.is_json
        if is_unseen and {"choices", "default", "db_default"} & self.arguments.keys():
            return [literal.verbatim(self)]
        hidden = (
            dict(rows.facts(self.field)).keys() - self.arguments.keys()
            if self.wants_rows
            else None
        )
        native = None if is_unseen or hidden else idiomatic.form(self)
        if self.wants_rows and self.field.generated:
            return [native, literal.generated(self)]
        return [
            native,
            None if hidden else literal.by_class(self),
            literal.verbatim(self),
        ]
