"""Shows the rows of a large relation one page at a time.

Django refuses a request with more than `DATA_UPLOAD_MAX_NUMBER_FIELDS` values.
"""

import dataclasses
from typing import Any

from django.conf import settings
from django.core.paginator import Paginator
from django.utils.html import format_html, format_html_join

from .form_fields import own_widget

# Of the values that a request may have. The rest is for plain fields and new rows.
SHARE_OF_INLINES, SHARE_OF_LINKS = 0.55, 0.25
MOST_ROWS, MOST_LINKS, LINKS_IN_A_ROW = 100, 250, 20
# A page with more options than this in the selects of an inline is slow to draw.
MOST_OPTIONS = 20_000


def _allowance(share: float, parts: int) -> int:
    limit = settings.DATA_UPLOAD_MAX_NUMBER_FIELDS
    return int((10**6 if limit is None else limit) * share) // max(parts, 1)


def links_per_page(model: Any) -> int:
    allowed = _allowance(SHARE_OF_LINKS, len(model._meta.many_to_many))
    return max(1, min(MOST_LINKS, allowed))


def rows_per_list(inputs: int) -> int:
    # Besides those inputs, each row has its key, its box, and what it has seen.
    return max(1, _allowance(0.98, inputs + 3))


def rows_per_page(fields: Any, inlines: int) -> int:
    # Each row has its key, its parent's, a box to delete it, and what it has seen.
    inputs, options = 4, 1
    for field in fields.values():
        widget = own_widget(field)
        choices = getattr(widget, "choices", ())
        count = len(choices) if isinstance(choices, list) else 0
        if hasattr(field, "pager"):
            inputs += field.pager.size
        elif getattr(widget, "allow_multiple_selected", False):
            inputs += count
        else:
            inputs += len(getattr(widget, "widgets", [widget]))
        options += count
    allowed = _allowance(SHARE_OF_INLINES, inlines) // inputs
    return max(1, min(MOST_ROWS, allowed, max(5, MOST_OPTIONS // options)))


@dataclasses.dataclass(frozen=True)
class Pager:
    """`query` is that of the page's address, which has each relation's page number."""

    query: Any
    size: int

    def page(self, rows: Any, name: str) -> tuple[Any, str]:
        """The rows of the current page, and the links to others if there are any."""
        pages, key = Paginator(rows, self.size), f"{name}-page"
        if pages.num_pages == 1:
            return rows, ""
        page = pages.get_page(self.query.get(key))

        def link(number: Any) -> str:
            if number in (page.number, pages.ELLIPSIS):
                return str(number)
            query = self.query.copy()
            query[key] = number
            # A plain link has the colour of the bar that an inline's heading is on.
            button = '<a class="button" href="?{}">{}</a>'
            return format_html(button, query.urlencode(), number)

        numbers = pages.get_elided_page_range(page.number)
        return page.object_list, format_html(
            "{}–{} of {}. Save before you turn the page: {}",
            page.start_index(),
            page.end_index(),
            pages.count,
            format_html_join(" ", "{}", ((link(number),) for number in numbers)),
        )
