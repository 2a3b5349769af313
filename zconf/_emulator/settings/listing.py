"""GET /settings/listing: each setting's operations with their JSON Schemas."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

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
        entry
        for setting in SETTINGS
        if all(route.is_offered(behaviour) for route in setting.routes())
        for entry in _entries(setting, behaviour)
    ]
    return dumps({"settings": entries}).encode()


def _entries(setting: Setting, behaviour: Behaviour) -> Iterator[Document]:
    """One for each path, so a collection's POST and its PUT are in different entries."""
    by_suffix = groupby(setting.operations(), lambda operation: operation.suffix)
    for index, (suffix, operations) in enumerate(by_suffix):
        pattern = setting.path + _PARAMETER.sub(r"{\1}", suffix)
        yield {
            "key": setting.list_key if setting.list_key and index == 0 else setting.key,
            "description": setting.description,
            "context": setting.context,
            "pathPattern": pattern,
            "httpOperations": [_describe(setting, each, pattern, behaviour) for each in operations],
        }


def _describe(
    setting: Setting, operation: Operation, pattern: str, behaviour: Behaviour
) -> Document:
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

    entry: Document = {
        "method": operation.method,
        "url": f"/settings{pattern}",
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


ROUTES = (Route("GET", "/settings/listing", _get, setting="/listing"),)
