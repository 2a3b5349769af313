"""A setting that is one object, with GET and PUT. Whole lists and rows are fields of one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..behaviour import Behaviour
from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import BOOLEAN, Schema, closed, one_of
from ..store import Store, derived_id
from .setting import Operation, Setting, defaults

Fields = dict[str, tuple[Schema, Any]]


def switches(value: bool | None, *names: str) -> Fields:
    return dict.fromkeys(names, (BOOLEAN, value))


def choice(first: str, *others: str) -> tuple[Schema, str]:
    return one_of(first, *others), first


def untyped_choice(first: str, *others: str) -> tuple[Schema, str]:
    """Some of Zuora's enums declare no type, so a reader of the listing must not expect one."""
    return {"enum": [first, *others]}, first


def check_distinct(rows: list[Document], *keys: str) -> None:
    for key in keys:
        values = [row[key] for row in rows if key in row]
        if repeated := [value for value in values if values.count(value) > 1]:
            raise invalid_setting(f"Two rows have the {key} '{repeated[0]}'.")


@dataclass(frozen=True, kw_only=True)
class Page(Setting):
    fields: Mapping[str, tuple[Schema, Any]]
    """Each field's schema and first value; replies leave out one that is None.

    A field with a `default` goes back to it whenever a PUT leaves the field out.
    """
    merges: bool = False
    """A PUT keeps the other fields that it leaves out, where it would otherwise blank them."""
    whole: bool = False
    """A PUT must carry every field."""
    read_only: Mapping[str, tuple[Schema, Any]] = field(default_factory=dict)
    shared: tuple[str, ...] = ()
    """Fields that another page shows too, with one value between them."""
    tenant_ids: tuple[str, ...] = ()
    """Fields whose first value is an id that differs from tenant to tenant."""
    rule: Callable[[Call, Document, Document], None] | None = None
    """Sees the page before and after a PUT. May refuse or amend it."""

    @cached_property
    def _schemas(self) -> dict[str, Schema]:
        return {name: schema for name, (schema, _) in self.fields.items()}

    def operations(self) -> tuple[Operation, ...]:
        read_only = {name: schema for name, (schema, _) in self.read_only.items()}
        page = closed(self._schemas | read_only, title=self.key)
        put = closed(self._schemas, *(self.fields if self.whole else ()), title=self.key)
        return (
            Operation("GET", "", self._get, None, page),
            Operation("PUT", "", self._update, put, page),
        )

    def values(self, store: Store, behaviour: Behaviour | None = None) -> Document:
        """Only changes are stored, so a field added later shows its first value in any database."""
        first = {name: value for name, (_, value) in {**self.fields, **self.read_only}.items()}
        first |= {name: derived_id(store.tenant_id, name) for name in self.tenant_ids}
        first |= defaults(self.extra_fields(behaviour)) if behaviour else {}
        values = first | store.note(f"page:{self.path}", {})
        values |= {name: store.note(f"shared:{name}", first[name]) for name in self.shared}
        return {name: value for name, value in values.items() if value is not None}

    def _get(self, call: Call) -> Document:
        return self.values(call.store, call.behaviour)

    def _update(self, call: Call) -> Document:
        if self.merges:
            kept = call.store.note(f"page:{self.path}", {})
        else:
            kept = {name: _blank(*each) for name, each in self.fields.items()}
        changed = kept | defaults(self._schemas) | call.body
        if self.rule:
            self.rule(call, self.values(call.store), changed)
        for name in self.shared:
            if name in changed:
                call.store.set_note(f"shared:{name}", changed.pop(name))
        call.store.set_note(f"page:{self.path}", changed)
        return self._get(call)


def _blank(schema: Schema, first: Any) -> Any:
    """A choice or a number cannot be blank, and goes back to its first value."""
    blanks: Document = {"boolean": False, "array": [], "string": None}
    return first if "enum" in schema else blanks.get(schema["type"], first)
