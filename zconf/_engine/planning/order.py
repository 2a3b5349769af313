"""The order in which kinds are applied, which is also that in which they are shown."""

from collections.abc import Iterable

from zconf._kinds.contract.objects import Declaration, Declared
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS


def in_order(refs: Iterable[Ref]) -> list[Ref]:
    return sorted(refs, key=lambda ref: (KEYS.index(ref.kind), ref.name))


def as_declared(declarations: Iterable[Declaration]) -> Declared:
    """As files that hold just these would give them."""
    declared: Declared = {}
    for each in sorted(declarations, key=lambda each: KEYS.index(each.kind.key)):
        declared.setdefault(each.kind.key, {})[each.name] = each
    return declared
