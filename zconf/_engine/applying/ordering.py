"""Which writes go together, and which are held back by one that failed."""

from collections.abc import Container, Iterable, Iterator, Sequence

from zconf._engine.applying.run import Run
from zconf._engine.planning.plan import Plan, by_kind
from zconf._engine.planning.references import Resolver
from zconf._kinds.contract.capabilities import Creatable, Writable
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration


def writes_by_kind(writes: Iterable[Change]) -> Iterator[tuple[Writable, list[Change]]]:
    return ((kind, own) for kind, own in by_kind(writes) if isinstance(kind, Writable))


def in_waves(plan: Plan, writes: Iterable[Change]) -> Iterator[tuple[Writable, list[Change]]]:
    for kind, changes in writes_by_kind(writes):
        for phase in sorted({kind.phase(each.declaration) for each in changes}):
            due = [each for each in changes if kind.phase(each.declaration) == phase]
            yield from ((kind, wave) for wave in _waves(plan, due))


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


def unblocked(
    run: Run, kind: Writable, changes: Sequence[Change], due: Container[Declaration]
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
