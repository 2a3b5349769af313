"""Carrying `renamedFrom` into files that still declare the old name, or not the line."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from zconf._config.declarations import Declarations
from zconf._core.diagnostics import Diagnostic, error, only_warnings
from zconf._engine.planning.selection import only_flag
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.nesting import FULL_NAME, Nested, lineage_of
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.references import Ref


def with_renames_of(
    edited: Collection[Ref], files: Declarations, heirs: Mapping[Ref, Declaration], scene: Scene
) -> Declarations:
    """As `as_renamed`, for just the renames that come with editing these objects."""
    only_warnings(_left_behind(edited, heirs, files, scene))

    def is_edited(heir: Declaration) -> bool:
        names = lineage_of(heir.name) if isinstance(heir.kind, Nested) else [heir.name]
        return any(Ref(heir.kind.key, name) in edited for name in names)

    return as_renamed(files, {old: heir for old, heir in heirs.items() if is_edited(heir)})


def _left_behind(
    edited: Collection[Ref], heirs: Mapping[Ref, Declaration], files: Declarations, scene: Scene
) -> Iterator[Diagnostic]:
    """What is inside a renamed object cannot take its new full name without it."""
    for old, heir in heirs.items():
        if not isinstance(heir.kind, Nested) or heir.ref in edited or declared_in(files, heir.ref):
            continue
        snapshot = scene.live.get(old.kind)
        is_held = declared_in(files, old) or (snapshot and old.name in snapshot.by_name)
        inside = (x for x in edited if x.kind == old.kind and x.name.startswith(f"{heir.name}/"))
        if is_held and heir.renamed_from and (ref := next(inside, None)):
            yield error(
                f"The {heir.kind.title(ref.name)} cannot be written without the rename of the "
                f"{heir}.",
                f"Nothing was written. Add {only_flag(heir.ref)}.",
            )


def named_as(heir: Declaration, value: Value) -> Value:
    return value | {x: heir.value[x] for x in (*heir.kind.identity, FULL_NAME) if x in heir.value}


def as_renamed(files: Declarations, heirs: Mapping[Ref, Declaration]) -> Declarations:
    """The files as if each of these old names were its heir's already, in every layer."""
    by_kind = {key: dict(named) for key, named in files.by_kind.items()}
    layers = [dict(layer) for layer in files.layers]
    for old, heir in heirs.items():
        if (before := declared_in(files, old)) and not declared_in(files, heir.ref):
            value = named_as(heir, before.value)
            del by_kind[old.kind][old.name]
            by_kind[old.kind][heir.name] = replace(before, name=heir.name, value=value)
        for layer in layers:
            if old in layer and heir.ref not in layer:
                layer[heir.ref] = layer.pop(old)
    return files._replace(by_kind=by_kind, layers=layers)


def with_lineage(
    edit: Edit | None, source: Declaration | None, target: Declaration | None
) -> Edit | None:
    """`target` is of files that have been through `as_renamed`."""
    if not (source and source.lineage and (edit or target)):
        return edit
    both = [target, source] if target else [source]
    merged = replace(
        source,
        renamed_from=[*dict.fromkeys(name for each in both for name in each.renamed_from)],
        distinct_from=[*dict.fromkeys(name for each in both for name in each.distinct_from)],
    )
    own = source.kind.identity[-1]
    wanted: Value = {own: source.value[own], **merged.lineage}
    held = {own: target.origin.node[own], **target.lineage} if target else {}
    news = {name: each for name, each in wanted.items() if each != held.get(name)}
    if not news:
        return edit
    edit = edit or Edit(source.ref, {}, [])
    edit.patch = news | edit.patch
    if edit.diff is not None:
        lines = [Difference((name,), each, held.get(name)) for name, each in news.items()]
        edit.diff = [*lines, *edit.diff]
    return edit
