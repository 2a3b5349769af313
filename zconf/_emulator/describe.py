"""GET /v1/describe/{object}: an object's fields as XML, legacy custom fields included."""

from xml.etree.ElementTree import Element, SubElement, tostring

from .calls import Call, Route
from .errors import not_found
from .exact_json import Document
from .settings.custom_fields import OBJECTS, custom_fields

# Zuora's list of names has this one in the plural, and no payment schedules.
_NAMES = {
    "OrderLineItems" if name == "OrderLineItem" else name: name
    for name in OBJECTS
    if not name.startswith("PaymentSchedule")
}
_STANDARD = {
    "Id": {"type": "string", "label": "ID"},
    "CreatedDate": {"type": "string", "label": "Created Date", "format": "date-time"},
    "UpdatedDate": {"type": "string", "label": "Updated Date", "format": "date-time"},
}
_TYPES = {"string": "text", "number": "decimal", "date-time": "datetime"}


def _describe(call: Call, name: str) -> bytes:
    if name not in _NAMES:
        raise not_found(name)
    legacy = call.behaviour.legacy_custom_fields.get(_NAMES[name], ())
    definitions = {each: {"type": "string", "label": each.removesuffix("__c")} for each in legacy}
    root = Element("object")
    _add(root, name=name, label=name)
    fields = SubElement(root, "fields")
    for each in (_STANDARD, definitions, custom_fields(call.store, _NAMES[name])):
        for field, definition in each.items():
            _fill(SubElement(fields, "field"), field, definition)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode()


def _fill(field: Element, name: str, definition: Document) -> None:
    kind = "picklist" if "enum" in definition else str(definition.get("format", definition["type"]))
    _add(field, name=name, label=definition["label"], type=_TYPES.get(kind, kind))
    if "enum" in definition:
        options = SubElement(field, "options")
        for option in definition["enum"]:
            _add(options, option=option)
    _add(SubElement(field, "contexts"), context="export")


def _add(parent: Element, **children: str) -> None:
    for tag, text in children.items():
        SubElement(parent, tag).text = text


ROUTES = (Route("GET", "/v1/describe/<name>", _describe),)
