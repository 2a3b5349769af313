"""What to declare for one tenant of what another's catalog has."""

from zconf._kinds.catalog.defaults import usual
from zconf._kinds.catalog.live import Catalog
from zconf._kinds.catalog.spelling import FINANCE, PRICING, TARGETS
from zconf._kinds.contract.nesting import FULL_NAME
from zconf._kinds.contract.objects import Value


def carried(source: Value, target: Catalog, declared: Value) -> Value:
    """For another tenant, which keeps the currencies, codes and targets that only it has."""
    found = target.get(source[FULL_NAME])
    live = found.value if found else {}
    unset = usual(source)
    value = source | {name: unset[name] for name in unset if name in live and name not in source}
    if "description" in live:
        value.setdefault("description", "")
    for name in (PRICING, FINANCE):
        if name in source and name in declared and declared["model"] == source["model"]:
            value[name] = declared[name] | source[name]
    if TARGETS in source:
        others = set(live.get(TARGETS, ())) - target.names_of(source[TARGETS])
        value[TARGETS] = sorted({*source[TARGETS], *others})
    return value
