"""Applying several environments in order, up to the first that fails."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from zconf._core.clock import Interrupted
from zconf._core.diagnostics import Diagnostic, error, only_warnings, refusal
from zconf._engine.applying.apply import apply_plan, unattempted, unprepared
from zconf._engine.applying.report import Report
from zconf._engine.planning.approval import approval_of, recheck
from zconf._engine.planning.fleet import Fleet, Member
from zconf._engine.planning.overlaps import is_one_tenant
from zconf._engine.planning.plan import Plan

Status = Literal["applied", "drift", "failed", "not-attempted"]


@dataclass(frozen=True)
class Leg:
    """What a rollout did with one environment."""

    member: Member
    status: Status
    report: Report | None  # None if it could not be planned


def roll_out(fleet: Fleet, *, resend_missing: bool = False) -> list[Leg]:
    """Writes nothing unless every plan stands. Never raises: the reports must get out."""
    legs: list[Leg] = []
    for member in fleet.members:
        with member.contained():
            if member.plan and member.tenant:
                only_warnings(unprepared(member.plan, member.tenant))
    obstacle = "The rollout did not start." if fleet.has_failed else ""
    for member in fleet.members:
        if obstacle or not member.tenant:
            legs.append(_passed_over(member, obstacle))
            continue
        report = None
        with member.contained():
            plan = _current(member, legs)
            is_rechecked = plan.scene.stage == "recheck"
            report = apply_plan(
                plan, member.tenant, resend_missing=resend_missing, lists_skipped=is_rechecked
            )
        if report is None:
            legs.append(_passed_over(member, "The run stopped before it was sent."))
        else:
            drift_or_none: Status = "drift" if report.has_drift else "applied"
            legs.append(Leg(member, "failed" if report.has_failed else drift_or_none, report))
        if legs[-1].status == "failed":
            obstacle = f"The rollout stopped at {member.name}."
    return legs


def _passed_over(member: Member, why: str) -> Leg:
    report = None
    if member.plan and member.tenant:
        report = unattempted(member.plan, member.tenant, why)
        report.errors += member.problems
    return Leg(member, "failed" if member.problems else "not-attempted", report)


def _current(member: Member, done: Sequence[Leg]) -> Plan:
    """Time has passed since it was planned, and an earlier environment may be the same tenant."""
    plan, tenant = member.plan, member.tenant
    assert plan and tenant
    try:
        tenant.client.clock.raise_if_stopped()
        if not plan.changes:
            return plan
        now = recheck(approval_of(plan), plan.environment, tenant)
    except (Interrupted, KeyboardInterrupt):
        raise refusal("Interrupted.", "Run again to finish; nothing is sent twice.") from None
    only_warnings(_unseen(now, (leg for leg in done if is_one_tenant(leg.member, member))))
    return replace(now, warnings=plan.warnings)


def _unseen(plan: Plan, same_tenant: Iterable[Leg]) -> Iterator[Diagnostic]:
    """A create can be confirmed by its id while lists still lack it. It must not be sent again."""
    for leg in same_tenant:
        for change in plan.writes:
            earlier = leg.report.results.get(change.declaration.ref) if leg.report else None
            if change.action == "create" and earlier and earlier.outcome == "created":
                yield error(
                    f"The {change.declaration} was created for {leg.member.name}, which is the "
                    "same tenant, but does not show there yet.",
                    "Run again once `zconf plan` no longer offers to create it.",
                    change.declaration.place,
                )
