"""Putting edits of nested objects together, as a patch of the outermost one."""

from collections.abc import Collection, Mapping
from typing import Any

from zconf._config.declarations import Declarations
from zconf._config.editing.draft import REMOVE, ListPatch, patched
from zconf._kinds.contract.nesting import FULL_NAME, Level, Nested, lineage_of, parent_of
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.references import Ref


class Nest:
    """For the last layer of `files`."""

    def __init__(
        self,
        kind: Nested,
        files: Declarations,
        patches: Mapping[str, Value],
        removed: Collection[str],
    ) -> None:
        self._kind, self._layers = kind, files.layers
        self._declared = {name: x.value for name, x in files.by_kind.get(kind.key, {}).items()}
        self._patches = {name: dict(patch) for name, patch in patches.items()}
        self._removed = removed
        self._settle_inherited()
        self._name_namesakes()
        self._inside: dict[str, list[str]] = {}
        for name in sorted({x for each in (*self._patches, *removed) for x in lineage_of(each)}):
            self._inside.setdefault(parent_of(name), []).append(name)

    def outermost(self) -> dict[str, Any]:
        """A patch for each that the layer has, and a whole value for each that it gains."""
        return {x: self._entry(x) for x in self._inside.get("", ()) if x not in self._removed}

    def _node(self, name: str, layer: int = -1) -> Any:
        origin = self._layers[layer].get(Ref(self._kind.key, name))
        return origin.node if origin else None

    def _after(self, name: str, field: str) -> Any:
        return (self._declared.get(name, {}) | self._patches.get(name, {})).get(field)

    def _settle_inherited(self) -> None:
        """A value that is the parent's is left out. One that ceases to be is written."""
        for name in {*self._declared, *self._patches} - set(self._removed):
            nodes = [self._node(name, layer) or () for layer in range(len(self._layers))]
            for field in self._kind.level_of(name).inherited:
                if not any(field in node for node in nodes):
                    own, parents = (self._after(x, field) for x in (name, parent_of(name)))
                    self._patches.get(name, {}).pop(field, None)
                    if own != parents:
                        self._patches.setdefault(name, {})[field] = None if own is REMOVE else own

    def _name_namesakes(self) -> None:
        """Alone in a layer, a new namesake would be read as an override of the old one."""
        for name in [name for name in self._patches if name not in self._declared]:
            level = self._kind.level_of(name)
            for other in (f"{level.unqualified(name)} ({each})" for each in level.qualifiers):
                if other in self._declared and other not in self._removed:
                    self._patches.setdefault(other, {})

    def _entry(self, name: str) -> Any:
        level, node = self._kind.level_of(name), self._node(name)
        patch = {k: x for k, x in self._patches.get(name, {}).items() if k != FULL_NAME}
        if node is None:
            identity = ["name", *[level.told_apart_by] * bool(level.qualifier_in(name))]
            patch = {field: self._after(name, field) for field in identity} | patch
        for key in level.keyed.keys() & patch.keys():
            if isinstance(patch[key], dict):
                patch[key] = self._keyed(name, key, level, patch[key])
        if inside := self._inside.get(name):
            key = self._kind.level_of(inside[0]).key
            held = (node.whole.get(key) if node else None) or []
            places = {id(entry): place for place, entry in enumerate(held)}
            own = {x: places[id(self._node(x).whole)] for x in inside if self._node(x)}
            entries = {x: REMOVE if x in self._removed else self._entry(x) for x in inside}
            patch[key] = _list_patch(entries, own, len(held))
        return patch if node else patched(None, patch)

    def _keyed(self, name: str, key: str, level: Level, patch: Value) -> Any:
        held, by = list((self._node(name) or {}).get(key) or ()), level.keyed[key]
        entries = {}
        for label, entry in patch.items():
            if entry is None:  # an earlier layer has it
                entry = dict.fromkeys(self._declared[name][key][label].keys() - {by})
            entries[label] = entry if label in held or entry is REMOVE else {by: label} | entry
        return _list_patch(entries, {label: at for at, label in enumerate(held)}, len(held))


def _list_patch(entries: Mapping[str, Any], places: Mapping[str, int], length: int) -> Any:
    new = [x for label, x in entries.items() if label not in places and x is not REMOVE]
    if not length:
        return [patched(None, each) for each in new]
    changed = {places[label]: each for label, each in entries.items() if label in places}
    return ListPatch(changed | dict(enumerate(new, length)))
