"""From the value that an object should have to the patch that its declaration needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any

from zconf._config.declarations import Declarations
from zconf._config.editing.draft import REMOVE
from zconf._core.diagnostics import Place
from zconf._core.secrets import Hidden, secrets_in
from zconf._core.tree import Step
from zconf._engine.promotion.coverage import portable_kind
from zconf._engine.promotion.values import leaves, mentions, value_at, with_value, without_hidden
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.references import Ref


@dataclass(eq=False)
class Edit:
    ref: Ref
    patch: Value
    diff: Sequence[Difference] | None  # wanted against declared; None for a new object
    result: Declaration | None = None  # what the layers will add up to
    path: Path = field(default_factory=Path)
    places: Mapping[tuple[Step, ...], Place] = field(
        default_factory=dict
    )  # of `diff`, once written


def declared_in(files: Declarations, ref: Ref) -> Declaration | None:
    return files.by_kind.get(ref.kind, {}).get(ref.name)


def edit_for(
    ref: Ref, wanted: Value, files: Declarations, scene: Scene, *, drops_fields: bool
) -> Edit | None:
    """`drops_fields` stops declaring a field that is not among the wanted ones."""
    kind, declared = portable_kind(ref.kind), declared_in(files, ref)
    stated = kind.stated(without_hidden(wanted), scene.live[ref.kind].get(ref.name))
    if not declared:
        return Edit(ref, stated, None) if stated else None

    # A field set to null is left unmanaged on purpose.
    patch = {name: each for name, each in stated.items() if name not in declared.origin.node}
    diff = [Difference((name,), each, None) for name, each in patch.items()]
    for found in kind.compare(declared.value, LiveObject(ref.name, None, wanted), scene):
        path, value = reached(wanted, found.path)
        is_own_secret = isinstance(found.declared, Hidden) and not drops_fields
        if is_own_secret or isinstance(value, Hidden):
            continue
        # A secret is never among the wanted fields, though the tenant has it.
        is_kept = not drops_fields or any(secrets_in(found.declared, found.path))
        if value is None and len(path) == 1 and is_kept:
            continue
        if value is None and not _is_inherited(files, ref, path):
            value = REMOVE
        *parents, last = path
        inner = patch
        for step in parents:
            inner = inner.setdefault(step, {})
        inner[last] = value
        diff.append(found)
    for at, value in leaves({name: stated[name] for name in kind.growing if name in stated}):
        held = value_at(declared.value, at)
        is_new = held != value if isinstance(held, list) else not mentions(declared.origin.node, at)
        if is_new and value_at(patch, at) is None:
            patch = with_value(patch, at, value)
            diff.append(Difference(at, value, held))
    return Edit(ref, patch, diff) if patch else None


def reached(value: Any, path: Sequence[Step]) -> tuple[list[str], Any]:
    """As far along `path` as there are values, and no further than a list, which is one value."""
    steps = []
    for step in takewhile(lambda each: isinstance(each, str), path):
        steps.append(str(step))
        value = value.get(step)
        if not isinstance(value, dict):
            break
    return steps, value


def _is_inherited(files: Declarations, ref: Ref, path: Sequence[str]) -> bool:
    found = (reached(layer[ref].node, path) for layer in files.layers[:-1] if ref in layer)
    return any(steps == list(path) and value is not None for steps, value in found)
