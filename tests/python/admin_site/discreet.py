"""Every secret here has `hush` in it, or is the number 987654."""

import re
from html import unescape

from app.models import Account, Session, Visit
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import Permission, User
from django.urls import reverse

from admin_site import Controls, Visitor, inline, url
from harness import equal

SECRETS = {
    "api_key": "hush-api",
    "private_key": "hush\nprivate",
    "password_hash": "hush-hash",
    "recovery": "hush-recovery",
    "salary": 987654,
}


def rows():
    account = Account.objects.create(
        name="Ada", public_key="open", client_secret="hush-client", **SECRETS
    )
    user = User.objects.create(username="owner")
    session = Session.objects.create(
        token="hush/token_1", account=account, user=user, refresh_token="hush-refresh"
    )
    return account, session, Visit.objects.create(session=session, account=account)


def assert_discreet(text):
    found = re.search(".{0,80}(hush|987654).{0,20}", text)
    assert not found, found[0]


def without_keys(html):
    """A form sends the key of a related row, so it has that as a value."""
    return re.sub('(<option|<input type="hidden"[^>]*) value="hush/token_1"', "", html)


def test_no_list_title_or_page_has_one():
    visitor, (account, session, visit) = Visitor(), rows()
    for row in (account, session, visit):
        assert_discreet(visitor.open(url(type(row))))
        assert_discreet(url(row))
        for view in ("change", "history", "delete"):
            assert_discreet(without_keys(visitor.open(url(row, view))))
    assert_discreet(visitor.open(url(session)))
    assert_discreet(visitor.open(url(session.user, "delete")))
    assert_discreet(*visitor.complete(Visit, "account"))
    equal(visitor.cells(Account, "public_key"), ["open"])
    equal(str(account), "hush-api")


def test_no_search_or_filter_finds_one():
    visitor, _ = Visitor(), rows()
    equal(visitor.cells(Account, "name", q="Ada"), ["Ada"])
    equal(visitor.cells(Account, "name", q="hush"), [])
    equal(visitor.cells(Visit, "__str__", q="hush/token_1"), [])
    for model, lookup in [
        (Account, "api_key__startswith"),
        (Session, "pk__startswith"),
        (Visit, "session__token__startswith"),
    ]:
        equal(visitor.client.get(url(model), {lookup: "h"}).status_code, 400)


def test_a_person_who_may_only_view_sees_none():
    user = User.objects.create(username="reader", is_staff=True)
    user.user_permissions.set(Permission.objects.filter(codename__startswith="view_"))
    visitor = Visitor(user)
    for row in rows():
        html = visitor.open(url(row))
        assert "••••" in html
        assert_discreet(without_keys(html))


def test_a_secret_is_kept_replaced_and_cleared():
    visitor, (account, session, _) = Visitor(), rows()
    account = visitor.change(account, name="Bo")
    equal({name: getattr(account, name) for name in SECRETS}, SECRETS)
    equal(Session.objects.get().refresh_token, "hush-refresh")
    account = visitor.change(account, salary="1", **{"private_key-clear": "on"})
    equal((account.salary, account.private_key), (1, None))

    assert visitor.send(url(account), {"api_key": "new", "name": ""})
    equal(
        visitor.submit(url(account), {**Controls(visitor.last).values, "name": "Cy"}),
        [],
    )
    equal(Account.objects.get().api_key, "new")
    equal(visitor.change(session, refresh_token="next").refresh_token, "next")


def test_the_log_has_none_and_its_links_work():
    visitor = Visitor()
    lines = inline("session_set", {"token": "hush-one"})
    account = visitor.add(Account, name="Ada", public_key="open", **SECRETS, **lines)
    session = visitor.add(Session, token="hush-two", account=account.pk)
    visitor.change(session, refresh_token="hush-refresh")
    assert "Changed Refresh token." in visitor.open(url(session, "history"))
    index = visitor.open(reverse("admin:index"))
    assert_discreet(index)
    visitor.open(unescape(re.search(r'href="([^"]*/session/~[^"]*)"', index)[1]))

    boxes = re.findall(
        'name="_selected_action" value="([^"]*)"', visitor.open(url(Session))
    )
    action = {"action": "delete_selected", "_selected_action": boxes, "post": "yes"}
    visitor.client.post(url(Session), action)
    equal((Session.objects.count(), LogEntry.objects.count()), (0, 5))
    assert_discreet(str(list(LogEntry.objects.values())))
