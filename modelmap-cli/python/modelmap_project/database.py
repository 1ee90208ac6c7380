"""Turns DATABASE_URL into Django's settings, so that Django opens the database that sqlx does.

No message here quotes the URL, since it can hold a password.
"""

import getpass
import os
import re
import ssl
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

from . import dotenv

# sqlx's other names for a parameter.
ALIASES = {
    "ssl-mode": "sslmode",
    "ssl-root-cert": "sslrootcert",
    "ssl-ca": "sslrootcert",
    "sslca": "sslrootcert",
    "ssl-cert": "sslcert",
    "ssl-key": "sslkey",
}
CERTIFICATES = ("sslrootcert", "sslcert", "sslkey")
SOCKET_FOLDERS = ("/var/run/postgresql", "/private/tmp", "/tmp")


def database(package: Path, fallback: Path) -> dict[str, Any]:
    """DATABASE_URL is the environment's, or else that of the nearest `.env` which has it."""
    url, home = os.environ.get("DATABASE_URL"), package
    for folder in (package, *package.parents):
        if url or not (folder / ".env").is_file():
            continue
        values = dotenv.read(folder / ".env")
        url, home = values.get("DATABASE_URL", ""), folder
        if url is None:
            raise invalid(f"in {folder / '.env'} cannot be read; put it in quotes")
        # The service gets PGPASSWORD and its like from this file too.
        for name, value in values.items():
            if url and value and name.startswith("PG"):
                os.environ.setdefault(name, value)
    if not url:
        return sqlite(fallback, {})
    # The service runs in one of these, so its relative paths begin there.
    crates = [it for it in package.parents if (it / "Cargo.toml").is_file()]
    return parse(url, [home, package, *crates])


def parse(url: str, folders: list[Path]) -> dict[str, Any]:
    scheme = url.partition(":")[0].lower()
    if scheme in ("postgres", "postgresql"):
        return postgresql(url, folders)
    if scheme in ("mysql", "mariadb"):
        return mysql(url, folders)
    # sqlx and Diesel also take a path alone.
    is_other = re.search(r"://|:.*@|\b(host|dbname|user|password)\s*=", url)
    if is_other and scheme not in ("sqlite", "file"):
        raise invalid("must begin with postgres://, mysql://, mariadb:// or sqlite:")
    name, _, query = re.sub("^(sqlite|file):(//)?", "", url).partition("?")
    parameters = dict(parse_qsl(query))
    if name in ("", ":memory:") or parameters.get("mode") == "memory":
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}
    return sqlite(locate(unquote(name), folders), parameters)


def sqlite(file: Path, parameters: dict[str, str]) -> dict[str, Any]:
    engine = "django.db.backends.sqlite3"
    if parameters.get("mode") == "ro" or parameters.get("immutable") in ("1", "true"):
        return {"ENGINE": engine, "NAME": f"{file.as_uri()}?{urlencode(parameters)}"}
    # A write then waits for the service's, instead of failing at once.
    options = {"transaction_mode": "IMMEDIATE", "timeout": 20}
    return {"ENGINE": engine, "NAME": str(file), "OPTIONS": options}


def postgresql(url: str, folders: list[Path]) -> dict[str, Any]:
    given, pairs = server(url, folders, ("user", "password", "host", "port", "dbname"))
    parameters, env = dict(pairs), os.environ.get
    passed = (*CERTIFICATES, "hostaddr", "application_name", "connect_timeout")
    options = {key: value for key, value in pairs if key in passed}
    options.setdefault("connect_timeout", env("PGCONNECT_TIMEOUT", "10"))
    if mode := parameters.get("sslmode", "").lower():
        options["sslmode"] = mode
    # sqlx trusts the usual authorities unasked, and libpq does not.
    roots = env("PGSSLROOTCERT") or ssl.get_default_verify_paths().cafile
    if mode.startswith("verify") and roots:
        options.setdefault("sslrootcert", roots)

    switches = []
    for key, value in pairs:
        if key == "options":
            switches.append(value)
        elif setting := re.fullmatch(r"options\[(.+)\]", key):
            escaped = re.sub(r"[\\ ]", r"\\\g<0>", value)
            switches.append(f"-c {setting[1]}={escaped}")
    if switches:
        options["options"] = " ".join([env("PGOPTIONS", ""), *switches]).strip()

    user = given["user"] or env("PGUSER") or getpass.getuser()
    port = given["port"] or env("PGPORT") or "5432"
    sockets = (it for it in SOCKET_FOLDERS if os.path.exists(f"{it}/.s.PGSQL.{port}"))
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": given["dbname"] or env("PGDATABASE") or user,
        "USER": user,
        "PASSWORD": given["password"],
        "HOST": given["host"] or env("PGHOST") or next(sockets, "localhost"),
        "PORT": port,
        "OPTIONS": options,
    }


def mysql(url: str, folders: list[Path]) -> dict[str, Any]:
    given, pairs = server(url, folders, ())
    parameters = dict(pairs)
    options: dict[str, Any] = {k: v for k, v in pairs if k in ("charset", "collation")}
    if not given["dbname"]:
        raise invalid("names no database; add one after the host, as in /shop")
    if not given["password"].isascii():
        # PyMySQL would send it as Latin-1.
        options["password"] = given["password"].encode()

    mode = parameters.get("sslmode", "preferred").lower()
    modes = ("disabled", "preferred", "required", "verify_ca", "verify_identity")
    if mode not in modes:
        raise invalid(f"has an unknown ssl-mode; use one of {', '.join(modes)}")
    if mode == "disabled":
        options["ssl_disabled"] = True
    elif mode != "preferred" or "sslcert" in parameters:
        roots = parameters.get("sslrootcert") or ssl.get_default_verify_paths().cafile
        client = {key[3:]: path for key, path in pairs if key in ("sslcert", "sslkey")}
        options["ssl"] = client | {
            "ca": roots,
            "verify_mode": mode.startswith("verify"),
            "check_hostname": mode == "verify_identity",
        }

    # Unlike mysqlclient, PyMySQL installs without a C compiler.
    try:
        __import__("pymysql").install_as_MySQLdb()
    except ModuleNotFoundError:
        pass  # Django says that the driver is missing, and `modelmap serve` installs it.
    return {
        "ENGINE": "django.db.backends.mysql",
        "NAME": given["dbname"],
        "USER": given["user"] or "root",
        "PASSWORD": given["password"],
        "HOST": parameters.get("socket") or given["host"] or "localhost",
        "PORT": given["port"] or "3306",
        "OPTIONS": options,
    }


def server(
    url: str, folders: list[Path], overrides: tuple[str, ...]
) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """The URL's parts, and its parameters. Those in `overrides` replace a part."""
    advice = "is not a valid URL; in a password, write / ? # as %2F %3F %23"
    try:
        parts = urlsplit(url)
        given = {
            "user": unquote(parts.username or ""),
            "password": unquote(parts.password or ""),
            "host": unquote(parts.hostname or ""),
            "port": str(parts.port or ""),
            "dbname": unquote(parts.path.lstrip("/")),
        }
    except ValueError:
        raise invalid(advice) from None
    query = parse_qsl(parts.query, keep_blank_values=True)
    # The rest of a password would pass for a name, which messages show.
    strays = [parts.path, parts.fragment, *(key for key, _ in query)]
    if any("@" in stray for stray in strays) or "://" not in url:
        raise invalid(advice)
    pairs = []
    for key, value in query:
        name = ALIASES.get(key, key)
        is_file = name in CERTIFICATES and value != "system"
        pairs.append((name, str(locate(value, folders)) if is_file else value))
    return given | {key: value for key, value in pairs if key in overrides}, pairs


def locate(name: str, folders: list[Path]) -> Path:
    """The file in whichever folder has it, or else its place in the first."""
    paths = [(folder / name).resolve() for folder in folders]
    found = sorted({path for path in paths if path.exists()})
    if len(found) > 1:
        raise invalid(f"can mean {found[0]} or {found[1]}; give the whole path")
    return (found or paths)[0]


def invalid(problem: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"DATABASE_URL {problem}")
