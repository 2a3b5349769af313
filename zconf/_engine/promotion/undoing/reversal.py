"""One live object, and what of an apply can be put back in it. Nothing here reads or writes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from zconf._config.declarations import declare
from zconf._config.editing.draft import mapped
from zconf._core.diagnostics import Diagnostic, Source, shown_path
from zconf._core.text import listed
from zconf._core.tree import Origin
from zconf._engine.applying.traces import Trace, Values, has_secret, state_of, without_secrets
from zconf._kinds.contract.backups import recovered
from zconf._kinds.contract.capabilities import Portable, Updatable
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.contents import Content, file_fields
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.nesting import FULL_NAME
from zconf._kinds.contract.objects import RENAMED_FROM, Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.references import Ref


class Left(NamedTuple):
    """A part of the apply that stays."""

    ref: Ref
    cause: Literal["permanent", "changed", "policy", "refused"]
    reason: str
    field: str | None = None
    values: Difference | None = None  # what the tenant has, and what that apply left or found


@dataclass
class Reversal:
    kind: Updatable
    live: LiveObject
    scene: Scene
    report: Path
    declared: Callable[[Ref], Value]  # by the environment's files
    name: str  # its full name afterwards
    fields: Value = field(default_factory=dict)  # to be put back

    @property
    def ref(self) -> Ref:
        return Ref(self.kind.key, self.live.name)

    @cached_property
    def now(self) -> Value:
        return state_of(self.kind, self.live, self.scene)

    @property
    def earlier_name(self) -> str | None:
        return self.fields.get(self.kind.identity[-1]) if self.kind.identity else None

    def declaration(self, fields: Value, found: list[Diagnostic]) -> Declaration | None:
        """The object as it is, but for these fields."""
        value = without_secrets(self.now) | fields
        if has_secret(self.now, ()):
            # The commit may have been reverted already.
            files = self.declared(self.ref) or self.declared(Ref(self.kind.key, self.name))
            value = _with_secrets(value, self.now, files)
        if FULL_NAME in value:
            value[FULL_NAME] = self.name
        if self.earlier_name:
            value[RENAMED_FROM] = self.now[self.kind.identity[-1]]
        origin = Origin(mapped(value, as_text), (Source(self.report), 0, 0, 0, 0))
        return declare(self.kind, self.name, origin, found)

    def has(self, name: str, value: Any) -> bool:
        """By the kind's own comparison, which allows for a counter that has advanced."""
        return self._is(name, value) or (value is not None and self._changes(name, value) == [])

    def put_back(self, values: Values) -> Iterator[Left]:
        for name, before in (values.before or {}).items():
            after = (values.after or {}).get(name)
            if before == after or self._is(name, before):
                continue
            if has_secret(self.now.get(name), ()) and not isinstance(self.now[name], dict):
                yield Left(self.ref, "changed", "it may hold a secret now", name)
            elif self.has(name, after):
                yield from self._restore(name, before, after)
            elif not self.has(name, before):
                yield self._moved(name, after)

    def switch_off(self, creation: Trace) -> Iterator[Left]:
        off = self.kind.deactivation(self.live, self.scene)
        if all(self.has(name, value) for name, value in off.items()):
            return
        for other in creation.displaced:  # it hands back what it took
            off = (other.after or {}) | off
        moved = [
            self._moved(name, after)
            for name, after in (creation.after or {}).items()
            if not (self.has(name, after) or self._is(name, off.get(name, after)))
        ]
        yield from moved
        self.fields |= {} if moved else off

    def _held(self, name: str) -> Any:
        return without_secrets({name: self.now.get(name, self.live.value.get(name))}).get(name)

    def _is(self, name: str, value: Any) -> bool:
        return bool(mapped(self._held(name), as_text) == mapped(value, as_text))

    def _changes(self, name: str, value: Any) -> list[Difference] | None:
        """What declaring this value would change, or None if it cannot be declared."""
        if not (declaration := self.declaration({name: value}, [])):
            return None
        found = self.kind.compare(declaration.value, self.live, self.scene)
        return [each for each in found if each.path[0] == name]

    def _moved(self, name: str, after: Any) -> Left:
        values = Difference((name,), self._held(name), after)
        return Left(self.ref, "changed", "it has changed since", name, values)

    def _restore(self, name: str, before: Any, after: Any) -> Iterator[Left]:
        if before and name in file_fields(self.kind.model):
            before = recovered(str(before), self.scene.backups)
            if not isinstance(before, Content):
                cause = f"{shown_path(self.scene.backups)} has no copy of the earlier file"
                yield Left(self.ref, "permanent", cause, name)
                return
        value = "" if before is None and self._can_be_emptied(name) else before
        diff = None if value is None else self._changes(name, value)
        undone = {each.path[1] for each in diff or () if each.path[1:]}
        is_in_parts = isinstance(before, dict) and isinstance(after, dict) and (undone or not diff)
        if diff:
            self.fields[name] = value
        if is_in_parts and (gained := sorted(after.keys() - before.keys() - undone)):
            yield Left(self.ref, "permanent", f"zconf cannot unset {listed(gained)}", name)
        elif not diff:
            cause = "zconf cannot unset it" if before is None else "no update sets it back"
            yield Left(self.ref, "permanent", cause, name)

    def _can_be_emptied(self, name: str) -> bool:
        """As it would be by a promotion from a tenant that does not have it."""
        kind, snapshot = self.kind, self.scene.live[self.kind.key]
        lacking = {key: each for key, each in self.now.items() if key != name}
        return isinstance(kind, Portable) and kind.promoted(lacking, snapshot, None).get(name) == ""


def _with_secrets(value: Value, held: Value, declared: Value) -> Value:
    """An update may have to send the tenant's secrets again, and only the files can name them."""
    result = dict(value)
    for name, each in held.items():
        if isinstance(each, dict) and isinstance(declared.get(name), dict):
            result[name] = _with_secrets(value.get(name) or {}, each, declared[name])
        elif name in declared and not isinstance(each, dict) and has_secret(each, (name,)):
            result[name] = declared[name]
    return result
