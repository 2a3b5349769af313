"""Which field of a kind a header names. All of it follows from the kind's model."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, get_origin

from pydantic import BaseModel, BeforeValidator

from zconf._config.lineage_model import Lineage
from zconf._core.text import closest, folded, listed, quoted
from zconf._kinds.contract import fields
from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.fields import Invalid, fields_of
from zconf._kinds.contract.notes import Note
from zconf._kinds.shapes.custom_fields import SUFFIX

Path = tuple[str, ...]
Holds = Literal["text", "name", "number", "whole", "day", "mapping"]

_HOLDS: dict[Any, Holds] = {
    fields.as_name: "name",
    fields.as_decimal: "number",
    fields.as_whole: "whole",
    fields.as_day: "day",
}
_DEEPEST = 6
_SPACING = re.compile(r"[\s_\-\u200b\ufeff]")


@dataclass(frozen=True)
class Field:
    path: Path
    holds: Holds = "text"  # for a list or a mapping with keys of the user's own: what its values do
    is_list: bool = False
    is_required: bool = False
    notes: frozenset[Note] = frozenset()
    model: type[BaseModel] | None = None
    has_free_keys: bool = False

    def __str__(self) -> str:
        return ".".join(self.path)


def squashed(header: str) -> str:
    return _SPACING.sub("", folded(header))


def _fields(model: type[BaseModel], above: Path = ()) -> Iterator[Field]:
    required = {x.alias or name for name, x in model.model_fields.items() if x.is_required()}
    for key, (inner, notes) in ((x, y[:2]) for x, y in fields_of(model).items() if x[0] != "_"):
        origins = {get_origin(note) for note in notes}
        readers = (_HOLDS.get(note.func) for note in notes if isinstance(note, BeforeValidator))
        holds: Holds = [*filter(None, readers), "text"][-2:][0]  # of a mapping, its values'
        yield Field(
            (*above, key),
            "mapping" if inner else holds,
            list in origins,
            key in required,
            frozenset(note for note in notes if isinstance(note, Note)),
            inner,
            dict in origins,
        )
        if inner and len(above) < _DEEPEST and dict not in origins:
            yield from _fields(inner, (*above, key))


class Headers:
    def __init__(self, kind: Declarable) -> None:
        self.kind = kind
        self.by_path = {each.path: each for each in (*_fields(kind.model), *_fields(Lineage))}
        self.by_path[()] = Field((), "mapping", model=kind.model)
        self._too_deep = [x for x in self.by_path.values() if x.has_free_keys and x.model]
        self._by_name: dict[str, list[Field]] = {}
        self._names: list[str] = []
        for each in self.by_path.values():
            is_in_item = len(each.path) > 1 and self.is_items(each.path[:1])
            for path in (each.path, each.path[1:])[: 1 + is_in_item]:
                self._by_name.setdefault(squashed(".".join(path)), []).append(each)
                self._names += [".".join(path)] * (each.holds != "mapping")

    def is_items(self, path: Path) -> bool:
        """Whether each row adds an entry to this list, even one that it already has."""
        field = self.by_path[path]
        return field.is_list and bool(field.model) and Note.DISTINCT not in field.notes

    def candidates(self, header: str) -> list[Field]:
        if found := self._by_name.get(squashed(header)):
            return found
        above, _, key = header.rpartition(".")
        key = key.strip()
        holders = self._by_name.get(squashed(above), [])
        if deep := [x for x in self._too_deep if squashed(header).startswith(f"{x}.".lower())]:
            return deep
        return [
            replace(each, path=(*each.path, key), is_list=False, has_free_keys=False)
            if each.has_free_keys
            else Field((*each.path, key))
            for each in holders
            if key and (each.has_free_keys or (key.endswith(SUFFIX) and _is_extensible(each)))
        ]

    def lists_used(self, headers: Collection[str]) -> set[str]:
        """Those that some header leaves no doubt about."""
        certain = (found[0] for each in headers if len(found := self.candidates(each)) == 1)
        return {each.path[0] for each in certain if len(each.path) > 1}

    def field(self, header: str, used: Collection[str]) -> Field:
        """A name that both the object and its items have is the object's, unless noted."""
        found = self.candidates(header)
        if not found:
            match = closest(squashed(header), map(squashed, self._names))
            meant = next((name for name in self._names if squashed(name) == match), None)
            hint = f"Did you mean {quoted(meant)}?" if meant else "`zconf schema` lists the fields."
            raise Invalid(f"is no field of {self.kind.key}", hint)
        inner = [each for each in found if len(each.path) > 1 and each.path[0] in used]
        own = min(found, key=lambda each: len(each.path))
        is_own = squashed(str(own)) == squashed(header)
        if len(inner) == 1 and (not is_own or Note.PER_ITEM in inner[0].notes):
            return inner[0]
        if is_own or len(found) == 1:
            return own
        raise Invalid(f"could be {listed(map(str, found), 'or')}", "Write the whole name.")


def _is_extensible(field: Field) -> bool:
    return bool(field.model and field.model.model_config.get("extra") == "allow")


headers_of = cache(Headers)
