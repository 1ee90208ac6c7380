"""What `strict`, `constrained`, `coerce` and a collation change."""

from django.apps import apps
from django.core.exceptions import ValidationError
from django.forms import modelform_factory
from options.models import Shirt, Size

from harness import constraints, raises, refused


def test_a_field_that_is_not_strict_keeps_other_values():
    row = Shirt.objects.create(loose="XL")
    row.full_clean()
    row.refresh_from_db()
    assert row.loose == "XL"
    Form = modelform_factory(Shirt, fields=["loose"])
    assert '<option value="XL" selected>' in str(Form(instance=row))
    assert Form({"loose": "XL"}, instance=row).save().loose == "XL"
    assert not Form({"loose": "too long"}).is_valid()
    row.loose = "S"
    assert row.loose is Size.S


def test_constrained_is_independent_of_strict():
    row = Shirt.objects.create()
    with refused():
        Shirt.objects.create(loose_checked="XL")
    with raises(ValueError):
        Shirt.objects.create(unchecked="XL")
    with raises(ValidationError):
        Shirt(unchecked="XL").full_clean()
    assert Shirt.objects.filter(unchecked__gt="A").count() == 1
    assert type(Shirt.objects.get(pk=row.pk).unchecked) is str
    assert len(Shirt._meta.constraints) == 1


def test_long_names_give_distinct_constraints_that_the_database_keeps():
    model = apps.get_model("options.ModelWithANameThatFillsMostOfAnIdentifier")
    names = {constraint.name for constraint in model._meta.constraints}
    assert len(names) == 2 and all(len(name) <= 63 for name in names), names
    assert names <= constraints(model).keys()
