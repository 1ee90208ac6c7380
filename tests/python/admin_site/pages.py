"""The generated admin, for every sort of model."""

import datetime
import uuid

from app import models as m
from django.contrib import admin
from django.contrib.auth.models import Group, Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from other.models import Region

from admin_site import Controls, Visitor, inline, queries, url
from harness import equal, sql


def raw(model):
    return sql(f"SELECT * FROM {model._meta.db_table}")


def author(name="Ada"):
    return m.Author.objects.create(name=name)


def post(title="First", **values):
    return m.Post.objects.create(title=title, author=author(), **values)


def test_every_model_has_pages_but_those_that_cannot():
    models = m.Post._meta.app_config.get_models()
    unregistered = {x.__name__ for x in models if not admin.site.is_registered(x)}
    equal(unregistered, {"Hidden", "Seat", "Pair"})
    visitor = Visitor()
    post(editor=author("Bo"))
    for model in admin.site._registry:
        visitor.tour(model)


def test_an_empty_collection_is_saved_as_an_empty_collection():
    visitor = Visitor()
    empty = {"tags": "", "scores": "", "maybe_tags": ""}
    row = visitor.add(m.Note, **empty)
    equal((row.tags, row.scores, row.maybe_tags), ([], {}, None))
    row = visitor.change(row, tags='["a"]', scores='{"a": 1}', maybe_tags="[]")
    equal((row.tags, row.scores, row.maybe_tags), (["a"], {"a": 1}, []))
    row = visitor.change(row, **empty)
    equal((row.tags, row.scores, row.maybe_tags), ([], {}, None))
    equal(visitor.add(m.Note).tags, [])


def test_json_of_another_shape_is_refused():
    errors = Visitor().send(url(m.Note, "add"), {"tags": "{}", "scores": "5"})
    equal(
        [error.partition(": ")[2] for error in errors],
        ["expected a list.", "expected an object."],
    )


def test_null_text_stays_null_and_empty_text_stays_empty():
    visitor = Visitor()
    for text in (None, ""):
        row = m.Note.objects.create(tags=[], scores={}, note=text, short=text)
        row = visitor.change(row)
        equal((row.note, row.short), (text, text))
    row = visitor.add(m.Note)
    equal((row.note, row.short), (None, None))
    equal(visitor.change(row, note="a\r\nb").note, "a\nb")
    equal(visitor.change(row, note="").note, None)


def test_opening_a_row_and_saving_it_changes_no_column():
    moment = datetime.datetime(2030, 1, 2, 3, 4, 5, 678901, tzinfo=datetime.UTC)
    row = m.Sample.objects.create(
        text="  two\nlines\r\n",
        line=" one\nline ",
        required="",
        at=moment,
        time=moment.time(),
        span=datetime.timedelta(days=1, microseconds=5),
        ratio=0.1 + 0.2,
        price="1.50",
        data=b"\x00\xff",
        sealed=b"\x01",
        path="/no/such/file",
        listed="gone.txt",
        any={},
        pair=[1, 2],
        access=5,
        count=3,
    )
    sql("UPDATE app_sample SET upload = NULL")
    for json in ("{}", "null"):
        sql(f"UPDATE app_sample SET any_value = '{json}'")
        before = raw(m.Sample)
        Visitor().change(row)
        equal(raw(m.Sample), before)


SAMPLE = {
    "text": "a",
    "line": "b",
    "required": "c",
    "at_0": "2030-01-02",
    "at_1": "03:04:05",
    "time": "06:07",
    "span": "60",
    "ratio": "0.5",
    "price": "2.25",
    "data": "AP8=",
    "path": "/any/where",
    "any": "[1]",
    "pair": "[1, 2]",
    "access": ["1", "4"],
    "count": "4",
}


def test_binary_file_path_flag_and_generated_fields_are_saved():
    visitor = Visitor()
    row = visitor.add(m.Sample, **SAMPLE)
    saved = (bytes(row.data), row.path, row.access, row.double, row.upload.name)
    equal(saved, (b"\x00\xff", "/any/where", 5, 8, None))
    row = visitor.change(row, upload=SimpleUploadedFile("a.txt", b"text"), count="5")
    with row.upload.open() as file:
        equal((file.read(), row.double), (b"text", 10))
    equal(visitor.change(row, **{"upload-clear": "on"}).upload.name, None)
    errors = visitor.send(url(row), {"data": "?", "pair": ""})
    equal(errors, ["Enter Base64 text.", "This field is required."])


def test_flags_are_listed_by_label_and_filtered_one_by_one():
    visitor = Visitor()
    for access in (1, 5, 6):
        m.Grant.objects.create(access=access)
    equal(visitor.cells(m.Grant, "access"), ["Write, Run", "Read, Run", "Read"])
    equal(visitor.cells(m.Grant, "access", access__has_all=1), ["Read, Run", "Read"])
    equal(visitor.client.get(url(m.Grant), {"access__has_all": "x"}).status_code, 302)


def test_the_list_is_searched_and_filtered_and_cuts_long_text():
    visitor = Visitor()
    post("Apples", status="Live", body="x" * 500)
    post("Pears", pinned=True)
    equal(visitor.cells(m.Post, "title", q="ppl"), ["Apples"])
    equal(visitor.cells(m.Post, "title", status__exact="Live"), ["Apples"])
    equal(visitor.cells(m.Post, "body", q="ppl"), ["x" * 79 + "…"])
    equal(admin.site.get_model_admin(m.Post).list_filter, ("status", "pinned", "made"))


def test_no_page_makes_a_query_for_each_row():
    visitor, first = Visitor(), post()
    venue = m.Venue.objects.create(code="V", name="Hall")

    def grow():
        row, number = post(editor=author()), m.Post.objects.count()
        tag = m.Tag.objects.create(name=f"tag {number}")
        hidden = m.Hidden.objects.create()
        m.Tagging.objects.create(post=first, tag=tag, by=row.author, hidden=hidden)
        badge = m.Badge.objects.create(holder=row.author)
        m.Award.objects.create(badge=badge, subject_post=row)
        m.Seat.objects.create(venue=venue, number=number, guest=row.author)

    def count():
        pages = [url(x) for x in (m.Post, m.Tagging, m.Badge, m.Award, first, venue)]
        counts = [queries(lambda page=page: visitor.open(page)) for page in pages]
        return [*counts, queries(lambda: visitor.complete(m.Award, "badge"))]

    grow()
    few = count()
    for _ in range(4):
        grow()
    equal(count(), few)


def test_relations_are_completed_where_the_target_has_an_admin():
    visitor = Visitor()
    group, hidden = Group.objects.create(name="Staff"), m.Hidden.objects.create()
    region = Region.objects.create(name="North")
    right = Permission.objects.first()
    offered = Controls(visitor.open(url(m.Links, "add"))).options
    plain = {name for name, keys in offered.items() if any(keys)}
    equal(plain, {"hidden", "permission"})
    equal(visitor.complete(m.Links, "groups", "taf"), ["Staff"])
    equal(visitor.complete(m.Links, "region", "ort"), ["North"])
    keys = {"hidden": hidden.pk, "permission": right.pk, "region": region.pk}
    row = visitor.change(visitor.add(m.Links, groups=[group.pk], **keys))
    equal((row.region, list(row.groups.all()), row.user), (region, [group], None))


def test_a_person_who_may_not_view_the_target_gets_a_plain_select():
    user, ada = User.objects.create(username="staff", is_staff=True), author()
    user.user_permissions.add(Permission.objects.get(codename="add_post"))
    offered = Controls(Visitor(user).open(url(m.Post, "add"))).options
    equal(offered["author"], ["", str(ada.pk)])


def test_a_through_model_is_an_inline():
    visitor, ada = Visitor(), author()
    tag = m.Tag.objects.create(name="rust")
    lines = inline("tagging_set", {"tag": tag.pk, "by": ada.pk})
    row = visitor.add(m.Post, title="T", body="B", author=ada.pk, **lines)
    before = raw(m.Tagging)
    equal(list(visitor.change(row).tags.all()), [tag])
    equal(raw(m.Tagging), before)
    equal(list(visitor.change(row, **{"tagging_set-0-DELETE": "on"}).tags.all()), [])


def test_a_through_model_with_two_keys_to_one_model():
    visitor, bo = Visitor(), author("Bo")
    lines = inline("follows", {"followed": bo.pk})
    ada = visitor.add(m.Author, name="Ada", **lines)
    equal((list(ada.following.all()), list(bo.following.all())), ([bo], []))
    assert isinstance(m.Follow.objects.get().pk, uuid.UUID)
    equal(list(visitor.change(ada).following.all()), [bo])


def test_rows_with_a_composite_key_are_edited_inline():
    visitor, ada = Visitor(), author()
    seats = inline("seat_set", {"number": 1}, {"number": 2})
    venue = visitor.add(m.Venue, code="a/b_c", name="Hall", **seats)
    edits = {"seat_set-0-guest": ada.pk, "seat_set-1-DELETE": "on"}
    visitor.change(venue, **edits, **inline("seat_set", {"number": 3}, stored=2))
    seats = m.Seat.objects.order_by("number").values_list("number", "guest")
    equal(list(seats), [(1, ada.pk), (3, None)])
    assert visitor.send(url(venue), inline("seat_set", {"number": 3}, stored=2))
    twins = ({"number": 4}, {"number": 4})
    assert visitor.send(url(venue), inline("seat_set", *twins, stored=2))
    new_venue = {"code": "b", "name": "Barn", **inline("seat_set", *twins)}
    assert visitor.send(url(m.Venue, "add"), new_venue)
    equal(m.Seat.objects.count(), 2)


def test_children_and_proxies_are_saved_and_keep_their_keys():
    visitor = Visitor()
    for code, model in enumerate((m.Venue, m.Theatre, m.Landmark)):
        row = visitor.add(model, code=code, name="Old", stages="2")
        equal(visitor.change(row, code="other", name="New").name, "New")
    equal(sorted(m.Venue.objects.values_list("code", flat=True)), ["0", "1", "2"])
    profile = visitor.add(m.Profile, author=author().pk, age="30")
    equal(visitor.change(profile, age="31").age, 31)
    equal(len(visitor.cells(m.Profile, "age", q=str(profile.pk))), 1)


def test_a_union_takes_exactly_one_member():
    visitor, row = Visitor(), post()
    badge = {"badge": m.Badge.objects.create(holder=row.author).pk}
    both = {"subject_post": row.pk, "subject_author": row.author.pk}
    for members in ({}, both):
        equal(len(visitor.send(url(m.Award, "add"), {**badge, **members})), 1)
    equal(visitor.add(m.Award, subject_post=row.pk, **badge).subject, row)


def test_what_only_the_database_refuses_is_shown_on_the_form():
    visitor = Visitor()
    (error,) = visitor.send(url(m.Stamped, "add"), {"name": "a"})
    assert error.startswith("The database refused this: ") and "stamp" in error
    row = m.Stamped.objects.create(name="a", stamp=1)
    equal(visitor.change(row, name="b").stamp, 1)


def test_a_doc_comment_is_not_taken_for_html():
    html = Visitor().open(url(m.Stamped, "add"))
    assert "Box&lt;str&gt;" in html and "NonZero&lt;i32&gt;" in html


def test_fields_with_awkward_names_are_saved():
    values = {"from_field": "a", "action": "b", "q": "on", "media": "c", "form": "1"}
    visitor = Visitor()
    row = visitor.change(visitor.add(m.Admin, **values), media="d")
    equal((row.from_field, row.q, row.media), ("a", True, "d"))
    equal(visitor.cells(m.Admin, "media"), ["d"])
