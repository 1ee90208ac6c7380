import uuid

from django.core import checks
from django.db import connection

from admin_site import Controls, Visitor, url
from beside import changed_by, saving_changes_no_byte
from harness import database, equal, sql
from shop.models import Person, Vault

VENDOR = connection.vendor
KEY = {
    "postgresql": "bigserial PRIMARY KEY",
    "sqlite": "integer PRIMARY KEY",
    "mysql": "bigint AUTO_INCREMENT PRIMARY KEY",
}[VENDOR]
UUID = {"postgresql": "uuid", "sqlite": "blob", "mysql": "binary(16)"}[VENDOR]


def mood(*labels):
    if VENDOR == "mysql":
        return f"enum{labels} NOT NULL"
    return f"varchar(9) NOT NULL CHECK (mood IN {labels})"


PEOPLE = {
    "id": KEY,
    "age": "integer NOT NULL DEFAULT 18",
    "name": "varchar(50) NOT NULL DEFAULT 'It''s 100%%'",
    "nick": "text",
    "mood": mood("Calm", "Glad"),
    "token": f"{UUID} NOT NULL",
}


def warnings(**changes):
    """What the check says of `people` with these columns changed."""
    columns = [f"{name} {kind}" for name, kind in (PEOPLE | changes).items() if kind]
    sql("DROP TABLE IF EXISTS people")
    sql(f"CREATE TABLE people ({', '.join(columns)})")
    return [str(x) for x in checks.run_checks(databases=["default"]) if x.obj is Person]


def says(found, *parts):
    assert len(found) == 1 and all(part in found[0] for part in parts), found


def judge():
    equal(checks.run_checks(), [])
    missing = checks.run_checks(databases=["default"])
    equal(
        [(x.id, x.obj) for x in missing],
        [("modelmap.W101", x) for x in (Person, Vault)],
    )
    says(warnings(age=None), "shop.Person", "W102", "`people.age`", "`i32`")
    says(warnings(more="text NOT NULL"), "W103", "`people.more`", "can add no row")
    says(warnings(age="text NOT NULL"), "W104", "`people.age` is `", "`i32`")
    says(warnings(name="text"), "W105", "`people.name` allows NULL", "no `Option`")
    says(warnings(nick="text NOT NULL"), "W105", "`people.nick` is NOT NULL")
    says(warnings(mood=mood("Calm", "Sad")), "W106", "`Calm`, `Sad`", "`Calm`, `Glad`")
    says(warnings(id="bigint PRIMARY KEY"), "W108", "`people.id`")
    other_key = warnings(id="bigint NOT NULL DEFAULT 1", age="integer PRIMARY KEY")
    says(other_key, "W107", "is `age` in the database, but `id`")
    if VENDOR == "postgresql":
        says(warnings(age="bigint NOT NULL"), "W104", "`bigint`", "`i32`")
        sql("CREATE TYPE mood AS ENUM ('Calm', 'Glad', 'Sad')")
        says(warnings(mood="mood NOT NULL"), "W106", "`Sad`")
    equal(warnings(), [])
    columns = "label text NOT NULL, level integer NOT NULL, secret text NOT NULL"
    sql(f"CREATE TABLE vaults (id {KEY}, {columns})")
    sql("INSERT INTO vaults (label, level, secret) VALUES ('one', 10, 'x')")
    database.migrate()

    visitor, vault, token = Visitor(), Vault.objects.get(), uuid.UUID(int=7)
    equal(Controls(visitor.open(url(Person, "add"))).values["name"], ["It's 100%"])
    person = visitor.add(Person, mood="Glad", token=token, age="")
    equal((person.age, person.name, person.token), (18, "It's 100%", token))
    equal(
        sql("SELECT token FROM people"), [(token if UUID == "uuid" else token.bytes,)]
    )
    saving_changes_no_byte(visitor, Person)
    equal(changed_by(visitor, vault, label="two", secret="y"), {"label"})
    equal(visitor.client.get(url(Vault, "add")).status_code, 403)
