"""How sequence sets are read, compared and written."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, cast
from urllib.parse import quote

from zconf._core.batches import batches
from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.capabilities import Creatable, Portable, Updatable
from zconf._kinds.contract.changes import Change, Difference, Preview, Request
from zconf._kinds.contract.fields import as_name, as_whole
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.sequence_sets import rules, starts
from zconf._kinds.sequence_sets.live import DEFAULT, PATH, LiveSets, read_sets
from zconf._kinds.sequence_sets.model import SequenceSet
from zconf._kinds.sequence_sets.numbering import BUILT_IN, DOCUMENT_TYPES, number, parts_in

_PER_CALL = 100


class SequenceSets(Creatable, Updatable, Portable):
    key = "sequenceSets"
    noun = "sequence set"
    model = SequenceSet
    is_permanent = True
    can_rename = True

    def salvage(self, value: Mapping[str, Any]) -> Value:
        parts = {}
        for document_type in DOCUMENT_TYPES:
            part = value.get(document_type)
            if isinstance(part, dict):
                with suppress(ValueError):
                    counter = {"prefix": as_name(part.get("prefix")), "startNumber": 1}
                    parts[document_type] = counter
                    counter["startNumber"] = as_whole(part.get("startNumber", 1))
        return parts

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterable[Diagnostic]:
        return rules.check(declarations)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveSets:
        def leaves_nothing_to_write(sets: LiveSets) -> bool:
            return declarations is not None and all(
                not each.renamed_from  # or a later page may have the old name too
                and (live := sets.get(each.name))
                and not self.compare(each.value, live, reader.scene)
                for each in declarations
            )

        return read_sets(reader.client, len(declarations or ()) + 1, leaves_nothing_to_write)

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        found = []
        for field, wanted in declared.items():
            held = live.value.get(field)
            if held == wanted:
                continue
            if field not in DOCUMENT_TYPES:
                # Older releases do not list a set's number, so its absence says nothing.
                found += [Difference((field,), held, wanted)] if held else []
            elif held and held["prefix"] == wanted["prefix"]:
                if held["startNumber"] < wanted["startNumber"]:
                    path = (field, "startNumber")
                    found.append(Difference(path, held["startNumber"], wanted["startNumber"]))
            elif held or wanted["prefix"] != BUILT_IN.get(field):
                found += [
                    Difference((field, key), (held or {}).get(key), value)
                    for key, value in wanted.items()
                    if (held or {}).get(key) != value
                ]
        return found

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterable[Diagnostic]:
        return rules.review(changes, cast(LiveSets, scene.live[self.key]))

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        floors = self._floors(scene)
        previews = {}
        for change in changes:
            declaration, live = change.declaration, change.live.value if change.live else {}
            if declaration.value == live:
                continue
            details, notes = [], []
            for field, part in parts_in(declaration.value):
                prefix, start, held = part["prefix"], part["startNumber"], live.get(field, {})
                is_kept = held.get("prefix") == prefix
                if is_kept and held["startNumber"] >= start:
                    if held["startNumber"] > start:
                        notes.append(
                            f"{field}.startNumber is {held['startNumber']} in the tenant, above "
                            f"the declared {start}: in sync."
                        )
                elif change.is_write and prefix not in BUILT_IN.values():
                    details.append((field, f"starts at {number(prefix, floors[prefix])}"))
                    if floors[prefix] > start:
                        notes.append(
                            f"{field} starts at {floors[prefix]}, not {start}: another set holds "
                            f"{prefix} at that number."
                        )
            is_raised = change.action == "update" and _raises_a_start(change.diff)
            irreversible = "a start number cannot be lowered" if is_raised else None
            previews[declaration.name] = Preview(details, notes, irreversible=irreversible)
        return previews

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        floors = self._floors(scene)
        for batch in batches(declarations, _PER_CALL):
            sets = [each.value | _numbered(each.value, DOCUMENT_TYPES, floors) for each in batch]
            yield Request(PATH, {self.key: sets}, [each.name for each in batch])

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        floors = self._floors(scene)
        for change in changes:
            assert change.live and change.live.id
            fields = {str(each.path[0]) for each in change.diff}
            name = change.declaration.name
            body = _numbered(change.declaration.value, fields - {"name"}, floors)
            body |= {"name": name} if change.is_rename else {}
            yield Request(f"{PATH}/{quote(change.live.id, safe='')}", body, [name])

    def _floors(self, scene: Scene) -> dict[str, int]:
        to_write = [x for x in scene.declared[self.key].values() if x.ref in scene.to_write]
        return cast(LiveSets, scene.live[self.key]).floors(to_write) if to_write else {}

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        # A set that lists the built-in prefix only falls back on DEFAULT's.
        return {"name": live.name} | {
            field: live.value[field]
            for field in DOCUMENT_TYPES
            if field in live.value
            and (live.name == DEFAULT or live.value[field]["prefix"] != BUILT_IN.get(field))
        }

    def comparable(self, portable: Value) -> Value:
        return {
            field: {"prefix": part["prefix"]}
            for field, part in parts_in(portable)
            if part["prefix"] != BUILT_IN.get(field)
        }

    def offered(self, portable: Value, declared: Declaration | None) -> Value:
        return starts.as_declared(portable, declared)

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        return starts.in_target(portable, cast(LiveSets, target), declared)

    def cautions(
        self, portable: Value, declared: Declaration | None, written: Value, target: Snapshot
    ) -> Iterable[Diagnostic]:
        return starts.undeclared(portable, declared, written, cast(LiveSets, target))


def _raises_a_start(diff: Sequence[Difference]) -> bool:
    paths = [each.path for each in diff]
    return any(x[1:] == ("startNumber",) and (x[0], "prefix") not in paths for x in paths)


def _numbered(value: Value, fields: Iterable[str], floors: Mapping[str, int]) -> Value:
    return {
        field: {"prefix": value[field]["prefix"], "startNumber": floors[value[field]["prefix"]]}
        for field in fields
        if field in value
    }


KIND = SequenceSets()
