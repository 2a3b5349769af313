"""Carrying out a plan, kind by kind."""

from collections.abc import Iterator, Sequence

from zconf._core.clock import Interrupted
from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, error, only_warnings
from zconf._engine.applying.ordering import in_waves, unblocked, writes_by_kind
from zconf._engine.applying.report import Outcome, Report, Result, explain
from zconf._engine.applying.run import Run
from zconf._engine.applying.wave import write_wave
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.backups import back_up_replaced
from zconf._kinds.contract.changes import Change
from zconf._zuora.connection import Tenant

_AT_FIRST: dict[str, Outcome] = {"none": "skipped", "drift": "drift"}


def _blank_report(plan: Plan, tenant: Tenant, *, lists_skipped: bool = False) -> Report:
    results = {
        change.declaration.ref: Result(
            change,
            _AT_FIRST.get(change.action, "not-attempted"),
            id=change.live.id if change.live else None,
            diff=change.diff if change.action == "drift" else (),
        )
        for change in (plan.compared if lists_skipped else plan.changes)
    }
    now = tenant.client.clock.now()
    return Report(plan, now, now, results)


def unattempted(plan: Plan, tenant: Tenant, why: str) -> Report:
    report = _blank_report(plan, tenant)
    explain(report.results.values(), why)
    return report


def unprepared(plan: Plan, tenant: Tenant) -> list[Diagnostic]:
    kinds = writes_by_kind(plan.writes)
    return [x for kind, own in kinds for x in kind.prepare(own, tenant.client)]


def apply_plan(
    plan: Plan, tenant: Tenant, *, resend_missing: bool = False, lists_skipped: bool = False
) -> Report:
    """Never raises for what happens once writing has begun: the report must get out."""
    report = _blank_report(plan, tenant, lists_skipped=lists_skipped)
    run = Run(tenant, report, resend_missing)
    try:
        only_warnings(unprepared(plan, tenant))
        _write(run, [change for change in plan.writes if not plan.preview(change).contacts])
        _switch_on(run, [change for change in plan.writes if plan.preview(change).contacts])
    except ZconfError as problem:
        report.errors += diagnostics_of(problem)
    except (Interrupted, KeyboardInterrupt):
        report.errors.append(error("Interrupted.", "Run again to finish; nothing is sent twice."))
    explain(report.results.values(), "The run stopped before it was sent.")
    report.errors += _left_behind(run)
    report.finished = tenant.client.clock.now()
    return report


def _write(run: Run, writes: Sequence[Change]) -> None:
    own = {change.declaration for change in writes}
    back_up_replaced(writes, run.report.plan.scene.backups)
    for kind, wave in in_waves(run.report.plan, writes):
        write_wave(run, kind, unblocked(run, kind, wave, own))


def _left_behind(run: Run) -> Iterator[Diagnostic]:
    for kind, changes in writes_by_kind(run.report.plan.writes):
        new = [run.result(each.declaration) for each in changes if each.action == "create"]
        absent = [x.change.declaration for x in new if x.is_trouble and not x.diff]
        yield from kind.left_behind(absent, [x.change._replace(diff=x.diff) for x in new if x.diff])


def _switch_on(run: Run, writes: Sequence[Change]) -> None:
    """Last, and only after success: any other write, or its rerun, is an event to send about."""
    last = [run.result(change.declaration) for change in writes]
    if run.report.errors or sum(x.is_trouble for x in run.report.results.values()) > len(last):
        explain(last, "It starts to send, so it waits until all else is in place.")
    else:
        _write(run, writes)
