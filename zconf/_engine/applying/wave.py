"""Writing objects of one kind that need nothing of each other."""

from collections.abc import Sequence

from zconf._engine.applying.creating import CallRefused, Creation
from zconf._engine.applying.report import explain
from zconf._engine.applying.run import Run
from zconf._engine.applying.updating import Update
from zconf._engine.planning.references import Resolver
from zconf._kinds.contract.capabilities import Creatable, Updatable, Writable
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.registry import kind_of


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
    run: Run, kind: Writable, changes: Sequence[Change], scene: Scene
) -> list[Declaration]:
    """Those for which all that had to be sent ahead has gone through."""
    planned = run.report.plan.scene
    failures = kind.send_ahead(run.tenant.client, changes, planned, scene) if changes else {}
    for each in (change.declaration for change in changes if change.declaration.name in failures):
        run.result(each).record("failed", failures[each.name])
    return [change.declaration for change in changes if change.declaration.name not in failures]


def write_wave(run: Run, kind: Writable, changes: Sequence[Change]) -> None:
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
        explain(map(run.result, creates), f"Zuora refuses the call that creates {kind.nouns}.")
    late = kind.set_after_create
    return [x for x in creates if any(each.path[0] in late for each in run.result(x).diff)]
