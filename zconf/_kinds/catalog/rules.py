"""What an object needs before Zuora takes it. One that a tenant holds may lack any of it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from zconf._core.text import listed, quoted
from zconf._core.tree import Step
from zconf._kinds.catalog.defaults import foreign_targets
from zconf._kinds.catalog.pricing import included_units
from zconf._kinds.catalog.spelling import (
    CHARGE,
    DATES,
    DISCOUNTS,
    MODELS,
    PLAN,
    PRICING,
    PRODUCT,
    SPECIFIC_DAYS,
    TARGETS,
    depth_of,
)
from zconf._kinds.contract.nesting import FULL_NAME
from zconf._kinds.contract.objects import Value

# A field, the values of it that call for another, and that other.
_NEEDS = (
    ("type", ("Recurring",), "billingPeriod"),
    ("model", tuple(name for name, model in MODELS.items() if model.has_unit), "uom"),
    (
        "billingPeriod",
        ("Specific_Months", "Specific_Weeks", "Specific_Days"),
        "specificBillingPeriod",
    ),
    ("listPriceBase", ("Per_Specific_Months",), "specificListPriceBase"),
    ("endDateCondition", ("Fixed_Period",), "upToPeriods"),
    ("taxable", (True,), "taxCode"),
    ("taxable", (True,), "taxMode"),
    *(("billingDay", (day,), field) for day, field in SPECIFIC_DAYS.items()),
)


class Fault(NamedTuple):
    path: tuple[Step, ...]
    cause: str  # completes a sentence that starts with the object
    hint: str


def faults_of(value: Value) -> Iterator[Fault]:
    """Of a value as it would be after a write, with its prices in full."""
    if (depth := depth_of(value[FULL_NAME])) == CHARGE:
        yield from _charge_faults(value)
    elif depth == PRODUCT and (missing := [name for name in DATES if name not in value]):
        yield Fault((), f"has no {listed(missing, 'or')}", "Zuora needs both dates to create it.")


def _charge_faults(charge: Value) -> Iterator[Fault]:
    for field, values, needed in _NEEDS:
        if charge.get(field) in values and needed not in charge:
            said = field if charge[field] is True else charge[field]
            yield Fault((field,), f"is {said}, and has no {needed}", "Add it.")
    model = charge["model"]
    if "overagePrice" in MODELS[model].amounts and charge["type"] != "Usage":
        yield Fault(("model",), f"is {charge['type']}", f"{model} is for Usage charges only.")
    if charge["type"] == "OneTime" and "billingPeriod" in charge:
        yield Fault(("billingPeriod",), "is OneTime, and has a billingPeriod", "Remove it.")
    if not charge.get(PRICING):
        amounts = ", ".join(f"{name}: ..." for name in MODELS[model].amounts)
        yield Fault((), "has no pricing", f"Add pricing: [{{currency: EUR, {amounts}}}].")
    for currency, entry in charge.get(PRICING, {}).items():
        yield from _price_faults(model, currency, entry)
    if len(included_units(charge.get(PRICING, {}))) > 1:
        hint = "Zuora takes one number for all currencies."
        yield Fault((PRICING,), "has includedUnits that differ by currency", hint)
    if charge.get(TARGETS):
        yield from _target_faults(charge)


def _price_faults(model: str, currency: str, entry: Value) -> Iterator[Fault]:
    for name in MODELS[model].amounts:
        if name not in entry and name != "includedUnits":
            yield Fault((PRICING, currency), f"has no {name} in {currency}", "Add it.")
    tiers = entry.get("tiers", [])
    for index, (before, tier) in enumerate(pairwise([{"endingUnit": None}, *tiers])):
        at, subject = (PRICING, currency, "tiers", index), f"has a tier in {currency} that"
        start, end, last = (
            tier.get("startingUnit", 0),
            tier.get("endingUnit"),
            before.get("endingUnit"),
        )
        if index and last is None:
            yield Fault(at, f"{subject} follows an endless one", "Give that one an endingUnit.")
        elif last is not None and start < last:
            yield Fault(at, f"{subject} starts at {start}, before {last}", "Tiers cannot overlap.")
        elif end is not None and end < start:
            yield Fault(at, f"{subject} ends at {end}, before it starts", "List tiers in order.")
    if tiers and "overagePrice" in entry and "endingUnit" not in tiers[-1]:
        hint = "Give it an endingUnit, from which the overagePrice applies."
        yield Fault((PRICING, currency, "tiers"), f"has an endless last tier in {currency}", hint)


def _target_faults(charge: Value) -> Iterator[Fault]:
    level, foreign = charge.get("discountLevel"), foreign_targets(charge)
    if charge["model"] not in DISCOUNTS:
        yield Fault((TARGETS,), "has targets, but is not a discount", "Remove them.")
    elif level == "account":
        hint = "Remove them, or set discountLevel: subscription."
        yield Fault((TARGETS,), "has targets, which an account's discount cannot", hint)
    elif level == "rateplan" and foreign:
        cause = f"applies to its own rate plan only, and {quoted(foreign[0])} is outside it"
        yield Fault((TARGETS,), cause, "Set discountLevel: subscription.")
    for index, target in enumerate(charge[TARGETS]):
        if depth_of(target) not in (PLAN, CHARGE):
            hint = "Write PRODUCT/PLAN or PRODUCT/PLAN/CHARGE, and %2F for a slash inside a name."
            yield Fault((TARGETS, index), f"has the target {quoted(target)}", hint)
