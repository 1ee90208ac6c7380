"""A project of `tests/compatibility`, after today's code has written into it."""

import json
import sys
from pathlib import Path

from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db.migrations.loader import MigrationLoader
from django.test import Client
from django.urls import reverse

from harness import equal, field, refused
from shop import documented, hooks, models, schemas

APPS = ["billing", "events", "ledger", "library", "shop"]
ORDER = Path("printed/order.json").read_text()


def no_migration_is_missing():
    options = {"interactive": False, "stdout": sys.stderr}
    call_command("makemigrations", *APPS, check_changes=True, **options)


def load_fixture():
    call_command("loaddata", "printed/fixture.json", verbosity=0)


def test_makemigrations_wrote_no_migration():
    found = MigrationLoader(None).disk_migrations
    equal(
        sorted(key for key in found if key[0] in APPS),
        sorted([("billing", "0002_initial"), *((app, "0001_initial") for app in APPS)]),
    )


def test_the_old_fixture_loads():
    load_fixture()
    order = models.Order.objects.get()
    assert order.status is models.Status.IN_TRANSIT
    equal(order.gift.shelf, hooks.Shelf("B7", "11"))
    equal(order.customer.greet(), 'Hello, Zoë "Z" Ng')
    sharing = models.Customer.objects.filter(access__has_any=models.Access.SHARE)
    equal(sharing.get(), order.customer)
    with refused():
        models.Product.objects.update(stock=65536)


def test_the_schemas_read_save_and_write_the_old_json():
    expected = json.loads(ORDER)
    order = schemas.Order.model_validate_json(ORDER)
    # `gift_id` is the key of this product, and MariaDB checks a key at once.
    order.products[1].save()
    row = order.save()
    again = schemas.Order.from_django(models.Order.objects.get(pk=row.pk))
    # It has `#[django(exclude)]`.
    del expected["customer"]["password"]
    # Pydantic writes microseconds where chrono writes milliseconds.
    expected["created"] = "2030-01-31T09:30:00.250000Z"
    equal(json.loads(again.model_dump_json()), expected)


def test_the_documented_names_are_those_that_the_generated_code_uses():
    assert schemas.Address(post_code="N1").floor is documented.UNSET
    assert issubclass(admin.site.get_model_admin(models.Order).form, documented.Form)
    _, path, _, _ = field(models.Product, "shelf").deconstruct()
    equal(path, "shop.modelmap_fields.typed_column")


def test_the_admin_keeps_its_options_and_the_hand_written_parts():
    product = admin.site.get_model_admin(models.Product)
    equal(list(product.list_display), ["name", "sku", "stock"])
    equal((product.list_per_page, product.list_max_show_all), (50, 77))
    equal(admin.site.get_model_admin(models.Customer).list_per_page, 20)
    assert not admin.site.is_registered(models.Types)


def test_the_admin_opens_its_pages():
    load_fixture()
    client = Client()
    client.force_login(User.objects.create_superuser("admin"))
    for name in ["shop.Customer", "shop.Product", "shop.Order", "billing.Lease"]:
        model = apps.get_model(name)
        page = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        urls = [reverse(f"{page}_changelist"), reverse(f"{page}_add")]
        urls += [
            reverse(f"{page}_change", args=[row.pk]) for row in model.objects.all()
        ]
        for url in urls:
            equal((url, client.get(url).status_code), (url, 200))
