"""Carrying out a plan, kind by kind."""

from collections.abc import Iterable, Sequence

from zconf._core.clock import Interrupted
from zconf._core.diagnostics import ZconfError, diagnostics_of, error
from zconf._engine.applying.creating import CallRefused, Creation
from zconf._engine.applying.report import Outcome, Report, Result
from zconf._engine.applying.run import Run
from zconf._engine.applying.updating import update_all
from zconf._engine.planning.plan import Plan, by_kind
from zconf._kinds.contract.kind import Kind
from zconf._kinds.contract.objects import Change, Declaration, Scene
from zconf._zuora.connection import Tenant

_AT_FIRST: dict[str, Outcome] = {"none": "skipped", "drift": "drift"}


def apply_plan(
    plan: Plan, tenant: Tenant, *, resend_missing: bool = False, lists_skipped: bool = False
) -> Report:
    """Never raises for what happens once writing has begun: the report must get out."""
    clock = tenant.client.clock
    results = {
        change.declaration.ref: Result(
            change,
            _AT_FIRST.get(change.action, "not-attempted"),
            id=change.live.id if change.live else None,
            diff=change.diff if change.action == "drift" else (),
        )
        for change in (plan.compared if lists_skipped else plan.changes)
    }
    report = Report(plan, clock.now(), clock.now(), results)
    run = Run(tenant, report, resend_missing)
    try:
        for kind, changes in by_kind(plan.writes):
            _apply_kind(run, kind, _unblocked(run, changes))
    except ZconfError as problem:
        report.errors += diagnostics_of(problem)
    except (Interrupted, KeyboardInterrupt):
        report.errors.append(error("Interrupted.", "Run again to finish; nothing is sent twice."))
    _explain(results.values(), "The run stopped before it was sent.")
    report.finished = clock.now()
    return report


def _explain(results: Iterable[Result], why: str) -> None:
    for result in results:
        if result.outcome == "not-attempted" and not result.note:
            result.note = why


def _unblocked(run: Run, changes: Sequence[Change]) -> list[Change]:
    causes: dict[Declaration | str, str] = {}
    for change in changes:
        declaration = change.declaration
        for ref in declaration.kind.needs(declaration):
            needed = run.report.results.get(ref)
            if needed and not needed.is_readable:
                # A rival that can read it would send them all, and the batches must be the same.
                why = f"The {needed.change.declaration} cannot be read yet. Run again."
                for each in changes:
                    run.result(each.declaration).record("not-attempted", note=why)
                return []
            if needed and needed.is_trouble:
                cause = f"the {needed.change.declaration}, which is not in place."
                causes[declaration] = f"It needs {cause}"
                if label := declaration.kind.transaction(declaration):
                    causes[label] = f"Its transaction needs {cause}"
    ready = []
    for change in changes:
        declaration = change.declaration
        label = declaration.kind.transaction(declaration) or ""
        if note := causes.get(declaration) or causes.get(label):
            run.result(declaration).record("not-attempted", note=note)
        else:
            ready.append(change)
    return ready


def _still_sound(run: Run, creates: Sequence[Change], scene: Scene) -> list[Change]:
    """What they refer to may have come out otherwise than it was declared."""
    sound = []
    for change in creates:
        found = change.declaration.kind.review([change], scene)
        if fault := next((each for each in found if each.severity == "error"), None):
            note = f"{fault.message} {fault.hint}"
            run.result(change.declaration).record("not-attempted", note=note)
        else:
            sound.append(change)
    return sound


def _apply_kind(run: Run, kind: Kind, changes: Sequence[Change]) -> None:
    scene = run.report.plan.scene
    new = [change for change in changes if change.action == "create"]
    if any(ref in scene.to_write for each in new for ref in kind.needs(each.declaration)):
        scene = run.look(each.declaration for each in new)  # what they refer to has ids by now
        new = _still_sound(run, new, scene)
    creates = [change.declaration for change in new]
    updates = [change.declaration for change in changes if change.action == "update"]
    if creates:
        # The fixed order. Documents keep the files', which is the order of their numbers.
        ordered = creates if kind.is_document else sorted(creates, key=lambda each: each.name)
        try:
            Creation(run, kind, ordered, scene).complete()
        except CallRefused:
            _explain(map(run.result, creates), f"Zuora refuses the call that creates {kind.nouns}.")
    updates += [
        declaration
        for declaration in creates
        if any(each.path[0] in kind.set_after_create for each in run.result(declaration).diff)
    ]
    if updates:
        update_all(run, kind, updates)
