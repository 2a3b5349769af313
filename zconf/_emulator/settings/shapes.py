"""The two shapes that settings come in: a collection of named objects, and a page of values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..behaviour import Behaviour
from ..calls import Call
from ..errors import invalid_setting, setting_not_found
from ..exact_json import Document
from ..schema import TEXT, Schema, array, closed
from ..store import Store, Table, derived_id
from .setting import Operation, Setting, defaults

Rule = Callable[[Call, Document | None, Document | None], None]
"""Sees an object before and after a write, None where there is none. May refuse or amend it."""


@dataclass(frozen=True, kw_only=True)
class Collection(Setting):
    fields: Mapping[str, Schema]
    """Every field of a reply but `id`."""
    post: Mapping[str, Schema]
    put: Mapping[str, Schema]
    """A field with a `default` takes it whenever a request leaves the field out."""
    required: tuple[str, ...] = ("name",)
    required_on_put: tuple[str, ...] = ()
    initial: Mapping[str, Any] = field(default_factory=dict)
    identity: tuple[str, ...] = ("name",)
    """The name, then whatever else tells two objects apart."""
    fixed: tuple[str, ...] = ()
    number_prefix: str | None = None
    """Objects also have a `number`, which serves as a key in the path."""
    one_default_per: tuple[str, ...] | None = None
    """Among objects that agree on these fields, exactly one has `isDefault`."""
    envelope: str | None = None
    deletable: bool = True
    rule: Rule | None = None
    seeds: Sequence[Document] = ()

    @cached_property
    def table(self) -> Table:
        return Table(self.path.lstrip("/"), (self.identity[0], "number"))

    def operations(self) -> tuple[Operation, ...]:
        one = closed({"id": TEXT, **self.fields}, title=self.key)
        every = array(one)
        if self.envelope:
            every = closed({self.envelope: every}, title=f"{self.key}List")
        post = closed(self.post, *self.required, title=self.key)
        put = closed(self.put, *self.required_on_put, title=self.key)
        return (
            Operation("GET", "", self._list, None, every),
            Operation("POST", "", self._create, post, one),
            Operation("GET", "/<id>", self._get, None, one),
            Operation("PUT", "/<id>", self._update, put, one),
            *([Operation("DELETE", "/<id>", self._delete)] if self.deletable else []),
        )

    def seed(self, store: Store) -> None:
        for index, seed in enumerate(self.seeds):
            document = {"id": self.seed_id(store, index), **self.initial, **seed}
            self._give_number(store, document)
            store.add(self.table, document)

    def seed_id(self, store: Store, index: int) -> str:
        return derived_id(store.tenant_id, self.key, index)

    def _list(self, call: Call) -> Any:
        found = call.store.scan(self.table)
        return {self.envelope: found} if self.envelope else found

    def _get(self, call: Call, id: str) -> Document:
        document = call.store.get(self.table, id, "number")
        if document is None:
            raise setting_not_found(id)
        return document

    def _create(self, call: Call) -> Document:
        given = defaults({**self.post, **self.extra_fields(call.behaviour)}) | call.body
        document = {"id": call.store.new_id(), **self.initial, **given}
        if call.store.get(self.table, document["id"]):
            raise invalid_setting(f"The id '{document['id']}' is taken.")
        self._give_number(call.store, document)
        self._check(call, None, document)
        call.store.add(self.table, document)
        return document

    def _update(self, call: Call, id: str) -> Document:
        before = self._get(call, id)
        after: Document = before | defaults(self.put) | call.body
        for name in ("id", *self.fixed):
            if after.get(name) != before.get(name):
                raise invalid_setting(f"'{name}' cannot be changed after creation.")
        self._check(call, before, after)
        call.store.update(self.table, after)
        return after

    def _delete(self, call: Call, id: str) -> None:
        document = self._get(call, id)
        if document.get("isDefault"):
            raise invalid_setting(f"The default {self.key} cannot be deleted.")
        if self.rule:
            self.rule(call, document, None)
        call.store.remove(self.table, document)

    def _give_number(self, store: Store, document: Document) -> None:
        while self.number_prefix and not document.get("number"):
            number = f"{self.number_prefix}{store.count_up(self.key):08}"
            if not store.has(self.table, "number", number):
                document["number"] = number

    def _check(self, call: Call, before: Document | None, after: Document) -> None:
        if self.rule:
            self.rule(call, before, after)
        if not call.behaviour.accept_duplicates:
            self._check_unique(call.store, after, self.identity)
        if self.number_prefix:
            self._check_unique(call.store, after, ("number",))
        if self.one_default_per is None:
            return
        if before and before["isDefault"] and not after["isDefault"]:
            raise invalid_setting(f"Make another {self.key} the default instead of unsetting it.")
        if after["isDefault"]:
            if not after["isActive"]:
                raise invalid_setting(f"The default {self.key} must be active.")
            for other in call.store.scan(self.table):
                if other["isDefault"] and _is_rival(other, after, self.one_default_per):
                    call.store.update(self.table, other | {"isDefault": False})

    def _check_unique(self, store: Store, document: Document, fields: tuple[str, ...]) -> None:
        name, value = fields[0], document[fields[0]]
        if any(_is_rival(other, document, fields) for other in store.find(self.table, name, value)):
            raise invalid_setting(f"Another {self.key} has the {name} '{value}'.")


def _is_rival(other: Document, document: Document, fields: tuple[str, ...]) -> bool:
    return other["id"] != document["id"] and all(other[name] == document[name] for name in fields)


@dataclass(frozen=True, kw_only=True)
class Page(Setting):
    fields: Mapping[str, tuple[Schema, Any]]
    """Each field's schema and first value; replies leave out one that is None until it is set.

    A field with a `default` goes back to it whenever a PUT leaves the field out.
    """
    whole: bool = False
    """A PUT must carry every field."""
    shared: tuple[str, ...] = ()
    """Fields that another page shows too, with one value between them."""
    tenant_ids: tuple[str, ...] = ()
    """Fields whose first value is an id that differs from tenant to tenant."""

    @cached_property
    def _schemas(self) -> dict[str, Schema]:
        return {name: schema for name, (schema, _) in self.fields.items()}

    def operations(self) -> tuple[Operation, ...]:
        page = closed(self._schemas, title=self.key)
        put = closed(self._schemas, *(self.fields if self.whole else ()), title=self.key)
        return (
            Operation("GET", "", self._get, None, page),
            Operation("PUT", "", self._update, put, page),
        )

    def values(self, store: Store, behaviour: Behaviour) -> Document:
        """Only changes are stored, so a field added later shows its first value in any database."""
        first = {name: value for name, (_, value) in self.fields.items() if value is not None}
        first |= {name: derived_id(store.tenant_id, name) for name in self.tenant_ids}
        changed: Document = store.note(f"page:{self.path}", {})
        values = first | defaults(self.extra_fields(behaviour)) | changed
        return values | {name: store.note(f"shared:{name}", first[name]) for name in self.shared}

    def _get(self, call: Call) -> Document:
        return self.values(call.store, call.behaviour)

    def _update(self, call: Call) -> Document:
        changed = call.store.note(f"page:{self.path}", {}) | defaults(self._schemas) | call.body
        for name in self.shared:
            if name in changed:
                call.store.set_note(f"shared:{name}", changed.pop(name))
        call.store.set_note(f"page:{self.path}", changed)
        return self._get(call)
