"""The five operations that every events and notifications resource has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..calls import Call, Route
from ..errors import Refusal, WordedRefusal, bad_request
from ..exact_json import Document, without_nulls
from ..oauth import user_id
from ..records import moment
from ..schema import ANY_OBJECT, Schema, faults, fields_of
from ..store import Store, Table

_LARGEST_PAGE = 100


def invalid(message: str, code: str = "InvalidValue") -> Refusal:
    return WordedRefusal(400, code, message)


def taken(name: str) -> Refusal:
    return invalid(f"The name '{name}' is already in use.", "DuplicateValue")


def map_of(values: Schema) -> Schema:
    return {**ANY_OBJECT, "values": values}


def _known(schema: Schema, value: Any, path: str) -> Any:
    """The value without its unknown fields, once the entries of its maps have been checked."""
    if "values" in schema:
        for key, each in value.items():
            _check(schema["values"], each, f"{path}.{key}")
    if "properties" not in schema:
        return value
    known = schema["properties"]
    return {name: _known(known[name], each, name) for name, each in value.items() if name in known}


def _check(schema: Schema, value: Any, path: str = "") -> None:
    for _, message in faults(schema, value, path):
        raise invalid(message)


@dataclass(frozen=True, kw_only=True)
class Resource:
    path: str
    fields: Mapping[str, Schema]
    required: tuple[str, ...]
    """To create. They are all that a PUT keeps, besides `fixed`, of what it leaves out."""
    fixed: tuple[str, ...]
    """A PUT ignores these."""
    defaults: Mapping[str, Any] = field(default_factory=dict)
    keys: tuple[str, ...] = ("name",)
    filters: Mapping[str, Callable[[Document], list[Any]]] = field(default_factory=dict)
    """The list's parameters, each with the values of an object that it matches."""
    rule: Callable[[Call, Document | None, Document], None]
    """Sees an object before and after a write. May refuse or amend it."""
    view: Callable[[Store, Document], Document] = lambda _store, record: record
    used_by: Callable[[Store, Document], bool] = lambda _store, _record: False
    put_fields: Mapping[str, Schema] = field(default_factory=dict)
    """Those that a PUT takes in another shape."""
    next_path: str
    """Where `next` leads, which in Zuora's samples is never this list."""

    @cached_property
    def table(self) -> Table:
        return Table(self.path.rpartition("/")[2], self.keys)

    @property
    def _is_event(self) -> bool:
        return self.path.startswith("/events/")

    def routes(self) -> tuple[Route, ...]:
        one = f"{self.path}/<id>"
        return (
            Route("GET", self.path, self._page),
            Route("POST", self.path, self._create),
            Route("GET", one, self._read),
            Route("PUT", one, self._replace),
            Route("DELETE", one, self._delete),
        )

    def _page(self, call: Call) -> Document:
        first, usual_limit = (0, 10) if self._is_event else (1, 20)
        start = _parameter(call, "start", first, range(first, 10**9))
        limit = _parameter(call, "limit", usual_limit, range(1, _LARGEST_PAGE + 1))
        offset = start - first
        if wanted := [name for name in self.filters if name in call.query]:
            found = call.store.scan(self.table)
            for name in wanted:
                values, value = self.filters[name], call.query[name]
                found = [each for each in found if value in map(_as_text, values(each))]
            found = found[offset:]
        else:
            found = call.store.scan(self.table, offset=offset, limit=limit + 1)
        reply: Document = {"data": [self._shown(call, each) for each in found[:limit]]}
        if len(found) > limit:
            reply["next"] = f"{self.next_path}?start={start + limit}&limit={limit}"
        elif not self._is_event:
            reply["next"] = None
        return reply

    def _read(self, call: Call, id: str) -> Document:
        return self._shown(call, self._existing(call, id))

    def _create(self, call: Call) -> Document:
        return self._shown(call, self.add(call, call.body))

    def add(self, call: Call, body: Any) -> Document:
        given = _request(fields_of(self.fields, *self.required), body)
        record = {"id": call.store.new_id(), **self.defaults, **given}
        record |= self._stamps(call, "created") | self._stamps(call, "updated")
        self.rule(call, None, record)
        call.store.add(self.table, record)
        return record

    def _replace(self, call: Call, id: str) -> Document:
        before = self._existing(call, id)
        writable = {name: each for name, each in self.fields.items() if name not in self.fixed}
        given = _request(fields_of({**writable, **self.put_fields}), call.body)
        kept = {
            name: value
            for name, value in before.items()
            if name not in writable or name in self.required
        }
        record = {**self.defaults, **kept, **given, **self._stamps(call, "updated")}
        self.rule(call, before, record)
        call.store.update(self.table, record)
        return self._shown(call, record)

    def _delete(self, call: Call, id: str) -> None:
        record = self._existing(call, id)
        if self.used_by(call.store, record):
            raise invalid("A notification definition uses this object.", "ObjectInUse")
        call.store.remove(self.table, record)

    def check_unique(self, call: Call, record: Document) -> None:
        rivals = call.store.find(self.table, "name", record["name"])
        if not call.behaviour.accept_duplicates and any(r["id"] != record["id"] for r in rivals):
            raise taken(record["name"])

    def _existing(self, call: Call, id: str) -> Document:
        record = call.store.get(self.table, id)
        if record is None:
            raise WordedRefusal(404, "ObjectNotFound", f"No object has the id '{id}'.")
        return record

    def _shown(self, call: Call, record: Document) -> Document:
        view = self.view(call.store, record)
        return {name: value for name, value in view.items() if not name.startswith("_")}

    def _stamps(self, call: Call, event: str) -> Document:
        if self._is_event:
            return {}
        now = moment(int(call.store.now), " UTC")
        return {f"{event}By": user_id(call.store.tenant_id), f"{event}On": now}


def by(*names: str) -> dict[str, Callable[[Document], list[Any]]]:
    """Filters on the fields of the same names."""

    def values(name: str) -> Callable[[Document], list[Any]]:
        return lambda record: [record.get(name)]

    return {name: values(name) for name in names}


def _request(schema: Schema, body: Any) -> Document:
    body = without_nulls(body)
    _check(schema, body)
    request: Document = _known(schema, body, "")
    return request


def _as_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _parameter(call: Call, name: str, default: int, allowed: range) -> int:
    value = call.query.get(name, str(default))
    if not (value.isascii() and value.isdigit() and len(value) < 10 and int(value) in allowed):
        raise bad_request(f"'{name}' must be between {allowed[0]} and {allowed[-1]}.")
    return int(value)
