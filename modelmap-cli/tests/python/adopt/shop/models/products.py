import uuid

from django.conf import settings
from django.contrib.contenttypes.fields import GenericForeignKey, GenericRelation
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models.signals import post_save
from site_apps.core.models import Stamped

SAVED = []
CODE_LENGTH = settings.CODE_LENGTH


def first_rank():
    return 7


def not_silly(value):
    return value


class Shouting(models.CharField):
    """Migrations do not hold its argument."""

    def __init__(self, *arguments, suffix="", **options):
        self.suffix = suffix
        super().__init__(*arguments, **options)


class Trimmed(models.CharField):
    def get_prep_value(self, value):
        return value.strip()


class Spot(models.Field):
    """No Rust type is known for its column."""

    def db_type(self, connection):
        return "point"


class Live(models.Manager):
    def get_queryset(self):
        return super().get_queryset().filter(status="live")


class Named(Stamped):
    name = Trimmed(max_length=30, validators=[not_silly])
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True)
    pick = models.ForeignKey("shop.Product", models.SET_NULL, "+", null=True)

    class Meta(Stamped.Meta):
        abstract = True


class Tag(Named):
    name = models.SlugField()


class Note(models.Model):
    content_type = models.ForeignKey("contenttypes.ContentType", models.CASCADE)
    object_id = models.PositiveIntegerField()
    subject = GenericForeignKey()
    tag = models.ForeignKey(Tag, models.CASCADE)

    class Meta:
        order_with_respect_to = "tag"


class Product(Named):
    """Something for sale."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        LIVE = "live"

        @property
        def is_public(self):
            return self == "live"

    SMALL = "s"
    SIZES = ((SMALL, "Small"), ("l", "Large"))

    def folder(self, filename):
        return f"{self.code}/{filename}"

    # Shown in the shop window.
    status = models.CharField(max_length=9, choices=Status, default=Status.DRAFT)
    code = models.CharField(max_length=CODE_LENGTH)
    size = models.CharField(
        max_length=1,  # one letter
        choices=SIZES,
        default=SMALL,
    )

    uuid = models.UUIDField(default=uuid.uuid4)
    motto = Shouting(max_length=20, suffix="!")
    spot = Spot(null=True)
    rank = models.IntegerField(default=first_rank, validators=[MinValueValidator(1)])
    weight = models.FloatField(default=0)
    sheet = models.FileField(upload_to=folder, blank=True)
    barcode = models.CharField(max_length=13, blank=True)
    tags = models.ManyToManyField(Tag, blank=True)
    notes = GenericRelation(Note)

    BARCODE_LENGTH = barcode.max_length

    objects = models.Manager()
    live = Live()

    class Meta(Named.Meta):
        indexes = (models.Index(fields=["status"]),)
        constraints = (models.UniqueConstraint(fields=["code"], name="one_code"),)

    def get_status_display(self):
        return self.status.upper()


def remember(instance, **_):
    SAVED.append(instance.code)


post_save.connect(remember, sender=Product)
