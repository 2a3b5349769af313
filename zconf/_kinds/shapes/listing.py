"""What a tenant's own settings listing says that a write may carry."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from zconf._core.diagnostics import Diagnostic
from zconf._core.secrets import secrets_in
from zconf._core.text import listed, quoted, suggestion
from zconf._core.tree import Step
from zconf._kinds.contract.compare import plain
from zconf._kinds.contract.fields import Invalid, as_decimal, as_flag, as_text, as_whole
from zconf._kinds.contract.objects import Declaration

Schema = Mapping[str, Any]

_DEEPEST = 6  # a definition may refer to itself
_PARSERS = {"boolean": as_flag, "integer": as_whole, "number": as_decimal, "string": as_text}


@dataclass(frozen=True)
class WriteSchema:
    fields: Mapping[str, Schema]
    required: frozenset[str] = frozenset()
    is_closed: bool = False  # it refuses any other field

    @classmethod
    def of(cls, request_type: Schema | None) -> "WriteSchema | None":
        """None if the listing does not describe the operation's fields."""
        schema = _resolved(request_type, request_type or {}, _DEEPEST)
        fields = schema.get("properties")
        if not fields:
            return None
        required = schema.get("required")
        return cls(
            {name: each for name, each in fields.items() if not each.get("readOnly")},
            frozenset(map(str, required) if isinstance(required, list) else ()),
            schema.get("additionalProperties") is False,
        )


def _resolved(schema: Any, root: Schema, depth: int) -> dict[str, Any]:
    """With each `$ref` replaced. One name can mean different things in two operations."""
    if not isinstance(schema, dict) or not depth:
        return {}
    result = dict(schema)
    if isinstance(schema.get("$ref"), str):
        target: Any = root
        for step in result.pop("$ref").split("/")[1:]:
            target = target.get(step) if isinstance(target, dict) else None
        return _resolved(target, root, depth - 1) | result
    inner = schema.get("properties")
    result["properties"] = {
        name: _resolved(each, root, depth - 1)
        for name, each in (inner.items() if isinstance(inner, dict) else ())
    }
    result["items"] = _resolved(schema.get("items"), root, depth - 1)
    if types_of(result) == ["object"] and not result["properties"]:
        # Zuora describes the inner rules of a revenue rule as if each were a list.
        result["properties"] = result["items"].get("properties", {})
    options = schema.get("oneOf") or schema.get("anyOf")
    if isinstance(options, list):
        result["anyOf"] = [_resolved(each, root, depth - 1) for each in options]
    return result


def types_of(schema: Schema) -> list[str]:
    declared = schema.get("type")
    names = declared if isinstance(declared, list) else [declared]
    return [name for name in names if isinstance(name, str) and name != "null"]


def schema_for(listed_as: Schema, value: Any) -> Schema:
    """A field that the listing leaves untyped has the type of the value that the tenant holds."""
    if types_of(listed_as) or listed_as.get("enum") or listed_as.get("anyOf"):
        return listed_as
    if isinstance(value, bool):
        return {"type": "boolean"}
    return {"type": "number"} if isinstance(value, int | Decimal) else {}


def typed(value: Any, schema: Schema) -> Any:
    """A declared value as the schema types it. Raises `Invalid`."""
    options = [each for each in schema.get("anyOf", ()) if each.get("type") != "null"]
    types = types_of(schema)
    options = options or [{**schema, "type": name} for name in types if len(types) > 1]
    for option in options[:-1]:
        with suppress(Invalid):
            return typed(value, option)
    if options:
        return typed(value, options[-1])

    if isinstance(value, list) and types in ([], ["array"]):
        return [typed(item, schema.get("items", {})) for item in value]
    if isinstance(value, dict) and types in ([], ["object"]):
        fields = schema.get("properties", {})
        return {key: typed(item, fields.get(key, {})) for key, item in value.items()}
    if types in (["array"], ["object"]):
        shape = "a list" if types == ["array"] else "a mapping"
        raise Invalid(f"is not {shape}", f"The tenant takes {shape} here.")
    result = plain(_PARSERS.get(types[0], as_text)(value)) if types else value
    if isinstance(schema.get("enum"), list):
        return _chosen(result, schema["enum"])
    _check_bounds(result, schema)
    return result


def misfit(
    declaration: Declaration, path: Sequence[Step], name: str, value: Any, schema: Schema
) -> Iterator[Diagnostic]:
    """An error at `path`, unless the schema can type the value of the field `name`."""
    try:
        typed(value, schema)
    except Invalid as problem:
        is_secret = any(secrets_in(value, [name]))
        cause = "has a value that the tenant does not take" if is_secret else problem
        yield declaration.error(path, f"{name} {cause}.", problem.hint)


def _chosen(value: Any, choices: list[Any]) -> Any:
    by_text = {as_text(each): each for each in choices if isinstance(each, str | int | Decimal)}
    text = as_text(value)
    if text not in by_text:
        raise Invalid(f"is {quoted(text)}, not {listed(by_text, 'or')}", suggestion(text, by_text))
    return by_text[text]


def _check_bounds(value: Any, schema: Schema) -> None:
    if isinstance(value, bool | list | dict) or value is None:
        return
    is_text = isinstance(value, str)
    size, unit = (len(value), " characters long") if is_text else (value, "")
    keys = ("minLength", "maxLength") if is_text else ("minimum", "maximum")
    lowest, highest = (schema.get(key) for key in keys)
    if isinstance(lowest, int | Decimal) and size < lowest:
        raise Invalid(f"is {size}{unit}", f"Zuora takes at least {lowest}.")
    if isinstance(highest, int | Decimal) and size > highest:
        raise Invalid(f"is {size}{unit}", f"Zuora takes at most {highest}.")
    pattern = schema.get("pattern")
    with suppress(re.error):  # Zuora's patterns are Java's, and Python cannot read them all
        if is_text and isinstance(pattern, str) and not re.search(pattern, value):
            raise Invalid(f"cannot be {quoted(value)}", f"It must match {pattern}.")
