"""The shape of a setting that is one page of values.

Zuora adds fields with each release, so the files hold only text and the tenant's own listing
types it. What a description knows of a page serves editors, offline checks and export.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, cast

from pydantic import ConfigDict

from zconf._core.diagnostics import Diagnostic, error, warning
from zconf._core.secrets import concealed, is_secret_name
from zconf._core.text import listed, quoted, suggestion
from zconf._kinds.contract.capabilities import Portable, Updatable
from zconf._kinds.contract.changes import Change, Difference, Request
from zconf._kinds.contract.compare import declared_differences, overlay, plain, tidied
from zconf._kinds.contract.fields import Invalid, Model, editor_schema
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.shapes.listing import Schema, WriteSchema, misfit, schema_for, typed
from zconf._zuora.replies import malformed

Rules = Callable[[Change, Scene], Iterable[Diagnostic]]

_IDENTIFIER = re.compile("(Ids?|Key)$")


def switches(names: str) -> dict[str, Schema]:
    return {name: {"type": "boolean"} for name in names.split()}


def texts(names: str) -> dict[str, Schema]:
    return {name: {"type": "string"} for name in names.split()}


def untyped(names: str) -> dict[str, Schema]:
    """Fields whose values Zuora's documentation does not settle."""
    return {name: {} for name in names.split()}


def whole(lowest: int, highest: int | None = None) -> Schema:
    return {"type": "integer", "minimum": lowest, "maximum": highest}


def warns_of_switching_off(effect: str) -> Rules:
    def rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
        if off := [str(x.path[0]) for x in change.diff if x.live is True and x.declared is False]:
            message = f"This switches off {listed(off)} in {change.declaration.name}: {effect}."
            yield change.declaration.warning(off[:1], message, "Check that it is meant.")

    return rules


class Values(Model):
    model_config = ConfigDict(extra="allow")


class LivePage(Snapshot):
    row: Value  # as the tenant sent it
    put: WriteSchema
    sent_as: Mapping[str, str] = {}  # fields that a write spells otherwise

    def schema(self, name: str) -> Schema:
        return schema_for(self.put.fields.get(name, {}), self.row.get(name))

    def as_listed(self, values: Value) -> Value:
        """A value that does not fit stays as it is, for `review` to report."""
        result = dict(values)
        for name, value in values.items():
            with suppress(Invalid):
                result[name] = typed(value, self.schema(name))
        return result


@dataclass(kw_only=True, eq=False)
class Page(Updatable, Portable):
    key: str
    path: str
    known: Mapping[str, Schema]
    model: type[Model] = Values
    is_whole: bool = False  # its PUT may reset whatever it lacks, so every field is sent
    always_sent: tuple[str, ...] = ()  # a PUT needs them, or resets them when they are left out
    local: tuple[str, ...] = ()  # ids and the like, never exported
    shared: tuple[str, str] | None = None  # a field, and an earlier page that shows it too
    rules: Rules | None = None

    def __post_init__(self) -> None:
        self.noun, self.identity = f"{self.key} page", ()

    def json_schema(self) -> dict[str, Any]:
        fields = {name: editor_schema(each.get("type")) for name, each in self.known.items()}
        return {"type": "object", "title": self.key, "properties": fields}

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        for declaration in declarations:
            yield from self._contradiction(declaration, scene)
            for name, value in declaration.value.items() if scene.stage == "validate" else ():
                if name in self.known:
                    yield from misfit(declaration, (name,), name, value, self.known[name])
                else:
                    yield warning(
                        f"zconf does not know the field {quoted(name)} of {self.key}.",
                        suggestion(name, self.known, "A plan checks it against the tenant."),
                        declaration.origin.key_at(name),
                    )

    def _contradiction(self, declaration: Declaration, scene: Scene) -> Iterator[Diagnostic]:
        name, key = self.shared or ("", "")
        other = scene.declaration(Ref(key, key))
        if other and name in other.value and name in declaration.value:
            with suppress(Invalid):
                mine, theirs = (
                    typed(x.value[name], self.known[name]) for x in (declaration, other)
                )
                if mine != theirs:
                    yield declaration.error(
                        (name,),
                        f"{name} is one setting, but {key} gives it another value "
                        f"({other.origin.at(name)}).",
                        "Each apply would undo the other. Declare it once.",
                    )

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        return (self.path,)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LivePage:
        row, schemas = reader.setting(self.path, with_schemas=True)
        if not isinstance(row, dict) or self.known.keys().isdisjoint(row):
            raise malformed(f"GET /settings{self.path}", "an object of this page's values")
        value: Value = {}
        page = LivePage([LiveObject(self.key, None, value)])
        page.row = {name: plain(each) for name, each in row.items() if each is not None}
        page.row.pop("success", None)
        unlisted = WriteSchema(
            {name: self.known.get(name, {}) for name in (*page.row, *self.known)}
        )
        page.put = WriteSchema.of(schemas.get(f"PUT {self.path}")) or unlisted
        value.update(page.as_listed(tidied(page.row)))
        return page

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        page = cast(LivePage, scene.live[self.key])
        return [
            Difference(path, concealed(held, path), concealed(wanted, path))
            for path, held, wanted in declared_differences(live.value, page.as_listed(declared))
        ]

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        page = cast(LivePage, scene.live[self.key])
        for change in changes:
            declaration = change.declaration
            differing = {each.path[0] for each in change.diff}
            for name, value in declaration.value.items():
                if name not in page.put.fields and name not in page.row:
                    yield error(
                        f"This tenant's {self.key} have no field {quoted(name)}.",
                        suggestion(name, page.put.fields, "Leave it out for this environment."),
                        declaration.origin.key_at(name),
                    )
                elif name in differing and name not in page.put.fields:
                    message = f"{name} is read-only in this tenant, and differs."
                    yield declaration.error((name,), message, "Leave it out.")
                elif name in differing:
                    yield from misfit(declaration, (name,), name, value, page.schema(name))
            missing = change.is_write and page.put.required - set(self._body(change, page))
            if missing:
                message = f"An update of {self.key} needs {listed(sorted(missing))} too."
                yield declaration.error((), message, "Declare what is missing.")
            yield from self.rules(change, scene) if self.rules and change.is_write else ()

    def _body(self, change: Change, page: LivePage) -> Value:
        needed = page.row if self.is_whole else {*self.always_sent, *page.put.required}
        kept = {
            name: page.row[name]
            for name, schema in page.put.fields.items()
            if name in page.row and (name in needed or "default" in schema)
        }
        return kept | overlay(page.row, page.as_listed(change.declaration.value), change.diff)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        page = cast(LivePage, scene.live[self.key])
        for change in changes:
            body = {page.sent_as.get(name, name): x for name, x in self._body(change, page).items()}
            yield Request(f"/settings{self.path}", body, [self.key])

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        fields = cast(LivePage, snapshot).put.fields
        return {
            name: value
            for name, value in sorted(live.value.items())
            if name in fields and self._is_allowed(name, value, fields[name])
        }

    def _is_allowed(self, name: str, value: Any, schema: Schema) -> bool:
        """A field that zconf does not know is exported only if it cannot be a secret or an id."""
        if name in self.local or isinstance(value, dict | list):
            return False
        if name in self.known or isinstance(value, bool) or value in schema.get("enum", ()):
            return True
        is_harmless = not isinstance(value, str) or name.lower().endswith("prefix")
        return is_harmless and not (_IDENTIFIER.search(name) or is_secret_name(name))

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        page = cast(LivePage, target)
        held = page.objects[0].value
        return {
            name: value
            for name, value in portable.items()
            if name in page.put.fields and value != held.get(name)
        }
