"""A charge's tiers. Every price is one, even a flat fee."""

from collections.abc import Iterable
from itertools import pairwise

from ..exact_json import Document
from ..records import new_record
from ..settings.currencies import active_currencies, default_currency
from ..store import Store
from . import tables
from .change import Change, invalid, missing, require

_DISCOUNT_FIELDS = {
    tables.FIXED_DISCOUNT: "discountAmount",
    tables.PERCENTAGE_DISCOUNT: "discountPercentage",
}
AMOUNTS = ("price", *_DISCOUNT_FIELDS.values())
_BLANK = dict.fromkeys((*AMOUNTS, "overagePrice", "startingUnit", "endingUnit", "priceFormat"))


def amount_field(charge: Document) -> str:
    return _DISCOUNT_FIELDS.get(charge["chargeModel"], "price")


def check_currencies(store: Store, codes: set[str]) -> None:
    if inactive := sorted(codes - active_currencies(store)):
        raise invalid(f"The currency '{inactive[0]}' is not active in the tenant.")


def replace(change: Change, rows: Iterable[Document], plan: Document) -> None:
    """The rows become the charge's only tiers, all under new ids."""
    store, charge = change.call.store, change.after
    by_currency: dict[str, list[Document]] = {}
    for row in rows:
        require(row, "currency", amount_field(charge), reason=" in each tier")
        by_currency.setdefault(row["currency"], []).append(row)
    check_currencies(store, set(by_currency))
    if (default := default_currency(store)) not in by_currency:
        raise missing(f"The tiers must include the default currency, {default}.")
    for old in tables.tiers_of(store, charge) if change.before else ():
        store.remove(tables.TIERS, old)
    for currency, own in by_currency.items():
        shared = {"productRatePlanChargeId": charge["id"], "currency": currency}
        shared["active"] = currency in plan["v1"]["activeCurrencies"]
        for number, values in enumerate(_tiers(charge, own), 1):
            record = new_record(change.call) | _BLANK | shared
            store.add(tables.TIERS, record | values | {"tier": number})


def _tiers(charge: Document, rows: list[Document]) -> list[Document]:
    """One currency's."""
    model, field = charge["chargeModel"], amount_field(charge)
    if model not in tables.WITH_RANGES:
        if len(rows) > 1:
            raise invalid(f"{model} takes one tier for each currency.")
        amount = rows[0][field]
        return [_overage(amount) if model == tables.OVERAGE else {field: amount}]
    overage = [_overage(row["price"]) for row in rows if row.get("isOveragePrice")]
    ranges = [row for row in rows if not row.get("isOveragePrice")]
    expected = int(model == tables.TIERED_WITH_OVERAGE)
    if len(overage) != expected or not ranges:
        raise invalid(f"{model} takes ranges and {expected} overage price for each currency.")
    _check_ranges(ranges)
    kept = ("startingUnit", "endingUnit", "price", "priceFormat")
    return [{name: row.get(name) for name in kept} for row in ranges] + overage


def _overage(price: object) -> Document:
    return {"price": price, "overagePrice": price}


def _check_ranges(ranges: list[Document]) -> None:
    for row in ranges:
        require(row, "startingUnit", "priceFormat", reason=" in each tier")
        if row.get("endingUnit", row["startingUnit"]) < row["startingUnit"]:
            raise invalid("A tier's 'EndingUnit' is below its 'StartingUnit'.")
    for lower, upper in pairwise(ranges):
        require(lower, "endingUnit", reason=" in each tier but the last")
        if upper["startingUnit"] < lower["endingUnit"]:
            raise invalid("Tiers must ascend and must not overlap.")


def tier(change: Change) -> None:
    if not change.before:
        raise invalid("A tier is created only inside its charge.", "INVALID_TYPE")
    after = change.after
    charge = tables.parent(change.call.store, tables.CHARGES, after["productRatePlanChargeId"])
    field = amount_field(charge)
    require(after, field)
    # The amounts of other models are accepted and dropped.
    after.update({other: change.before.get(other) for other in AMOUNTS if other != field})
    if after.get("overagePrice") is not None:
        after["overagePrice"] = after["price"]
