"""The shape of a list of the values that a tenant allows: `billingPeriods: [Month, Week]`.

Each value is a row. The declared ones must be on, and the others stay as they are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import suggestion
from zconf._kinds.contract.fields import Model, Name, editor_schema
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.shapes.listing import Schema, WriteSchema
from zconf._kinds.shapes.rows import Rows
from zconf._zuora.paging import Row
from zconf._zuora.replies import malformed

_FIELD = "value"


class Allowed(Model):
    value: Name


@dataclass(kw_only=True, eq=False)
class ValueList(Rows):
    known: Sequence[str]  # for editors and offline checks; the tenant's listing decides
    model: type[Model] = Allowed
    identity: tuple[str, ...] = (_FIELD,)
    bare: str | None = _FIELD

    def json_schema(self) -> dict[str, Any]:
        value = editor_schema("string") | {"examples": list(self.known)}
        return {"type": "object", "title": self.key, "properties": {_FIELD: value}}

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        for each in declarations if scene.stage == "validate" else ():
            if each.name not in self.known:
                hint = suggestion(each.name, self.known, "A plan checks it against the tenant.")
                yield each.warning((), f"zconf does not know the {each}.", hint)

    def unpacked(self, entries: Any, call: str) -> list[Row]:
        if not (isinstance(entries, list) and all(isinstance(each, str) for each in entries)):
            raise malformed(call, f"a list of values under {self.envelope}")
        return [{_FIELD: each} for each in dict.fromkeys(entries)]  # Zuora repeats some

    def packed(self, row: Row) -> Any:
        return row[_FIELD]

    def row_schema(self, entry: Schema) -> WriteSchema:
        return WriteSchema({_FIELD: entry})
