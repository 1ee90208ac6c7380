"""Hand-written methods. The structs name these classes in `mixins`."""

from decimal import Decimal
from typing import Any

from django.db.models import Sum

CENT = Decimal("0.01")


class OrderTotals:
    # The generated model provides these.
    coupon: Any
    lines: Any

    def subtotal(self) -> Decimal:
        """The sum of the lines."""
        return Decimal(self.lines.aggregate(sum=Sum("amount", default=0))["sum"])

    def total(self) -> Decimal:
        """What the customer pays, after the coupon."""
        percent_off: int = self.coupon.percent_off if self.coupon else 0
        return (self.subtotal() * (100 - percent_off) / 100).quantize(CENT)
