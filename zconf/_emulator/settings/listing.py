"""GET /settings/listing: each setting's operations with their JSON Schemas."""

import re
from functools import lru_cache
from typing import Any

from ..behaviour import Behaviour
from ..calls import Call, Route
from ..exact_json import Document, dumps, loads
from ..schema import Schema
from .registry import SETTINGS
from .setting import Operation, Setting

_PARAMETER = re.compile(r"<(\w+)>")


def _get(call: Call) -> bytes:
    behaviour = call.behaviour
    extra = {path: dict(fields) for path, fields in behaviour.extra_settings_fields.items()}
    return _listing(
        frozenset(behaviour.features), frozenset(behaviour.missing_settings), dumps(extra)
    )


@lru_cache(maxsize=16)
def _listing(features: frozenset[str], missing: frozenset[str], extra_fields: str) -> bytes:
    behaviour = Behaviour(
        features=features, missing_settings=missing, extra_settings_fields=loads(extra_fields)
    )
    entries = [
        {
            "key": setting.key,
            "description": setting.description,
            "context": setting.context,
            "pathPattern": setting.path,
            "httpOperations": [_entry(setting, each, behaviour) for each in setting.operations()],
        }
        for setting in SETTINGS
        if all(route.is_offered(behaviour) for route in setting.routes())
    ]
    return dumps({"settings": entries}).encode()


def _entry(setting: Setting, operation: Operation, behaviour: Behaviour) -> Document:
    def referring(schema: Schema, definitions: Document) -> Document:
        """Move each titled schema into `definitions`, leaving a $ref in its place."""
        result = dict(setting.extended(schema, behaviour))
        if "items" in result:
            result["items"] = referring(result["items"], definitions)
        if "properties" in result:
            fields = result["properties"].items()
            result["properties"] = {name: referring(each, definitions) for name, each in fields}
        if result.get("type") != "object" or "title" not in result:
            return result
        title = result.pop("title")
        definitions[title] = result
        return {"$ref": f"#/definitions/{title}"}

    entry: dict[str, Any] = {
        "method": operation.method,
        "url": f"/settings{setting.path}" + _PARAMETER.sub(r"{\1}", operation.suffix),
        "parameters": [
            {"name": name, "description": f"The {name} in the path"}
            for name in _PARAMETER.findall(operation.suffix)
        ],
    }
    for name, schema in (("requestType", operation.request), ("responseType", operation.response)):
        if schema:
            definitions: Document = {}
            entry[name] = {**referring(schema, definitions), "definitions": definitions}
    return entry


ROUTE = Route("GET", "/settings/listing", _get, setting="/listing")
