"""Gives the admin a login, and serves it on localhost."""

import secrets
from typing import Any

from django.apps import apps
from django.contrib.auth import get_user_model
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.core.servers import basehttp
from django.db import Error, connections
from django.urls import NoReverseMatch, reverse

from . import Refusal, Request, say

HOST = "127.0.0.1"


def address() -> str:
    try:
        return reverse("admin:index")
    except NoReverseMatch:
        raise Refusal(
            'the Django project has no admin; add "django.contrib.admin" to '
            'INSTALLED_APPS, and `path("admin/", admin.site.urls)` to its URLs'
        ) from None


def login(request: Request, is_own: bool) -> list[str]:
    """The lines that say how to log in. A password is printed once, and stored only as a hash."""
    model: Any = get_user_model()
    users = model._default_manager
    advice = [f"To make a login, run {request.manage('createsuperuser')}."]
    is_usual = model.USERNAME_FIELD == "username" and hasattr(model, "is_superuser")
    if not is_usual or set(model.REQUIRED_FIELDS) - {"email"}:
        return advice
    try:
        if user := users.filter(is_superuser=True).order_by("pk").first():
            reset = request.manage(f"changepassword {user.username}")
            return [f"User:     {user.username}", f"For a new password, run {reset}."]
        # Nobody asked for a superuser among the users of a live site.
        if (users.filter(username="admin") if is_own else users).exists():
            return advice
        password = secrets.token_hex(10)
        users.create_superuser(username="admin", email="", password=password)
    except Error as error:
        raise Refusal(f"cannot make a login: {error}\n{advice[0]}") from None
    return ["User:     admin", f"Password: {password}", "It is shown only this once."]


def run(request: Request, path: str, lines: list[str]) -> None:
    for app in request.apps():
        if not (request.out / app / "admin.py").exists():
            say(f"warning: `{app}` has no admin.py; set `admin = true` in Cargo.toml")
    handler = basehttp.get_internal_wsgi_application()
    if apps.is_installed("django.contrib.staticfiles"):
        handler = StaticFilesHandler(handler)

    def announce(port: int | str) -> None:
        print(f"\nAdmin:    http://{HOST}:{port}{path}", *lines, sep="\n", flush=True)
        say("Press Ctrl-C to stop.\n")

    connections.close_all()
    try:
        basehttp.run(HOST, request.port, handler, threading=True, on_bind=announce)
    except OSError as error:
        print(*lines, sep="\n")
        raise Refusal(
            f"cannot listen on port {request.port}: {error}; choose another with --port"
        ) from None
