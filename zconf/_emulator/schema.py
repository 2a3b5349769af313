"""The part of JSON Schema that Zuora's requests need: shorthands to write it, and a check."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from .errors import Category, refuse
from .exact_json import without_nulls

Schema = Mapping[str, Any]
Fault = tuple[Category, str]

BOOLEAN: Schema = {"type": "boolean"}
TEXT: Schema = {"type": "string"}
DATE: Schema = {"type": "string", "format": "date"}
DATE_TIME: Schema = {"type": "string", "format": "date-time"}
ANY_OBJECT: Schema = {"type": "object"}


def text(longest: int, shortest: int = 0) -> Schema:
    return {**TEXT, "maxLength": longest, **({"minLength": shortest} if shortest else {})}


def integer(lowest: int, highest: int | None = None) -> Schema:
    return {"type": "integer", "minimum": lowest, **({"maximum": highest} if highest else {})}


def one_of(*values: str) -> Schema:
    return {**TEXT, "enum": list(values)}


def array(items: Schema, most: int | None = None, fewest: int = 0) -> Schema:
    limits = {"maxItems": most, "minItems": fewest}
    return {"type": "array", "items": items, **{name: n for name, n in limits.items() if n}}


def closed(properties: Mapping[str, Schema], *required: str, title: str = "") -> Schema:
    """An object with these fields and no others."""
    optional = {"required": list(required), "title": title}
    return {
        "type": "object",
        "additionalProperties": False,
        "properties": dict(properties),
        **{name: value for name, value in optional.items() if value},
    }


def fields_of(properties: Mapping[str, Schema], *required: str) -> Schema:
    """An object whose other fields are ignored."""
    return {**ANY_OBJECT, "properties": properties, "required": required}


_TYPES: dict[str, tuple[type, ...]] = {
    "object": (dict,),
    "array": (list,),
    "string": (str,),
    "boolean": (bool,),
    "integer": (int,),
    "number": (int, Decimal),
    "null": (type(None),),
}
_TYPES_OF = {
    own: frozenset(name for name in _TYPES if own in _TYPES[name])
    for types in _TYPES.values()
    for own in types
}
_FORMATS = {
    "date": ("yyyy-mm-dd", re.compile(r"\d{4}-\d\d-\d\d")),
    "date-time": ("yyyy-mm-dd hh:mm:ss", re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")),
}


def checked(schema: Schema, value: Any) -> Any:
    """A v1 request, in which null stands for a field left out, or the refusal of it."""
    value = without_nulls(value)
    for category, message in faults(schema, value):
        raise refuse(category, message)
    return value


def faults(schema: Schema, value: Any, path: str = "") -> Iterator[Fault]:
    expected = schema.get("type")
    types = [expected] if isinstance(expected, str) else expected or _TYPES
    name = f"'{path}'" if path else "The request"
    if _TYPES_OF.get(type(value), frozenset()).isdisjoint(types):
        yield Category.INVALID_VALUE, f"{name} must be of type {' or '.join(types)}."
    elif isinstance(value, dict):
        yield from _object_faults(schema, value, f"{path}." if path else "")
    elif rule := _broken_rule(schema, value):
        yield Category.INVALID_VALUE, f"{name} must {rule}."
    elif isinstance(value, list) and "items" in schema:
        for index, item in enumerate(value):
            yield from faults(schema["items"], item, f"{path}[{index}]")


def _object_faults(schema: Schema, value: dict[str, Any], prefix: str) -> Iterator[Fault]:
    properties = schema.get("properties", {})
    for field, item in value.items():
        if field in properties:
            yield from faults(properties[field], item, prefix + field)
        elif schema.get("additionalProperties") is False:
            yield Category.UNKNOWN_FIELD, f"'{prefix}{field}' is not a known field."
    for field in schema.get("required", ()):
        if field not in value:
            yield Category.MISSING_FIELD, f"'{prefix}{field}' is required."


def _broken_rule(schema: Schema, value: Any) -> str | None:
    if "enum" in schema and value not in schema["enum"]:
        return f"be one of: {', '.join(map(str, schema['enum']))}"
    if isinstance(value, list):
        return _out_of_range(schema, len(value), "minItems", "maxItems", "have {} entries")
    if isinstance(value, int | Decimal):
        return _out_of_range(schema, value, "minimum", "maximum", "be {}")
    if not isinstance(value, str):
        return None
    if "pattern" in schema and not re.search(schema["pattern"].replace("$", r"\Z"), value):
        return f"match {schema['pattern']}"
    if schema.get("format") in _FORMATS:
        layout, pattern = _FORMATS[schema["format"]]
        if not (pattern.fullmatch(value) and _is_on_calendar(value)):
            return f"be a valid {layout}"
    return _out_of_range(schema, len(value), "minLength", "maxLength", "have {} characters")


def _out_of_range(
    schema: Schema, size: int | Decimal, lowest: str, highest: str, rule: str
) -> str | None:
    if lowest in schema and size < schema[lowest]:
        return rule.format(f"at least {schema[lowest]}")
    if highest in schema and size > schema[highest]:
        return rule.format(f"at most {schema[highest]}")
    return None


def _is_on_calendar(value: str) -> bool:
    try:
        datetime.fromisoformat(value)
    except ValueError:
        return False
    return True
