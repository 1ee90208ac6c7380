"""What the project makes of DATABASE_URL. The expected values follow sqlx's parsers."""

import os
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from django.core.exceptions import ImproperlyConfigured

from modelmap_project.database import database


class Database(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.package = self.root / "crates/api"
        self.package.mkdir(parents=True)
        (self.root / "Cargo.toml").touch()
        self.enterContext(mock.patch.dict(os.environ, clear=True))

    def read(self, url=None):
        with mock.patch.dict(os.environ, {"DATABASE_URL": url} if url else {}):
            return database(self.package, self.root / "fallback")

    def server(self, url):
        found = self.read(url)
        return [found[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")]

    def test_the_environment_then_the_nearest_file_then_sqlite(self):
        self.assertEqual(self.read()["NAME"], str(self.root / "fallback"))
        (self.root / ".env").write_text("DATABASE_URL=sqlite:outer.db")
        (self.package / ".env").write_text("RUST_LOG=debug")
        self.assertEqual(self.read()["NAME"], str(self.root / "outer.db"))
        (self.package / ".env").write_text("DATABASE_URL=sqlite:inner.db")
        self.assertEqual(self.read()["NAME"], str(self.package / "inner.db"))
        self.assertEqual(self.read("sqlite:/set.db")["NAME"], "/set.db")

    def test_sqlite(self):
        for url, name in {
            "sqlite:data.db": "data.db",
            "sqlite://data.db?mode=rwc": "data.db",
            "sqlite://./db/data.db": "db/data.db",
            "sqlite:///srv/data.db": "/srv/data.db",
            "sqlite:a%3Fb%20c#d.db?cache=shared": "a?b c#d.db",
            "file:data.db": "data.db",
            "data.db": "data.db",
        }.items():
            self.assertEqual(self.read(url)["NAME"], str(self.package / name), url)
        for url in ("sqlite::memory:", "sqlite://:memory:", "sqlite://?mode=memory"):
            self.assertEqual(self.read(url)["NAME"], ":memory:")
        self.assertEqual(
            self.read("sqlite:/a b?mode=ro")["NAME"], "file:///a%20b?mode=ro"
        )

    def test_a_relative_path_is_where_the_file_is(self):
        (self.root / "data.db").touch()
        self.assertEqual(
            self.read("sqlite:data.db")["NAME"], str(self.root / "data.db")
        )
        (self.package / "data.db").touch()
        with self.assertRaisesRegex(ImproperlyConfigured, "give the whole path"):
            self.read("sqlite:data.db")

    def test_servers(self):
        for url, parts in {
            "postgres://a%40b:p%2F+@x@db:6543/my%20db": "a@b|p/+@x|db|6543|my db",
            "postgresql://me@[::1]": "me||::1|5432|me",
            "postgres://me@%2FUsers%2FMe/shop": "me||/Users/Me|5432|shop",
            "postgres:///a?host=/run/pg&user=me&port=1&dbname=b&password=c": "me|c|/run/pg|1|b",
            "mysql://me:p%23@db:1/shop": "me|p#|db|1|shop",
            "mariadb://localhost/shop?socket=/run/my.sock": "root||/run/my.sock|3306|shop",
        }.items():
            self.assertEqual(self.server(url), parts.split("|"), url)

    def test_postgresql_takes_the_rest_from_its_variables(self):
        text = "DATABASE_URL=postgres://\nPGUSER=me\nPGHOST=db\nPGDATABASE=shop"
        (self.root / ".env").write_text(text)
        self.assertEqual(self.server(None), ["me", "", "db", "5432", "shop"])

    def test_parameters(self):
        url = "postgres://me@db/shop?ssl-mode=Verify-Full&ssl-ca=ca.pem&statement-cache-capacity=1"
        self.assertEqual(
            self.read(url + "&options=-c%20geqo%3Doff&options[search_path]=a,%20b")[
                "OPTIONS"
            ],
            {
                "connect_timeout": "10",
                "options": "-c geqo=off -c search_path=a,\\ b",
                "sslmode": "verify-full",
                "sslrootcert": str(self.package / "ca.pem"),
            },
        )
        self.assertEqual(
            self.read("mysql://db/shop?ssl-mode=VERIFY_CA&ssl-ca=/ca.pem")["OPTIONS"],
            {"ssl": {"ca": "/ca.pem", "verify_mode": True, "check_hostname": False}},
        )

    def test_a_mistake_never_shows_the_password(self):
        for url in (
            "postgres://me:hunter2/x@db/shop",
            "postgres://me:12/hunter2@db/shop",
            "postgres://me:12#hunter2@db/shop",
            "postgres://me:12?hunter2@db/shop",
            "postgres:me:hunter2@db",
            "mysql://me:hunter2@db",
            "mssql://me:hunter2@db/shop",
            "me:hunter2@db/shop",
            "host=db password=hunter2",
        ):
            with self.assertRaises(ImproperlyConfigured, msg=url) as caught:
                self.read(url)
            self.assertNotIn("hunter2", str(caught.exception))


if __name__ == "__main__":
    unittest.main()
