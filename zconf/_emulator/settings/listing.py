"""GET /settings/listing: each setting's operations with their JSON Schemas."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any

from ..behaviour import Behaviour
from ..calls import Call, Route, is_under
from ..exact_json import Document, dumps, loads
from ..schema import Schema
from .registry import SETTINGS
from .setting import Operation, Setting

_PARAMETER = re.compile(r"<(\w+)>")


def _get(call: Call) -> bytes:
    behaviour = call.behaviour
    extra = {path: dict(fields) for path, fields in behaviour.extra_settings_fields.items()}
    return _listing(
        dumps(extra),
        features=frozenset(behaviour.features),
        missing_settings=frozenset(behaviour.missing_settings),
        missing_paths=frozenset(behaviour.missing_paths),
        template_updates=behaviour.template_updates,
    )


@lru_cache(maxsize=16)
def _listing(extra_fields: str, **switches: Any) -> bytes:
    behaviour = Behaviour(extra_settings_fields=loads(extra_fields), **switches)
    entries = [
        entry
        for setting in SETTINGS
        if next(setting.routes()).is_offered(behaviour)
        for entry in _entries(setting, behaviour)
        if not is_under(f"/settings{entry['pathPattern']}", behaviour.missing_paths)
    ]
    return dumps({"settings": entries}).encode()


def _entries(setting: Setting, behaviour: Behaviour) -> Iterator[Document]:
    """One for each path, so a collection's POST and its PUT are in different entries."""
    offered = [each for each in setting.operations() if each.is_offered(behaviour)]
    for index, (suffix, group) in enumerate(groupby(offered, lambda each: each.suffix)):
        pattern, operations = setting.path + _PARAMETER.sub(r"{\1}", suffix), list(group)
        yield {
            "key": operations[0].key or (index == 0 and setting.list_key) or setting.key,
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
            {"name": name, "description": f"The {name} in the {place}"}
            for place, names in (
                ("path", _PARAMETER.findall(operation.suffix)),
                ("query", operation.query),
            )
            for name in names
        ],
    }
    for name, schema in (("requestType", operation.request), ("responseType", operation.response)):
        if schema:
            definitions: Document = {}
            entry[name] = {**referring(schema, definitions), "definitions": definitions}
    return entry


ROUTES = (Route("GET", "/settings/listing", _get, setting="/listing"),)
