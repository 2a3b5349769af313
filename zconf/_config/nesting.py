"""Taking nested declarations apart, so that layers merge them by identity at every level."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field

from zconf._config import lineage
from zconf._config.reading.validation import validated, wrong_shape
from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import listed, quoted
from zconf._core.tree import Map, Origin, Seq, exact
from zconf._kinds.contract.nesting import FULL_NAME, Nested, lineage_of, parent_of
from zconf._kinds.contract.references import Ref


class Part(Map):
    """One object's own fields, with its keyed lists as mappings."""

    __slots__ = ("whole",)
    whole: Map  # as the file has it


@dataclass(eq=False, repr=False)
class _Object:
    qualifier: str | None  # as the latest layer gives it
    layers: dict[int, Origin] = field(default_factory=dict)


def take_apart(kind: Nested, layers: Sequence[dict[Ref, Origin]], found: list[Diagnostic]) -> None:
    """Each layer has the outermost objects, and gains those inside them."""
    namesakes: dict[str, list[_Object]] = {}
    for index, layer in enumerate(layers):
        groups: dict[str, list[Origin]] = {}
        for ref in [ref for ref in layer if ref.kind == kind.key]:
            for name, origin in _walk(kind, layer.pop(ref), "", 0, found):
                groups.setdefault(name, []).append(origin)
        for name, origins in groups.items():
            _follow_rename(kind, name, origins[0], groups, namesakes)
            _match(kind, name, namesakes.setdefault(name, []), origins, index, found)
    for name, objects in namesakes.items():
        for each in objects:
            full = f"{name} ({each.qualifier})" if len(objects) > 1 else name
            for index, origin in each.layers.items():
                origin.node[FULL_NAME] = full
                layers[index][Ref(kind.key, full)] = origin


def inherit(kind: Nested, merged: dict[Ref, Origin]) -> None:
    """Once the layers are merged, since any of them may change the parent."""
    ranks = {ref.name: rank for rank, ref in enumerate(merged) if ref.kind == kind.key}
    # Each comes to stand after its parent, from whichever layer it is.
    for name in sorted(ranks, key=lambda name: [ranks.get(x, 0) for x in lineage_of(name)][::-1]):
        ref = Ref(kind.key, name)
        merged[ref] = own = merged.pop(ref)
        parent = merged.get(Ref(kind.key, parent_of(name)))
        names = [x for x in kind.level_of(ref.name).inherited if x not in own.node]
        if parent and (names := [x for x in names if x in parent.node]):
            node = Map()
            node.update(own.node | {x: parent.node[x] for x in names})
            node.marks = {x: parent.node.marks[x] for x in names} | own.node.marks
            merged[ref] = Origin(node, own.mark)


def _walk(
    kind: Nested, origin: Origin, parent: str, depth: int, found: list[Diagnostic]
) -> Iterator[tuple[str, Origin]]:
    level, inner = kind.levels[depth], kind.levels[depth + 1 : depth + 2]
    if not isinstance(origin.node, Map):
        hint = "Start it with name:, and put its other fields below."
        found.append(wrong_shape(origin, f"A {level.noun}", "a mapping", hint))
        return
    part = own_part(kind, origin, depth, found)
    if not (own := exact(part.node.get("name"))) or not isinstance(own, str):
        validated(level.model, lineage.split(kind, part, found)[0], f"the {level.noun}", found)
        return
    part.node[FULL_NAME] = name = level.named(parent, own)
    part.node.marks[FULL_NAME] = part.node.marks["name"]
    yield name, part
    for each in inner:
        for child in _entries(origin, each.key, each.noun, found):
            yield from _walk(kind, child, name, depth + 1, found)


def _entries(origin: Origin, key: str, noun: str, found: list[Diagnostic]) -> list[Origin]:
    node = origin.node.get(key)
    if node and not isinstance(node, Seq):
        hint = f"Start each {noun} with a dash."
        found.append(wrong_shape(origin.nearest([key]), key, "a list", hint))
    return list(map(Origin, node, node.marks)) if isinstance(node, Seq) else []


def own_part(kind: Nested, origin: Origin, depth: int, found: list[Diagnostic]) -> Origin:
    level, inner = kind.levels[depth], [each.key for each in kind.levels[depth + 1 : depth + 2]]
    part = Part()
    part.whole, part.marks = origin.node, dict(origin.node.marks)
    part.update({key: each for key, each in origin.node.items() if key not in inner})
    for key, by in level.keyed.items():
        if part.get(key) is not None:
            part[key] = _keyed(origin, key, by, found)
    return Origin(part, origin.mark)


def _keyed(origin: Origin, key: str, by: str, found: list[Diagnostic]) -> Map:
    mapping = Map()
    for entry in _entries(origin, key, by, found):
        label = entry.node.get(by) if isinstance(entry.node, Map) else None
        if not (label and isinstance(label, str)):
            found.append(error(f"An entry of {key} has no {by}.", "Add it.", entry.at()))
        elif label in mapping:
            message = f"{key} has the {by} {quoted(label)} twice."
            found.append(error(message, "Keep one.", entry.at()))
        else:
            mapping[label], mapping.marks[label] = entry.node, entry.mark
    return mapping


def _follow_rename(
    kind: Nested, name: str, origin: Origin, own: Container[str], earlier: dict[str, list[_Object]]
) -> None:
    """A layer that renames an object takes along what earlier ones declare inside it."""
    for old in (each for each in lineage.former_names(kind, origin) if each not in own):
        for inner in [each for each in earlier if each.startswith(f"{old}/")]:
            earlier[name + inner.removeprefix(old)] = earlier.pop(inner)


def _match(
    kind: Nested,
    name: str,
    objects: list[_Object],
    origins: Sequence[Origin],
    layer: int,
    found: list[Diagnostic],
) -> None:
    """Where a name is one object's, a later layer means that one, whatever else it says."""
    by, earlier = kind.level_of(name).told_apart_by, list(objects)
    for origin in origins:
        said = origin.node.get(by) if isinstance(origin.node.get(by), str) else None
        is_plain = len(earlier) < 2 and (len(origins) == 1 or not said)
        same = earlier if is_plain else [each for each in objects if each.qualifier == said]
        if not said and objects and not (is_plain and earlier) and by:
            known = listed(filter(None, (each.qualifier for each in objects)), "or")
            message = f"More than one {kind.title(name)} is declared, and this one has no {by}."
            found.append(error(message, f"Say which it is: {known}.", origin.at()))
            continue
        own = next(iter(same or (() if by else objects)), None) or _Object(said)
        if first := own.layers.get(layer):
            message = f"The {kind.title(name)} is declared twice: here and at {first.at()}."
            hint = f"Keep one, or give each its own name{f' or {by}' * bool(by)}."
            found.append(error(message, hint, origin.at()))
            continue
        objects += [own] * (not own.layers)
        own.qualifier, own.layers[layer] = said or own.qualifier, origin
