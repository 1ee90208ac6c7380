from uuid import uuid4

from app import models as app
from billing.models import Invoice
from django.contrib.auth.models import Group, Permission, User
from django.db import connection, models

from harness import columns, equal, field, is_valid, refused, sql, stored


def test_a_struct_and_a_key_make_the_same_relation():
    equal(
        columns(app.Post), ["author_id", "editor_id", "id", "main_tag", "reviewer_id"]
    )
    author, tag = stored(app.Author), stored(app.Tag)
    post = stored(app.Post, author=author, editor_id=author.pk, main_tag=tag)
    equal((post.author, post.editor, post.main_tag), (author, author, tag))
    for missing in [{"author_id": -1}, {"author": author, "editor_id": -1}]:
        with refused():
            stored(app.Post, **missing)


def test_the_default_rule_is_cascade_or_set_null_under_option():
    equal(field(app.Post, "author").remote_field.on_delete, models.CASCADE)
    equal(field(app.Post, "reviewer").remote_field.on_delete, models.SET_NULL)


def test_many_to_many():
    author, tag = stored(app.Author), stored(app.Tag)
    post = stored(app.Post, author=author)
    post.tags.add(tag)
    post.fans.add(author)
    equal((tag.post_set.get(), author.liked.get()), (post, post))
    equal(app.Author.objects.get(like=post), author)
    equal(sql("SELECT post_id, author_id FROM likes"), [(post.pk, author.pk)])
    assert field(app.Post, "tags").blank and field(app.Post, "fans").blank


def test_one_to_one():
    author = stored(app.Author)
    avatar = stored(app.Avatar, profile=stored(app.Profile, author=author))
    equal((author.profile.avatar, avatar.profile_id), (avatar, author.pk))
    with refused():
        stored(app.Avatar, profile=author.profile)


def test_to_field_and_limit_choices_to():
    author = stored(app.Author, handle="on")
    stored(app.Author, handle="off", active=False)
    equal(stored(app.Mention, author=author).author_id, "on")
    assert is_valid(app.Mention, "author", "on")
    assert not is_valid(app.Mention, "author", "off")


def test_without_db_constraint_a_key_may_dangle():
    missing = uuid4()
    equal(stored(app.Mention, tag_id=missing).tag_id, missing)
    connection.check_constraints()


def test_relations_to_self():
    root = stored(app.Node)
    leaf = stored(app.Node, parent=root)
    leaf.neighbours.add(root)
    leaf.follows.add(root)
    equal((root.node_set.get(), root.neighbours.get()), (leaf, leaf))
    equal((root.followers.get(), root.follows.count()), (leaf, 0))


def test_models_that_refer_to_each_other():
    member = stored(app.Member, team=stored(app.Team))
    app.Team.objects.update(captain=member)
    equal(member.led.get().member_set.get(), member)


def test_through_models():
    team, tag = stored(app.Team), stored(app.Tag)
    member = stored(app.Member, team=team)
    team.alumni.add(member, through_defaults={"years": 3})
    member.skills.add(tag)
    link = app.Membership.objects.get()
    equal((link.member, link.inviter, link.years), (member, None, 3))
    equal((member.former_teams.get(), app.Endorsement.objects.get().tag), (team, tag))


def test_across_apps_and_to_models_that_python_owns():
    user, group = stored(User, username="a"), stored(Group, name="b")
    invoice = stored(Invoice, author=stored(app.Author), issuer=user, group=group)
    invoice.needs.add(Permission.objects.get(codename="add_invoice"))
    equal(stored(app.Reminder, invoice=invoice).invoice.issuer, user)
    equal((group.invoice_set.get(), invoice.needs.count()), (invoice, 1))
    equal(field(Invoice, "issuer").swappable_setting, "AUTH_USER_MODEL")
    assert not field(Invoice, "group").swappable


def test_generic_keys():
    page, source = stored(app.Page), stored(app.Page)
    note = stored(app.Note, content_object=page, source=source)
    equal((note.content_object, note.source), (page, source))
    equal((page.notes.get(), source.quotes.get()), (note, note))
    equal(app.Note.objects.get(page=page), note)
    page.delete()
    equal(app.Note.objects.count(), 0)
