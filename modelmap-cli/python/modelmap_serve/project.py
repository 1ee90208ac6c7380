"""Builds the apps, and loads the Django project with them."""

import os
import runpy
import sys
import traceback
from importlib.util import find_spec

from . import Refusal, Request, environment, say, shown, step, succeeds


def build(request: Request) -> None:
    step("Building")
    if not succeeds(request.build, request.package):
        raise Refusal("the build failed; mend the errors above, and run this again")
    if not request.apps():
        raise Refusal(
            f"the build wrote no app into {shown(request.out)}; put "
            "`#[derive(modelmap::DjangoModel)]` on a struct. If you have, check that "
            "build.rs calls `modelmap::build()`, that MODELMAP_WRITE is not 0, and that "
            "`features` in [package.metadata.modelmap] lists those that the models need"
        )


def serve(request: Request) -> None:
    from django.core.exceptions import ImproperlyConfigured

    try:
        load(request)
    except Refusal:
        raise
    except ModuleNotFoundError as error:
        raise Refusal(
            f"the Django project needs the module `{error.name}`; add its package to "
            f"{shown(request.project / 'requirements.txt')}, or activate the virtual "
            "environment that has it"
        ) from None
    except ImproperlyConfigured as error:
        raise Refusal(str(error)) from None
    except Exception as error:
        traceback.print_exc()
        raise Refusal("the Django project cannot be loaded; see above") from error

    from . import admin, database

    address = admin.address()
    is_own = database.prepare(request)
    admin.run(request, address, admin.login(request, is_own))


def load(request: Request) -> None:
    import django
    from django.conf import settings
    from django.core import management

    # manage.py knows the settings, and may prepare more. Only its last call is left out.
    os.chdir(request.project)
    sys.path.insert(0, str(request.project))
    execute = management.execute_from_command_line
    management.execute_from_command_line = lambda argv=None: None
    try:
        runpy.run_path(str(request.project / "manage.py"), run_name="__main__")
    finally:
        management.execute_from_command_line = execute

    engine = str(settings.DATABASES.get("default", {}).get("ENGINE", ""))
    environment.complete(request, engine)
    if engine.endswith("mysql") and not environment.has("MySQLdb"):
        __import__("pymysql").install_as_MySQLdb()

    listed = [app for app in settings.INSTALLED_APPS if not app.startswith("django.")]
    for app in request.apps():
        if not any(app in entry.split(".") for entry in listed):
            say(f'warning: add "{app}" to INSTALLED_APPS; until then only serve has it')
            settings.INSTALLED_APPS = [*settings.INSTALLED_APPS, app]
            if not find_spec(app):
                sys.path.append(str(request.out))
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "127.0.0.1", "localhost"]
    django.setup()
