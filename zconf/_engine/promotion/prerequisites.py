"""What a promoted object refers to must be in TO, or come along."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace

from zconf._core.events import Listener
from zconf._core.text import listed
from zconf._engine.planning.planner import open_tenant
from zconf._engine.planning.references import Resolver
from zconf._engine.promotion.comparison import Comparison
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.skips import Skip
from zconf._engine.promotion.survey import Survey
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.contract.objects import Declared, Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref, Reference
from zconf._kinds.registry import readable


def stranded(edits: Sequence[Edit], comparison: Comparison, listener: Listener) -> dict[Edit, Skip]:
    """The edits that name something which TO will not have, however indirectly."""
    needs = {edit: list(_new_references(edit, comparison)) for edit in edits}
    keys = {each.to.kind for references in needs.values() for each in references}
    if not keys:
        return {}
    scene = _with_kinds(keys, comparison.target, listener)
    found: dict[Edit, Skip] = {}
    while True:
        going = [edit for edit in edits if edit not in found]
        resolver = Resolver(replace(scene, declared=planned(going, comparison)))
        for edit in going:
            unmet = (x for x in needs[edit] if not (resolver.declared(x) or resolver.live(x)))
            lacking = [_as_in_source(each, comparison, listener) for each in unmet]
            if lacking:
                found[edit] = _skip(edit.ref, list(dict.fromkeys(lacking)), comparison)
        if not any(edit in found for edit in going):
            return found


def _new_references(edit: Edit, comparison: Comparison) -> Iterator[Reference]:
    assert edit.result
    before = declared_in(comparison.target_files, edit.ref)
    known = {each.to for each in before.references} if before else set()
    return (each for each in edit.result.checked_references if each.to not in known)


def _as_in_source(reference: Reference, comparison: Comparison, listener: Listener) -> Ref:
    if other := reference.alternative:
        key, name = other.to
        if _with_kinds({key}, comparison.source, listener).live[key].get(name):
            return other.to
    return reference.to


def _with_kinds(keys: set[str], survey: Survey, listener: Listener) -> Scene:
    scene = survey.scene
    if not (unread := sorted(keys - scene.live.keys())):
        return scene
    with open_tenant(survey.environment, listener) as tenant:
        live = Reader(tenant, dict.fromkeys(unread), scene, readable).read(unread)
    return replace(scene, live={**live, **scene.live})


def planned(edits: Sequence[Edit], comparison: Comparison) -> Declared:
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
    if held_back := [each for each in (*selection.exclude, *selection.ignore) if each.covers(ref)]:
        return f"{held_back[0]} holds it back."
    flag = f"--only {shlex.quote('/'.join(ref))}"
    return f"Add {flag}." if selection.only else f"Promote it first, with {flag}."
