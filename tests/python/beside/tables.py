import uuid

from django.contrib.admin.models import LogEntry
from django.core import checks
from django.db import connection

from admin_site import Controls, Visitor, url
from beside import changed_by, saving_changes_no_byte
from harness import database, equal, sql
from shop.models import Draft, Grant, Person, Vault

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
    "site": "varchar(300)",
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
        [("modelmap.W101", x) for x in (Draft, Grant, Person, Vault)],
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
    columns = f"owner {UUID} NOT NULL, kind varchar(50) NOT NULL, body text NOT NULL"
    sql(f"CREATE TABLE drafts ({columns}, PRIMARY KEY (owner, kind))")
    columns = (
        "level integer NOT NULL, api_key varchar(50) NOT NULL, days integer NOT NULL"
    )
    sql(f"CREATE TABLE grants ({columns}, PRIMARY KEY (level, api_key))")
    database.migrate()

    visitor, vault, token = Visitor(), Vault.objects.get(), uuid.UUID(int=7)
    equal(Controls(visitor.open(url(Person, "add"))).values["name"], ["It's 100%"])
    person = visitor.add(Person, mood="Glad", token=token, age="")
    equal((person.age, person.name, person.token), (18, "It's 100%", token))
    equal(
        sql("SELECT token FROM people"), [(token if UUID == "uuid" else token.bytes,)]
    )
    longest = "https://example.com/".ljust(300, "a")
    equal(changed_by(visitor, person, site=longest), {"site"})
    says(visitor.send(url(person), {"site": longest + "a"}), "at most 300")
    saving_changes_no_byte(visitor, Person)
    equal(changed_by(visitor, vault, label="two", secret="y"), {"label"})
    equal(visitor.client.get(url(Vault, "add")).status_code, 403)
    composite_keys_have_pages(visitor)


def composite_keys_have_pages(visitor):
    owner, odd = uuid.UUID(int=9), 'a_2F/"b"?#%/change/é'
    draft = visitor.add(Draft, owner=owner, kind=odd, body="one")
    equal(changed_by(visitor, draft, body="two", kind="other"), {"body"})
    plain = visitor.add(Draft, owner=owner, kind="plain", body="one")
    says(
        visitor.send(url(Draft, "add"), {"owner": owner, "kind": odd, "body": "x"}),
        "already exists",
    )
    saving_changes_no_byte(visitor, Draft)
    assert "Changed Body" in visitor.open(url(draft, "history"))
    assert all(visitor.open(entry.get_admin_url()) for entry in LogEntry.objects.all())
    for wrong in ("5", "[]", '["x","y"]'):
        equal(visitor.client.get(f"{url(Draft)}{wrong}/change/").status_code, 302)

    listing = url(Draft)
    equal(visitor.send(listing, {"form-0-body": "same", "form-1-body": "same"}), [])
    equal(sql("SELECT body FROM drafts"), [("same",), ("same",)])
    chosen = {
        "action": "delete_selected",
        "_selected_action": str(draft.pk),
        "index": 0,
    }
    question = visitor.client.post(listing, chosen).content.decode()
    visitor.client.post(listing, Controls(question).values)
    equal(list(Draft.objects.all()), [plain])
    visitor.client.post(url(plain, "delete"), {"post": "yes"})
    equal(Draft.objects.count(), 0)

    grant = visitor.add(Grant, level=1, api_key="hunter2", days=1)
    equal(changed_by(visitor, grant, days=2), {"days"})
    pages = ("/admin/", url(Grant), url(grant))
    assert not any("hunter2" in visitor.open(page) + page for page in pages)
