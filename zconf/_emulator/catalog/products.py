"""The rules for products, their features and their rate plans."""

import re

from ..behaviour import ENTITLEMENTS
from ..exact_json import Document
from ..settings.currencies import default_currency
from . import prices, tables
from .change import Change, invalid, named, require

_DATES = ("effectiveStartDate", "effectiveEndDate")
_SKUS_AHEAD = 2
_MOST_CURRENCY_CHANGES = 4


def product(change: Change) -> None:
    after = change.after
    require(after, "name", *_DATES)
    change.default(allowFeatureChanges=False)
    _check_order(after)
    if change.before and change.alters(*_DATES):
        for each in tables.plans_of(change.call.store, after):
            _check_within(each, after)
    if not change.call.behaviour.accept_duplicates:
        change.check_unique("name")
    if change.alters("sKU"):
        require(after, "sKU")
        _check_not_ahead(change)
    change.number("sKU")
    change.natural_key("productNumber")


def _check_not_ahead(change: Change) -> None:
    store, sku = change.call.store, change.after["sKU"]
    if generated := re.fullmatch(re.escape(change.prefix("sKU")) + r"([0-9]{8})", sku):
        last, number = store.note("counter:sKU", 0), int(generated[1])
        if number > last + _SKUS_AHEAD:
            raise invalid(f"The SKU '{sku}' is too far ahead of the last generated one.")
        store.set_note("counter:sKU", max(last, number))


def feature_link(change: Change) -> None:
    call, link = change.call, change.after
    if ENTITLEMENTS not in call.behaviour.features:
        raise invalid("ProductFeature needs the Entitlements feature.", "INVALID_TYPE")
    require(link, "productId", "featureId")
    change.keep("productId", "featureId")
    named(call, tables.PRODUCTS, link["productId"], "ProductId")
    if named(call, tables.FEATURES, link["featureId"], "FeatureId")["status"] != "Active":
        raise invalid("An inactive feature cannot be added to a product.")
    for other in call.store.find(tables.FEATURE_LINKS, "productId", link["productId"]):
        if other["featureId"] == link["featureId"] and other["id"] != link["id"]:
            raise invalid("The product has this feature already.", "DUPLICATE_VALUE")


def plan(change: Change) -> None:
    after = change.after
    require(after, "name", "productId")
    change.keep("productId")
    owner = named(change.call, tables.PRODUCTS, after["productId"], "ProductId")
    if not change.before and not change.by_action:
        change.default(**{field: owner[field] for field in _DATES})
    if not change.before or change.alters(*_DATES):
        require(after, *_DATES)
        _check_order(after)
        _check_within(after, owner)
    after["_identity"] = tables.plan_identity(after)
    if not change.call.behaviour.accept_duplicates:
        change.check_unique("_identity", f"name '{after['name']}'")
    change.natural_key("productRatePlanNumber")
    if "externalRatePlanIds" in change.given:
        _claim_external_ids(change)
    if "activeCurrencies" in change.given or not change.before:
        _set_currencies(change)


def _check_order(dated: Document) -> None:
    if dated["effectiveEndDate"] < dated["effectiveStartDate"]:
        raise invalid("'EffectiveEndDate' is before 'EffectiveStartDate'.")


def _check_within(inner: Document, owner: Document) -> None:
    start, end = (owner[field] for field in _DATES)
    if not all(start <= (inner.get(field) or start) <= end for field in _DATES):
        raise invalid(f"The dates of the plan '{inner['name']}' must lie within its product's.")


def _listed(value: str | list[str] | None) -> list[str]:
    text = ",".join(value) if isinstance(value, list) else value or ""
    return list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))


def _claim_external_ids(change: Change) -> None:
    store, after = change.call.store, change.after
    after["externalRatePlanIds"] = _listed(after["externalRatePlanIds"])
    for id in change.before.get("externalRatePlanIds") or ():
        store.set_note(f"external plan:{id}", False)
    for id in after["externalRatePlanIds"]:
        if store.note(f"external plan:{id}"):
            raise invalid(f"Another plan has the external id '{id}'.", "DUPLICATE_VALUE")
        store.set_note(f"external plan:{id}", True)


def _set_currencies(change: Change) -> None:
    store = change.call.store
    default = default_currency(store)
    wanted = _listed(change.after.get("activeCurrencies")) or [default]
    had = set(change.before.get("activeCurrencies", ()))
    prices.check_currencies(store, set(wanted) - had)
    changed = had ^ set(wanted)
    if not change.before and not change.by_action:
        changed.discard(default)
    if len(changed) > _MOST_CURRENCY_CHANGES:
        raise invalid(f"One call changes at most {_MOST_CURRENCY_CHANGES} 'ActiveCurrencies'.")
    change.after["activeCurrencies"] = wanted
    for charge in tables.charges_of(store, change.after) if change.before else ():
        for tier in tables.tiers_of(store, charge):
            if tier["currency"] in changed:
                store.update(tables.TIERS, tier | {"active": tier["currency"] in wanted})
