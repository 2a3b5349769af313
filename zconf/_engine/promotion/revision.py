"""Making an environment's files say what is wanted, with the smallest edit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any

from zconf._config.declarations import Declarations, check, declare, load_declarations, scene_of
from zconf._config.discovery import real
from zconf._config.editing.draft import REMOVE, mapped, patched
from zconf._config.editing.folder import FolderEdit
from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, Source, refusal, shown_path, warning
from zconf._core.files import write_atomically
from zconf._core.secrets import secrets_in
from zconf._core.tree import Origin, Step
from zconf._engine.promotion.survey import Skip, portable_kind
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS, kind_named

_NOWHERE = Path("unwritten")


@dataclass(eq=False)
class Edit:
    ref: Ref
    patch: Value
    diff: Sequence[Difference] | None  # wanted against declared; None for a new object
    result: Declaration | None = None  # what the layers will add up to
    path: Path = field(default_factory=Path)


@dataclass(frozen=True)
class Revision:
    edits: list[Edit]
    unchanged: int
    skipped: list[Skip]
    files: list[Path]
    warnings: list[Diagnostic]
    declarations: Declarations  # as the files stand afterwards


@dataclass
class Reviser:
    environment: Environment
    declarations: Declarations
    scene: Scene  # the environment's tenant, with nothing declared
    folder: Path  # for new files
    drops_fields: bool  # stop declaring a field that is not among the wanted ones

    def revise(self, wanted: Mapping[Ref, Value]) -> Revision:
        edits = [edit for ref, value in wanted.items() if (edit := self._edit(ref, value))]
        faults = self._faults(edits)
        sound = [edit for edit in edits if edit not in faults]
        warnings = [_left_out(edit.ref, fault) for edit, fault in faults.items()]
        files, declarations = self._write(sound, warnings) if sound else ([], self.declarations)
        skipped = [Skip(*edit.ref, "invalid", self.environment.name) for edit in faults]
        return Revision(sound, len(wanted) - len(edits), skipped, files, warnings, declarations)

    def _declared(self, ref: Ref) -> Declaration | None:
        return self.declarations.by_kind.get(ref.kind, {}).get(ref.name)

    def _edit(self, ref: Ref, wanted: Value) -> Edit | None:
        kind, declared = portable_kind(ref.kind), self._declared(ref)
        stated = {name: each for name, each in wanted.items() if not kind.is_implied(name, each)}
        if not declared:
            return Edit(ref, stated, None) if stated else None

        # A field set to null is left unmanaged on purpose.
        patch = {name: each for name, each in stated.items() if name not in declared.origin.node}
        diff = [Difference((name,), each, None) for name, each in patch.items()]
        for found in kind.compare(declared.value, LiveObject(ref.name, None, wanted), self.scene):
            path, value = _reached(wanted, found.path)
            # A secret is never among the wanted fields, though the tenant has it.
            is_kept = not self.drops_fields or any(secrets_in(found.declared, found.path))
            if value is None and len(path) == 1 and is_kept:
                continue
            if value is None and not _is_inherited(self.declarations, ref, path):
                value = REMOVE
            *parents, last = path
            inner = patch
            for step in parents:
                inner = inner.setdefault(step, {})
            inner[last] = value
            diff.append(found)
        return Edit(ref, patch, diff) if patch else None

    def _faults(self, edits: Sequence[Edit]) -> dict[Edit, Diagnostic]:
        """A tenant can hold what the files may not, such as a name from before today's rules."""
        faults: dict[Edit, Diagnostic] = {}
        by_source: dict[Source, Edit] = {}
        for edit in edits:
            before, source = self._declared(edit.ref), Source(_NOWHERE)
            value = mapped(patched(before and before.value, edit.patch), as_text)
            found: list[Diagnostic] = []
            origin = Origin(value, (source, 0, 0, 0, 0))
            edit.result = declare(kind_named(edit.ref.kind), edit.ref.name, origin, found)
            by_source[source] = edit
            faults |= {edit: found[0]} if found else {}
        while new := dict(self._clashes([x for x in edits if x not in faults], by_source)):
            faults |= new
        return faults

    def _clashes(
        self, edits: Sequence[Edit], by_source: Mapping[Source, Edit]
    ) -> Iterator[tuple[Edit, Diagnostic]]:
        declared = {key: dict(self.declarations.by_kind.get(key, {})) for key in KEYS}
        for edit in edits:
            assert edit.result
            # Last, since a rule blames the later of two objects.
            declared[edit.ref.kind].pop(edit.ref.name, None)
            declared[edit.ref.kind][edit.ref.name] = edit.result
        for found in check(scene_of(self.environment, {k: x for k, x in declared.items() if x})):
            if found.severity == "error" and found.place and found.place.source in by_source:
                yield by_source[found.place.source], found

    def _write(
        self, edits: Sequence[Edit], warnings: list[Diagnostic]
    ) -> tuple[list[Path], Declarations]:
        own = self.declarations.layers[-1]
        folder = FolderEdit(self.folder, own)
        new: dict[str, list[Edit]] = {}
        for edit in edits:
            if edit.ref in own:
                edit.path = folder.patch(own[edit.ref], edit.patch)
            else:
                new.setdefault(edit.ref.kind, []).append(edit)
        for key, added in new.items():
            path = folder.add(kind_named(key), {x.ref.name: _with_identity(x) for x in added})
            for edit in added:
                edit.path = path
        contents = folder.contents()
        after = load_declarations(self.environment, drafts=contents)
        self._require_only(edits, after)
        write_atomically(contents | folder.missing_schemas())
        warnings += folder.link_warnings(contents)
        return sorted(map(real, contents)), after

    def _require_only(self, edits: Sequence[Edit], after: Declarations) -> None:
        expected = _values(self.declarations) | {x.ref: x.result.value for x in edits if x.result}
        actual = _values(after)
        for ref in expected.keys() | actual.keys():
            if expected.get(ref) != actual.get(ref):
                raise refusal(
                    f"Editing the files in {shown_path(self.folder)} would misstate the "
                    f"{kind_named(ref.kind).title(ref.name)}.",
                    "Nothing was written. Write that object out plainly, with no anchors, and run "
                    "again.",
                )


def _left_out(ref: Ref, fault: Diagnostic) -> Diagnostic:
    cause = fault.message.replace(f" ({_NOWHERE}:1:1)", "")
    title = kind_named(ref.kind).title(ref.name)
    return warning(f"The {title} is not written, as it would not be valid. {cause}", fault.hint)


def _values(declarations: Declarations) -> dict[Ref, Value]:
    return {x.ref: x.value for named in declarations.by_kind.values() for x in named.values()}


def _with_identity(edit: Edit) -> Value:
    assert edit.result
    if edit.diff is None:
        return edit.patch
    return {name: edit.result.value[name] for name in edit.result.kind.identity} | edit.patch


def _reached(value: Any, path: Sequence[Step]) -> tuple[list[str], Any]:
    """As far along `path` as there are values, and no further than a list, which is one value."""
    steps = []
    for step in takewhile(lambda each: isinstance(each, str), path):
        steps.append(str(step))
        value = value.get(step)
        if not isinstance(value, dict):
            break
    return steps, value


def _is_inherited(files: Declarations, ref: Ref, path: Sequence[str]) -> bool:
    reached = (_reached(layer[ref].node, path) for layer in files.layers[:-1] if ref in layer)
    return any(steps == list(path) and value is not None for steps, value in reached)
