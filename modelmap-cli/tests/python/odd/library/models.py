# ruff: noqa: RUF012
import datetime
import decimal
import uuid

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.contrib.contenttypes.fields import GenericForeignKey, GenericRelation
from django.core import validators
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.functions import Lower, Now
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from . import support


class Reader(AbstractUser):
    friends = models.ManyToManyField("self")
    follows = models.ManyToManyField(
        "self", symmetrical=False, related_name="followers"
    )


class Owner(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    code = models.SlugField(unique=True, allow_unicode=True, db_index=False)


class Book(support.Shouting, support.Stamped):
    """A book on a shelf.

    Example:
        Book.objects.get()
    """

    class Status(models.TextChoices):
        DRAFT = "draft"
        IN_PRINT = "in_print", _("For sale")

    class Level(models.IntegerChoices):
        OFF = -1
        HIGH = 10, "Very high"
        __empty__ = "Unknown"

    title = models.CharField(_("title"), max_length=80, help_text=_("As on the cover."))
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    level = models.IntegerField(choices=Level, null=True)
    medium = models.CharField(
        max_length=2, choices={"Paper": {"hb": "Hard", "pb": "Soft"}}
    )
    size = models.CharField(
        max_length=1, choices=[("S", "Small"), ("M", "M")], blank=True
    )
    unlisted = models.CharField(max_length=1, choices=[("S", "Small")], default="?")
    lazy_size = models.CharField(max_length=1, choices=support.sizes)
    rank = models.SmallIntegerField(null=True, default=0)
    notes = models.TextField(blank=True)
    percent = models.PositiveIntegerField(
        validators=[validators.MaxValueValidator(100)]
    )
    stars = models.IntegerField(
        validators=[validators.MinValueValidator(1), support.not_odd]
    )
    unrated = models.IntegerField(
        default=0, validators=[validators.MinValueValidator(1)]
    )
    isbn = models.TextField(
        max_length=13, validators=[validators.RegexValidator(r'^\d+"?$')]
    )
    owner = models.ForeignKey(Owner, models.PROTECT)
    lender = models.ForeignKey(
        Owner, models.CASCADE, "lent", null=True, to_field="code"
    )
    reader = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET(support.next_number),
        limit_choices_to={"is_staff": True},
    )
    price = models.DecimalField(
        max_digits=6, decimal_places=2, default=decimal.Decimal("1.50")
    )
    cover = models.FileField(
        upload_to=support.cover_path, help_text="See <b>[this]</b>."
    )
    data = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    seen = models.DateTimeField(default=timezone.now, db_default=Now())
    day = models.DateField(
        pgettext_lazy("date", "day"), default=datetime.date(2030, 1, 31)
    )
    period = models.DurationField(default=datetime.timedelta(days=14))
    address = models.GenericIPAddressField(protocol="IPv4", null=True, blank=True)
    odd_address = models.GenericIPAddressField(protocol="ipv6")
    scan = models.BinaryField(editable=True, default=b"\x00")
    colour = support.ColourField()
    weight = support.UnitField("kg", places=3, default=1.5)
    pin = support.sealed(models.CharField(max_length=4, null=True))
    double = models.GeneratedField(
        expression=models.F("percent") * 2,
        output_field=models.BigIntegerField(),
        db_persist=True,
    )
    type = models.BooleanField(default=False, error_messages={"null": _("Choose.")})
    firstLine = models.EmailField(db_column="first line")
    uuid = models.UUIDField(default=uuid.uuid4)
    comments = GenericRelation("Comment", related_query_name="book")

    objects = support.BookQuerySet.as_manager()

    class Meta:
        ordering = ("-created", "owner_id", models.F("rank").desc(nulls_last=True))
        verbose_name = _("book")
        permissions = [("lend", _("Can lend"))]
        unique_together = ("title", "owner")
        get_latest_by = "created"
        indexes = [
            models.Index(fields=["-rank"]),
            models.Index(Lower("title"), name="book_title_lower"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(rank__gte=0), name="%(class)s_rank"
            ),
            models.UniqueConstraint(
                fields=["isbn"], condition=~models.Q(isbn=""), name="one_isbn"
            ),
        ]

    def __str__(self):
        return self.title


class Comment(models.Model):
    content_type = models.ForeignKey("contenttypes.ContentType", models.CASCADE)
    object_id = models.PositiveBigIntegerField()
    subject = GenericForeignKey()


class Shelf(models.Model):
    number = models.AutoField(primary_key=True)
    books = models.ManyToManyField(
        Book, through="Slot", through_fields=("shelf", "book")
    )
    keeper = support.NamedKey(Owner, models.DO_NOTHING, null=True)

    ground = support.ShelfManager(0)

    class Meta:
        db_table = "shelves"


class Slot(models.Model):
    shelf = models.ForeignKey(Shelf, models.CASCADE)
    book = models.ForeignKey(Book, models.CASCADE)
    spare = models.ForeignKey(Book, models.CASCADE, related_name="+", unique=True)

    class Meta:
        order_with_respect_to = "shelf"
        unique_together = [("shelf_id", "book")]
        indexes = [models.Index(fields=["-book_id"])]


class Loan(models.Model):
    pk = models.CompositePrimaryKey("book_id", "number")
    book = models.ForeignKey(Book, models.CASCADE)
    number = models.IntegerField()


class Option(models.Model):
    id = models.IntegerField(primary_key=True)
    value = models.JSONField(null=True, default=list)


class old_record(models.Model):
    id = models.UUIDField(primary_key=True)

    class Meta:
        managed = False
