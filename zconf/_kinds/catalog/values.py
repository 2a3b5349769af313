"""From a row of Zuora's catalog reply to the value that a file would hold."""

import re
from decimal import Decimal
from typing import Any

from zconf._core.text import composed
from zconf._kinds.catalog.charge_model import FinanceInformation
from zconf._kinds.catalog.defaults import needs_add_on
from zconf._kinds.catalog.levels import LEVELS
from zconf._kinds.catalog.spelling import (
    ADD_ON_FIELDS,
    AMOUNTS,
    CHARGE,
    FEATURES,
    FINANCE,
    MODELS,
    PRICING,
    TARGETS,
)
from zconf._kinds.contract.compare import as_declared, plain, tidied
from zconf._kinds.contract.fields import as_text, fields_of
from zconf._kinds.contract.objects import Value
from zconf._zuora.paging import Row, rows_in
from zconf._zuora.replies import malformed

CALL = "GET /v1/catalog/products"
_NUMBERS = {"grade", "defaultQuantity", "minQuantity", "maxQuantity", "priceIncreasePercentage"}
_UNSET_AT_ZERO = {"billCycleDay", "specificBillingPeriod", "specificListPriceBase", "upToPeriods"}


def amount(held: Any) -> Decimal | None:
    """From a number or text, with nine decimals or none, to 14, 12.50 or 0.025."""
    if held in (None, ""):
        return None
    if not re.fullmatch(r"-?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]{1,2})?", str(held)):
        raise malformed(CALL, "a number for each amount")
    whole, _, decimals = format(Decimal(str(held)), "f").partition(".")
    decimals = decimals.rstrip("0")
    return Decimal(f"{whole}.{decimals:0<2}" if decimals else whole)


def _tier(row: Row) -> Value:
    tier: Value = {name: amount(row.get(name)) for name in ("startingUnit", "endingUnit")}
    tier["price"] = amount(row.get("price")) or Decimal()
    tier["priceFormat"] = str(row.get("priceFormat") or "PerUnit").replace(" ", "")
    return {name: each for name, each in tier.items() if each is not None}


def _pricing(charge: Row) -> Value:
    model, pricing = MODELS.get(charge["model"]), {}
    for row in rows_in(charge.get(PRICING) or [], CALL, "currency"):
        entry: Value = {}
        for name in model.amounts if model else AMOUNTS:
            if name != "tiers":
                entry[name] = amount(row.get(name))
            elif row.get(name):
                tiers = rows_in(row[name], CALL)
                entry[name] = [*map(_tier, sorted(tiers, key=lambda x: int(x.get("tier") or 0)))]
        if not model and not entry["includedUnits"]:
            del entry["includedUnits"]
        if entry := {name: each for name, each in entry.items() if each is not None}:
            pricing[row["currency"]] = {"currency": row["currency"], **entry}
    return dict(sorted(pricing.items()))


def _field(name: str, held: Any, row: Row) -> Any:
    if name == PRICING:
        return _pricing(row)
    if name == FINANCE:
        return as_declared(FinanceInformation, held, CALL)
    if name == FEATURES:
        return [{"code": code} for code in sorted(x["code"] for x in rows_in(held, CALL, "code"))]
    if name == TARGETS:  # as ids, until every object has its name
        fields = ("appliedProductRatePlanChargeId", "appliedProductRatePlanId")
        return [next(filter(None, map(each.get, fields)), "") for each in rows_in(held, CALL)]
    if name in _NUMBERS:
        return amount(held)
    if isinstance(held, dict):
        return {k: as_text(x) for k, x in tidied(held).items() if not isinstance(x, dict | list)}
    return None if name in _UNSET_AT_ZERO and not held else plain(tidied(held))


def value_of(row: Row, depth: int) -> Value:
    """Only what can be declared, and only what is set."""
    if depth == CHARGE:
        rows_in([row], CALL, "type", "model")
    fields = fields_of(LEVELS[depth].model)
    names = [name for name in fields if row.get(name) is not None]
    names += sorted(name for name in row if "__" in name and row[name] is not None)
    if depth == CHARGE and not needs_add_on({name: row[name] for name in names if row[name]}):
        names = [name for name in names if name not in ADD_ON_FIELDS]
    pairs = ((name, _field(name, row[name], row)) for name in names)
    value = {name: each for name, each in pairs if each not in (None, "", [], {})}
    return value | {"name": composed(row["name"])}
