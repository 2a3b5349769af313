"""Comparing a document's items with the tenant's, whose order means nothing."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product, zip_longest
from typing import Any

from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.objects import Value
from zconf._kinds.documents.live import Charges, amount_in, day_in, text_in
from zconf._kinds.documents.spelling import CHARGE_ID, CHARGE_NAMES, CHARGE_NUMBER
from zconf._zuora.paging import Row

Readings = dict[str, Sequence[Any]]  # a live item: the values that each field may be declared as

_SUMMARY = ("scheduledDate", "chargeName", "skuName", CHARGE_NUMBER, CHARGE_NAMES, "amount")


def amounts_in(row: Row, name: str, is_inclusive: bool = False) -> list[Decimal | None]:
    """Zuora does not say whether a tax-inclusive amount reads back with its tax or without."""
    amount, tax = amount_in(row, name), amount_in(row, "taxAmount")
    is_inclusive = is_inclusive or row.get("taxMode") == "TaxInclusive"
    return [amount, amount + tax if is_inclusive and tax and amount is not None else amount]


def service_readings(row: Row, charges: Charges) -> Readings:
    return {
        "description": [text_in(row, "description")],
        "quantity": [amount_in(row, "quantity")],
        "serviceStartDate": [day_in(row, "serviceStartDate")],
        "serviceEndDate": [day_in(row, "serviceEndDate")],
        CHARGE_ID: [row.get(CHARGE_ID)],
        CHARGE_NUMBER: [charges.number_of(row.get(CHARGE_ID))],
        CHARGE_NAMES: charges.names_of(row.get(CHARGE_ID)),
    }


def item_differences(
    field: str, declared: Sequence[Value], live: Sequence[Readings]
) -> Iterator[Difference]:
    """Only the declared fields that the live items have a reading for count."""
    if not live:
        yield Difference((field,), None, [_summary(item) for item in declared])
        return
    wanted = [{name: each for name, each in item.items() if name in live[0]} for item in declared]
    owners = _matching(_candidates(wanted, live))
    spare = [each for index, each in enumerate(live) if index not in owners]
    unmatched = sorted(set(range(len(wanted))) - set(owners.values()))
    for index, extra in zip_longest(unmatched, range(len(spare))):
        if index is None:
            shown = {name: values[0] for name, values in spare.pop(0).items()}
            yield Difference((field,), _summary(shown), None)
        elif extra is None:
            yield Difference((field, index), None, _summary(declared[index]))
        else:
            item = wanted[index]
            closest = min(spare, key=lambda each: len(_differing(item, each)))
            spare.remove(closest)
            for name in _differing(item, closest):
                yield Difference((field, index, name), _shown(closest[name][0]), _shown(item[name]))


def _differing(item: Value, readings: Readings) -> list[str]:
    return [name for name, value in item.items() if value not in readings[name]]


def _shown(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else None if value == "" else value


def _summary(item: Value) -> Value:
    return {name: item[name] for name in _SUMMARY if item.get(name) not in (None, "")}


def _candidates(wanted: Sequence[Value], live: Sequence[Readings]) -> list[list[int]]:
    """For each declared item, the live ones that fit. Indexed, as there may be a thousand."""
    indexes: dict[tuple[str, ...], dict[tuple[Any, ...], list[int]]] = {}
    for fields in {tuple(item) for item in wanted}:
        index = indexes[fields] = {}
        for position, readings in enumerate(live):
            for values in set(product(*(readings[name] for name in fields))):
                index.setdefault(values, []).append(position)
    return [indexes[tuple(item)].get(tuple(item.values()), []) for item in wanted]


def _matching(candidates: Sequence[Sequence[int]]) -> dict[int, int]:
    """Which declared item owns each live one. A vague item gives way to a precise one."""
    owners: dict[int, int] = {}
    held: dict[int, int] = {}
    for start in range(len(candidates)):
        claimants: dict[int, int] = {}
        queue, free = [start], None
        for item in queue:  # grows as it goes
            for position in candidates[item]:
                if position not in claimants:
                    claimants[position] = item
                    if position not in owners:
                        free = position
                        break
                    queue.append(owners[position])
            if free is not None:
                break
        while free is not None:
            item = owners[free] = claimants[free]
            given_up, held[item] = held.get(item), free
            free = given_up
    return owners
