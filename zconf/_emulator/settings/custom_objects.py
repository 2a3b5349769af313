"""Custom object definitions. /objects reads and writes them; the Settings API only reads."""

import uuid
from typing import Any

from ..calls import Call, Route
from ..errors import Category, GatewayRefusal, setting_not_found
from ..exact_json import Document
from ..oauth import user_id
from ..records import moment
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, Schema, array, closed, faults, one_of, text
from ..store import Table
from .custom_fields import DEFINITIONS, MOST_FIELDS, OBJECTS, field_fault
from .setting import Operation, Setting

_TABLE = Table("custom-objects")
_RESOURCE = 71012500
_SYSTEM = {"type": "string", "origin": "system"}
_SYSTEM_FIELDS = {
    **{x: {**_SYSTEM, "format": "uuid", "label": x} for x in ("Id", "CreatedById", "UpdatedById")},
    **{x: {**_SYSTEM, "format": "date-time"} for x in ("CreatedDate", "UpdatedDate")},
}
_MOST = {"required": MOST_FIELDS, "filterable": 10, "unique": 5, "auditable": 5}
_LONGEST_FILTERABLE = 512

_OWN = {
    "label": text(64, 1),
    "description": TEXT,
    "enableCreateRecordAuditing": BOOLEAN,
    "enableDeleteRecordAuditing": BOOLEAN,
}
_RELATIONSHIP = closed(
    {
        "cardinality": one_of("manyToOne", "oneToMany"),
        **dict.fromkeys(("namespace", "object"), TEXT),
        **dict.fromkeys(("fields", "recordConstraints"), ANY_OBJECT),
    },
    *("namespace", "object", "fields"),
)
_DEFINITION = closed(
    {
        **_OWN,
        **dict.fromkeys(_MOST, array(TEXT)),
        "object": {**text(64), "pattern": "^[A-Za-z][A-Za-z0-9_]*$"},
        "properties": ANY_OBJECT,
        "relationships": array(_RELATIONSHIP),
    },
    *("object", "label"),
)
_FIELD = {"name": TEXT, "targetName": TEXT, "definition": ANY_OBJECT}
_NEEDS = {
    **dict.fromkeys(("addField", "updateField", "renameField", "deleteField"), "field"),
    **dict.fromkeys(("addRelationship", "deleteRelationship"), "relationship"),
    "updateObject": "object",
}
_ACTION = closed(
    {
        **_OWN,
        "type": one_of(*_NEEDS),
        "namespace": one_of("default"),
        "object": TEXT,
        "field": closed({**_FIELD, **dict.fromkeys(_MOST, BOOLEAN)}),
        "relationship": _RELATIONSHIP,
    },
    *("type", "namespace", "object"),
)
_MIGRATION = closed({"actions": array(_ACTION, 1, 1), "instant": BOOLEAN}, "actions")


def _refusal(message: str, category: Category = Category.RULE) -> GatewayRefusal:
    status = 404 if category is Category.NOT_FOUND else 400
    return GatewayRefusal(status, message, _RESOURCE + category)


def _check(schema: Schema, value: Any) -> None:
    for category, message in faults(schema, value):
        raise _refusal(message, category)


def _stored(call: Call, name: str) -> Document:
    if found := call.store.get(_TABLE, name):
        return found
    raise _refusal(f"There is no custom object '{name}'.", Category.NOT_FOUND)


def _shown(stored: Document) -> Document:
    """Zuora adds its own fields to `properties`, `required` and `filterable`."""
    schema = stored["schema"]
    fields = {name: each | {"origin": "custom"} for name, each in schema["properties"].items()}
    schema = schema | {
        name: [*schema[name], *_SYSTEM_FIELDS] for name in ("required", "filterable")
    }
    schema |= {"type": "object", "properties": _SYSTEM_FIELDS | fields}
    return {**stored["stamps"], "type": stored["id"], "schema": schema}


def _all(stored: list[Document]) -> Document:
    return {"count": len(stored), "definitions": {each["id"]: _shown(each) for each in stored}}


def _list(call: Call, namespace: str = "default") -> Document:
    return _all(call.store.scan(_TABLE) if namespace == "default" else [])


def _get(call: Call, type: str, namespace: str = "default") -> Document:
    if namespace != "default":
        raise setting_not_found(namespace)
    return _shown(_stored(call, type))


def _check_whole(call: Call, schema: Document, before: Document) -> None:
    fields = schema["properties"]
    if len(fields) > MOST_FIELDS:
        raise _refusal(f"An object has at most {MOST_FIELDS} custom fields.")
    for name, definition in fields.items():
        if fault := field_fault(name, definition, before.get(name)):
            raise _refusal(fault, Category.INVALID_VALUE)
        if name in schema["filterable"] and definition.get("maxLength", 0) > _LONGEST_FILTERABLE:
            raise _refusal(f"'{name}' is too long to be filterable.")
    for name, most in _MOST.items():
        if len(schema[name]) > most or not set(schema[name]) <= set(fields):
            raise _refusal(f"'{name}' takes at most {most} of the object's own custom fields.")
    for link in schema["relationships"]:
        if link["namespace"] == "default":
            known = link["object"] == schema["object"] or call.store.get(_TABLE, link["object"])
        else:
            known = link["object"].lower() in map(str.lower, OBJECTS)
        if not known or not set(link["fields"]) <= set(fields):
            raise _refusal(f"The relationship to '{link['object']}' names what does not exist.")


def _stamps(call: Call, *events: str) -> Document:
    user, now = str(uuid.UUID(user_id(call.store.tenant_id))), moment(call.store.now, "Z")
    return {f"{x}{name}": value for x in events for name, value in (("ById", user), ("Date", now))}


def _create(call: Call) -> Document:
    _check(closed({"definitions": ANY_OBJECT}, "definitions"), call.body)
    created = []
    for name, given in call.body["definitions"].items():
        _check(_DEFINITION, given)
        if name != given["object"] or call.store.get(_TABLE, name):
            raise _refusal(f"The name '{name}' is taken, or differs from its 'object'.")
        schema: Document = {key: [] for key in (*_MOST, "relationships")}
        schema |= {key: False for key, each in _OWN.items() if each is BOOLEAN}
        schema |= {"properties": {}, **given}
        _check_whole(call, schema, {})
        stamps = {"Id": str(uuid.UUID(call.store.new_id())), **_stamps(call, "Created", "Updated")}
        created.append({"id": name, "stamps": stamps, "schema": schema})
        call.store.add(_TABLE, created[-1])
    return _all(created)


def _delete(call: Call, type: str) -> str:
    call.store.remove(_TABLE, _stored(call, type))
    return call.path


def _migrate(call: Call) -> Document:
    _check(_MIGRATION, call.body)
    (action,) = call.body["actions"]
    kind, stored = action["type"], _stored(call, action["object"])
    _check({"required": [_NEEDS[kind]]}, action)
    schema = stored["schema"]
    before = dict(schema["properties"])
    if kind == "updateObject":
        schema |= {name: action[name] for name in _OWN if name in action}
    elif kind == "addRelationship":
        schema["relationships"].append(action["relationship"])
    elif kind == "deleteRelationship":
        gone = action["relationship"]["object"]
        schema["relationships"] = [x for x in schema["relationships"] if x["object"] != gone]
    else:
        _change_field(schema, kind, action["field"])
    _check_whole(call, schema, before)
    stored["stamps"] |= _stamps(call, "Updated")
    call.store.update(_TABLE, stored)
    return {"actions": [action]}


def _change_field(schema: Document, kind: str, field: Document) -> None:
    """`targetName` is the field to change, and `name` the one that results."""
    fields = schema["properties"]
    old = None if kind == "addField" else field.get("targetName", field.get("name"))
    name = field.get("name") if kind in ("addField", "renameField") else old
    if name is None or (kind != "addField" and old not in fields):
        raise _refusal(f"'field' lacks a name, or '{old}' does not exist.", Category.MISSING_FIELD)
    if name != old and name in fields:
        raise _refusal(f"The field '{name}' already exists.")
    definition = fields.pop(old, {})
    stays = kind != "deleteField"
    if stays:
        fields[name] = field.get("definition", definition)
    for key in _MOST:
        listed = stays and field.get(key, old in schema[key])
        schema[key] = [each for each in schema[key] if each != old] + ([name] if listed else [])


ROUTES = (
    Route("GET", "/objects/definitions/default", _list),
    Route("POST", "/objects/definitions/default", _create),
    Route("GET", "/objects/definitions/default/<type>", _get),
    Route("DELETE", "/objects/definitions/default/<type>", _delete),
    Route("POST", "/objects/migrations", _migrate),
)
SETTING = Setting(
    key="CustomObject",
    list_key="AllCustomObjects",
    path="/custom-objects",
    description="Custom object definitions",
    more=(
        Operation("GET", "/<namespace>", _list, None, DEFINITIONS),
        Operation("GET", "/<namespace>/<type>", _get, None, ANY_OBJECT),
    ),
)
