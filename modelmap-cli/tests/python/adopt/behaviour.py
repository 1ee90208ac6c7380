"""What the project does. It must hold both before and after `adopt`."""

import pickle

from billing_app.models import Invoice, Office
from django.contrib import admin
from django.db import IntegrityError, transaction
from django.forms import modelform_factory
from site_apps.people.models import Member

from shop.models import Cheap, Note, Place, Product, Restaurant, Tag, products


def names(model):
    return " ".join(modelform_factory(model, fields="__all__")().fields)


product = Product(name=" Tea ", code="tea")
assert product.status.is_public is False
assert product.status is Product.Status.DRAFT
assert repr((product.size, product.rank, product.weight)) == "('s', 7, 0)"
assert product.get_status_display() == "DRAFT"
assert product.get_size_display() == "Small"
assert product.year() > 2000
assert Product.__doc__ == "Something for sale."
assert Product.BARCODE_LENGTH == 13

field = Product._meta.get_field
assert field("motto").suffix == "!"
assert field("sheet").generate_filename(product, "a.pdf") == "tea/a.pdf"
assert field("rank").default is products.first_rank
assert type(field("name")) is products.Trimmed
assert products.not_silly in field("name").validators
assert Tag._meta.get_field("pick").related_model is Product
assert field("parent").related_model is Product
assert names(Product) == (
    "created author name parent pick status code size uuid motto spot rank weight sheet barcode tags"
)
assert names(Tag) == "created author parent pick name"
assert Invoice(3, "A-1").pk == "A-1"
assert Member._meta.get_field("email").unique
assert "first_name" not in names(Member)
assert names(Member).endswith("email level timezone")

with transaction.atomic():
    product.author = Member.objects.create_user("ann")
    product.save()
    assert products.SAVED == ["tea"]
    assert product.author.product_made.get().name == "Tea"
    assert pickle.loads(pickle.dumps(product)).size == "s"
    assert (Product.objects.count(), Product.live.count()) == (1, 0)
    assert Product._meta.ordering == ("-created",)
    try:
        with transaction.atomic():
            Product.objects.create(name="Twin", code="tea")
        raise AssertionError("the constraint in Meta is gone")
    except IntegrityError:
        pass

    tag = Tag.objects.create(name="hot")
    note = product.notes.create(tag=tag)
    assert Note.objects.get().subject == product
    assert list(tag.get_note_order()) == [note.pk]

    dear = Restaurant.objects.create(name="alpha", stars=3)
    Restaurant.objects.create(name="zulu")
    assert dear.greeted
    assert [it.name for it in Restaurant.objects.all()] == ["Alpha", "Zulu"]
    assert [it.name for it in Cheap.objects.all()] == ["Zulu", "Alpha"]
    Office.objects.create(name="Desk")
    assert Place.objects.count() == 3
    transaction.set_rollback(True)

assert admin.site.is_registered(Product)
assert not admin.site.is_registered(Tag)
