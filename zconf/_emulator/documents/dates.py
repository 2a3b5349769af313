"""Calendar arithmetic on yyyy-mm-dd text."""

from calendar import monthrange
from datetime import date, timedelta

from ..errors import Category, refuse
from ..exact_json import Document


def later(start: str, *, days: int = 0, months: int = 0, day_of_month: int | None = None) -> str:
    """A day that a month lacks becomes its last."""
    first = date.fromisoformat(start)
    year, month = divmod(first.year * 12 + first.month - 1 + months, 12)
    day = min(day_of_month or first.day, monthrange(year, month + 1)[1])
    try:
        return str(date(year, month + 1, day) + timedelta(days))
    except (ValueError, OverflowError):
        raise refuse(Category.INVALID_VALUE, f"{start} is too far in the future.") from None


def due_date(start: str, term: Document) -> str:
    interval = int(term["intervalNumber"])
    if term["type"] == "NetPaymentTerm":
        return later(start, days=interval)
    missed_cutoff = date.fromisoformat(start).day > term["invoiceCutoffDay"]
    return later(start, months=interval + missed_cutoff, day_of_month=int(term["paymentDueDay"]))
