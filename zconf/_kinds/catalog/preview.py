"""A change to the catalog as a price list, and whom it reaches."""

from collections.abc import Iterator
from itertools import zip_longest

from zconf._core.tree import dotted
from zconf._kinds.catalog.defaults import implied
from zconf._kinds.catalog.leftovers import unset_late_codes
from zconf._kinds.catalog.review import after_write
from zconf._kinds.catalog.spelling import END, FINANCE, PRICING
from zconf._kinds.contract.changes import Change, Preview, Price
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.nesting import FULL_NAME
from zconf._kinds.contract.objects import Value

_LABELS = {
    "price": "price",
    "includedUnits": "included units",
    "overagePrice": "overage price",
    "discountPercentage": "discount in percent",
    "discountAmount": "discount",
}
_SPREADING = {
    (FINANCE, "accountingCode"): "the accounting codes apply to their next invoices",
    ("taxable", "taxCode", "taxMode"): "the tax applies to their next invoices",
}


def preview_of(change: Change) -> Preview:
    declared, live = change.declaration.value, change.live.value if change.live else {}
    value = after_write(declared, live)
    prices = list(_prices(live.get(PRICING, {}), value.get(PRICING, {})))
    if change.live:
        return Preview(notes=list(_notes(change, value)), prices=prices)
    if not change.is_write:
        return Preview()
    hidden = {"name", FULL_NAME, PRICING, *(implied(value) - declared.keys())}
    fields = declared_differences({}, {k: x for k, x in value.items() if k not in hidden})
    return Preview([(dotted(path), _text(each)) for path, _, each in fields], prices=prices)


def _text(value: object) -> str:
    if isinstance(value, dict):
        return _text(list(value.values()))
    return ", ".join(map(_text, value)) if isinstance(value, list) else as_text(value)


def _prices(before: Value, after: Value) -> Iterator[Price]:
    for currency, entry in after.items():
        held, at = before.get(currency, {}), (PRICING, currency)
        tiers = zip_longest(held.get("tiers", ()), entry.get("tiers", ()), fillvalue=Value())
        for index, (old, new) in enumerate(tiers):
            if new and old.get("price") != new["price"]:
                path = (*at, "tiers", index, "price")
                yield Price(_tier_label(new), currency, old.get("price"), new["price"], path)
        for name, label in _LABELS.items():
            if held.get(name) != entry.get(name):
                yield Price(label, currency, held.get(name), entry.get(name), (*at, name))


def _tier_label(tier: Value) -> str:
    start, end = as_text(tier.get("startingUnit", 0)), tier.get("endingUnit")
    units = f"from {start} units" if end is None else f"{start} to {as_text(end)} units"
    return f"{units}, flat" if tier["priceFormat"] == "FlatFee" else units


def _notes(change: Change, value: Value) -> Iterator[str]:
    changed = {each.path[0]: each for each in change.diff}
    if not change.is_write:
        if unset_late_codes(change):
            yield "Zuora takes these codes only in an update, so a failed apply can leave them out."
        return
    for fields, effect in _SPREADING.items():
        if not changed.keys().isdisjoint(fields):
            yield f"Reaches running subscriptions: {effect}."
    if PRICING in changed:
        if value.get("priceChangeOption") == "UseLatestProductCatalogPricing":
            yield "Reaches running subscriptions: they take the new price when they renew."
        else:
            yield "For new subscriptions, and for those set to renew at the latest price."
    if END in changed and changed[END].declared < (changed[END].live or ""):
        yield f"It cannot be sold from {changed[END].declared}. Running subscriptions go on."
