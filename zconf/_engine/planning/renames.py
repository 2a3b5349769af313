"""Objects that the tenant holds under another name, whether the files say so or not."""

from collections.abc import Container, Hashable, Iterator, Sequence
from itertools import islice
from typing import Any

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import closest, folded, listed, quoted
from zconf._kinds.contract.capabilities import Portable, Updatable
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import (
    DISTINCT_FROM,
    RENAMED_FROM,
    Declaration,
    Declared,
    LiveObject,
    Scene,
    Value,
    as_line,
)
from zconf._kinds.contract.references import Ref

_MOST_NAMED = 5


def why_not_renamed(change: Change) -> str | None:
    kind = change.declaration.kind
    if not change.is_rename or (isinstance(kind, Updatable) and kind.can_rename):
        return None
    return (
        f"zconf cannot rename {kind.nouns}, so this one is left as it is. Declare it under the "
        "tenant's name, or remove renamedFrom to create another."
    )


def renames_in(*files: Declared) -> dict[Ref, Declaration]:
    """Each former name, and the declaration that answers to it."""
    return {
        Ref(key, old): declaration
        for scene in map(Scene, files)
        for key, named in scene.declared.items()
        for declaration in named.values()
        for old in declaration.kind.former_names(declaration, scene)
    }


def undeclared(key: str, scene: Scene) -> list[LiveObject]:
    """What no declaration answers to, under its present name or a former one."""
    snapshot = scene.live[key]
    claimed = {*scene.declared[key], *(x for olds in snapshot.formerly.values() for x in olds)}
    return [live for live in snapshot.objects if live.name not in claimed]


def unsaid_renames(kind: Portable, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
    """Creates for which the tenant has an undeclared object that is the same but for its name."""
    for declaration, names in twins_of_creates(kind, changes, scene):
        renamed = as_line(RENAMED_FROM, [*declaration.renamed_from, names[0]])
        distinct = as_line(DISTINCT_FROM, [*declaration.distinct_from, *names])
        yield declaration.warning(
            kind.identity[-1:],
            f"The {declaration} would be created beside {listed(map(quoted, names))}, which "
            f"{'is' if len(names) == 1 else 'are'} not declared and the same but for the name.",
            f"If it was renamed, add {renamed}. If it is new, {distinct} says so.",
        )


def twins_of_creates(
    kind: Portable, changes: Sequence[Change], scene: Scene, known: Container[str] = ()
) -> Iterator[tuple[Declaration, list[str]]]:
    """Among the undeclared objects whose names are not `known`."""
    creates = [change.declaration for change in changes if change.action == "create"]
    twins = _Twins(kind, scene, known)
    for declaration in creates if kind.identity and not kind.has_fixed_names else ():
        if names := list(islice(twins.of(declaration), _MOST_NAMED)):
            yield declaration, names


class _Twins:
    """Indexed by their plain values, since a plan can have thousands on either side."""

    def __init__(self, kind: Portable, scene: Scene, known: Container[str]) -> None:
        self._kind, self._scene, self._known = kind, scene, known
        self._indexes: dict[frozenset[Hashable], dict[Hashable, list[LiveObject]]] = {}

    def of(self, declaration: Declaration) -> Iterator[str]:
        kind, value, field = self._kind, declaration.value, self._kind.identity[-1]
        traits = self._traits(value)
        for live in self._index(frozenset(traits)).get(frozenset(traits.items()), ()):
            old = live.value.get(field, "")
            if (
                kind.name_with(value, old) == live.name
                and old not in declaration.distinct_from
                and folded(live.name) != folded(declaration.name)  # an error of its own
                and (
                    not self._is_bare(value) or self._is_blank(live) or closest(old, [value[field]])
                )
                and not kind.compare(value | {field: old}, live, self._scene)
            ):
                yield old

    def _is_bare(self, value: Value) -> bool:
        """Nothing but a name and switches, which any object would match."""
        identity = self._kind.identity
        return all(isinstance(x, bool) for name, x in value.items() if name not in identity)

    def _is_blank(self, live: LiveObject) -> bool:
        """Bare, and with no switch on that a new one would have off, such as being the default."""
        on = (name for name, each in live.value.items() if each is True)
        return self._is_bare(live.value) and not any(self._kind.is_implied(x, False) for x in on)

    def _index(self, paths: frozenset[Hashable]) -> dict[Hashable, list[LiveObject]]:
        if paths not in self._indexes:
            index = self._indexes[paths] = {}
            others = undeclared(self._kind.key, self._scene)
            for live in (each for each in others if each.name not in self._known):
                held = self._traits(live.value)
                index.setdefault(frozenset((x, held.get(x)) for x in paths), []).append(live)
        return self._indexes[paths]

    def _traits(self, value: Value) -> dict[Hashable, Any]:
        traits = _plain_values(self._kind.comparable(value), (), {})
        traits.pop(self._kind.identity[-1:], None)
        return traits


def _plain_values(
    value: Value, path: tuple[str, ...], found: dict[Hashable, Any]
) -> dict[Hashable, Any]:
    for name, each in value.items():
        if isinstance(each, dict):
            _plain_values(each, (*path, name), found)
        elif each and isinstance(each, str | int):
            found[*path, name] = each.lower() if isinstance(each, str) else each
    return found
