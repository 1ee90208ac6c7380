"""A user model that extends Django's."""

from app.models import Member

from admin_site import Visitor
from harness import equal


def test_a_password_is_hashed_and_the_structs_fields_are_in_the_form():
    visitor = Visitor()
    passwords = {"password1": "a long secret", "password2": "a long secret"}
    member = visitor.add(Member, username="ada", motto="Onward", **passwords)
    member = visitor.change(member, first_name="Ada")
    assert member.check_password("a long secret")
    equal((member.first_name, member.motto), ("Ada", "Onward"))
    equal(visitor.change(member, motto="").motto, None)
    visitor.tour(Member)
