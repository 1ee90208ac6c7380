"""Django's view of the rows that the tests of each kind of model wrote."""

from django.forms import model_to_dict
from lab import models


def keys(rows):
    return [row.pk for row in rows.all()]


def read_seats():
    assert models.Seat.objects.get(pk=("PE", 1)).holder == "z"
    assert models.Passport.objects.get(country__name="Peru").colour == "red"


def read_awkward():
    row = models.Awkward.objects.get(pk=5)
    assert (row.from_field, row.type, row.select, row.size) == ("a", "b", False, 2)


def read_in_order():
    assert keys(models.Book.objects) == [4, 3, 2, 1]
    book = models.Book.objects.get(pk=1)
    assert list(book.get_page_order()) == [1, 2, 6]
    assert models.Page.objects.create(book=book)._order == 3


def read_and_add_bistros():
    assert [place.name for place in models.Place.objects.all()] == ["Park", "D", "A"]
    bistro = models.Review.objects.get().bistro
    assert (bistro.name, bistro.seats) == ("D", 20)
    assert (keys(bistro.topics), keys(bistro.specials)) == ([2], [2])
    models.Bistro.objects.create(name="From Django", seats=2)


def read_post():
    post = models.Post.objects.get(author__firm__code="acme")
    assert post.author.name == "Ada"
    assert post.sponsor == post.printer == post.author.firm
    assert (post.group_id, keys(post.labels)) == (7, [2, 1])


def read_car():
    car = models.Car.objects.get()
    assert (car.owner.code, car.driver.name, car.owner_person) == ("acme", "Ada", None)


def read_and_add_friends():
    first, second, _, fourth = models.Member.objects.order_by("pk")
    assert sorted(keys(second.friends)) == [2, 3, 4]
    assert (keys(fourth.friends), keys(second.follows)) == ([2], [1])
    fourth.friends.add(first)


def compare_memberships():
    club = models.Club.objects.get()
    club.members.add(3)
    rows = models.Membership.objects.order_by("member")
    values = [model_to_dict(row, exclude=["id", "member"]) for row in rows]
    assert values == [values[-1]] * 3, values
    club.members.remove(3)
