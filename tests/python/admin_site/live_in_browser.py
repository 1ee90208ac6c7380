"""A person edits a row with thousands of links while Rust changes it."""

from app.models import Account, Graded, Link, Product
from django.contrib.auth.models import User

from admin_site import chromium, discreet, live, served, url
from harness import equal


def edit_live_rows():
    User.objects.create_superuser("ada", password="a long secret")
    row, many = live.product(sold=live.NOON, notes=["é\n"]), live.labels(5000)
    row.labels.add(*many)
    Link.objects.bulk_create(Link(product=row, label=label) for label in many)
    account, session, _ = discreet.rows()

    with served() as site, chromium.browser() as browser:
        browser.post("url", url=site + url(row))
        browser.log_in("ada", "a long secret")
        Product.objects.update(stock=4, sold=None, notes=["theirs"], listed=True)
        Link.objects.update(rank=7)
        browser.type("#id_title", "New")
        browser.type("#id_weight", "1e300")
        browser.follow("[name=_continue]")
        assert "3.4e38" in browser.text(".field-weight .errorlist")
        browser.type("#id_weight", "1.5")
        browser.follow("[name=_continue]")
        found = live.stored("title", "weight", "stock", "sold", "notes", "listed")
        equal(found, ("New", 1.5, 4, None, ["theirs"], True))
        equal((row.labels.count(), Link.objects.filter(rank=7).count()), (5000, 5000))

        browser.follow("//*[@id='link_set-group']//a[.='2']")
        browser.type("#id_link_set-0-rank", "1")
        browser.type("#id_stock", "9")
        Product.objects.update(stock=3)
        browser.follow("[name=_save]")
        assert "changed to “3”" in browser.text(".field-stock .errorlist")
        browser.follow("[name=_save]")
        equal(live.stored("stock"), (9,))
        assert Link.objects.get(rank=1).label != many[0]

        Product.objects.update(stock=2)
        browser.type("#id_form-0-title", "Newer")
        browser.follow("[name=_save]")
        equal(live.stored("title", "stock"), ("Newer", 2))

        browser.post("url", url=site + url(Graded, "add"))
        for name in ("grade", "second"):
            browser.click(f"//select[@id='id_{name}']/option[.='Unrated']")
        browser.follow("[name=_save]")
        equal(list(Graded.objects.values_list("grade", "second")), [("", "")])

        for secret in (session, account):
            browser.post("url", url=site + url(type(secret)))
            discreet.assert_discreet(browser.get("source"))
            browser.follow("#result_list tbody th a")
            discreet.assert_discreet(browser.get("title") + browser.get("url"))
            discreet.assert_discreet(browser.text("body"))
        browser.type("#id_name", "Bo")
        browser.follow("[name=_save]")
        equal(
            Account.objects.values_list("name", "password_hash").get(),
            ("Bo", "hush-hash"),
        )
