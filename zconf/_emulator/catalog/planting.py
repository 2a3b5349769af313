"""Rows put into the catalog as v1 reads spell them, past every rule that a write must meet."""

from collections.abc import Callable

from ..exact_json import Document
from ..records import timestamp
from ..settings.currencies import default_currency
from ..store import Store, Table
from . import fields, tables, views
from .prices import AMOUNTS
from .spelling import as_record, record_name

_STORED = {
    *views.PRODUCT,
    *views.PLAN,
    *views.CHARGE,
    *map(record_name, (*fields.PLAN, *fields.CHARGE)),
    "_subscribed",
}
_UNDER_V1 = {name: name for name in fields.NOT_QUERYABLE} | {
    "productDiscountApplyDetails": "productDiscountApplyDetailData"
}
_DERIVED = ("status", "pricingSummary")


def _put(store: Store, table: Table, row: Document, first: Document) -> Document:
    """Amends the record with the row's id, or else adds one that starts from `first`."""
    found = store.get(table, row.get("id", ""))
    record = found or {**_new(store), **first, "v1": dict(first.get("v1", {}))}
    for name, value in as_record(row).items():
        if name in _UNDER_V1:
            record["v1"][_UNDER_V1[name]] = value
        elif name in _STORED or "__" in name:
            record[name] = value
        elif name not in _DERIVED:
            record["v1"].setdefault("planted", {})[name] = value
    tables.save(store, table, record, new=not found)
    return record


def _new(store: Store) -> Document:
    now = timestamp(store.now)
    return {"id": store.new_id(), "createdDate": now, "updatedDate": now}


def feature(store: Store, row: Document) -> str:
    if found := store.find(tables.FEATURES, "featureCode", row["code"]):
        return str(found[0]["id"])
    record = {"id": store.new_id(), "featureCode": row["code"], "name": row.get("name")}
    record |= {"status": row.get("status", "Active"), "description": row.get("description")}
    store.add(tables.FEATURES, record)
    return str(record["id"])


def product(store: Store, row: Document) -> str:
    row = dict(row)
    plans, features = row.pop("productRatePlans", ()), row.pop("productFeatures", ())
    record = _put(store, tables.PRODUCTS, row, {**tables.ALWAYS, "sKU": None})
    for each in features:
        link = {"productId": record["id"], "featureId": feature(store, each)}
        store.add(tables.FEATURE_LINKS, _new(store) | link)
    dates = {field: record[field] for field in tables.ALWAYS}
    for each in plans:
        plan(store, each, {"productId": record["id"], **dates})
    return str(record["id"])


def plan(store: Store, row: Document, first: Document | None = None) -> str:
    row = dict(row)
    charges = row.pop("productRatePlanCharges", ())
    priced = [price["currency"] for each in charges for price in each.get("pricing", ())]
    hidden = {"activeCurrencies": list(dict.fromkeys(priced)) or [default_currency(store)]}
    record = _put(store, tables.PLANS, row, {**(first or tables.ALWAYS), "v1": hidden})
    for each in charges:
        charge(store, {**each, "productRatePlanId": record["id"]})
    return str(record["id"])


def charge(store: Store, row: Document) -> str:
    row = dict(row)
    pricing = row.pop("pricing", None)
    codes = row.get("financeInformation") or {}
    for code in ("deferredRevenue", "recognizedRevenue"):
        if f"{code}AccountingCode" in codes:
            row[f"{code}Account"] = codes[f"{code}AccountingCode"]
    if pricing and pricing[0].get("includedUnits"):
        row["includedUnits"] = pricing[0]["includedUnits"]
    first = {"chargeType": "OneTime", "chargeModel": tables.FLAT_FEE, "taxable": False}
    record = _put(store, tables.CHARGES, row, first)
    if pricing is not None:
        _price(store, record, pricing)
    return str(record["id"])


def _price(store: Store, record: Document, pricing: list[Document]) -> None:
    for old in tables.tiers_of(store, record):
        store.remove(tables.TIERS, old)
    owner = tables.parent(store, tables.PLANS, record["productRatePlanId"])
    for price in pricing:
        rows = [as_record(tier) for tier in price.get("tiers") or ()]
        if (overage := price.get("overagePrice")) is not None:
            rows.append({"price": overage, "overagePrice": overage})
        single = {name: price.get(name) for name in AMOUNTS}
        shared = {"productRatePlanChargeId": record["id"], "currency": price["currency"]}
        shared["active"] = price["currency"] in owner["v1"]["activeCurrencies"]
        for number, each in enumerate(rows or [single], 1):
            store.add(tables.TIERS, _new(store) | shared | {"tier": number} | each)


PLANTERS: dict[str, Callable[[Store, Document], str]] = {
    tables.PRODUCTS.name: product,
    tables.PLANS.name: plan,
    tables.CHARGES.name: charge,
    tables.FEATURES.name: feature,
}
