"""A setting that is a collection of named objects: POST to its path, then PUT by id."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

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
    post: Mapping[str, Schema] = field(default_factory=dict)
    put: Mapping[str, Schema] = field(default_factory=dict)
    """Both are `id` and `fields` unless given. A field left out takes its `default`."""
    merges: bool = False
    """A PUT keeps the other fields that it leaves out, where they would otherwise be lost."""
    required: tuple[str, ...] = ("name",)
    required_on_put: tuple[str, ...] = ()
    initial: Mapping[str, Any] = field(default_factory=dict)
    identity: tuple[str, ...] = ("name",)
    """The name, then whatever else tells two objects apart."""
    unique: bool = True
    fixed: tuple[str, ...] = ()
    most: int | None = None
    number_prefix: str | None = None
    """Objects also have a number, which serves as a key in the path."""
    number_field: str = "number"
    one_default_per: tuple[str, ...] | None = None
    """Among objects that agree on these fields, exactly one has `isDefault`."""
    envelope: str | None = None
    beside: Mapping[str, tuple[Schema, Callable[[Store], Any]]] = field(default_factory=dict)
    """The envelope's other fields."""
    view: Callable[[Store, Document], Document] = lambda _store, document: document
    deletable: bool = True
    rule: Rule | None = None
    seeds: Sequence[Document] = ()

    @cached_property
    def table(self) -> Table:
        return Table(self.path.lstrip("/"), (self.identity[0], self.number_field))

    def operations(self) -> tuple[Operation, ...]:
        one = self._schema(self._written({}))
        post = self._schema(self._written(self.post), *self.required)
        put = self._schema(self._written(self.put), *self.required_on_put)
        return (
            Operation("GET", "", self._list, None, self._list_schema(one)),
            Operation("POST", "", self._create, post, one),
            Operation("GET", "/<id>", self._get, None, one),
            Operation("PUT", "/<id>", self._update, put, one),
            *([Operation("DELETE", "/<id>", self._delete)] if self.deletable else []),
            *self.more,
        )

    def seed(self, store: Store) -> None:
        for index, seed in enumerate(self.seeds):
            document = {"id": self.seed_id(store, index), **self.initial, **seed}
            self._give_number(store, document)
            store.add(self.table, document)

    def seed_id(self, store: Store, index: int) -> str:
        return derived_id(store.tenant_id, self.key, index)

    def stored(self, store: Store, key: str) -> Document:
        document = store.get(self.table, key, self.number_field)
        if document is None:
            raise setting_not_found(key)
        return document

    def _written(self, fields: Mapping[str, Schema]) -> Mapping[str, Schema]:
        return fields or {"id": TEXT, **self.fields}

    def _schema(self, fields: Mapping[str, Schema], *required: str) -> Schema:
        return closed(fields, *required, title=self.key)

    def _list_schema(self, one: Schema) -> Schema:
        if not self.envelope:
            return array(one)
        others = {name: schema for name, (schema, _) in self.beside.items()}
        return closed({self.envelope: array(one), **others}, title=f"{self.key}List")

    def _list(self, call: Call) -> Any:
        found = [self.view(call.store, each) for each in call.store.scan(self.table)]
        others = {name: value(call.store) for name, (_, value) in self.beside.items()}
        return {self.envelope: found, **others} if self.envelope else found

    def _reply(self, call: Call, document: Document) -> Document:
        return self.view(call.store, document)

    def _get(self, call: Call, id: str) -> Document:
        return self._reply(call, self.stored(call.store, id))

    def _create(self, call: Call) -> Document:
        fields = {**self._written(self.post), **self.extra_fields(call.behaviour)}
        document = {"id": call.store.new_id(), **self.initial, **defaults(fields), **call.body}
        if call.store.get(self.table, document["id"]):
            raise invalid_setting(f"The id '{document['id']}' is taken.")
        if self.most and call.store.scan(self.table, offset=self.most - 1, limit=1):
            raise invalid_setting(f"A tenant has at most {self.most} of {self.key}.")
        self._give_number(call.store, document)
        self._check(call, None, document)
        call.store.add(self.table, document)
        return self._reply(call, document)

    def _update(self, call: Call, id: str) -> Document:
        before, fields = self.stored(call.store, id), self._written(self.put)
        lasting = ("id", self.number_field, *self.identity, *self.required, *self.fixed)
        kept = {
            name: value
            for name, value in before.items()
            if self.merges or name in lasting or name not in fields
        }
        after = {**self.initial, **kept, **defaults(fields), **call.body}
        for name in ("id", *self.fixed):
            if after.get(name) != before.get(name):
                raise invalid_setting(f"'{name}' cannot be changed after creation.")
        self._check(call, before, after)
        call.store.update(self.table, after)
        return self._reply(call, after)

    def _delete(self, call: Call, id: str) -> None:
        document = self.stored(call.store, id)
        if document.get("isDefault") or document.get("defaultTemplate"):
            raise invalid_setting(f"The default {self.key} cannot be deleted.")
        if self.rule:
            self.rule(call, document, None)
        call.store.remove(self.table, document)

    def _give_number(self, store: Store, document: Document) -> None:
        name, prefix = self.number_field, self.number_prefix
        if prefix and not document.get(name):
            document[name] = store.new_number(self.table, name, prefix, counter=self.key)

    def _check(self, call: Call, before: Document | None, after: Document) -> None:
        if self.rule:
            self.rule(call, before, after)
        if self.unique and not call.behaviour.accept_duplicates:
            self._check_unique(call.store, after, self.identity)
        if self.number_prefix:
            self._check_unique(call.store, after, (self.number_field,))
        if self.one_default_per is not None:
            if after["isDefault"] and not after["isActive"]:
                raise invalid_setting(f"The default {self.key} must be active.")
            self._keep_a_default(before, after, "isDefault")
            self.take_from_others(call.store, after, "isDefault", self.one_default_per)

    def _keep_a_default(self, before: Document | None, after: Document, flag: str) -> None:
        if before and before[flag] and not after[flag]:
            raise invalid_setting(f"Make another {self.key} the default instead of unsetting it.")

    def take_from_others(
        self, store: Store, document: Document, flag: str, per: tuple[str, ...] = ()
    ) -> None:
        """If the object has the flag, those that agree with it on `per` lose theirs."""
        for other in store.scan(self.table) if document[flag] else ():
            if other[flag] and _is_rival(other, document, per):
                store.update(self.table, other | {flag: False})

    def _check_unique(self, store: Store, document: Document, fields: tuple[str, ...]) -> None:
        name, value = fields[0], document[fields[0]]
        if any(_is_rival(other, document, fields) for other in store.find(self.table, name, value)):
            raise invalid_setting(f"Another {self.key} has the {name} '{value}'.")


def _is_rival(other: Document, document: Document, fields: tuple[str, ...]) -> bool:
    return other["id"] != document["id"] and all(other[name] == document[name] for name in fields)
