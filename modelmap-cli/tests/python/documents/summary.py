"""What an import said of the documents that do not survive."""

import collections
import datetime as dt
import decimal
import enum
import re

SECTION = re.compile(r"^Documents that do not survive.*\n((?: .*\n)*)", re.MULTILINE)
# Stands for the value of a list that came back in another order.
REORDERED = enum.Enum("Order", "GIVEN").GIVEN


def is_beyond(bits):
    return lambda it: type(it) is int and not -(2 ** (bits - 1)) <= it < 2 ** (bits - 1)


# Words of a cause, and the values that it is about. Most fields are listed for some rare
# value, which must not excuse what happens to another. Any other cause excuses all.
SCOPES = {
    "no order": lambda it: it is REORDERED,
    "same id": lambda it: False,
    "32 bits": is_beyond(32),
    "64 bits": is_beyond(64),
    "key of None": lambda it: it is None,
    "without a zone": lambda it: isinstance(it, dt.datetime) and not it.tzinfo,
    "time of day": lambda it: isinstance(it, dt.time) and it.tzinfo,
    "A decimal": lambda it: isinstance(it, decimal.Decimal) and len(f"{it:f}") > 28,
    "a mask": lambda it: hasattr(it, "get_secret_value"),
}


class Summary:
    def __init__(self, text):
        self.causes = collections.defaultdict(list)
        section = SECTION.search(text)
        for line in section[1].splitlines() if section else []:
            if not line.startswith("    "):
                cause = line.strip()
            else:
                self.causes[line.strip()].append(cause)

    def excuse(self, place, values):
        """The cause that is listed for the place and is about one of the values."""
        names = {f"{cls.__name__}.{place.field}" for cls in place.cls.__mro__}
        # A `TypedDict` leaves no trace in its value, so any class may have the key.
        names.update(it for it in self.causes if it.rpartition(".")[2] in place.keys)
        for name in sorted(names):
            for cause in self.causes.get(name, []):
                tests = [test for words, test in SCOPES.items() if words in cause]
                if not tests or any(map(tests[0], values)):
                    return f"{name}: {cause}"
        return None
