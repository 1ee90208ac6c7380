"""A model with the password of `AbstractBaseUser`, and none of Django's pages for it."""

from app.models import Agent

from admin_site import Visitor, url
from harness import equal


def test_the_hash_is_not_on_the_page_and_is_kept():
    Agent.USERNAME_FIELD = "name"
    visitor, agent = Visitor(), Agent.objects.create(name="Ada", password="md5$hush")
    assert "hush" not in visitor.open(url(agent))
    equal(visitor.change(agent, name="Bo").password, "md5$hush")
