"""What a schedule's payments add up to, and whether they suit the documents that they pay."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import ROUND_DOWN, Decimal

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted, listed
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.documents import money
from zconf._kinds.documents.live import Document, amount_in, day_in
from zconf._kinds.documents.spelling import Link
from zconf._zuora.paging import Row

_WEEKS = {"Weekly": 1, "BiWeekly": 2}


def totals(value: Value, currency: str) -> dict[str, Decimal]:
    """`currency` is that of the payments that name none."""
    if "items" not in value:
        return {currency: value.get("totalAmount") or value["amount"] * value["occurrences"]}
    sums: dict[str, Decimal] = {}
    for item in value["items"]:
        own = item.get("currency", currency)
        sums[own] = sums.get(own, 0) + item["amount"]
    return sums


def by_month(value: Value, currency: str) -> Iterator[tuple[str, str, Decimal]]:
    """Each payment's month, currency and amount."""
    for item in value.get("items", ()):
        own = item.get("currency", currency)
        yield item["scheduledDate"][:7], own, money.padded(item["amount"], own)
    if "items" in value:
        return
    start, count = date.fromisoformat(value["startDate"]), value["occurrences"]
    total = totals(value, currency)[currency]
    each = (total / count).quantize(money.smallest(currency), ROUND_DOWN)
    for index in range(count):
        year, month = divmod(start.year * 12 + start.month - 1 + index, 12)
        when = f"{year}-{month + 1:02}"
        if weeks := _WEEKS.get(value["period"]):
            when = f"{start + timedelta(weeks=weeks * index):%Y-%m}"
        yield when, currency, each if index < count - 1 else total - each * index


def as_created(rows: list[Row], declared: int) -> list[Row]:
    """A recurring schedule's items, less those that skipping has added at its end.

    A skipped item is Canceled like any other, so each cancelled one may have added one, or not.
    """
    standing = sum(row.get("status") != "Canceled" for row in rows)
    by_date = sorted(rows, key=lambda row: day_in(row, "scheduledDate") or "")
    return by_date[: max(standing, declared)]


def total_of(rows: list[Row]) -> Decimal:
    return sum((amount_in(row, "amount") or Decimal() for row in rows), Decimal())


def unusable_total(declaration: Declaration, currency: str | None = None) -> Iterator[Diagnostic]:
    value = declaration.value
    if "items" in value or "totalAmount" not in value:
        return
    total, count = value["totalAmount"], value["occurrences"]
    if value.get("standalone"):
        message = "Zuora ignores totalAmount on a standalone schedule."
        yield declaration.error(("totalAmount",), message, "Give each payment's amount instead.")
    currency = currency or value.get("currency")
    if currency and total < count * money.smallest(currency):
        yield declaration.error(
            ("totalAmount",),
            f"{total:f} {currency} in {counted(count, 'payment')} leaves less than "
            f"{money.shown(money.smallest(currency), currency)} for each.",
            "Check totalAmount, or lower occurrences.",
        )


def misfits(
    declaration: Declaration, currency: str, documents: Mapping[Link, Document]
) -> Iterator[Diagnostic]:
    """`currency` is that of the payments that name none. Each document has its own filled in."""
    value = declaration.value
    paid, owed = totals(value, currency), {each.currency for each in documents.values()}
    if paid.keys() != owed:
        codes = sorted(map(str, owed))
        where = " on each item" * ("items" in value)
        hint = f"Set currency: {codes[0]}{where}, with the amounts in it."
        held = listed(f"the {link} is in {each.currency}" for link, each in documents.items())
        # Zuora demands the documents' currency only of a recurring schedule.
        yield (declaration.warning if "items" in value else declaration.error)(
            ("items",) if "items" in value else ("currency",),
            f"The {declaration} collects {listed(paid)}, but {held}.",
            hint if len(codes) == 1 else "Declare one schedule for each currency.",
        )
        return
    for code, total in paid.items():
        own = {link: each.balance for link, each in documents.items() if each.currency == code}
        balances = [each for each in own.values() if each is not None]
        balance = sum(balances, Decimal())
        if len(balances) == len(own) and 0 < balance < total:
            field = next(x for x in ("items", "amount", "totalAmount") if x in value)
            slip = "amount is for each payment; totalAmount is for them all."
            yield declaration.warning(
                (field,),
                f"The {declaration} collects {money.shown(total, code)}, but only "
                f"{money.shown(balance, code)} is owed on {listed(f'the {x}' for x in own)}.",
                slip if field == "amount" else "Check the amounts, and any tax that Zuora adds.",
            )
