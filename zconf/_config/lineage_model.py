"""`renamedFrom` and `distinctFrom` as they are declared. Few objects have either."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, WithJsonSchema

from zconf._kinds.contract.fields import Model, as_name, editor_schema


def _names(value: Any) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(as_name, value if isinstance(value, list) else [value])))


_ONE = editor_schema("string")
_Names = Annotated[
    tuple[str, ...],
    BeforeValidator(_names),
    WithJsonSchema({"anyOf": [_ONE, {"type": "array", "items": _ONE}]}),
]


class Lineage(Model):
    renamed_from: _Names | None = Field(None, description="Its earlier name, or a list of them.")
    distinct_from: _Names | None = Field(None, description="Look-alikes that are not this one.")
