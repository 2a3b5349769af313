"""Which entry of a list in a file stands for which of the wanted ones."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from zconf._kinds.contract.fields import Invalid, as_decimal, as_flag


def says(held: Any, wanted: Any) -> bool:
    """Whether what the loader read means `wanted`, as `010` means ten and `yes` true."""
    if isinstance(wanted, dict):
        return isinstance(held, dict) and all(
            says(held.get(x), wanted.get(x)) for x in held | wanted
        )
    if isinstance(wanted, list):
        is_alike = isinstance(held, list) and len(held) == len(wanted)
        return is_alike and all(map(says, held, wanted))
    try:
        if isinstance(wanted, bool):
            return as_flag(held) == wanted
        return bool((as_decimal(held) if isinstance(wanted, int | Decimal) else held) == wanted)
    except Invalid:
        return False


def _likeness(held: Any, wanted: Any) -> float:
    """From 0 to 1: the share of their fields that agree."""
    if not (isinstance(held, dict) and isinstance(wanted, dict) and wanted):
        return says(held, wanted)
    keys = held | wanted
    return sum(says(held.get(key), wanted.get(key)) for key in keys) / len(keys)


def sources(held: Sequence[Any], wanted: Sequence[Any]) -> dict[int, int]:
    """From places in `wanted` to places in `held`: the equal, the similar, then the edited."""
    found: dict[int, int] = {}
    free = dict(enumerate(held))
    for place, item in enumerate(wanted):
        equal = next((index for index, each in free.items() if says(each, item)), None)
        if equal is not None:
            found[place] = equal
            del free[equal]
    pairs = sorted(
        (-_likeness(each, item), abs(place - index), place, index)
        for place, item in enumerate(wanted)
        if place not in found
        for index, each in free.items()
    )
    for unlikeness, _, place, index in pairs:
        if unlikeness < -0.5 and place not in found and index in free:
            found[place] = index
            del free[index]
    for place in range(len(wanted)):
        index = found.get(place - 1, place - 1) + 1
        if place not in found and index in free:
            found[place] = index
            del free[index]
    return found
