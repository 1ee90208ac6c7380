"""Runs in the project that `scripts/installation` makes: the schemas and the admin must work."""

from django.contrib.auth.models import User
from django.test import Client

from shop import schemas

schemas.Post.model_validate_json('{"title": "Hello", "status": "Draft"}').save()

client = Client(headers={"host": "localhost"})
client.force_login(User.objects.create_superuser("admin"))
assert "Hello" in client.get("/admin/shop/post/").text
