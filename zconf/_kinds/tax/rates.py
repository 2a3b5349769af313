"""The rates of one period. The first row that matches wins, so they are never sorted."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice, zip_longest
from typing import Annotated, Any
from urllib.parse import quote

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted, listed
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.compare import as_declared
from zconf._kinds.contract.fields import Model, Name, Number, Text, as_text
from zconf._kinds.contract.limits import OneOf, at_least
from zconf._kinds.contract.notes import Note
from zconf._kinds.contract.objects import Declaration, Value
from zconf._zuora.client import Client
from zconf._zuora.paging import Row, rows_under, unsteady
from zconf._zuora.replies import ReadError

RATES = "taxRates"
_SLOTS = (1, 2, 3)
_AMOUNTS = ("taxRate1", "taxRate2", "taxRate3")
_PLACE = ("country", "state", "county", "city", "postalCode", "taxRegion")
_NEED_A_STATE = ("united states", "us", "usa", "canada", "ca", "can")
_PAGE_SIZE = 100  # the only one that Zuora documents
_LARGEST_PAGE = 10_000
_MOST_SHOWN = 20

_Rate = Annotated[Number, at_least(0), Note.FRACTION]
_Type = Annotated[Name, OneOf("Percentage", "FlatFee")]


class TaxRate(Model):
    """Up to three taxes for one place. 7% is 0.07, and Jursdiction is Zuora's spelling."""

    country: Text | None = None
    state: Text | None = None
    county: Text | None = None
    city: Text | None = None
    postal_code: Text | None = None
    tax_region: Text | None = None
    tax_rate1: _Rate
    tax_rate_type1: _Type
    tax_name1: Name
    tax_jursdiction1: Text | None = None
    tax_location_code1: Text | None = None
    tax_rate_description1: Text | None = None
    tax_rate2: _Rate | None = None
    tax_rate_type2: _Type | None = None
    tax_name2: Text | None = None
    tax_jursdiction2: Text | None = None
    tax_location_code2: Text | None = None
    tax_rate_description2: Text | None = None
    tax_rate3: _Rate | None = None
    tax_rate_type3: _Type | None = None
    tax_name3: Text | None = None
    tax_jursdiction3: Text | None = None
    tax_location_code3: Text | None = None
    tax_rate_description3: Text | None = None


def used(rate: Value) -> Value:
    """Without empty text, and without the 0 that Zuora shows in a slot that has no tax."""
    idle = [f"taxRate{slot}" for slot in _SLOTS if not rate.get(f"taxRateType{slot}")]
    rate = rate | {name: Decimal(rate[name]) for name in _AMOUNTS if name in rate}  # if saved
    return {name: x for name, x in rate.items() if x != "" and (x or name not in idle)}


def differences(held: Sequence[Value], declared: Sequence[Value]) -> list[Difference]:
    """The first few. A field left out matches any address, so it counts as well."""

    def each() -> Iterator[Difference]:
        for index, (old, new) in enumerate(zip_longest(map(used, held), map(used, declared))):
            if old is None or new is None:
                yield Difference((RATES, index), old, new)
            elif old != new:
                names = (name for name in old | new if old.get(name) != new.get(name))
                yield from (Difference((RATES, index, x), old.get(x), new.get(x)) for x in names)

    return list(islice(each(), _MOST_SHOWN))


def check(declaration: Declaration) -> Iterator[Diagnostic]:
    first_at: dict[tuple[str, ...], int] = {}
    for index, rate in enumerate(map(used, declaration.value.get(RATES, ()))):
        at, place = (RATES, index), tuple(rate.get(name, "").lower() for name in _PLACE)
        if place[0] in _NEED_A_STATE and not place[1]:
            yield declaration.error(at, f"A rate for {rate['country']} needs a state.", "Add it.")
        for slot in _SLOTS:
            amount, type, _ = names = [f"{x}{slot}" for x in ("taxRate", "taxRateType", "taxName")]
            if (amount in rate or type in rate) and (lacks := [x for x in names if x not in rate]):
                message = f"Tax {slot} of this rate has no {listed(lacks, 'or')}."
                yield declaration.error(at, message, f"A tax needs {listed(names)}.")
            elif rate.get(type) == "Percentage" and rate[amount] > 1:
                share = as_text(rate[amount])
                message = f"{amount} is {share}, which is a tax of {as_text(rate[amount] * 100)}%."
                hint = f"Write {as_text(rate[amount] / 100)} for {share}%."
                yield declaration.warning((*at, amount), message, hint)
        if (first := first_at.setdefault(place, index)) != index:
            yield declaration.warning(
                at,
                f"This rate is for the same place as {declaration.origin.at(RATES, first)}.",
                "Zuora uses the first row that matches. For a second tax, use taxRate2.",
            )


def summary(rates: Sequence[Value]) -> Iterator[tuple[str, str]]:
    """As a plan shows them."""

    def tax(rate: Value, slot: int) -> str:
        amount, is_flat = rate[f"taxRate{slot}"], rate[f"taxRateType{slot}"] == "FlatFee"
        size = f"{as_text(amount)} flat" if is_flat else f"{(amount * 100).normalize():f}%"
        return f"{rate[f'taxName{slot}']} {size}"

    for index, rate in enumerate(map(used, rates[:_MOST_SHOWN])):
        place = ", ".join(rate[name] for name in _PLACE if name in rate) or "Anywhere"
        taxes = " + ".join(tax(rate, slot) for slot in _SLOTS if f"taxRate{slot}" in rate)
        yield f"{RATES}[{index}]", f"{place}: {taxes}"
    if len(rates) > _MOST_SHOWN:
        yield "", f"and {counted(len(rates) - _MOST_SHOWN, 'more rate')}"


def path_of(period_id: str) -> str:
    return f"/settings/tax-rate-periods/{quote(period_id, safe='')}/tax-rates"


def read(client: Client, period_id: str, expected: Sequence[Value] = ()) -> list[Value]:
    """Zuora gives no total, and does not say whether pages count from 0 or from 1."""
    path = path_of(period_id)

    def page(number: int, size: int = _PAGE_SIZE) -> list[Row]:
        body: Any = client.read(path, [("size", size), ("page", number)])
        return rows_under(body, RATES, f"GET {path}", "id")

    def values(rows: Sequence[Row]) -> list[Value]:
        return [used(as_declared(TaxRate, row, f"GET {path}")) for row in rows]

    def page_zero() -> list[Row]:
        try:
            return page(0)
        except ReadError as problem:
            if problem.failure.is_transient:
                raise
            return []  # pages count from 1

    if 0 < len(expected) < _LARGEST_PAGE:
        with suppress(ReadError):  # the size may be too large for this tenant
            rates = values(page(1, max(_PAGE_SIZE, len(expected) + 1)))
            if not differences(rates, expected):
                return rates
    try:
        zero, first = client.together(page_zero, lambda: page(1))
        rows = {row["id"]: row for row in (*zero, *first)}
        number, is_over = 2, not rows
        while not is_over:
            wave = range(number, number + min(number - 1, client.access.concurrency))
            for found in client.each(page, wave):
                new = {row["id"]: row for row in found if row["id"] not in rows}
                rows, is_over = rows | new, is_over or not new
            number = wave.stop
    except ReadError as problem:
        if problem.failure.is_not_found:
            raise unsteady(f"GET {path}", "the period has gone") from None
        raise
    return values(list(rows.values()))
