import uuid

from django.db import connection
from service.models import Bakery, Cake, Fruit, OpeningHour

from admin_site import Controls, Visitor, inline, url
from beside import changed_by, saving_changes_no_byte
from harness import equal


def edit():
    visitor, cake = Visitor(), Cake.objects.get()
    saving_changes_no_byte(visitor, Cake, Fruit, Bakery, OpeningHour)
    shown = Controls(visitor.open(url(cake))).values
    names = ("size", "sweetness", "baked_1", "cooled_1")
    equal([shown[name] for name in names], [["L"], ["20"], ["08:30:00"], ["12:00:00"]])
    equal(visitor.cells(Cake, "size"), ["Large"])
    equal(changed_by(visitor, cake, name="Sachertorte"), {"name"})

    equal(Controls(visitor.open(url(Cake, "add"))).values["shelf_days"], ["7"])
    added = visitor.add(
        Cake,
        name="Linzer",
        size="S",
        sweetness=10,
        price="3.25",
        batch=uuid.UUID(int=3),
        baked_0="2030-02-01",
        baked_1="10:00",
        cooled_0="2030-02-01",
        cooled_1="11:00",
        sold="2030-02-02",
        extra='{"b": 1}',
        recipe='{"eggs": 2}',
        photo="AQID",
    )
    assert "could not read" in visitor.send(url(added), {"recipe": '{"eggs": 256}'})[0]
    visitor.add(Fruit, id=99, common_name="Plum", cake=added.pk)
    tuesday = inline("openinghour_set", {"day": 2, "opens": "09:15"}, stored=1)
    visitor.change(Bakery.objects.get(), **tuesday)

    if connection.vendor == "postgresql":
        from postgres_only.models import TeaSet

        saving_changes_no_byte(visitor, TeaSet)
        row, notes = TeaSet.objects.get(), '["hot, strong", "", "new"]'
        equal(changed_by(visitor, row, notes=notes, cups="1,2"), {"notes", "cups"})
        assert visitor.send(url(row), {"teas": '["mint"]'})
        visitor.add(TeaSet, best="earl-grey", teas="earl-grey")
        equal(TeaSet.objects.filter(teas__contains=["earl-grey"]).count(), 2)
