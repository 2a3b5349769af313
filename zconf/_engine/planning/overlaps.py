"""Environments of one run that are one tenant, and whose plans meet in an object."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal

from zconf._core.diagnostics import Diagnostic, warning
from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.planning.fleet import Member
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.references import Ref


def is_one_tenant(first: Member, second: Member) -> bool:
    """And one entity, since each has objects of its own. Orgs may see the same ones."""
    seats = [
        (each.tenant.target.address, each.plan.tenant.tenant_id, each.plan.tenant.fingerprint[1])
        for each in (first, second)
        if each.tenant and each.plan
    ]
    return len(seats) == 2 and seats[0] == seats[1]


def _object(change: Change) -> Ref:
    """As the tenant calls it, since one of the two may be renaming it."""
    ref = change.declaration.ref
    return ref._replace(name=change.live.name) if change.live else ref


def _bone(first: Change, second: Change) -> str | None:
    """A field on which a write of one would undo the other, or leave its plan stale."""
    mine, theirs = first.declaration.value, second.declaration.value
    if first.action == second.action == "update":
        apart = [
            x for x in (*first.diff, *second.diff) if x not in first.diff or x not in second.diff
        ]
    elif first.is_write and second.is_write:
        apart = [*declared_differences(mine, theirs)]  # the first creates it as it is
    else:
        writer, other = (first, theirs) if first.is_write else (second, mine)
        written = {each.path[0] for each in writer.diff}
        contrary = declared_differences(writer.declaration.value, other)
        apart = [x for x in contrary if x.path[0] in written and x.live is not None]
    return dotted(apart[0].path) if apart else None


def overlaps(
    members: Sequence[Member], severity: Literal["error", "warning"]
) -> Iterator[Diagnostic]:
    """`severity` is that of a contradiction. Each plan holds alone; a rollout of both cannot."""
    for first, second in combinations(members, 2):
        if not (first.plan and second.plan and is_one_tenant(first, second)):
            continue
        if not (first.plan.writes or second.plan.writes):
            continue
        both = f"{first.name} and {second.name} are one tenant"
        earlier = {_object(change): change for change in first.plan.compared}
        repeated = []
        for change in second.plan.compared:
            twin = earlier.get(_object(change))
            if not twin or not (twin.is_write or change.is_write):
                continue
            if bone := _bone(twin, change):
                yield Diagnostic(
                    severity,
                    f"{both}, and differ on {bone} of the {change.declaration}.",
                    "They cannot be applied together. Declare it alike, or in only one of them.",
                    change.declaration.place,
                )
            elif twin.is_write and change.is_write:
                repeated.append(change.declaration)
        if repeated:
            more = f" and {counted(len(repeated) - 1, 'more object')}" * (len(repeated) > 1)
            yield warning(
                f"{both}, and both would write the {repeated[0]}{more}.",
                "Both plans count that, but it is written once: the second finds it in place.",
            )
