"""The shape of a setting whose one PUT carries every row, and may drop any that it lacks.

So each row is an object of its own, and a write lays the declared rows over all the live ones.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, cast

from zconf._core.diagnostics import Diagnostic, refusal
from zconf._core.text import listed
from zconf._kinds.contract.capabilities import Portable, Updatable
from zconf._kinds.contract.changes import Change, Preview, Request
from zconf._kinds.contract.compare import as_declared, overlay, tidied
from zconf._kinds.contract.fields import Invalid, Model
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.shapes.accepted import omissions
from zconf._kinds.shapes.listing import Schema, WriteSchema, misfit, typed
from zconf._kinds.shapes.losses import losses
from zconf._kinds.shapes.page import Rules
from zconf._kinds.shapes.values import details, without
from zconf._zuora.paging import Row, rows_in


class LiveRows(Snapshot):
    rows: list[Row]  # as the tenant sent them, like the next
    options: Value  # what the PUT carries beside the list
    schema: WriteSchema | None  # of one row

    def sendable(self, row: Row) -> Row:
        fields = self.schema.fields if self.schema and self.schema.is_closed else row
        return {name: each for name, each in row.items() if name in fields and each is not None}

    def field(self, name: str) -> Schema:
        return self.schema.fields.get(name, {}) if self.schema else {}


@dataclass(kw_only=True, eq=False)
class Rows(Updatable, Portable):
    snapshot_type: ClassVar[type[LiveRows]] = LiveRows

    key: str
    noun: str
    path: str
    envelope: str
    model: type[Model]
    identity: tuple[str, ...]
    plural: str = ""
    has_fixed_names: bool = True
    on_create: Mapping[str, Any] = field(default_factory=dict)  # sent unless declared
    irreversible: str | None = None  # why a new row is there for good
    rules: Rules | None = None

    def __post_init__(self) -> None:
        self.is_permanent = bool(self.irreversible)

    def unpacked(self, entries: Any, call: str) -> list[Row]:
        return rows_in(entries, call, *self.identity)

    def packed(self, row: Row) -> Any:
        return row

    def row_schema(self, entry: Schema) -> WriteSchema | None:
        return WriteSchema.of(entry)

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        return (self.path,)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveRows:
        may_write = declarations is None or bool(declarations)
        body, schemas = reader.setting(self.path, with_schemas=may_write)
        reply, call = body if isinstance(body, dict) else {}, f"GET /settings{self.path}"
        rows = self.unpacked(reply.get(self.envelope), call)
        live = self.snapshot_type(
            LiveObject(self._name(row), None, as_declared(self.model, row, call)) for row in rows
        )
        put = WriteSchema.of(schemas.get(f"PUT {self.path}"))
        taken = put.fields if put else without(reply, ["success"])
        live.rows = rows
        live.options = {name: x for name, x in reply.items() if name in taken and x is not None}
        live.schema = put and self.row_schema(put.fields.get(self.envelope, {}).get("items", {}))
        return live

    def _name(self, row: Row) -> str:
        return self.identify(tidied(row)) or ""

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        live = cast(LiveRows, scene.live[self.key])
        writes = [change for change in changes if change.is_write]
        for change in writes:
            yield from self._refusals(change, live)
            yield from self.rules(change, scene) if self.rules else ()
        if writes:
            yield from self._stranded(writes, live)

    def _refusals(self, change: Change, live: LiveRows) -> Iterator[Diagnostic]:
        declaration, value = change.declaration, change.declaration.value
        for name in [str(each.path[0]) for each in change.diff] or value:
            if name in live.sendable(value):
                label = f"The {self.noun}" if name in self.identity else name
                yield from misfit(declaration, (name,), label, value[name], live.field(name))
            else:
                message = f"This tenant takes no {name} for a {self.noun}."
                yield declaration.error((name,), message, "Leave it out for this environment.")
        needed = live.schema.required if live.schema and not change.live else frozenset()
        yield from omissions(change, needed - {*value, *self.on_create})

    def _stranded(self, writes: Sequence[Change], live: LiveRows) -> Iterator[Diagnostic]:
        """The tenant's rows that its own API would not take back."""
        changed = {(x.declaration.name, each.path[0]) for x in writes for each in x.diff}
        for row in live.rows:
            for name, value in live.sendable(row).items():
                try:
                    if (self._name(row), name) not in changed:
                        typed(value, live.field(name))
                except Invalid as problem:
                    yield writes[0].declaration.error(
                        (),
                        f"A write would lose the tenant's {self.title(self._name(row))}, which "
                        f"its API does not take back: {name} {problem}.",
                        f"Make this change to the {self.nouns} in Zuora.",
                    )

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        return {
            each.name: Preview(
                details(without(self._new_row(each), self.identity)), irreversible=self.irreversible
            )
            for each in (change.declaration for change in changes if change.action == "create")
        }

    def _new_row(self, declaration: Declaration) -> Row:
        return declaration.value | without(self.on_create, declaration.value)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        live = cast(LiveRows, scene.live[self.key])
        laid = {
            change.declaration.name: overlay({}, change.declaration.value, change.diff)
            for change in changes
        }
        rows = [row | laid.get(self._name(row), {}) for row in live.rows]
        rows += [self._new_row(change.declaration) for change in changes if not change.live]
        body = live.options | {self.envelope: [self.packed(live.sendable(row)) for row in rows]}
        yield Request(f"/settings{self.path}", body, list(laid))

    def require_intact(self, before: Snapshot, after: Snapshot, written: Collection[str]) -> None:
        def named(snapshot: Snapshot) -> dict[str, Row]:
            live = cast(LiveRows, snapshot)
            rows = {self._name(row): live.sendable(row) for row in live.rows}
            return rows | {self.key: without(live.options, [self.envelope])}

        if lost := list(losses(named(before), named(after), written)):
            raise refusal(
                f"After zconf wrote the {self.nouns}, {listed(lost)}.",
                "It sent them all as it had just read them, so Zuora or somebody else made this "
                "change. Nothing more was written. Restore it in Zuora unless it was meant.",
            )

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        return live.value

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        return cast(LiveRows, target).sendable(portable)
