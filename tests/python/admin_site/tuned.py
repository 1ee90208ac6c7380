"""Options, a mixin and a hand-written module."""

from app.models import Book, Chapter, Shelf, Swap
from django.contrib import admin

from admin_site import Controls, Visitor, inline, queries, url
from harness import equal


def book(title="Emma"):
    shelf = Shelf.objects.create(label=f"for {title}")
    return Book.objects.create(title=title, slug=title.lower(), shelf=shelf, pages=9)


def test_every_page_opens():
    visitor = Visitor()
    visitor.change(book())
    for model in admin.site._registry:
        visitor.tour(model)


def test_options_are_written_with_djangos_names():
    options = admin.site.get_model_admin(Book)
    equal(options.list_filter, ("shelf", "shelf__label", "from_field"))
    equal(options.search_fields, ("^title", "shelf__label", "chapter__heading"))
    equal((options.ordering, options.date_hierarchy), (("-pages",), "added"))
    equal(options.prepopulated_fields, {"slug": ("title",)})
    equal((options.raw_id_fields, options.autocomplete_fields), (("shelf",), ()))
    equal((options.save_on_top, options.empty_value_display), (True, 'a "gap"'))
    equal([title for title, _ in options.fieldsets], [None, "More"])


def test_a_mixin_adds_a_column_and_replaces_an_option():
    book()
    equal(Visitor().cells(Book, "shout"), ["EMMA"])
    equal(admin.site.get_model_admin(Book).list_per_page, 7)


def test_the_hand_written_module_replaces_a_class():
    book()
    equal(Visitor().cells(Shelf, "books"), ["1"])


def test_a_column_through_a_relation_costs_no_query():
    visitor = Visitor()
    book()
    few = queries(lambda: visitor.open(url(Book)))
    book("Persuasion")
    equal(queries(lambda: visitor.open(url(Book))), few)


def test_editing_in_the_list_keeps_null():
    visitor, row = Visitor(), book()
    equal(Controls(visitor.open(url(Book))).values["form-0-blurb"], [""])
    equal(visitor.send(url(Book), {"form-0-pages": "10"}), [])
    row.refresh_from_db()
    equal((row.pages, row.blurb), (10, None))


def test_named_inlines_are_saved():
    row, other = book(), book("Persuasion")
    chapters = inline("chapter_set", {"heading": "One"})
    Visitor().change(row, **chapters, **inline("taken_in", {"given": other.pk}))
    equal((Chapter.objects.get().book, Swap.objects.get().taken), (row, row))
