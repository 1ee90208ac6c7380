"""The Python side of the bridge hand."""

import dataclasses

from django import forms


@dataclasses.dataclass
class Hand:
    north: list[str]
    east: list[str]
    south: list[str]
    west: list[str]


def parse(text):
    if len(text) != 104:
        raise ValueError("a deal has 52 cards")
    cards = [text[n : n + 2] for n in range(0, 104, 2)]
    return Hand(*(cards[n : n + 13] for n in range(0, 52, 13)))


def dump(hand):
    return "".join(hand.north + hand.east + hand.south + hand.west)


def remember_first(deal, add, value):
    return deal.hand if add else value


class HandInput(forms.CharField):
    pass
