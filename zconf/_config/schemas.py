"""JSON Schema of the files, for editors."""

import json
from pathlib import Path
from typing import Any

from zconf._config.lineage_model import Lineage
from zconf._config.settings import EnvironmentSettings
from zconf._config.tables.entry import Table
from zconf._config.tables.loading import TABLES
from zconf._kinds.contract.capabilities import Wrapped
from zconf._kinds.contract.fields import fields_of
from zconf._kinds.contract.nesting import FULL_NAME, Nested
from zconf._kinds.registry import all_kinds

FOLDER = ".schemas"
_DIALECT = "http://json-schema.org/draft-07/schema#"


def comment(folder: str, name: str) -> str:
    return f"# yaml-language-server: $schema={folder}/{name}.json\n"


def _declarations() -> dict[str, Any]:
    definitions: dict[str, Any] = {}
    properties: dict[str, Any] = {"$schema": {"type": "string"}}
    objects = {kind: kind.json_schema() for kind in all_kinds()}
    lineage = Lineage.model_json_schema()["properties"]
    for kind, schema in objects.items():
        definitions |= schema.pop("$defs", {})
        # Any one layer may give only a part of an object.
        schema["required"] = [name for name in kind.identity if name in schema.get("required", ())]
        schema["properties"] |= lineage if kind.identity else {}
        definitions |= _inner_levels(kind, schema, lineage) if isinstance(kind, Nested) else {}
        one: dict[str, Any] = {"$ref": f"#/$defs/{schema['title']}"}
        definitions[schema["title"]] = schema
        if kind.bare:
            one = {"anyOf": [schema["properties"][kind.bare], one]}
        whole = {"type": "array", "items": one} if kind.identity else one
        properties[kind.key] = {"anyOf": [whole, {"type": "null"}]}
        properties |= kind.wrapper_schema(schema) if isinstance(kind, Wrapped) else {}
    _relax(definitions, list(objects.values()))
    table = Table.model_json_schema()
    table["properties"]["kind"] = {"enum": [kind.key for kind in objects if kind.identity]}
    definitions |= table.pop("$defs")
    properties[TABLES] = {"anyOf": [{"type": "array", "items": table}, {"type": "null"}]}
    return {
        "title": "zconf declarations",
        "type": "object",
        "properties": properties,
        "patternProperties": {"^x-": {}, "__c$": {}},  # a file may be one document
        "additionalProperties": False,
        "$defs": definitions,
    }


def _inner_levels(kind: Nested, outer: dict[str, Any], lineage: dict[str, Any]) -> dict[str, Any]:
    """Their definitions. Each level's schema gains the list of the next."""

    def list_of(one: dict[str, Any]) -> dict[str, Any]:
        return {"type": ["array", "null"], "items": one}

    definitions: dict[str, Any] = {}
    del outer["properties"][FULL_NAME]
    for level in kind.levels[1:]:
        schema = level.model.model_json_schema()
        schema["required"] = list(kind.identity)
        definitions |= schema.pop("$defs", {}) | {schema["title"]: schema}
        del schema["properties"][FULL_NAME]
        schema["properties"] |= lineage
        for key in level.keyed:
            entry = getattr(fields_of(level.model)[key].model, "__name__", "")
            schema["properties"][key] = list_of({"$ref": f"#/$defs/{entry}"})
        outer["properties"][level.key] = list_of({"$ref": f"#/$defs/{schema['title']}"})
        outer = schema
    return definitions


def _relax(definitions: dict[str, Any], objects: list[dict[str, Any]]) -> None:
    """Mappings merge by key, so those directly inside an object may be partial too."""
    for schema in objects:
        for field in schema["properties"].values():
            for option in field.get("anyOf", [field]):
                definitions.get(option.get("$ref", "").rpartition("/")[2], {}).pop("required", None)


def _environment() -> dict[str, Any]:
    return EnvironmentSettings.model_json_schema() | {"title": "zconf environment"}


_SCHEMAS = {"declarations": _declarations, "environment": _environment}


def text_of(name: str) -> str:
    return json.dumps({"$schema": _DIALECT, **_SCHEMAS[name]()}, indent=2) + "\n"


def files_in(folder: Path) -> dict[Path, bytes]:
    return {folder / f"{name}.json": text_of(name).encode() for name in _SCHEMAS}
