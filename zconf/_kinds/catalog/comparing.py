"""How a declared object differs from a live one."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from zconf._core.tree import Step
from zconf._kinds.catalog.defaults import usual
from zconf._kinds.catalog.live import Catalog
from zconf._kinds.catalog.pricing import laid_over
from zconf._kinds.catalog.spelling import FEATURES, PRICING, TARGETS
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.fields import Invalid, as_decimal, as_flag
from zconf._kinds.contract.nesting import FULL_NAME
from zconf._kinds.contract.objects import Value

_UNORDERED = (FEATURES, "externallyManagedPlanIds")


def _is_same(held: Any, wanted: Any) -> bool:
    """Custom fields are declared as text, whatever their type."""
    if held == wanted or (held is None and wanted in ("", [])):
        return True
    try:
        if isinstance(held, bool):
            return held == as_flag(wanted)
        return isinstance(held, int | Decimal) and held == as_decimal(wanted)
    except Invalid:
        return False


def _leaves(held: Any, wanted: Any, *path: Step) -> Iterator[Difference]:
    """Everything counts."""
    if isinstance(held, dict) and isinstance(wanted, dict):
        for key in wanted | held:
            yield from _leaves(held.get(key), wanted.get(key), *path, key)
    elif isinstance(held, list) and isinstance(wanted, list):
        for index, pair in enumerate(zip_longest(held, wanted)):
            yield from _leaves(*pair, *path, index)
    elif not _is_same(held, wanted):
        yield Difference(path, held, wanted)


def differences_of(declared: Value, live: Value, catalog: Catalog) -> Iterator[Difference]:
    """A field, a currency or a discount's target that is left out is not managed."""
    unset = usual(live)
    for name, wanted in declared.items():
        held = live.get(name, unset.get(name))
        if held == wanted or name == FULL_NAME:
            continue
        if name == PRICING:
            yield from _leaves(held or {}, laid_over(held or {}, wanted), name)
        elif name == TARGETS:
            missing = [x for x in wanted if not catalog.names_of([x]) <= set(held or ())]
            yield from [Difference((name,), held, [*(held or ()), *missing])] if missing else ()
        elif name in _UNORDERED:
            is_same = sorted(map(str, held or ())) == sorted(map(str, wanted))
            yield from () if is_same else [Difference((name,), held, wanted)]
        elif isinstance(wanted, dict):
            yield from _leaves(held or {}, (held or {}) | wanted, name)
        elif not _is_same(held, wanted):
            yield Difference((name,), live.get(name), wanted)
