"""The shape of the five kinds: a collection that has its own API, and may hold secrets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, cast
from urllib.parse import quote

from zconf._core.diagnostics import Diagnostic, only_warnings, warning
from zconf._core.secrets import Hidden, leaves
from zconf._core.text import listed, trimmed
from zconf._core.tree import dotted
from zconf._kinds.contract.by_id import fetch_row
from zconf._kinds.contract.changes import Change, Difference, Preview, Request
from zconf._kinds.contract.compare import declared_differences, tidied
from zconf._kinds.contract.contents import Content, with_contents, with_encoded
from zconf._kinds.contract.ids import with_ids, with_names
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.notifications import passing_on, secret_fields, secret_rules
from zconf._kinds.notifications.previews import (
    described,
    edited_lines,
    needs,
    starts_to_send,
    text_of,
)
from zconf._kinds.notifications.rows import DEFINITIONS, listing, merged, writable
from zconf._kinds.shapes.collection import Collection, LiveCollection
from zconf._zuora.client import Client
from zconf._zuora.paging import Row, rows_in

_IMPLIED = {
    "active": True,
    "eventTypeNamespace": "user.notification",
    "associatedAccount": "Account.Id",
    "encodingType": "UTF8",
    "ccEmailType": "SpecificEmails",
    "calloutRetry": True,
    **dict.fromkeys(("isHtml", "useCustomRequestBody", "requiredAuth", "requiredOauth2"), False),
}


class LiveResource(LiveCollection):
    definitions: Sequence[Row] = ()  # if a plan may change what they send


@dataclass(kw_only=True, eq=False)
class Resource(Collection):
    """Live values hold no secret. Only `rows` do, and only a request is built from those."""

    snapshot_type: ClassVar[type[LiveResource]] = LiveResource
    is_in_all = False

    root: str = ""
    is_listed: bool = False
    per_environment: tuple[str, ...] = ("active",)
    reach: tuple[str, ...] = ()  # the fields that say where it sends
    requires: Callable[[Value], Iterable[str]] = lambda _value: ()  # of an object, to be written
    is_used_by: Callable[[Row, LiveObject], bool] | None = None  # a definition
    destination: Callable[[Value], str] | None = None  # in words

    def from_zuora(self, row: Row) -> Row:
        """Where a reply is not spelt as a file is."""
        return row

    def to_zuora(self, body: Value) -> Value:
        return body

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveResource:
        replies = [self.from_zuora(row) for row in listing(reader, self.path)]
        named = rows_in(replies, f"GET {self.path}", "name")
        rows = {row["id"]: writable(self.model, row) for row in named}
        found = [self._live(own_id, row, reader) for own_id, row in rows.items()]
        snapshot = self.snapshot_type(self.identified(found, reader))
        snapshot.rows, snapshot.listing = rows, {}
        if declarations and self.is_used_by and reader.scene.stage != "apply":
            snapshot.definitions = listing(reader, DEFINITIONS)
        return snapshot

    def _live(self, own_id: str, row: Row, reader: Reader) -> LiveObject:
        value = secret_fields.concealed(self.model, with_names(self.model, row, reader))
        held = dict(leaves(row))
        for path, each in leaves(value):
            if isinstance(each, Hidden):
                reader.client.hide(secret_fields.quotable(str(held[path])))
        value = with_contents(self.model, value)
        value = {
            name: sorted(x) if isinstance(x, list) else _tidied(x) for name, x in value.items()
        }
        return LiveObject(value["name"], own_id, value)

    def identified(self, found: Sequence[LiveObject], reader: Reader) -> Iterable[LiveObject]:
        return found

    def find_unlisted(
        self, client: Client, declaration: Declaration, known_id: str | None, scene: Scene
    ) -> LiveObject | None:
        if not (row := known_id and fetch_row(client, self.path, known_id)):
            return None
        name = str(self.from_zuora(row).get("name"))
        is_as_sent = name == declaration.value["name"]
        return LiveObject(declaration.name if is_as_sent else name, known_id, {})

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        held, wanted = secret_fields.unread(live.value), secret_fields.unread(declared)
        found = [each for each in declared_differences(held, wanted) if not _is_trivial(each)]
        if live.id is None:  # what the files are to say, so a mapping gains what it lacks
            gains = (x for x in declared_differences(wanted, held) if x.live is None and x.path[1:])
            found += [Difference(x.path, x.declared, None) for x in gains if x.path[0] in wanted]
        return found

    def result(self, change: Change) -> Value:
        """The object once it is written, with no secret in it."""
        before = change.live.value if change.live else dict(self.on_create)
        value: Value = merged(before, change.declaration.value)
        return value

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        for change in changes:
            if change.is_write:
                yield from self._lacking(change)
                yield from secret_rules.not_resent(change, self.reach)

    def _lacking(self, change: Change) -> Iterator[Diagnostic]:
        value, declaration = secret_fields.unread(self.result(change)), change.declaration
        paths = (path for path, each in leaves(value) if isinstance(each, Hidden) or each != "")
        given = {dotted(path[:depth]) for path in paths for depth in (1, 2)}
        if missing := [name for name in self.requires(value) if name not in given]:
            message = f"The {declaration} needs {listed(missing)}."
            yield declaration.error((), message, "Add what is missing for this environment.")

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        found = (each for each in changes if each.action != "none")
        return {each.declaration.name: self._preview(each, scene) for each in found}

    def _preview(self, change: Change, scene: Scene) -> Preview:
        if not change.is_write:
            fixed = (str(each.path[0]) for each in change.diff if each.path[0] in self.fixed)
            return Preview(
                notes=[f"{x} is fixed at creation: no update changes it." for x in fixed]
            )
        value, live = self.result(change), change.live
        where = self.destination(value) if self.destination else ""
        new = secret_fields.unread(self.as_created(change, scene))
        details = list(edited_lines(change) if live else described(new))
        details += [
            (f"secret {each[secret_fields.SECRET_ENV]}", f"is sent as {dotted(path)} in {where}")
            for path, each in secret_fields.references(change.declaration.value)
        ]
        preview = Preview(details, list(needs(change)))
        if not (live and self.is_used_by):
            return preview
        definitions = cast(LiveResource, scene.live[self.key]).definitions
        users = [row for row in definitions if self.is_used_by(row, live)]
        is_wider = any(
            each.path[0] in self.reach or (each.path == ("active",) and each.declared)
            for each in change.diff
        )
        return starts_to_send(preview, users, scene, where, is_wider=is_wider)

    def as_created(self, change: Change, scene: Scene) -> Value:
        """What a create sends, as a file would spell it."""
        value = change.declaration.value
        return value | {name: x for name, x in self.on_create.items() if name not in value}

    def prepare(self, changes: Sequence[Change], client: Client) -> Iterator[Diagnostic]:
        return (x for change in changes for x in secret_rules.unset(change.declaration, client))

    def _sent(self, value: Value, scene: Scene) -> Value:
        return with_encoded(self.model, with_ids(self.model, secret_fields.revealed(value), scene))

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for each in declarations:
            body = self._sent(self.as_created(Change(each, "create"), scene), scene)
            yield Request(self.path, self.to_zuora(body), [each.name])

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        rows = cast(LiveResource, scene.live[self.key]).rows
        for change in changes:
            assert change.live and change.live.id
            # It may have gained a secret since the plan.
            only_warnings(secret_rules.not_resent(change, self.reach))
            body = merged(rows[change.live.id], self._sent(change.declaration.value, scene))
            body = {name: each for name, each in body.items() if name not in self.fixed}
            path = f"{self.path}/{quote(change.live.id, safe='')}"
            yield Request(path, self.to_zuora(body), [change.declaration.name])

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        return live.value

    def is_implied(self, field: str, value: Any) -> bool:
        return field not in self.on_create and field in _IMPLIED and _IMPLIED[field] == value

    def _is_own(self, path: secret_fields.Path) -> bool:
        return dotted(path) in self.per_environment

    def offered(self, portable: Value, declared: Declaration | None) -> Value:
        return passing_on.as_in_files(portable, declared.value if declared else {}, self._is_own)

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        live = target.get(self.identify(portable) or "")
        held = live.value if live else {}
        cleared = {name: "" for name in self.clearable if name in held and name not in portable}
        return passing_on.asked_for(portable | cleared, held, declared or {}, self._is_own)

    def cautions(
        self, portable: Value, declared: Declaration | None, written: Value, target: Snapshot
    ) -> Iterator[Diagnostic]:
        title = self.title(self.identify(portable) or "")
        for path, each in secret_fields.references(written):
            yield warning(
                f"{dotted(path)} of the {title} may be secret, so it is not copied.",
                f"Set {each[secret_fields.SECRET_ENV]} where apply runs, or declare another value.",
            )


def _is_trivial(found: Difference) -> bool:
    """Zuora leaves out a switch that is off, and may trim a body."""
    if isinstance(found.live, Content):
        return trimmed(text_of(found.live)) == trimmed(text_of(found.declared))
    return found.live is None and found.declared in (False, [])


def _tidied(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _tidied(each) for name, each in value.items()}
    return value if isinstance(value, Hidden | Content) else tidied(value)
