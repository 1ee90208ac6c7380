"""The same models as Rust structs and as Pydantic classes."""

MODELS_PER_MODULE = 100

# The name, the Rust type, the Python type, and the longest value if there is one.
COLUMNS = [
    ("id", "i64", "int", None),
    ("name", "String", "str", 120),
    ("body", "String", "str", None),
    ("note", "Option<String>", "str | None", None),
    ("count", "i32", "int", None),
    ("total", "i64", "int", None),
    ("ratio", "f64", "float", None),
    ("active", "bool", "bool", None),
    ("rank", "Option<i16>", "int | None", None),
]

# The ways to write the last field, with its target's name to be filled in.
NESTED = "pub parent: Option<Box<{}>>"
PLAIN_KEY = "pub parent_id: Option<i64>"
# The derive cannot guess what an alias stands for.
ALIASED = "pub parent: Parent<{}>"


def target(index: int) -> int:
    """The model that this one has a foreign key to. The models make a tree."""
    return index // 10


def struct(index: int, derive: str, relation: str) -> str:
    lines = [f"#[derive({derive})]", f"pub struct Model{index} {{"]
    for name, rust, _, max_length in COLUMNS:
        if max_length and derive.startswith("modelmap"):
            lines.append(f"    #[django(max_length = {max_length})]")
        lines.append(f"    pub {name}: {rust},")
    lines.append(f"    {relation.format(f'Model{target(index)}')},")
    return "\n".join([*lines, "}", ""])


def rust_models(count: int, derive: str, relation: str = NESTED) -> dict[str, str]:
    """The files of a library. Its modules see each other through glob imports."""
    files, root = {}, ["pub type Parent<T> = Option<Box<T>>;\n"]
    for first in range(0, count, MODELS_PER_MODULE):
        indexes = range(first, min(count, first + MODELS_PER_MODULE))
        structs = [struct(index, derive, relation) for index in indexes]
        head = "#[allow(unused_imports)]\nuse crate::*;\n"
        files[f"src/from{first}.rs"] = "\n".join([head, *structs])
        root.append(f"mod from{first};\npub use from{first}::*;\n")
    return {**files, "src/lib.rs": "".join(root)}


def rust_functions(modules: int) -> dict[str, str]:
    """Modules of 1,000 lines that have no models."""

    def item(index: int) -> str:
        return (
            f"pub struct State{index} {{\n    pub seen: Vec<u64>,\n}}\n"
            f"pub fn step{index}(state: &mut State{index}, input: u64) -> u64 {{\n"
            f"    let next = input.wrapping_mul({index}).rotate_left(7);\n"
            "    if next % 3 == 0 {\n        state.seen.push(next);\n    }\n"
            "    next ^ state.seen.len() as u64\n}\n"
        )

    text = "".join(item(index) for index in range(100))
    return {f"src/code{module}.rs": text for module in range(modules)}


def pydantic_models(count: int) -> str:
    lines = ["from pydantic import BaseModel, Field"]
    for index in range(count):
        lines += ["", "", f"class Model{index}(BaseModel):"]
        for name, _, python, max_length in COLUMNS:
            limit = f" = Field(max_length={max_length})" if max_length else ""
            lines.append(f"    {name}: {python}{limit}")
        parent = f"Model{target(index)} | None"
        lines.append(f"    parent: {parent if index else repr(parent)}")
    return "\n".join([*lines, ""])
