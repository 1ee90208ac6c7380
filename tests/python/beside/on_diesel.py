import json

from django.db import connection
from service.models import Post, User

from admin_site import Controls, Visitor, url
from beside import changed_by, saving_changes_no_byte
from harness import equal


def edit():
    visitor, post = Visitor(), Post.objects.get()
    saving_changes_no_byte(visitor, User, Post)
    equal((post.user.name, post.type, post.status), ("Ada", "h_t_m_l_page", "live"))
    when = {"written_0": "2030-02-01", "written_1": "10:00"}
    equal(changed_by(visitor, post, **when), {"written"})

    assert "at most 30" in visitor.send(url(User, "add"), {"name": "x" * 31})[0]
    user = visitor.add(User, name="Grace")
    extra = json.dumps(post.extra)
    visitor.add(Post, slug="second", user=user.pk, title="New", type="txt", extra=extra)
    assert "protected" in visitor.open(url(user, "delete"))

    if connection.vendor == "postgresql":
        from postgres_only.models import Shelf

        saving_changes_no_byte(visitor, Shelf)
        shelf = Shelf.objects.get()
        equal(Controls(visitor.open(url(shelf))).values["tags"], ['["a", null]'])
        equal(changed_by(visitor, shelf, tags='["b", null]'), {"tags"})
        visitor.add(Shelf)
