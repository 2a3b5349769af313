"""From the entries of a report to the live objects that are to go back."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

from zconf._engine.promotion.undoing.report_file import Entry
from zconf._engine.promotion.undoing.reversal import Left, Reversal
from zconf._kinds.contract.capabilities import Updatable
from zconf._kinds.contract.nesting import FULL_NAME, Nested, lineage_of, parent_of
from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_named, readable


def needs_tenant(entry: Entry) -> bool:
    is_written = entry.is_creation or bool(entry.before)
    return is_written and isinstance(kind_named(entry.kind), Updatable)


class Reverser:
    def __init__(self, scene: Scene, report: Path, declared: Callable[[Ref], Value]) -> None:
        self._scene, self._report, self._declared = scene, report, declared
        self._reversals: dict[Ref, Reversal] = {}

    def take(self, entry: Entry) -> Iterator[Left]:
        own = self._find(entry.ref, entry.id) if needs_tenant(entry) else None
        if needs_tenant(entry) and not own:
            if not (entry.is_creation and entry.outcome == "unconfirmed"):
                yield Left(entry.ref, "changed", "it is no longer in the tenant")
            return
        for each in entry.cannot_be_undone:
            yield Left(entry.ref, "permanent", each.reason, each.field)
        has_switch = own and own.kind.deactivation(own.live, own.scene)
        if entry.is_creation and not (has_switch or entry.cannot_be_undone):
            yield Left(entry.ref, "permanent", "zconf never deletes, and nothing switches it off")
        if own:
            yield from self._hand_back(entry, own)
            yield from own.switch_off(entry) if entry.is_creation else own.put_back(entry)

    def conclude(self) -> list[Reversal]:
        """A name that goes back takes along what is inside the object, and what refers to it."""
        due = {ref: each for ref, each in self._reversals.items() if each.fields}
        if not any(each.earlier_name for each in due.values()):
            return list(due.values())
        for key, name in [ref for ref, each in due.items() if isinstance(each.kind, Nested)]:
            around = (self._find(Ref(key, outer), None) for outer in lineage_of(name))
            due |= {each.ref: each for each in around if each}
        for each in due.values():
            self._follow_references(each)
            each.name = self._name_afterwards(each.ref)
        return list(due.values())

    def _find(self, ref: Ref, own_id: str | None) -> Reversal | None:
        """By its id if it has one: another object may have taken its name."""
        kind, snapshot = kind_named(ref.kind), self._scene.live[ref.kind]
        live = snapshot.by_id.get(own_id) if own_id else snapshot.get(ref.name)
        if not (live and isinstance(kind, Updatable)):
            return None
        reversal = Reversal(kind, live, self._scene, self._report, self._declared, live.name)
        return self._reversals.setdefault(reversal.ref, reversal)

    def _hand_back(self, entry: Entry, own: Reversal) -> Iterator[Left]:
        """Unless a third object has taken over since."""
        for other in entry.displaced:
            if all(own.has(name, (entry.after or {}).get(name)) for name in other.after or ()):
                displaced = self._find(Ref(entry.kind, other.name), other.id)
                yield from displaced.put_back(other) if displaced else ()

    def _name_afterwards(self, ref: Ref) -> str:
        kind, name, own = readable(ref.kind), ref.name, self._reversals.get(ref)
        if own and own.earlier_name:
            name = kind.name_with(own.now, own.earlier_name)
        if isinstance(kind, Nested) and (parent := parent_of(name)):
            return self._name_afterwards(Ref(ref.kind, parent)) + name.removeprefix(parent)
        return name

    def _follow_references(self, reversal: Reversal) -> None:
        if not (declaration := reversal.declaration(reversal.fields, [])):
            return
        for path, to, _, held in declaration.references:
            if path[0] != FULL_NAME and (name := self._name_afterwards(to)) != to.name:
                field = str(path[0])
                reversal.fields.setdefault(field, deepcopy(declaration.value[field]))
                holder: Any = reversal.fields
                for step in path[:-1]:
                    holder = holder[step]
                holder[path[-1]] = name if held == to.name else self._reversals[to].earlier_name
