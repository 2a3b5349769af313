"""A tenant can hold what the files may not, such as a name from before today's rules."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from zconf._config.declarations import Declarations, check, declare, scene_of
from zconf._config.editing.draft import mapped, patched
from zconf._config.environment import Environment
from zconf._config.tables.sheets.sheet import is_in_table
from zconf._core.diagnostics import Diagnostic, Source, warning
from zconf._core.text import listed, shortened
from zconf._core.tree import Origin, dotted
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.skips import Skip
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS, kind_named, title_of

_NOWHERE = Path("unwritten")


def faults_in(
    edits: Sequence[Edit],
    environment: Environment,
    files: Declarations,
    removed: Collection[Ref] = (),
) -> dict[Edit, Diagnostic]:
    """The edits that the files cannot take. Each of the others gets its `result`."""
    faults: dict[Edit, Diagnostic] = {}
    by_source: dict[Source, Edit] = {}
    for edit in edits:
        if (own := files.layers[-1].get(edit.ref)) and is_in_table(own.at()):
            faults[edit] = _left_to_its_table(edit, own)
            continue
        before, source = declared_in(files, edit.ref), Source(_NOWHERE)
        value = mapped(patched(before and before.value, edit.patch), as_text)
        found: list[Diagnostic] = []
        origin = Origin(value, (source, 0, 0, 0, 0))
        edit.result = declare(kind_named(edit.ref.kind), edit.ref.name, origin, found)
        by_source[source] = edit
        faults |= {edit: found[0]} if found else {}
    while True:
        sound = {source: edit for source, edit in by_source.items() if edit not in faults}
        if not (new := dict(_clashes(sound, environment, files, removed))):
            return faults
        faults |= new


def _left_to_its_table(edit: Edit, own: Origin) -> Diagnostic:
    wanted = [f"{dotted(path)}: {_short(value)}" for path, value, _ in edit.diff or ()]
    return warning(
        f"The {title_of(edit.ref)} is not written: zconf never edits a table.",
        f"Change it in the spreadsheet to {listed(wanted[:10])}.",
        own.at(),
    )


def _short(value: Any) -> str:
    return "nothing" if value is None else shortened(str(mapped(value, as_text)), 80)


def _clashes(
    edits: Mapping[Source, Edit],
    environment: Environment,
    files: Declarations,
    removed: Collection[Ref],
) -> Iterator[tuple[Edit, Diagnostic]]:
    declared = {key: dict(files.by_kind.get(key, {})) for key in KEYS}
    for ref in removed:
        del declared[ref.kind][ref.name]
    for edit in edits.values():
        assert edit.result
        # Last, since a rule blames the later of two objects.
        declared[edit.ref.kind].pop(edit.ref.name, None)
        declared[edit.ref.kind][edit.ref.name] = edit.result
    for found in check(scene_of(environment, {k: x for k, x in declared.items() if x})):
        if found.severity == "error" and found.place and found.place.source in edits:
            yield edits[found.place.source], found


def as_skip(edit: Edit, fault: Diagnostic, environment: Environment) -> tuple[Skip, Diagnostic]:
    if is_in_table(fault.place):
        why = f"it is declared in a table, at {fault.place}"
        return Skip(*edit.ref, "table", environment.name, why, fault.hint), fault
    cause = fault.message.replace(f" ({_NOWHERE}:1:1)", "")
    why = f"the files of {environment.name} could not validly hold it"
    skip = Skip(*edit.ref, "invalid", environment.name, why, f"{cause} {fault.hint}")
    message = f"The {skip.subject} is not written, as it would not be valid. {cause}"
    return skip, warning(message, fault.hint)
