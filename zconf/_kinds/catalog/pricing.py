"""A charge's prices: by currency in files and replies, and one flat list of tiers in writes."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from zconf._kinds.catalog.spelling import MODELS, WRITTEN_VALUES
from zconf._kinds.contract.objects import Value
from zconf._zuora.paging import Row

_COLUMNS = {
    "startingUnit": "StartingUnit",
    "endingUnit": "EndingUnit",
    "price": "Price",
    "priceFormat": "PriceFormat",
    "discountPercentage": "DiscountPercentage",
    "discountAmount": "DiscountAmount",
}


def laid_over(live: Value, declared: Value) -> Value:
    """The prices after a write. A currency that is not declared stays as it is."""
    pricing = dict(live)
    for currency, entry in declared.items():
        held = live.get(currency, {})
        pricing[currency] = held | entry
        if "tiers" in entry:
            pricing[currency]["tiers"] = [*_tiers(held.get("tiers", ()), entry["tiers"])]
    return pricing


def _tiers(live: Sequence[Value], declared: Sequence[Value]) -> Iterator[Value]:
    """Unless it says otherwise, a tier starts after the one before it and is priced per unit."""
    end, live_end = None, None
    for index, tier in enumerate(declared):
        held = live[index] if index < len(live) else {}
        filled = {"priceFormat": held.get("priceFormat", "PerUnit")}
        if not held or end != live_end:
            filled["startingUnit"] = Decimal() if end is None else Decimal(end) + 1
        elif "startingUnit" in held:
            filled["startingUnit"] = held["startingUnit"]
        yield {name: each for name in _COLUMNS if (each := (filled | tier).get(name)) is not None}
        end, live_end = tier.get("endingUnit"), held.get("endingUnit")


def columns(fields: Value) -> Row:
    row = {
        column: fields[name] for name, column in _COLUMNS.items() if fields.get(name) is not None
    }
    if held := row.get("PriceFormat"):
        row["PriceFormat"] = WRITTEN_VALUES["priceFormat"].get(held, held)
    return row


def tier_rows(model: str, pricing: Value) -> Iterator[Row]:
    for currency, entry in sorted(pricing.items()):
        rows = [columns(each) for each in entry.get("tiers") or [entry]]
        if model == "Overage":
            rows = [{"Price": entry.get("overagePrice", 0)}]
        elif "overagePrice" in entry:
            rows.append({"Price": entry["overagePrice"], "IsOveragePrice": True})
        yield from ({"Currency": currency, **row} for row in rows)


def hidden_rows(model: str, queried: Sequence[Row], shown: Value) -> Iterator[Row]:
    """The prices in currencies that the rate plan has switched off, to be sent back as they are."""
    amounts = MODELS[model].amounts
    kept = ("startingUnit", "endingUnit", "price", "priceFormat") if "tiers" in amounts else amounts
    for row in sorted(queried, key=lambda each: (each["currency"], each.get("tier") or 0)):
        if row["currency"] in shown:
            continue
        own = columns({name: row.get(name) for name in kept})
        if "overagePrice" in amounts and (model == "Overage" or "overagePrice" in row):
            own = {"Price": row.get("overagePrice", row.get("price"))}
            own |= {} if model == "Overage" else {"IsOveragePrice": True}
        yield {"Currency": row["currency"], **own}


def included_units(pricing: Value) -> set[Decimal]:
    """Zuora takes one number for all currencies."""
    return {entry["includedUnits"] for entry in pricing.values() if "includedUnits" in entry}
