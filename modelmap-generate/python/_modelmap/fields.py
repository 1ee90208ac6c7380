"""Field classes for enums, flag sets and custom fields."""

import contextlib
import enum
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.query_utils import DeferredAttribute


def choices_field(base: type, members: type[enum.Enum], **options: Any) -> Any:
    """A field of Django's class `base` that holds one member of an enum."""
    return _subclass(_ChoicesField, base)(members=members, **options)


def flags_field(base: type, members: type[enum.Enum], **options: Any) -> Any:
    """A field of Django's class `base` that holds any number of an enum's flags."""
    return _subclass(_FlagsField, base)(members=members, **options)


def typed_column(base: str, db_types: Mapping[str, str], **options: Any) -> Any:
    """What a migration holds of a custom field that has its own column types."""
    field = _subclass(CustomField, getattr(models, base))(**options)
    field.db_types = db_types
    return field


@functools.cache
def _subclass(mixin: type, base: type) -> Any:
    return type(base.__name__, (mixin, base), {"__module__": __name__})


def _is_data(value: Any) -> bool:
    return value is not None and not hasattr(value, "resolve_expression")


class _ConvertOnAssignment(DeferredAttribute):
    def __set__(self, instance: models.Model, value: Any) -> None:
        field: Any = self.field
        # A bad value stays as it is, for `full_clean` or `save` to report.
        with contextlib.suppress(ValidationError):
            value = field.to_python(value) if field.coerce else value
        instance.__dict__[field.attname] = value


class _Converted(models.Field):
    """A field that converts its values, and leaves the rest to a plain twin."""

    descriptor_class = _ConvertOnAssignment
    coerce = True

    def primitive(self, value: Any) -> Any:
        """The value as validators, forms and fixtures see it."""
        raise NotImplementedError

    def stored(self, value: Any) -> Any:
        """The value as the plain field takes it."""
        return self.primitive(value)

    @property
    def django_class(self) -> Any:
        return next(c for c in type(self).__mro__ if not issubclass(c, _Converted))

    @functools.cached_property
    def plain(self) -> Any:
        # Django's classes call their own `to_python` on the way to the database.
        field = self.django_class(**super().deconstruct()[3])
        field.name = self.name
        return field

    def deconstruct(self) -> Any:
        name, _, args, options = super().deconstruct()
        for key in options.keys() & {"default", "db_default"}:
            if not callable(options[key]):
                options[key] = self.stored(options[key])
        return name, f"django.db.models.{self.django_class.__name__}", args, options

    def clone(self) -> Any:
        return self.django_class(**self.deconstruct()[3])

    def get_prep_value(self, value: Any) -> Any:
        return self.plain.get_prep_value(self.stored(value))

    def get_db_prep_value(
        self, value: Any, connection: Any, prepared: bool = False
    ) -> Any:
        value = value if prepared else self.stored(value)
        return self.plain.get_db_prep_value(value, connection, prepared)

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        return self.plain.get_db_prep_save(self.stored(value), connection)

    def run_validators(self, value: Any) -> None:
        super().run_validators(self.primitive(value))

    def value_from_object(self, obj: models.Model) -> Any:
        return self.primitive(super().value_from_object(obj))


class _ChoicesField(_Converted):
    def __init__(
        self,
        *,
        members: Any,
        byte_length: int = 0,
        strict: bool = True,
        coerce: bool = False,
        **options: Any,
    ) -> None:
        self.members, self.byte_length = members, byte_length
        self.strict, self.coerce = strict, coerce
        self.signed = bool(byte_length) and min(members) < 0
        if byte_length:
            options.setdefault("editable", True)
            self.empty_strings_allowed = False
        # Django's checks take a timestamp apart, which a member does not survive.
        for key in options.keys() & {"default", "db_default"}:
            options[key] = self.primitive(options[key])
        super().__init__(**options)

    def member(self, value: Any) -> Any:
        """The member with this value, or the value itself if it may stay."""
        try:
            return self.members(value)
        except ValueError:
            if self.strict and not (self.blank and value == ""):
                raise
            return value

    def primitive(self, value: Any) -> Any:
        if isinstance(value, enum.Enum):
            return value.value
        if self.byte_length and isinstance(value, (bytes, memoryview)):
            return int.from_bytes(value, "big", signed=self.signed)
        return value

    def stored(self, value: Any) -> Any:
        value = self.primitive(value)
        if not (self.byte_length and _is_data(value)):
            return value
        try:
            return int(value).to_bytes(self.byte_length, "big", signed=self.signed)
        except OverflowError as error:
            raise ValueError(f"{value} does not fit the column of {self}") from error

    def to_python(self, value: Any) -> Any:
        if not _is_data(value):
            return value
        parse = int if self.byte_length else self.plain.to_python
        try:
            member = self.member(parse(self.primitive(value)))
        except (TypeError, ValueError) as error:
            message = self.error_messages["invalid_choice"]
            raise ValidationError(
                message, "invalid_choice", {"value": value}
            ) from error
        return member if self.coerce else self.primitive(member)

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        # A sum is no member, and a row that cannot be loaded cannot be repaired.
        with contextlib.suppress(ValidationError):
            return self.to_python(value)
        return self.primitive(value)

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        try:
            value = self.to_python(value)
        except ValidationError as error:
            raise ValueError(f"{self}: {error.messages[0]}") from error
        return super().get_db_prep_save(value, connection)

    def validate(self, value: Any, model_instance: Any) -> None:
        try:
            super().validate(self.primitive(value), model_instance)
        except ValidationError as error:
            if self.strict or error.code != "invalid_choice":
                raise

    def value_to_string(self, obj: models.Model) -> str:
        if self.byte_length:
            return str(self.value_from_object(obj))
        return super().value_to_string(obj)

    def deconstruct(self) -> Any:
        name, path, args, options = super().deconstruct()
        if self.byte_length and "choices" in options:
            options["choices"] = [
                (self.stored(v), text) for v, text in self.flatchoices
            ]
        return name, path, args, options

    def formfield(self, *args: Any, **options: Any) -> Any:
        if not self.strict:
            options.setdefault("choices_form_class", _OpenChoiceField)
        return super().formfield(*args, **options)


class _FlagsField(_ChoicesField):
    def __init__(self, *, boundary: str = "strict", **options: Any) -> None:
        super().__init__(**options)
        self.boundary = boundary
        self.mask = sum(member.value for member in self.members)

    def member(self, value: int) -> Any:
        if self.boundary == "conform":
            value &= self.mask
        if not value & ~self.mask or (self.boundary == "keep" and value > 0):
            return self.members(value)
        if self.strict:
            raise ValueError(value)
        return value

    def formfield(self, *args: Any, **options: Any) -> Any:
        # The admin offers the widget of the column's type, which holds one number.
        if not getattr(options.get("widget"), "allow_multiple_selected", False):
            options.pop("widget", None)
        flags = [(member.value, member.label) for member in self.members]
        defaults = {"form_class": _FlagsFormField, "choices": flags}
        return models.Field.formfield(self, *args, **{**defaults, **options})

    def save_form_data(self, instance: models.Model, data: Any) -> None:
        # Check boxes look the same for NULL and for no flags, so NULL stays NULL.
        if data or not self.null or getattr(instance, self.attname) is not None:
            super().save_form_data(instance, data)


@_FlagsField.register_lookup
class _HasAny(models.Lookup):
    lookup_name = "has_any"
    test, connector = "({0} & {1}) <> 0", " OR "
    # No database has bit operators for binary values, but each can read one byte.
    byte_at: ClassVar[Mapping[str, str]] = {
        "postgresql": "GET_BYTE({0}, {1} - 1)",
        "mysql": "ASCII(SUBSTR({0}, {1}, 1))",
        "sqlite": f"(INSTR(X'{bytes(range(256)).hex()}', SUBSTR({{0}}, {{1}}, 1)) - 1)",
    }

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        left, left_params = self.process_lhs(compiler, connection)
        right, right_params = self.process_rhs(compiler, connection)
        params = (*left_params, *tuple(right_params) * self.test.count("{1}"))
        pairs = [(left, right)]
        if length := self.lhs.output_field.byte_length:
            byte = self.byte_at[connection.vendor].format
            pairs = [(byte(left, n), byte(right, n)) for n in range(1, length + 1)]
        tests = self.connector.join(self.test.format(*pair) for pair in pairs)
        return f"({tests})", params * len(pairs)


@_FlagsField.register_lookup
class _HasAll(_HasAny):
    lookup_name = "has_all"
    test, connector = "({0} & {1}) = {1}", " AND "


class _OpenWidget(forms.widgets.ChoiceWidget):
    """Also offers the row's value if it is no member, so that saving keeps it."""

    def optgroups(self, name: str, value: Any, attrs: Any = None) -> Any:
        groups = super().optgroups(name, value, attrs)
        known = {str(option["value"]) for _, group, _ in groups for option in group}
        for extra in (item for item in value if item and item not in known):
            index = len(groups)
            option = self.create_option(name, extra, extra, True, index, attrs=attrs)
            groups.append((None, [option], index))
        return groups


class _OpenSelect(forms.Select, _OpenWidget):
    pass


class _OpenCheckboxes(forms.CheckboxSelectMultiple, _OpenWidget):
    pass


class _OpenChoiceField(forms.TypedChoiceField):
    widget = _OpenSelect

    def valid_value(self, value: Any) -> bool:
        return True


class _FlagsFormField(forms.MultipleChoiceField):
    widget = _OpenCheckboxes

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, int):
            return value
        return [1 << n for n in range(value.bit_length()) if int(value) >> n & 1]

    def valid_value(self, value: str) -> bool:
        # Which bits may be set is for the model's field to say.
        return value.isdecimal() and len(value) < 400 and int(value).bit_count() == 1

    def clean(self, value: Any) -> int:
        return sum({int(bit) for bit in super().clean(self.prepare_value(value))})

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


class CustomField(_Converted):
    """Goes before one of Django's field classes, whose column it uses."""

    db_types: Mapping[str, str] = {}
    python_class: Any = None
    parse: Callable[[Any], Any] | None = None
    dump: Callable[[Any], Any] = str
    before_save: Callable[[Any, bool, Any], Any] | None = None
    form_class: Any = None
    allowed_lookups: Sequence[str] | None = None

    def is_converted(self, value: Any) -> bool:
        return self.python_class is not None and isinstance(value, self.python_class)

    def primitive(self, value: Any) -> Any:
        return self.dump(value) if self.is_converted(value) else value

    def stored(self, value: Any) -> Any:
        return self.primitive(self.to_python(value) if self.python_class else value)

    def to_python(self, value: Any) -> Any:
        if self.is_converted(value) or not _is_data(value):
            return value
        value = self.plain.to_python(value)
        if self.python_class is None or value == "":
            return value
        try:
            return (self.parse or self.python_class)(value)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise ValidationError(str(error), "invalid") from error

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if hasattr(self.plain, "from_db_value"):
            value = self.plain.from_db_value(value, expression, connection)
        return self.to_python(value)

    def validate(self, value: Any, model_instance: Any) -> None:
        super().validate(self.primitive(value), model_instance)

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        value = super().pre_save(model_instance, add)
        if self.before_save is None or hasattr(value, "resolve_expression"):
            return value
        value = self.before_save(model_instance, add, value)
        setattr(model_instance, self.attname, value)
        return value

    def db_type(self, connection: Any) -> str | None:
        column = self.db_types.get(connection.vendor, self.db_types.get("default"))
        if column is None:
            return super().db_type(connection)
        return column.format(max_length=self.max_length)

    def allows(self, lookup: str) -> bool:
        # Django itself needs these two, for uniqueness and for NULL.
        allowed = self.allowed_lookups
        return allowed is None or lookup in ("exact", "isnull", *allowed)

    def get_lookup(self, lookup_name: str) -> Any:
        return super().get_lookup(lookup_name) if self.allows(lookup_name) else None

    def get_transform(self, lookup_name: str) -> Any:
        return super().get_transform(lookup_name) if self.allows(lookup_name) else None

    def formfield(self, *args: Any, **options: Any) -> Any:
        if self.form_class is not None:
            options.setdefault("form_class", self.form_class)
        return super().formfield(*args, **options)

    def deconstruct(self) -> Any:
        name, path, args, options = super().deconstruct()
        if self.db_types:
            app = __name__.rsplit(".", 2)[0]
            path = f"{app}.modelmap_fields.typed_column"
            args = [self.django_class.__name__, dict(self.db_types)]
        return name, path, args, options

    def clone(self) -> Any:
        _, _, args, options = self.deconstruct()
        return typed_column(*args, **options) if args else super().clone()
