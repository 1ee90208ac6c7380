"""What the generated files build on. Its modules may change with any release."""

import importlib


def guard_migrations() -> None:
    """Has `makemigrations` keep this app's rows when its models change."""
    # `schemas.py` imports this package too, and must not need Django's commands.
    from .guard.install import install

    install(__name__)


def use_real_tables(module: dict[str, object]) -> None:
    """Has the models of `module` read and write their tables as Rust does."""
    # Only the apps that call this have the module, and a type checker would miss it in others.
    importlib.import_module(".beside.install", __name__).install(module)
