"""The tables are SQLModel's, and Django reads the rows that SQLModel writes to them."""

import harbour
import tables
from django.apps import apps
from sqlmodel import Session

engine = tables.migrate("sql_tables")
assert tables.compare(engine) == 5

with Session(engine) as session:
    port = harbour.Port(code="NLRTM", name="Rotterdam")
    crew = [harbour.Sailor(name="Ann")]
    session.add(
        harbour.Ship(
            name="Eel", home=port, crew=crew, rig=harbour.Rig.KETCH, tons=2**40
        )
    )
    session.commit()

Port, Ship, Sailor = (
    apps.get_model("sql_tables", it) for it in ("Port", "Ship", "Sailor")
)
ship = Port.objects.get().ships.get()
assert (ship.name, ship.rig, ship.tons) == ("Eel", "KETCH", 2**40)
assert ship.crew.get().ships.get() == ship

Sailor.objects.create(name="Bob", mentor=ship.crew.get()).mentor.delete()
assert Sailor.objects.get().mentor is None
Port.objects.get().delete()
assert not Ship.objects.exists()
