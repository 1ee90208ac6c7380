"""Random types, fields and whole schemas."""

from dataclasses import replace

from .reading import can_read
from .schema import (
    APPS,
    INTEGERS,
    Constraint,
    Enum,
    Field,
    Member,
    Model,
    Record,
    Type,
    Variant,
)
from .values import MILD

# No name is part of another, or a word that a message would have for another reason.
NAMES = {
    "model": "Account Basket Carrier Dealer Engine Farm Garage Harbor Invoice Journal "
    "Kiosk Ledger Market Nursery Office Parcel Quarry Roster Studio Ticket Vendor Wagon",
    "type": "Grade Mood Phase Rank Shade Tier Venue Weather Badge Climate Flavor Genre "
    "Habit Layout Motif Posture Rhythm Season Texture Zodiac",
    "variant": "AtHome BigTop CutOff DueSoon EastEnd FarOut GoLive HalfWay InReview "
    "JetLag KickOff LowTide MidDay NewMoon OnHold PaidUp RedHot SoldOut TopGear UpHill "
    "Violet Walnut Yellow Zinc Acorn Bronze Cobalt Denim Ebony Fuchsia Ginger Hazel",
    "field": "amber birch cedar dahlia elder fennel garlic heather indigo jasmine kelp "
    "laurel maple nettle olive poppy quince radish sorrel tulip umber vervain willow "
    "yarrow zinnia almond basil clover daisy endive fig_leaf guava hemlock ivy_leaf "
    "juniper kale lilac mango nutmeg orchid papaya quinoa rhubarb saffron thyme ulmus "
    "vanilla wasabi yucca zucchini aspen bamboo cactus durian eggplant freesia gorse",
}
PLAIN = {
    "bool": ["bool"],
    "float": ["f64", "f64", "f32"],
    "uuid": ["uuid::Uuid"],
    "date": ["chrono::NaiveDate", "time::Date"],
    "time": ["chrono::NaiveTime"],
    "timestamp": ["chrono::DateTime<chrono::Utc>", "jiff::Timestamp"],
    "duration": ["chrono::TimeDelta"],
    "bytes": ["Vec<u8>"],
    "address": ["std::net::IpAddr"],
    "any": ["serde_json::Value"],
}
FIELD_KINDS = {
    **dict.fromkeys(PLAIN, 1),
    "int": 8,
    "text": 8,
    "float": 3,
    "decimal": 3,
    "enum": 8,
    "flags": 3,
    "key": 5,
    "list": 5,
    "map": 2,
    "record": 4,
    "array": 4,
    "links": 3,
    "union": 2,
}
ITEM_KINDS = {"int": 4, "text": 4, "enum": 6, "float": 1, "bool": 1, "uuid": 1}
INDEXABLE = {"int", "enum", "key", "uuid", "date", "decimal", "flags", "text"}
RULES = ["", "", "snake_case", "lowercase", "SCREAMING_SNAKE_CASE", "kebab-case"]
ODD_TEXTS = ["null", "1", "it's", "50%", "é", "a b", "a", "b"]


class Impossible(Exception):
    """The schema has nothing that this choice could apply to."""


def is_indexable(field):
    is_unbounded = field.type.kind == "text" and (field.type.limit() or 999) > 255
    return field.type.kind in INDEXABLE and not is_unbounded and not field.generated


class Inventor:
    def __init__(self, dice, schema, vendor):
        self.dice, self.schema, self.vendor = dice, schema, vendor

    def chance(self, percent):
        return self.dice.random() * 100 < percent

    def pick(self, items):
        if not (items := list(items)):
            raise Impossible
        return self.dice.choice(items)

    def weighted(self, weights):
        return self.dice.choices(list(weights), list(weights.values()))[0]

    def name(self, pool):
        used = self.schema.used_names
        name = self.pick(name for name in NAMES[pool].split() if name not in used)
        used.add(name)
        return name

    def identity(self, pool):
        self.schema.last_uid += 1
        return {"uid": self.schema.last_uid, "name": self.name(pool)}

    def variant(self, enum):
        variant = Variant(**self.identity("variant"))
        if enum.style == "union":
            taken = [each.model for each in enum.variants]
            variant.model = self.pick(
                m for m in self.targets() if m.uid not in taken
            ).uid
        elif self.chance(15):
            variant.value = self.stored_value(enum)
        return variant

    def stored_value(self, enum):
        values = {
            "text": ODD_TEXTS,
            "integer": [-5, 7, 10, 300, 40_000, 2**40],
            "flags": [1 << 6, 1 << 9, 1 << 14, 1 << 20],
        }[enum.style]
        return self.pick(v for v in values if v not in enum.stored().values())

    def enum(self, *styles):
        known = [enum for enum in self.schema.enums if enum.style in styles]
        if known and self.chance(75):
            return self.pick(known)
        enum = Enum(**self.identity("type"), style=self.pick(styles), variants=[])
        if enum.style in ("text", "integer"):
            enum.rename_all = self.pick(RULES) if self.chance(50) else ""
            enum.serde_rename_all = self.pick(RULES) if self.chance(30) else ""
        for _ in range(2 if enum.style == "union" else self.dice.randint(2, 4)):
            enum.variants.append(self.variant(enum))
        self.schema.enums.append(enum)
        return enum

    def member(self, may_nest):
        kinds = {**ITEM_KINDS, "list": 3, "map": 1, "record": 1 if may_nest else 0}
        kind = self.weighted(kinds)
        if kind == "record":
            ty = Type(kind, of=self.record(may_nest=False).uid)
        elif kind in ("list", "map"):
            ty = Type(kind, item=self.item(self.weighted(ITEM_KINDS)))
        else:
            ty = self.item(kind)
        identity = self.identity("field")
        ty = replace(ty, optional=self.chance(25))
        return Member(**identity, type=ty, keys=(identity["name"],))

    def record(self, may_nest=True):
        if may_nest and self.schema.records and self.chance(60):
            return self.pick(self.schema.records)
        members = [self.member(may_nest) for _ in range(self.dice.randint(1, 3))]
        record = Record(**self.identity("type"), members=members)
        record.denies_unknown = self.chance(15)
        self.schema.records.append(record)
        return record

    def item(self, kind):
        """A type within JSON or an array, which has no options of its own."""
        if kind == "int":
            # A list of `u8` is binary data.
            return Type(kind, self.pick(name for name in INTEGERS if name != "u8"))
        if kind == "text":
            return Type(kind, "String")
        return self.type(kind)

    def targets(self):
        throughs = {field.type.through for _, field in self.schema.fields()}
        return [model for model in self.schema.models if model.uid not in throughs]

    def type(self, kind):
        if kind in PLAIN:
            return Type(kind, self.pick(PLAIN[kind]))
        if kind == "int":
            options = ["le = 3", "ge = 0", "le = 100, constrained"]
            if self.chance(15):
                return Type(kind, self.pick(["i16", "i32", "i64"]), self.pick(options))
            return Type(kind, self.pick([*INTEGERS, "i32", "i64", "i64"]))
        if kind == "text":
            if self.chance(25):
                option = self.pick(["slug", "email", 'pattern = "^q+$"', ""])
                return Type(kind, "String" if option else "char", option)
            return Type(kind, "String", length=self.pick([0, 0, 0, 2, 5, 20, 120, 300]))
        if kind == "decimal":
            sizes = [(3, 0), (4, 2), (6, 4), (10, 2), (12, 4), (20, 0), (28, 10)]
            digits, places = self.pick(sizes)
            return Type(kind, "rust_decimal::Decimal", digits=digits, places=places)
        spelling = self.pick(["", "plain"])
        if kind in ("key", "links"):
            return Type(kind, spelling, of=self.pick(self.targets()).uid)
        if kind == "flags":
            return Type(kind, spelling, of=self.enum("flags").uid)
        if kind in ("enum", "union"):
            styles = ["text", "integer"] if kind == "enum" else ["union"]
            return Type(kind, of=self.enum(*styles).uid)
        if kind == "record":
            return Type(kind, of=self.record().uid)
        if kind == "array":
            if self.vendor != "postgresql":
                raise Impossible
            item = self.item(self.pick(["int", "text", "enum", "enum"]))
            length = self.pick([0, 5, 120]) if item.kind == "text" else 0
            return Type(kind, item=replace(item, length=length))
        keys = (
            self.enum("text", "integer").uid if kind == "map" and self.chance(25) else 0
        )
        item = self.item(self.weighted({**ITEM_KINDS, "record": 3}))
        return Type(kind, of=keys, item=item)

    def default(self, ty):
        if ty.kind in ("enum", "flags"):
            return self.pick(self.schema[ty.of].variants).uid
        if ty.kind in ("bool", "int", "float", "decimal", "date") or (
            ty.kind == "text" and not ty.option
        ):
            return self.pick(
                v for v in MILD[ty.kind][:3] if can_read(self.schema, ty, v)
            )
        return None

    def field(self, ty=None):
        while ty is None:
            try:
                ty = self.type(self.weighted(FIELD_KINDS))
            except Impossible:
                continue
            ty = replace(ty, optional=ty.kind != "links" and self.chance(40))
        field = Field(**self.identity("field"), type=ty)
        if ty.kind in ("key", "int") and ty.rust and self.chance(40):
            field.name += "_id"
        if self.chance(20):
            field.default = self.default(ty)
        if is_indexable(field):
            field.unique = self.chance(8)
            field.indexed = not field.unique and ty.kind != "key" and self.chance(10)
        return field

    def formula(self, model):
        """The type and the formula of a generated field."""
        fields = [f for f in model.fields if f.type.kind in ("int", "text")]
        origin = self.pick(field for field in fields if not field.generated)
        ty = Type("int", "i64", optional=origin.type.optional)
        return ty, (origin.uid, self.dice.randint(2, 9))

    def generated_field(self, model):
        ty, formula = self.formula(model)
        return Field(**self.identity("field"), type=ty, generated=formula)

    def constraint(self, model):
        def of_kind(kind):
            return [f for f in model.fields if f.type.kind == kind and not f.generated]

        kinds = ["index", "unique", "unique", "at_least", "ordered", "filled"]
        kind, operand = self.pick([*kinds, "other_than"]), 0
        if kind in ("index", "unique"):
            fields = [field for field in model.fields if is_indexable(field)]
            fields = self.dice.sample(fields, min(len(fields), self.dice.randint(1, 2)))
        elif kind == "ordered":
            fields = of_kind("int")[:2] if len(of_kind("int")) > 1 else []
        else:
            wanted = {"at_least": "int", "filled": "text", "other_than": "enum"}[kind]
            fields = [self.pick(of_kind(wanted))]
            if kind == "other_than":
                operand = self.pick(self.schema[fields[0].type.of].variants).uid
            else:
                operand = self.pick([1, 2])
        is_check = kind not in ("index", "unique")
        uids = tuple(field.uid for field in fields)
        if not uids or any(each.fields == uids for each in model.constraints):
            raise Impossible
        name = f"{self.name('field')}_rule" if self.chance(30) or is_check else ""
        return Constraint(kind, uids, operand, name)

    def model(self, app):
        model = Model(**self.identity("model"), app=app)
        if self.schema.models and self.chance(12):
            model.parent = self.pick(self.targets()).uid
        model.key = self.weighted({"i64": 7, "i32": 2, "uuid::Uuid": 1})
        if self.chance(8):
            model.db_table = f"{self.name('field')}_table"
        self.schema.models.append(model)
        for _ in range(self.dice.randint(2, 4)):
            model.fields.append(self.field())
        if self.chance(20):
            target = self.type("key")
            model.fields += [self.field(target), self.field(target)]
        try:
            if self.chance(30):
                model.constraints.append(self.constraint(model))
            if self.chance(18):
                model.fields.append(self.generated_field(model))
        except Impossible:
            pass
        return model

    def through_model(self):
        owner = self.pick(self.targets())
        target = self.pick(model for model in self.targets() if model is not owner)
        through = Model(**self.identity("model"), app=owner.app)
        for ty in (Type("key", of=owner.uid), Type("key", of=target.uid)):
            through.fields.append(Field(**self.identity("field"), type=ty))
        through.fields.append(self.field(self.type(self.pick(["int", "enum"]))))
        links = Type("links", of=target.uid, through=through.uid)
        owner.fields.append(self.field(links))
        self.schema.models.append(through)

    def whole_schema(self):
        apps = APPS if self.chance(30) else APPS[:1]
        for _ in range(self.weighted({1: 2, 2: 6, 3: 2})):
            self.model(self.pick(apps))
        first, last = self.schema.models[0], self.schema.models[-1]
        if self.chance(15):
            first.fields.append(self.field(Type("key", of=last.uid, optional=True)))
        if first is not last and self.chance(12):
            self.through_model()
        # As on a new database of a project that has left the attribute in place.
        if self.chance(10):
            last.renamed_from = self.name("model")
        if self.chance(10):
            first.fields[0].renamed_from = self.name("field")
