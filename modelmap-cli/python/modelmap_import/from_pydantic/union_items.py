"""A union as an untagged enum, with its own `Deserialize` where serde would pick another member."""

from .. import rust
from . import unions, values
from .scope import Scope
from .shapes import Named, Shape

VARIANTS = {
    "i64": "Integer",
    "u64": "Unsigned",
    "f64": "Float",
    "datetime": "DateTime",
    "naive": "NaiveDateTime",
}


def variants(scope: Scope, union: Named) -> list[tuple[str, Shape]]:
    taken: set[str] = set()
    return [
        (rust.unused(_name(scope, shape), taken), shape)
        for shape in unions.ordered(union)
    ]


def _name(scope: Scope, shape: Shape) -> str:
    if shape.named:
        return scope.names[shape.named]
    return VARIANTS.get(shape.kind, shape.kind.title())


def item(scope: Scope, union: Named) -> rust.Node:
    name, members = scope.names[union], variants(scope, union)
    derives = scope.derives("Clone", "Debug", "PartialEq", modelmap="DjangoField")
    if unions.needs_trial(union):
        derives.remove(scope.use("serde::Deserialize"))
        scope.functions[name] = _reader(scope, union, members)
    return {
        "name": name,
        "is_enum": True,
        "derives": derives,
        "attributes": [rust.group("serde", [rust.word("untagged")])],
        "members": [
            {"name": variant, "type": scope.type(shape, union)}
            for variant, shape in members
        ],
    }


def _reader(scope: Scope, union: Named, members: list[tuple[str, Shape]]) -> str:
    trait, reader, result, module = map(
        scope.use,
        (
            "serde::Deserialize",
            "serde::Deserializer",
            "std::result::Result",
            "modelmap::pydantic",
        ),
    )
    calls = [
        f".or_if(Self::{variant}, |json| {test})"
        if (test := " && ".join(_tests(shape)))
        else f".or(Self::{variant})"
        for variant, shape in members
    ]
    calls.append(".left_to_right()" if unions.is_left_to_right(union) else ".smart()")
    chain = "".join(f"\n            {call}" for call in calls)
    return (
        f"#[rustfmt::skip]\nimpl<'de> {trait}<'de> for {scope.names[union]} {{\n"
        f"    fn deserialize<D: {reader}<'de>>(input: D) -> {result}<Self, D::Error> {{\n"
        f"        {module}::Union::read(input)?{chain}\n    }}\n}}\n"
    )


def _tests(shape: Shape) -> list[str]:
    """What Pydantic asks of a member's JSON, and serde does not."""
    if "choices" in shape.limits:
        return [_is_among("json", shape)]
    tests = []
    for slot in shape.named.slots if shape.named else []:
        lookups = [f"json.get({values.string(key)})" for key in slot.read]
        value = "".join([*lookups[:1], *(f".or({it})" for it in lookups[1:])])
        if slot.shape.kind == "option" and slot.is_required():
            tests.append(f"{value}.is_some()")
        if "choices" in slot.shape.required().limits:
            tests.append(f"{value}.is_none_or(|it| {_is_among('it', slot.shape)})")
    return tests


def _is_among(json: str, shape: Shape) -> str:
    kind = shape.required().kind
    suffix = "_i64" if kind in ("i32", "i64") else ""
    choices = shape.required().limits["choices"]
    tests = [f"*{json} == {values.number(kind, it)}{suffix}" for it in choices]
    return " || ".join(tests + [f"{json}.is_null()"] * (shape.kind == "option"))
