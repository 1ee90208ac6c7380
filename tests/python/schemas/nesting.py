from app import models, schemas
from django.db import IntegrityError, connection
from django.test.utils import CaptureQueriesContext
from people.models import Author

from harness import equal, raises


def post(name, **changes):
    data = {
        "revision": 1,
        "author": {"name": name, "likes": [{"name": "a"}]},
        "tags": [{"name": "a"}, {"name": name}],
        "topics": ["a"],
        "about": {"kind": "Tag", "name": name},
        "copies": [],
        "next_revision": 0,
    }
    return schemas.Post.model_validate({**data, **changes})


def queries(work):
    with CaptureQueriesContext(connection) as captured:
        work()
    return len(captured)


def test_to_django_touches_no_table():
    rows = []
    equal(queries(lambda: rows.append(post("x").to_django())), 0)
    equal((rows[0].pk, rows[0].author.name, rows[0].about.name), (None, "x", "x"))


def test_a_failed_save_leaves_nothing():
    clash = post("x", reviewer={"name": "x", "likes": []})
    try:
        clash.save()
    except IntegrityError:
        equal(Author.objects.count(), 0)
    else:
        raise AssertionError("two authors have one name")


def test_a_list_costs_no_query_per_row():
    def load():
        return schemas.Post.from_django_many(models.Post.objects.order_by("pk"))

    post("first").save()
    few = queries(load)
    for number in range(20):
        post(f"n{number}").save()
    equal(queries(load), few)
    equal([tag.name for tag in load()[-1].tags], ["a", "n19"])


def test_a_second_load_sees_changes():
    row = post("x").save()
    schemas.Post.from_django(row)
    models.Post.objects.get().tags.clear()
    equal(schemas.Post.from_django(row).tags, [])


def test_a_cycle_ends_and_saves_into_empty_tables():
    team = models.Team.objects.create(id=1)
    team.parent, team.captain = team, models.Member.objects.create(id=2, team=team)
    team.save()
    for schema, row in [(schemas.Team, team), (schemas.Member, team.captain)]:
        text = schema.from_django(row).model_dump_json()
        models.Team.objects.all().delete()
        saved = schema.model_validate_json(text).save()
        equal(list(models.Team.objects.values_list("parent", "captain")), [(1, 2)])
        equal(schema.from_django(saved).model_dump_json(), text)
    cut = {"id": 1, "parent": None, "captain": None}
    whole = {"id": 1, "parent": cut, "captain": {"id": 2, "team": cut, "friends": []}}
    equal(schemas.Team.from_django(team).model_dump(), whole)


def test_a_long_chain_loads():
    teams = [models.Team(id=n, parent_id=n - 1 or None) for n in range(1, 1001)]
    models.Team.objects.bulk_create(teams)
    last = schemas.Team.from_django_many(models.Team.objects.order_by("id"))[-1]
    equal((last.id, last.parent.parent.id), (1000, 998))


def test_a_dense_cycle_stays_small():
    team = models.Team.objects.create(id=1)
    members = [models.Member.objects.create(id=n, team=team) for n in range(1, 16)]
    for member in members:
        member.friends.set(other for other in members if other != member)
    loaded = schemas.Member.from_django(members[0])
    equal(loaded.model_dump_json().count("friends"), 1 + 15 * 14)
    loaded.save()
    equal(models.Member.friends.through.objects.count(), 15 * 14)


def test_one_side_makes_a_symmetrical_pair():
    friend = {"id": 2, "team": {"id": 1}, "friends": []}
    row = schemas.Member.model_validate({**friend, "id": 1, "friends": [friend]}).save()
    equal([other.pk for other in row.friends.all()], [2])


def test_an_abstract_model_reads_a_row_but_has_none():
    stamps = schemas.Stamps.from_django(post("x").save())
    equal(stamps.revision, 1)
    with raises(TypeError):
        stamps.to_django()
