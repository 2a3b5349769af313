"""What a promoted object refers to must be in TO, or come along."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from zconf._core.events import Listener
from zconf._core.text import listed
from zconf._engine.planning.planner import open_tenant
from zconf._engine.planning.references import Resolver
from zconf._engine.planning.selection import only_flag
from zconf._engine.promotion.comparison import Comparison
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.skips import Skip
from zconf._engine.promotion.survey import Survey
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.contract.objects import Declared, Scene, Snapshot
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref, Reference
from zconf._kinds.registry import readable
from zconf._zuora.replies import ReadError


def stranded(edits: Sequence[Edit], comparison: Comparison, listener: Listener) -> dict[Edit, Skip]:
    """The edits that name something which TO will not have, however indirectly."""
    needs = {edit: list(_new_references(edit, comparison)) for edit in edits}
    every = [each for references in needs.values() for each in references]
    if not every:
        return {}
    target, unreadable = _with_kinds(every, comparison.target, listener)
    source = cache(lambda: _with_kinds(every, comparison.source, listener)[0])

    def missing(reference: Reference) -> Ref | None:
        """As FROM has it. An unchecked one is missing only if FROM shows it and TO does not."""
        if reference.how.is_checked and not reference.alternative:
            return reference.to
        if not reference.how.is_checked and reference.to.kind in unreadable:
            return None
        ways = (each.to for each in (reference, reference.alternative) if each)
        held = (ref for ref in ways if source().live[ref.kind].get(ref.name))
        return next(held, reference.to if reference.how.is_checked else None)

    found: dict[Edit, Skip] = {}
    while True:
        going = [edit for edit in edits if edit not in found]
        resolver = Resolver(replace(target, declared=declared_after(going, comparison)))
        for edit in going:
            unmet = (x for x in needs[edit] if not (resolver.declared(x) or resolver.live(x)))
            if lacking := list(dict.fromkeys(filter(None, map(missing, unmet)))):
                found[edit] = _skip(edit.ref, lacking, comparison)
        if not any(edit in found for edit in going):
            return found


def _new_references(edit: Edit, comparison: Comparison) -> Iterator[Reference]:
    assert edit.result
    before = declared_in(comparison.target_files, edit.ref)
    known = {each.to for each in before.references} if before else set()
    return (each for each in edit.result.references if each.to not in known)


def _with_kinds(
    references: Sequence[Reference], survey: Survey, listener: Listener
) -> tuple[Scene, set[str]]:
    """With the kinds that these name. Those that the tenant lacks or withholds count as empty."""
    scene, unreadable = survey.scene, set()
    keys = {x.to.kind for each in references for x in (each, each.alternative) if x}
    if not (unread := sorted(keys - scene.live.keys())):
        return scene, set()
    with open_tenant(survey.environment, listener) as tenant:
        reader = Reader(tenant, dict.fromkeys(unread), scene, readable)

        def read(key: str) -> Mapping[str, Snapshot]:
            try:
                return reader.read([key])
            except ReadError as problem:
                if not (problem.failure.is_forbidden or reader.lacks(key, problem.failure)):
                    raise
                unreadable.add(key)
                return {key: Snapshot(())}

        live = {key: x for each in tenant.client.each(read, unread) for key, x in each.items()}
    return replace(scene, live={**live, **scene.live}), unreadable


def declared_after(edits: Sequence[Edit], comparison: Comparison) -> Declared:
    """What TO's plan will cover."""
    declared = {
        key: {name: each for name, each in named.items() if each.ref in comparison.selection}
        for key, named in comparison.target_files.by_kind.items()
    }
    for edit in edits:
        assert edit.result
        declared.setdefault(edit.ref.kind, {})[edit.ref.name] = edit.result
    return declared


def _skip(ref: Ref, lacking: Sequence[Ref], comparison: Comparison) -> Skip:
    name = comparison.target.environment.name
    titles = listed(f"the {readable(each.kind).title(each.name)}" for each in lacking)
    remedies = dict.fromkeys(_remedy(each, comparison) for each in lacking)
    why = f"it refers to {titles}, which {name} lacks"
    return Skip(*ref, "reference", name, why, " ".join(remedies))


def _remedy(ref: Ref, comparison: Comparison) -> str:
    selection, kind = comparison.selection, readable(ref.kind)
    if not isinstance(kind, Portable):
        return f"Create the {kind.title(ref.name)} in Zuora first."
    if pattern := selection.holding_back(ref):
        return f"{pattern} holds it back."
    flag = only_flag(ref)
    return f"Add {flag}." if selection.only else f"Promote it first, with {flag}."
