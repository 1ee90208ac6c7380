from datetime import date

from app.models import Person, Pet, Rating, Subscription, Unmanaged
from django.contrib.auth.models import Permission
from django.db import connection

from harness import equal, refused, sql, stored


def test_names_and_permissions():
    meta = Person._meta
    equal((meta.verbose_name, meta.verbose_name_plural), ("human", "humans"))
    assert meta.select_on_save
    found = Permission.objects.filter(content_type__model="person")
    equal(
        dict(found.values_list("codename", "name")),
        {"greet": "Can greet", "view_person": "Can view human"},
    )


def test_ordering_and_get_latest_by():
    for name, year in [("C", 1990), ("A", 1990), ("B", 2000)]:
        stored(Person, name=name, born=date(year, 1, 1))
    equal([str(person) for person in Person.objects.all()], ["B", "A", "C"])
    equal(Person.objects.latest().name, "B")


def test_ordering_across_a_relation_and_by_an_expression():
    second, first = stored(Person, name="B"), stored(Person, name="A")
    for person, stars in [(second, 5), (first, None), (first, 1), (first, 2)]:
        stored(Rating, person=person, stars=stars)
    equal([rating.stars for rating in Rating.objects.all()], [2, 1, None, 5])


def test_mixins_add_and_override_methods():
    equal(stored(Person, name="quiet").greet(), "Hello, QUIET")
    equal(sql("SELECT name FROM people"), [("QUIET",)])


def test_order_with_respect_to_and_unique_together():
    owner = stored(Person)
    pets = [stored(Pet, owner=owner, number=number) for number in [1, 2]]
    owner.set_pet_order([pet.pk for pet in reversed(pets)])
    equal([str(pet) for pet in owner.pets.all()], ["Pet 2", "Pet 1"])
    with refused():
        stored(Pet, owner=owner, number=1)


def test_managers():
    for active in [True, False]:
        stored(Subscription, active=active)
    equal((Subscription.objects.count(), Subscription.everything.count()), (1, 2))
    equal(Subscription._default_manager.name, "objects")
    equal(Subscription._base_manager.name, "everything")


def test_which_tables_are_made():
    tables = connection.introspection.table_names()
    assert "made_elsewhere" not in tables and not Unmanaged._meta.constraints
    equal("app_onlyonpostgres" in tables, connection.vendor == "postgresql")
    equal("app_onlywithcomments" in tables, connection.vendor != "sqlite")
