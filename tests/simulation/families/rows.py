"""Rows and allowed values: one PUT carries them all, and the tenant drops any that it lacks."""

from collections.abc import Callable
from typing import NamedTuple

from tests.simulation.intent import Intent

WEIGHT = 2


class Kind(NamedTuple):
    stored: str
    envelope: str
    identity: str
    names: str  # that a new tenant does not have
    fields: Callable = lambda _variant: {}


_KINDS = {
    "currencies": Kind(
        "currencies",
        "currencies",
        "currencyCode",
        "PLN SEK DKK CZK HUF MXN",
        lambda n: {"roundingMode": ["Up", "Down"][n]},
    ),
    "batchAliases": Kind(
        "batch-aliases",
        "aliases",
        "batch",
        "Batch20 Batch21 Batch22 Batch23 Batch24 Batch25",
        lambda n: {"displayName": f"Alias {n}"},
    ),
    "glSegments": Kind(
        "gl-segments",
        "segments",
        "segmentName",
        "A B C D E F",
        lambda n: {"object": "Account", "field": ["Batch", "Currency"][n]},
    ),
    "billingPeriods": Kind(
        "billing-periods",
        "billingPeriods",
        "value",
        "Week Two_Years Three_Years Five_Years Specific_Weeks Subscription_Term",
    ),
    "billingCycleTypes": Kind(
        "billing-cycle-types", "billingCycleTypes", "value", "SpecificDayofWeek"
    ),
    "billingPeriodStarts": Kind(
        "billing-period-starts", "billingPeriodStartDays", "value", "2nd 3rd"
    ),
    "billingListPriceBases": Kind("billing-list-price-bases", "listPriceBase", "value", "Per_Week"),
    "chargeModels": Kind("charge-models", "chargeModels", "value", "MultiAttributePricing"),
    "chargeTypes": Kind("charge-types", "chargeTypes", "value", "Usage"),
    "paymentMethods": Kind("payment-methods", "paymentMethodTypes", "value", "DebitCard PayPal"),
}


def _rows(tenant, kind):
    entries = tenant.objects(kind.stored)[0][kind.envelope]
    return [each if isinstance(each, dict) else {kind.identity: each} for each in entries]


class Row(Intent):
    shares_its_put = True

    def __init__(self, key, name):
        self.how, self.identity = _KINDS[key], (_KINDS[key].identity,)
        super().__init__(key, self.how.stored, {self.how.identity: name, **self.how.fields(0)})

    def held(self, tenant):
        return [row | {"id": row[self.how.identity]} for row in _rows(tenant, self.how)]

    def is_copy(self, row):
        return row["id"] == self.name

    def is_met_by(self, row):
        return row.items() >= self.value.items()


def _new(world, key):
    kind = _KINDS[key]
    taken = {row[kind.identity] for row in _rows(world.tenant, kind)}
    taken |= {each.name for each in world.all(Row)}
    free = [name for name in kind.names.split() if name not in taken]
    return Row(key, world.random.choice(free)) if free else None


def _add_by_hand(world, row):
    (page,) = world.tenant.objects(row.stored)
    held = row.value | row.how.fields(world.random.randint(0, 1))
    entry = held.get("value", held)
    entries = [*page[row.how.envelope], entry]
    world.by_hand("PUT", f"/settings/{row.stored}", page | {row.how.envelope: entries})


def declare(world):
    key = world.random.choice(list(_KINDS))
    if key == "chargeTypes":  # a new tenant has them all
        world.by_hand("PUT", "/settings/charge-types", {key: ["OneTime", "Recurring"]})
    for row in filter(None, (_new(world, key) for _ in range(world.random.randint(1, 3)))):
        if world.random.random() < 0.3:
            _add_by_hand(world, row)
        yield row


def add_a_row(world):
    if row := _new(world, world.pick(Row).kind):
        world.add(row)
    return bool(row)


def add_a_row_in_zuora(world):
    """No plan that was saved earlier knows of it."""
    if row := _new(world, world.pick(Row).kind):
        _add_by_hand(world, row)
    return bool(row)


def change_a_row(world):
    row = world.pick(Row)
    row.value |= row.how.fields(world.random.randint(0, 1))


EDITS = [add_a_row, add_a_row_in_zuora, change_a_row]
