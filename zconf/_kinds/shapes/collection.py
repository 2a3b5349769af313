"""The shape of a setting that is a list of named objects: POST to its path, then PUT by id."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, cast
from urllib.parse import quote

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.capabilities import Creatable, Updatable
from zconf._kinds.contract.changes import Change, Preview, Request
from zconf._kinds.contract.compare import overlay
from zconf._kinds.contract.contents import with_encoded
from zconf._kinds.contract.fields import fields_of
from zconf._kinds.contract.ids import with_ids
from zconf._kinds.contract.objects import Declaration, Scene, Snapshot, Value
from zconf._kinds.shapes.accepted import in_model_terms, omissions, refusals
from zconf._kinds.shapes.listed_objects import ListedObjects
from zconf._kinds.shapes.listed_objects import LiveCollection as LiveCollection
from zconf._kinds.shapes.listing import WriteSchema
from zconf._kinds.shapes.values import details, without

Method = Literal["POST", "PUT"]


@dataclass(kw_only=True, eq=False)
class Collection(ListedObjects, Creatable, Updatable):
    if_listed: tuple[Method, ...] = ()  # unless the listing has it, such a write is left as drift
    unlisted: tuple[str, ...] = ()  # fields that Zuora keeps, though its schemas lack them
    required: tuple[str, ...] = ()  # by a create, whatever the listing says
    on_create: Mapping[str, Any] = field(default_factory=dict)  # sent unless declared
    set_after_create: frozenset[str] = frozenset()
    irreversible: str | None = None  # why a create is
    can_rename: bool = False
    inactive: Value | None = None
    fixed: tuple[str, ...] = ()  # at creation
    clearable: tuple[str, ...] = ()  # text and lists that may be empty
    is_interdependent: bool = False  # an update may change others, so each needs its own read
    rules: Callable[[Change, Scene], Iterable[Diagnostic]] | None = None

    def __post_init__(self) -> None:
        self.is_permanent = self.irreversible is not None

    def write_path(self, value: Value, snapshot: Snapshot) -> str:
        return self.path

    def _operation(self, method: Method, value: Value, snapshot: Snapshot) -> Any:
        path = self.write_path(value, snapshot) + ("/{id}" if method == "PUT" else "")
        return cast(LiveCollection, snapshot).listing.get(f"{method} {path}")

    def schema(self, method: Method, value: Value, snapshot: Snapshot) -> WriteSchema | None:
        schema = WriteSchema.of(self._operation(method, value, snapshot))
        return schema and in_model_terms(schema, self.model, self.unlisted)

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterable[Diagnostic]:
        return self.defaults.check(declarations) if self.defaults else ()

    def withheld(self, change: Change, scene: Scene) -> str | None:
        method, value, snapshot = _method(change), change.declaration.value, scene.live[self.key]
        if method not in self.if_listed or self._operation(method, value, snapshot) is not None:
            return None
        if change.live:
            remedy = "Change it in Zuora, or declare it as it is."
            return f"zconf cannot update this tenant's {self.nouns}. {remedy}"
        return f"zconf cannot create this tenant's {self.nouns}. Add it in Zuora."

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        snapshot = scene.live[self.key]
        for change in (each for each in changes if each.is_write):
            value = change.declaration.value
            schema = self.schema(_method(change), value, snapshot)
            required = set(schema.required if schema else ())
            if change.live:
                written = {str(each.path[0]) for each in change.diff}
            else:
                written, required = set(value) - self.set_after_create, {*required, *self.required}
            yield from refusals(change, written, schema, self.fixed)
            yield from omissions(change, required - set(self.body(change, snapshot)))
            yield from self.defaults.review(change) if self.defaults else ()
            yield from self.rules(change, scene) if self.rules else ()

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews, snapshot = {}, scene.live[self.key]
        for change in changes:
            value, rows, notes = change.declaration.value, [], []
            if change.action == "create":
                sent = value | self.create_body(value, snapshot) | value  # in the file's order
                rows = details(without(sent, self.identity))
            if change.action == "drift" and not change.withheld:
                fixed = (str(each.path[0]) for each in change.diff if each.path[0] in self.fixed)
                notes = [f"{name} is fixed at creation: no update can change it." for name in fixed]
            for name in self.side_effects(change, scene):
                notes.append(f"It takes over as the default from {quoted(name)}.")
            irreversible = self.irreversible if change.action == "create" else None
            previews[change.declaration.name] = Preview(rows, notes, irreversible=irreversible)
        return previews

    def create_body(self, value: Value, snapshot: Snapshot) -> Value:
        return {**self.on_create, **without(value, self.set_after_create)}

    def body(self, change: Change, snapshot: Snapshot) -> Value:
        """A PUT may replace the object, so it carries all that the tenant holds and accepts."""
        declared = change.declaration.value
        if not (change.live and change.live.id):
            return self.create_body(declared, snapshot)
        row = cast(LiveCollection, snapshot).rows[change.live.id]
        body = row | overlay(without(row, self.whole), declared, change.diff)
        unlisted = set(fields_of(self.model)) - set(self.identity[:-1]) - set(self.local)
        schema = self.schema("PUT", declared, snapshot)
        accepted = schema.fields if schema else unlisted
        return {name: each for name, each in body.items() if name in accepted and each is not None}

    def _request(self, change: Change, scene: Scene) -> Request:
        declaration, snapshot = change.declaration, scene.live[self.key]
        path = self.root + self.write_path(declaration.value, snapshot)
        path += f"/{quote(change.live.id or '', safe='')}" if change.live else ""
        body = with_ids(self.model, self.body(change, snapshot), scene)
        return Request(path, with_encoded(self.model, body), [declaration.name])

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        return (self._request(Change(each, "create"), scene) for each in declarations)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        if self.defaults:
            # Moving the flag changes two objects, and the old default cannot step down first.
            flag = self.defaults.flag
            changes = [max(changes, key=lambda each: bool(each.declaration.value.get(flag)))]
        return (self._request(x, scene) for x in changes[: 1 if self.is_interdependent else None])

    def side_effects(self, change: Change, scene: Scene) -> Mapping[str, Value]:
        holder = self.defaults and self.defaults.displaced(change, scene.live[self.key])
        return {holder.name: {self.defaults.flag: False}} if holder and self.defaults else {}

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        schema = self.schema("POST", portable, target)
        live = target.get(self.identify(portable) or "")
        held = self.portable(live, target) if live else {}
        # What only the target has differs too, and only an empty value says so.
        emptied = (name for name in self.clearable if name in held and name not in portable)
        value = portable | {name: type(held[name])() for name in emptied}
        accepted = {*schema.fields, *self.set_after_create} if schema else set(value)
        return {name: each for name, each in value.items() if name in accepted}


def _method(change: Change) -> Method:
    return "PUT" if change.live else "POST"
