"""What the import has to tell, grouped by cause so that it fits a screen."""

import re
from collections.abc import Iterator

WIDTH = 96
# The lines that the two lists may take together, and the fewest that the notes get.
ROOM = 36
LEAST = 5

# The entries of each cause. The inner dictionary is a set that keeps its order.
Groups = dict[str, dict[str, None]]


class Summary:
    def __init__(self) -> None:
        self._losses: Groups = {}
        self._notes: Groups = {}

    def lose(self, place: str, cause: str) -> None:
        """For a field that does not keep every value which its class takes."""
        self._losses.setdefault(cause, {})[place] = None

    def note(self, place: str, text: str, cause: str = "") -> None:
        """For what is left out. Texts that differ only between backticks have one cause."""
        cause = cause or re.sub(r"`[^`]*`", "", text)
        self._notes.setdefault(cause, {})[f"{place}: {text}"] = None

    def lines(self, is_verbose: bool) -> tuple[list[str], list[str]]:
        """The losses and the notes."""
        losses = {cause: sorted(places) for cause, places in self._losses.items()}
        notes = sorted(map(sorted, self._notes.values()), key=len, reverse=True)
        if is_verbose:
            return _headed(losses), [entry for group in notes for entry in group]
        rows = {cause: list(_rows(places, ", ")) for cause, places in losses.items()}
        lost = _headed(rows)
        noted = [row for group in notes for row in _rows(group, "; ")]
        if len(lost) + len(noted) <= ROOM:
            return lost, noted
        if len(lost) > ROOM // 2:
            lost = _headed({cause: [_row(it, ", ")] for cause, it in losses.items()})
        room = max(LEAST, ROOM // 3 * 2 - len(lost))
        noted = [_row(group, "; ") for group in notes[:room]]
        if rest := sum(map(len, notes[room:])):
            noted.append(f"and {rest} of other kinds")
        (noted or lost).append("Pass --verbose to list all.")
        return lost, noted


def _headed(groups: dict[str, list[str]]) -> list[str]:
    return [
        line
        for cause, entries in groups.items()
        for line in (cause, *(f"  {entry}" for entry in entries))
    ]


def _rows(entries: list[str], separator: str) -> Iterator[str]:
    """All entries, with as many in a row as fit."""
    row = entries[0]
    for entry in entries[1:]:
        if len(row + separator + entry) > WIDTH:
            yield row
            row = entry
        else:
            row += separator + entry
    yield row


def _row(entries: list[str], separator: str) -> str:
    """The first entries, and a count of the others."""
    count = len(entries)
    while count > 1 and len(separator.join(entries[:count])) > WIDTH - 16:
        count = min(count - 1, WIDTH)
    rest = [f"and {len(entries) - count} more"] if count < len(entries) else []
    return separator.join(entries[:count] + rest)
