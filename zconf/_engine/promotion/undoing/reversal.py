"""From what an apply did to what each object should be again. Nothing here reads or writes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from zconf._config.declarations import declare
from zconf._config.editing.draft import mapped
from zconf._core.diagnostics import Diagnostic, Source, shown_path
from zconf._core.text import listed
from zconf._core.tree import Origin
from zconf._engine.applying.traces import Values, has_secret, state_of, without_secrets
from zconf._engine.promotion.undoing.report_file import Entry
from zconf._kinds.contract.backups import recovered
from zconf._kinds.contract.capabilities import Updatable
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.contents import Content, file_fields
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import RENAMED_FROM, Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_named

Cause = Literal["permanent", "changed", "policy", "refused"]
NEVER_DELETES = "zconf never deletes, and nothing switches it off"


class Left(NamedTuple):
    """A part of the apply that stays."""

    ref: Ref
    cause: Cause
    reason: str
    field: str | None = None
    values: Difference | None = None  # what the tenant has, and what that apply left or found


@dataclass
class Reversal:
    """One live object, and the fields that are to be put back in it."""

    kind: Updatable
    live: LiveObject
    scene: Scene
    report: Path
    declared: Callable[[Ref], Value]  # by the environment's files
    fields: Value = field(default_factory=dict)

    @property
    def ref(self) -> Ref:
        return Ref(self.kind.key, self.live.name)

    @property
    def now(self) -> Value:
        return state_of(self.kind, self.live, self.scene)

    def declaration(self, fields: Value, found: list[Diagnostic]) -> Declaration | None:
        """The object as it is, but for these fields."""
        value, name = without_secrets(self.now) | fields, self.live.name
        if has_secret(self.now, ()):
            value = _with_secrets(value, self.now, self.declared(self.ref))
        for own in self.kind.identity[-1:]:
            if own in fields and fields[own] != self.now[own]:
                name = self.kind.name_with(self.now, fields[own])
                value[RENAMED_FROM] = self.now[own]
        origin = Origin(mapped(value, as_text), (Source(self.report), 0, 0, 0, 0))
        return declare(self.kind, name, origin, found)

    def differences(self, name: str, value: Any) -> list[Difference] | None:
        """What declaring this value would change, or None if it cannot be declared."""
        if not (declaration := self.declaration({name: value}, [])):
            return None
        found = self.kind.compare(declaration.value, self.live, self.scene)
        return [each for each in found if each.path[0] == name]

    def held(self, name: str) -> Any:
        return without_secrets({name: self.now.get(name, self.live.value.get(name))}).get(name)

    def has(self, name: str, value: Any) -> bool:
        """By the kind's own comparison, which allows for a counter that has advanced."""
        if mapped(self.held(name), as_text) == mapped(value, as_text):
            return True
        return value is not None and self.differences(name, value) == []

    def put_back(self, values: Values) -> Iterator[Left]:
        for name, before in (values.before or {}).items():
            after = (values.after or {}).get(name)
            if before == after:
                continue
            if has_secret(self.now.get(name), ()) and not isinstance(before, dict):
                yield Left(self.ref, "changed", "it may hold a secret now", name)
            elif self.has(name, after):
                yield from self._restore(name, before, after)
            elif not self.has(name, before):
                moved = Difference((name,), self.held(name), after)
                yield Left(self.ref, "changed", "it has changed since", name, moved)

    def _restore(self, name: str, before: Any, after: Any) -> Iterator[Left]:
        """Nothing can be unset, but text can often be emptied."""
        if before and name in file_fields(self.kind.model):
            before = recovered(str(before), self.scene.backups)
            if not isinstance(before, Content):
                cause = f"{shown_path(self.scene.backups)} has no copy of the earlier file"
                yield Left(self.ref, "permanent", cause, name)
                return
        for value in (_emptied(before, after), before):
            if value is not None and (diff := self.differences(name, value)):
                self.fields[name] = value
                undone = {each.path[1] for each in diff if each.path[1:]}
                gained = (
                    after.keys() - before.keys() - undone
                    if undone and isinstance(before, dict)
                    else ()
                )
                if gained:
                    yield Left(
                        self.ref, "permanent", f"zconf cannot unset {listed(sorted(gained))}", name
                    )
                return
        cause = "zconf cannot unset it" if before is None else "no update can put it back"
        yield Left(self.ref, "permanent", cause, name)

    def switch_off(self, entry: Entry) -> Iterator[Left]:
        off = self.kind.deactivation(self.live)
        if not off:
            yield from (
                [] if entry.cannot_be_undone else [Left(self.ref, "permanent", NEVER_DELETES)]
            )
        elif not all(self.has(name, value) for name, value in off.items()):
            for other in entry.displaced:  # it hands back what it took
                off = (other.after or {}) | off
            after = (entry.after or {}).items()
            moved = [
                (x, was)
                for x, was in after
                if not self.has(x, was) and self.held(x) != off.get(x, was)
            ]
            for name, was in moved:
                values = Difference((name,), self.held(name), was)
                yield Left(self.ref, "changed", "it has changed since", name, values)
            self.fields |= {} if moved else off


class Reverser:
    def __init__(self, scene: Scene, report: Path, declared: Callable[[Ref], Value]) -> None:
        self._scene, self._report, self._declared = scene, report, declared
        self.reversals: dict[Ref, Reversal] = {}

    def take(self, entry: Entry) -> Iterator[Left]:
        for each in entry.cannot_be_undone:
            yield Left(entry.ref, "permanent", each.reason, each.field)
        if not needs_tenant(entry):
            is_unsaid = entry.is_creation and not entry.cannot_be_undone
            yield from [Left(entry.ref, "permanent", NEVER_DELETES)] * is_unsaid
            return
        if not (own := self._find(entry.ref, entry.id)):
            if entry.outcome != "unconfirmed" or not entry.is_creation:
                yield Left(entry.ref, "changed", "it is no longer in the tenant")
            return
        for other in entry.displaced:
            taken = {name: (entry.after or {}).get(name) for name in other.after or ()}
            # Unless a third has taken over since.
            if all(own.has(name, value) for name, value in taken.items()):
                displaced = self._find(Ref(entry.kind, other.name), other.id)
                yield from displaced.put_back(other) if displaced else ()
        yield from own.switch_off(entry) if entry.is_creation else own.put_back(entry)

    def _find(self, ref: Ref, own_id: str | None) -> Reversal | None:
        """By its id if it has one: another object may have taken its name."""
        kind, snapshot = kind_named(ref.kind), self._scene.live[ref.kind]
        live = snapshot.by_id.get(own_id) if own_id else snapshot.get(ref.name)
        if not (live and isinstance(kind, Updatable)):
            return None
        reversal = Reversal(kind, live, self._scene, self._report, self._declared)
        return self.reversals.setdefault(reversal.ref, reversal)


def needs_tenant(entry: Entry) -> bool:
    is_written = entry.is_creation or bool(entry.before)
    return is_written and isinstance(kind_named(entry.kind), Updatable)


def _emptied(before: Any, after: Any) -> Any:
    if isinstance(after, dict) and isinstance(before or {}, dict):
        gained = {name: "" for name, each in after.items() if isinstance(each, str)}
        return gained | (before or {})
    return "" if before is None and isinstance(after, str) else before


def _with_secrets(value: Value, held: Value, declared: Value) -> Value:
    """An update may have to send the tenant's secrets again, and only the files can name them."""
    result = dict(value)
    for name, each in held.items():
        if isinstance(each, dict) and isinstance(declared.get(name), dict):
            result[name] = _with_secrets(value.get(name) or {}, each, declared[name])
        elif name in declared and not isinstance(each, dict) and has_secret(each, (name,)):
            result[name] = declared[name]
    return result
