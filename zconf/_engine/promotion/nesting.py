"""What nested objects add to a survey and to an edit."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from zconf._config.declarations import Declarations
from zconf._config.environment import Environment
from zconf._engine.promotion.coverage import portable_kind
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.faults import faults_in
from zconf._kinds.contract.nesting import FULL_NAME, Nested, lineage_of, parent_of
from zconf._kinds.contract.objects import Scene
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_named


def told_apart(files: Declarations, others: Iterable[Ref]) -> Declarations:
    """With the long name for each object that has a namesake among `others`."""
    renames: dict[Ref, Ref] = {}
    for key, name in others:
        if isinstance(kind := kind_named(key), Nested):
            level = kind.level_of(name)
            short = Ref(key, level.unqualified(name))
            if short.name != name and (own := declared_in(files, short)):
                renames[short] = Ref(key, f"{short.name} ({own.value[level.told_apart_by]})")
    if not renames:
        return files
    by_kind = {key: dict(named) for key, named in files.by_kind.items()}
    for old, (key, name) in renames.items():
        own = by_kind[key].pop(old.name)
        by_kind[key][name] = replace(own, name=name, value=own.value | {FULL_NAME: name})
    layers = [{renames.get(ref, ref): x for ref, x in layer.items()} for layer in files.layers]
    return files._replace(by_kind=by_kind, layers=layers)


def housed(
    edits: Sequence[Edit], environment: Environment, files: Declarations, scene: Scene
) -> list[Edit]:
    """With what the files must declare around them, as the tenant in `scene` has it."""
    edited, added = {edit.ref for edit in edits}, {}
    for edit in edits:
        for ref, patch in _surroundings(edit.ref, scene) if edit.diff is None else ():
            if ref not in edited and not declared_in(files, ref):
                added[ref] = Edit(ref, patch, None)
    faults = faults_in([*added.values()], environment, files) if added else {}
    return [*(edit for edit in added.values() if edit not in faults), *edits]


def _surroundings(ref: Ref, scene: Scene) -> Iterator[tuple[Ref, dict[str, object]]]:
    if not isinstance(kind := kind_named(ref.kind), Nested):
        return
    snapshot, level = scene.live[ref.kind], kind.level_of(ref.name)
    fields = [FULL_NAME, *kind.identity, *(x for each in kind.levels for x in each.inherited)]
    for name in lineage_of(parent_of(ref.name)):
        if live := snapshot.get(name):  # perhaps under a former name
            held = {x: live.value[x] for x in fields if x in live.value}
            yield Ref(ref.kind, name), held | {FULL_NAME: name}
    for qualifier in level.qualifiers if level.qualifier_in(ref.name) else ():
        for live in snapshot.by_name.get(f"{level.unqualified(ref.name)} ({qualifier})", ()):
            portable = portable_kind(ref.kind)
            yield Ref(ref.kind, live.name), portable.stated(portable.portable(live, snapshot), live)
