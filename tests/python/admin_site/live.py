"""Rust reads what the admin writes, and writes while a page is open."""

import datetime
import re

from app.models import Graded, Label, Limited, Link, Product
from django.db import connection
from django.db.models.signals import pre_save
from django.test.utils import CaptureQueriesContext

from admin_site import Controls, Visitor, inline, url
from harness import equal

NOON = datetime.datetime(2030, 1, 2, 12, 0, 0, 678901, tzinfo=datetime.UTC)


def product(**values):
    return Product.objects.create(**{"title": "Old", "stock": 5, "notes": [], **values})


def labels(count):
    Label.objects.bulk_create(Label(name=f"label {n}") for n in range(count))
    return list(Label.objects.order_by("pk"))


def stored(*names):
    return Product.objects.values_list(*names).get()


def test_what_rust_cannot_hold_is_refused():
    visitor = Visitor()
    for name, text, reason in [
        ("size", "5", "expected an object"),
        ("size", "[1]", "expected an object"),
        ("size", '{"width": 1}', '"marks" is missing'),
        ("size", '{"width": 256, "marks": []}', "at width: expected an integer"),
        (
            "size",
            '{"width": 1, "marks": [null, "Bad"]}',
            "at marks[1]: expected one of",
        ),
        ("size", '{"width": 1, "marks": [], "more": NaN}', "no NaN"),
        ("words", "[1]", "at [0]: expected text"),
        ("counts", '{"300": 1}', "as the key"),
        ("days", '["2030-01-31"]', "[year, day of the year]"),
        ("single", "1e300", "3.4e38"),
        ("link", "https://example.com:99999/", "port"),
        ("amount", "9" * 30, "28 digits"),
        ("wait", "-1", "a duration from 0"),
    ]:
        (error,) = visitor.send(url(Limited, "add"), {name: text})
        assert reason in error, (name, text, error)
    size = '{"width": 1, "marks": [null, "Unrated"]}'
    row = visitor.add(Limited, size=size, single="0.1", link="https://example.com:8/")
    equal(row.size, {"width": 1, "marks": [None, "Unrated"]})


def test_a_spelling_that_needs_a_feature_is_taken_where_rust_wrote_it():
    row = Limited.objects.create(words=[], counts={}, days=["2030-01-31"])
    equal(Visitor().change(row, days='["2031-01-31"]').days, ["2031-01-31"])


def test_inlines_and_the_list_refuse_it_too():
    visitor, row = Visitor(), product()
    line = inline("link_set", {"label": labels(1)[0].pk, "rank": 1, "weight": "1e300"})
    assert "3.4e38" in visitor.send(url(row), line)[0]
    assert "3.4e38" in visitor.send(url(Product), {"form-0-weight": "1e300"})[0]


def test_a_variant_whose_value_is_empty_can_be_chosen():
    visitor = Visitor()
    page = visitor.open(url(Graded, "add"))
    first, second = re.findall('<option value="([^"]*)"[^>]*>Unrated<', page)
    row = visitor.add(Graded, grade=first, second=second.replace("&quot;", '"'))
    equal((row.grade, row.second), ("", ""))
    row = visitor.change(row, grade="Good")
    equal((row.grade, row.second), ("Good", ""))
    row = visitor.change(row, grade="", second="")
    equal((row.grade, row.second), ("", None))


def test_both_changes_stay():
    visitor, (a, b) = Visitor(), labels(2)
    row = product(main=a)
    page = visitor.controls(url(row))
    theirs = {"stock": 4, "listed": True, "sold": NOON, "notes": ["n"], "main": b.pk}
    Product.objects.update(**theirs)
    with CaptureQueriesContext(connection) as captured:
        equal(visitor.submit(url(row), {**page, "title": "New"}), [])
    statements = [query["sql"] for query in captured]
    equal(stored("title", *theirs), ("New", *theirs.values()))
    (update,) = (sql for sql in statements if re.match("UPDATE .app_", sql))
    equal(re.findall(r"(?:SET|,) .(\w+). = ", update), ["title", "saved"])
    is_locked = any(re.search("FOR (NO KEY )?UPDATE", sql) for sql in statements)
    equal(is_locked, connection.vendor != "sqlite")
    assert "Changed Title." in visitor.open(url(row, "history"))


def test_a_change_to_the_same_field_is_shown_and_not_overwritten():
    visitor, row = Visitor(), product()
    page = visitor.controls(url(row))
    Product.objects.update(stock=4, title="Theirs")
    (error,) = visitor.submit(url(row), {**page, "stock": "9"})
    assert "changed to “4”" in error, error
    equal(stored("stock"), (4,))
    equal(visitor.submit(url(row), Controls(visitor.last).values), [])
    equal(stored("stock", "title"), (9, "Theirs"))

    page = visitor.controls(url(row))
    Product.objects.update(stock=1)
    equal(visitor.submit(url(row), {**page, "stock": "1"}), [])


def test_hand_written_code_still_sets_fields():
    def count(instance, **_):
        instance.stock += 1

    def save(self, **options):
        count(self)
        super(Product, self).save(**options)

    visitor, row = Visitor(), product()
    pre_save.connect(count, Product)
    equal(visitor.change(row, title="A").stock, 6)
    pre_save.disconnect(count, Product)
    Product.save = save
    equal(visitor.change(row, title="B").stock, 7)
    del Product.save


def test_links_are_added_and_removed_one_by_one():
    visitor, row, (a, b, c, d, e) = Visitor(), product(), labels(5)
    row.labels.add(a, b, e)
    page = visitor.controls(url(row))
    row.labels.add(c)
    row.labels.remove(a)
    chosen = [a.pk, d.pk, e.pk]
    e.delete()
    equal(visitor.submit(url(row), {**page, "labels": chosen}), [])
    equal(list(row.labels.order_by("pk")), [c, d])


def test_inline_rows_keep_what_rust_changed_added_and_deleted():
    visitor, row, (a, b, c, d) = Visitor(), product(), labels(4)
    links = [Link.objects.create(product=row, label=label) for label in (a, b, c)]
    page = visitor.controls(url(row))
    Link.objects.update(rank=7)
    links[0].delete()
    Link.objects.create(product=row, label=d)
    equal(visitor.submit(url(row), {**page, "link_set-1-weight": "2"}), [])
    found = Link.objects.order_by("pk").values_list("label", "rank", "weight")
    equal(list(found), [(b.pk, 7, 2), (c.pk, 7, None), (d.pk, 0, None)])

    page = visitor.controls(url(row))
    links[1].delete()
    edits = {"link_set-0-rank": "1", "link_set-2-rank": "2"}
    (error,) = visitor.submit(url(row), {**page, **edits})
    assert "was deleted" in error, error
    equal(visitor.submit(url(row), Controls(visitor.last).values), [])
    equal(list(found.all()), [(c.pk, 7, None), (d.pk, 2, None)])


def test_the_list_writes_only_what_the_person_changed():
    visitor, gone, _, _ = Visitor(), product(), product(), product()
    page = visitor.controls(url(Product))
    gone.delete()
    Product.objects.update(stock=4)
    equal(visitor.submit(url(Product), {**page, "form-0-title": "New"}), [])
    found = Product.objects.order_by("pk").values_list("title", "stock")
    equal(list(found), [("Old", 4), ("New", 4)])

    page = visitor.controls(url(Product))
    Product.objects.update(stock=3)
    product(title="Latest")
    (error,) = visitor.submit(url(Product), {**page, "form-0-stock": "9"})
    assert "changed to “3”" in error and "Latest" not in visitor.last


def test_a_long_list_is_saved():
    Product.objects.bulk_create(
        Product(title="A", stock=n, notes=[]) for n in range(300)
    )
    equal(Visitor().send(url(Product), {"form-0-title": "New"}), [])
    equal(Product.objects.filter(title="New").count(), 1)


def test_a_row_with_thousands_of_links_opens_and_saves():
    visitor, row, many = Visitor(), product(), labels(5001)
    extra = many.pop()
    row.labels.add(*many)
    Link.objects.bulk_create(Link(product=row, label=label) for label in many)
    html = visitor.open(url(row))
    assert html.count("of 5000") == 2 and "_saveasnew" not in html
    equal(visitor.submit(url(row), {**Controls(html).values, "title": "New"}), [])
    equal(
        (stored("title"), row.labels.count(), row.links.count()), (("New",), 5000, 5000)
    )

    page = visitor.controls(url(row) + "?link_set-page=999&labels-page=999")
    last = int(*page["link_set-INITIAL_FORMS"]) - 1
    page |= inline("link_set", {"label": extra.pk, "rank": 0}, stored=last + 1)
    page |= {
        f"link_set-{last}-DELETE": "on",
        "labels": [*page["labels"][:-1], extra.pk],
    }
    equal(visitor.submit(url(row), page), [])
    for linked in (row.labels, row.links):
        equal(list(linked.order_by("pk")), [*many[:-1], extra])
