"""Tables of SQLModel, with each kind of key and relationship."""

import enum
import uuid
from decimal import Decimal

from sqlalchemy import JSON, BigInteger, Column, Index, String, UniqueConstraint
from sqlmodel import Field, Relationship, SQLModel


class Rig(enum.Enum):
    SLOOP = "one mast"
    KETCH = "two masts"


class Port(SQLModel, table=True):
    __tablename__ = "ports_of_call"

    code: str = Field(primary_key=True, max_length=5)
    name: str = Field(unique=True)
    ships: list["Ship"] = Relationship(
        back_populates="home",
        cascade_delete=True,
        sa_relationship_kwargs={"foreign_keys": "Ship.home_code"},
    )


class Signing(SQLModel, table=True):
    sailor_id: uuid.UUID | None = Field(None, foreign_key="sailor.id", primary_key=True)
    ship_number: int | None = Field(None, foreign_key="ship.number", primary_key=True)
    is_paid: bool = False


class Named(SQLModel):
    name: str = Field(index=True)


class Ship(Named, table=True):
    __table_args__ = (
        UniqueConstraint("name", "home_code"),
        Index("by_size", "tons", "rig"),
    )

    number: int | None = Field(default=None, primary_key=True)
    home_code: str = Field(foreign_key="ports_of_call.code")
    last_port: str | None = Field(None, foreign_key="ports_of_call.name")
    rig: Rig = Rig.SLOOP
    tons: int = Field(0, sa_type=BigInteger)
    price: Decimal = Field(0, max_digits=8, decimal_places=2)
    callSign: str | None = None
    flag: str = Field("", sa_column=Column("flag_state", String(2), nullable=False))
    cargo: list[str] = Field([], sa_column=Column(JSON))
    home: Port = Relationship(
        back_populates="ships",
        sa_relationship_kwargs={"foreign_keys": "Ship.home_code"},
    )
    crew: list["Sailor"] = Relationship(back_populates="ships", link_model=Signing)


class Sailor(Named, table=True):
    id: uuid.UUID = Field(default_factory=uuid.uuid4, primary_key=True)
    mentor_id: uuid.UUID | None = Field(
        None, foreign_key="sailor.id", ondelete="SET NULL"
    )
    ships: list[Ship] = Relationship(back_populates="crew", link_model=Signing)


class Licence(SQLModel, table=True):
    sailor_id: uuid.UUID = Field(foreign_key="sailor.id", primary_key=True)
    id: str | None = None
