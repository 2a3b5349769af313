"""Carrying out a plan, kind by kind."""

from collections.abc import Container, Iterable, Iterator, Sequence

from zconf._core.clock import Interrupted
from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, error, only_warnings
from zconf._engine.applying.creating import CallRefused, Creation
from zconf._engine.applying.report import Outcome, Report, Result
from zconf._engine.applying.run import Run
from zconf._engine.applying.updating import Update
from zconf._engine.planning.plan import Plan, by_kind
from zconf._engine.planning.references import Resolver
from zconf._kinds.contract.backups import back_up_replaced
from zconf._kinds.contract.capabilities import Creatable, Declarable, Updatable
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.registry import kind_of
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
    _explain(report.results.values(), why)
    return report


def unprepared(plan: Plan, tenant: Tenant) -> list[Diagnostic]:
    return [x for kind, own in by_kind(plan.writes) for x in kind.prepare(own, tenant.client)]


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
    _explain(report.results.values(), "The run stopped before it was sent.")
    report.errors += _left_behind(run)
    report.finished = tenant.client.clock.now()
    return report


def _write(run: Run, writes: Sequence[Change]) -> None:
    own = {change.declaration for change in writes}
    back_up_replaced(writes, run.report.plan.scene.backups)
    for kind, changes in by_kind(writes):
        for phase in sorted({kind.phase(each.declaration) for each in changes}):
            due = [each for each in changes if kind.phase(each.declaration) == phase]
            for wave in _waves(run.report.plan, due):
                _apply_kind(run, kind, _unblocked(run, kind, wave, own))


def _left_behind(run: Run) -> Iterator[Diagnostic]:
    for kind, changes in by_kind(run.report.plan.writes):
        new = [run.result(each.declaration) for each in changes if each.action == "create"]
        absent = [x.change.declaration for x in new if x.is_trouble and not x.diff]
        yield from kind.left_behind(absent, [x.change._replace(diff=x.diff) for x in new if x.diff])


def _switch_on(run: Run, writes: Sequence[Change]) -> None:
    """Last, and only after success: any other write, or its rerun, is an event to send about."""
    last = [run.result(change.declaration) for change in writes]
    if run.report.errors or sum(x.is_trouble for x in run.report.results.values()) > len(last):
        _explain(last, "It starts to send, so it waits until all else is in place.")
    else:
        _write(run, writes)


def _explain(results: Iterable[Result], why: str) -> None:
    for result in results:
        if result.outcome == "not-attempted" and not result.note:
            result.note = why


def _waves(plan: Plan, changes: Sequence[Change]) -> Iterator[list[Change]]:
    """Within one kind too, an object waits for those that it refers to."""
    needs = Resolver(plan.scene).needs
    while changes:
        pending = {change.declaration for change in changes}
        later = [x for x in changes if not pending.isdisjoint(needs(x.declaration))]
        later = later if len(later) < len(changes) else []  # a circle: Zuora has the last word
        pending = {change.declaration for change in later}
        yield [change for change in changes if change.declaration not in pending]
        changes = later


def _unblocked(
    run: Run, kind: Declarable, changes: Sequence[Change], due: Container[Declaration]
) -> list[Change]:
    """Of the plan's writes, only those that are `due` can hold another back."""
    resolver = Resolver(run.report.plan.scene)
    transaction = kind.transaction if isinstance(kind, Creatable) else lambda _: None
    causes: dict[Declaration | str, str] = {}
    for change in changes:
        declaration = change.declaration
        for needed in (run.report.results.get(each.ref) for each in resolver.needs(declaration)):
            if needed and not needed.is_readable:
                # A rival that can read it would send them all, and the batches must be the same.
                why = f"The {needed.change.declaration} cannot be read yet. Run again."
                for each in changes:
                    run.result(each.declaration).record("not-attempted", note=why)
                return []
            if needed and needed.is_trouble and needed.change.declaration in due:
                cause = f"the {needed.change.declaration}, which is not in place."
                causes[declaration] = f"It needs {cause}"
                if label := transaction(declaration):
                    causes[label] = f"Its transaction needs {cause}"
    ready = []
    for change in changes:
        declaration = change.declaration
        if note := causes.get(declaration) or causes.get(transaction(declaration) or ""):
            run.result(declaration).record("not-attempted", note=note)
        else:
            ready.append(change)
    return ready


def _still_sound(run: Run, creates: Sequence[Change], scene: Scene) -> list[Change]:
    """What they refer to may have come out otherwise than it was declared."""
    sound = []
    for change in creates:
        found = kind_of(change.declaration).review([change], scene)
        if fault := next((each for each in found if each.severity == "error"), None):
            note = f"{fault.message} {fault.hint}"
            run.result(change.declaration).record("not-attempted", note=note)
        else:
            sound.append(change)
    return sound


def _cleared(
    run: Run, kind: Declarable, changes: Sequence[Change], scene: Scene
) -> list[Declaration]:
    """Those for which all that had to be sent ahead has gone through."""
    planned = run.report.plan.scene
    failures = kind.send_ahead(run.tenant.client, changes, planned, scene) if changes else {}
    for each in (change.declaration for change in changes if change.declaration.name in failures):
        run.result(each).record("failed", failures[each.name])
    return [change.declaration for change in changes if change.declaration.name not in failures]


def _apply_kind(run: Run, kind: Declarable, changes: Sequence[Change]) -> None:
    updates = [change.declaration for change in changes]
    if isinstance(kind, Creatable):
        late = _create(run, kind, [change for change in changes if change.action == "create"])
        old = [change for change in changes if change.action == "update"]
        updates = [*_cleared(run, kind, old, run.report.plan.scene), *late]
    if isinstance(kind, Updatable) and updates:
        Update(run, kind, updates).complete()


def _after_first_parts(
    run: Run, kind: Creatable, creates: list[Declaration], scene: Scene
) -> tuple[list[Declaration], Scene]:
    """Creates those parts. Returns the objects that can be sent now, and what the tenant holds."""
    parts = {each: part for each in creates if (part := kind.first_part(each, scene))}
    if not parts:
        return creates, scene
    try:
        Creation(run, kind, kind.in_order([*parts.values()]), scene).complete()
    finally:
        begun = [each for each in parts if run.result(each).outcome == "created"]
        for each in begun:
            run.result(each).record("not-attempted", note="It is only partly there. Run again.")
    ready = [each for each in creates if each in begun or each not in parts]
    scene = run.look(ready) if ready else scene
    for each in ready:
        if live := scene.live[kind.key].get(each.name):  # a rival has completed it
            run.result(each).record("created")
            run.result(each).diff = kind.compare(each.value, live, scene)
    unsent = (each for each in ready if run.result(each).outcome != "created")
    return [each for each in unsent if not kind.first_part(each, scene)], scene


def _create(run: Run, kind: Creatable, new: Sequence[Change]) -> list[Declaration]:
    """Returns those that an update must complete."""
    scene = run.report.plan.scene
    needs = Resolver(scene).needs
    if any(x.ref in scene.to_write for each in new for x in needs(each.declaration)):
        scene = run.look(each.declaration for each in new)  # what they refer to has ids by now
        new = _still_sound(run, new, scene)
    creates = _cleared(run, kind, new, scene)
    try:
        creates, scene = _after_first_parts(run, kind, creates, scene)
        if creates:
            Creation(run, kind, kind.in_order(creates), scene).complete()
    except CallRefused:
        _explain(map(run.result, creates), f"Zuora refuses the call that creates {kind.nouns}.")
    late = kind.set_after_create
    return [x for x in creates if any(each.path[0] in late for each in run.result(x).diff)]
