from app import models as app
from django.db import connection

from harness import columns, constraints, equal, refused, stored


def test_an_abstract_base_gives_columns_and_has_no_table():
    assert issubclass(app.Song, app.Ranked) and issubclass(app.Song, app.Owned)
    owned = ["editor_id", "id", "owner_id", "previous_id"]
    equal(columns(app.Song), sorted([*owned, "minutes", "rank"]))
    equal((columns(app.Album), columns(app.Film)), (["id", "rank"], owned))
    assert "app_ranked" not in connection.introspection.table_names()


def test_each_child_gets_the_bases_meta_and_constraints():
    for model in [app.Song, app.Album]:
        for rank in [1, 255]:
            stored(model, rank=rank)
        equal([row.rank for row in model.objects.all()], [255, 1])
        for rank in [0, 1, 256]:
            with refused():
                stored(model, rank=rank)
    with refused():
        stored(app.Song, rank=2, minutes=2)
    for model in [app.Song, app.Film]:
        indexed = [each["columns"] for each in constraints(model).values()]
        assert ["owner_id", "editor_id"] in indexed


def test_inherited_relations_belong_to_the_child():
    place = stored(app.Place)
    first = stored(app.Film, owner=place, editor=place)
    equal(stored(app.Film, previous=first).previous, first)
    equal((place.film_set.get(), place.film_editor_set.get()), (first, first))
    equal(place.song_editor_set.count(), 0)


def test_a_child_with_a_table_of_its_own():
    equal(columns(app.Restaurant), ["place_ptr_id", "supplier_id", "tables"])
    farm = stored(app.Place, name="Farm")
    diner = stored(app.Restaurant, name="Diner", tables=4, supplier=farm)
    equal(app.Place.objects.get(name="Diner").restaurant, diner)
    equal((str(diner), farm.restaurant_supplier_set.get()), ("Diner", diner))
    equal(stored(app.Visit, restaurant=diner).restaurant_id, diner.id)
    with refused():
        stored(app.Restaurant, tables=256)


def test_a_grandchild_leaves_an_abstract_bases_constraints_to_its_parent():
    equal(columns(app.Boxset), ["album_ptr_id"])
    equal((app.Boxset._meta.constraints, app.Boxset._meta.ordering), ([], ["-rank"]))
    with refused():
        stored(app.Boxset, rank=0)


def test_parent_link():
    equal(columns(app.Bar), ["site_id"])
    equal(stored(app.Bar, name="Inn").site.name, "Inn")


def test_a_proxy_shares_the_table():
    for name in "AB":
        stored(app.Place, name=name)
    equal([row.greet() for row in app.Landmark.objects.all()], ["Hello, B", "Hello, A"])
