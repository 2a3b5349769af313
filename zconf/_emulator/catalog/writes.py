"""Creates and updates: one object under /v1/object, or up to 50 in an action."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..calls import Call
from ..errors import GatewayRefusal, Refusal
from ..exact_json import Document, without_nulls
from ..records import new_record, timestamp
from ..schema import ANY_OBJECT, TEXT, Schema, array, faults, fields_of
from ..settings.custom_fields import with_custom_fields
from ..store import Table
from . import charges, fields, prices, products, tables
from .change import Change, invalid, named
from .spelling import record_name

_MOST_OBJECTS = 50
_ACTION = fields_of({"type": TEXT, "objects": array(ANY_OBJECT, fewest=1)}, "type", "objects")


@dataclass(frozen=True)
class _Level:
    table: Table
    writable: fields.Fields
    rule: Callable[[Change], None]
    """May refuse the change, or amend what it leaves."""


_LEVELS = {
    "Product": _Level(tables.PRODUCTS, fields.PRODUCT, products.product),
    "ProductRatePlan": _Level(tables.PLANS, fields.PLAN, products.plan),
    "ProductRatePlanCharge": _Level(tables.CHARGES, fields.CHARGE, charges.charge),
    "ProductRatePlanChargeTier": _Level(tables.TIERS, fields.PRICE, prices.tier),
    "ProductFeature": _Level(tables.FEATURE_LINKS, fields.FEATURE_LINK, products.feature_link),
}


def post(type: str, call: Call) -> Document:
    return _Writer(call, type).write(call.body, updating=False)


def put(type: str, call: Call, id: str) -> Document:
    body = call.body | {"Id": id} if isinstance(call.body, dict) else call.body
    return _Writer(call, type).write(body, updating=True)


def fault(code: str | int, message: str) -> Document:
    """Actions and object calls answer 200 in every version, whatever became of them."""
    return {"Code": code, "Message": message}


def action(call: Call, *, updating: bool) -> Any:
    for _, message in faults(_ACTION, call.body):
        return fault("INVALID_VALUE", message)
    type, objects = call.body["type"], call.body["objects"]
    if type not in _LEVELS:
        return fault("INVALID_TYPE", f"'{type}' is not a type that can be written.")
    if len(objects) > _MOST_OBJECTS:
        return fault("MAX_RECORDS_EXCEEDED", f"A call takes at most {_MOST_OBJECTS} objects.")
    writer = _Writer(call, type)
    return [writer.write(each, updating=updating) for each in objects]


class _Writer:
    def __init__(self, call: Call, type: str) -> None:
        self._call = call
        self._level = _LEVELS[type]
        writable = self._level.writable
        self._blank = dict.fromkeys(map(record_name, writable))
        self._blank.pop("productRatePlanChargeTierData", None)
        known = {name: s for name, s in writable.items() if s.get("since", 0) <= call.wsdl_version}
        self._fields = with_custom_fields({"properties": known}, call.store, type)["properties"]

    def write(self, body: Any, *, updating: bool) -> Document:
        try:
            with self._call.store.all_or_nothing():
                return {"Id": self._save(self._request(body, updating), updating), "Success": True}
        except GatewayRefusal:
            raise
        except Refusal as refusal:
            return {"Success": False, "Errors": [fault(refusal.code, refusal.message)]}

    def _request(self, body: Any, updating: bool) -> Document:
        """The known fields under their records' names. A null counts as left out."""
        properties = dict(self._fields)
        if updating:
            properties["Id"] = TEXT
            if self._call.path.startswith("/v1/action/"):
                properties["fieldsToNull"] = array(TEXT)
        schema = fields_of(properties)
        body = without_nulls(body)
        for _, message in faults(schema, body):
            raise invalid(message)
        request: Document = self._known(schema, body)
        for name in request.pop("fieldsToNull", ()):
            if name not in self._fields:
                raise invalid(f"'{name}' is not a field that can be cleared.", "INVALID_FIELD")
            request[record_name(name)] = None
        return request

    def _known(self, schema: Schema, value: Any) -> Any:
        if isinstance(value, list) and "items" in schema:
            return [self._known(schema["items"], each) for each in value]
        if (known := schema.get("properties")) is None:
            return value
        if value.keys() - known.keys() and self._call.query.get("rejectUnknownFields") == "true":
            raise GatewayRefusal(400, "Error - unrecognised fields")
        return {
            record_name(name): self._known(known[name], each)
            for name, each in value.items()
            if name in known
        }

    def _save(self, given: Document, updating: bool) -> str:
        call, table = self._call, self._level.table
        stored = named(call, table, given.pop("id", None), "Id") if updating else {}
        hidden = stored.pop("v1", {})
        before = stored | {name: hidden.pop(name) for name in fields.NOT_QUERYABLE & hidden.keys()}
        after = (before or new_record(call) | self._blank) | given
        after["updatedDate"] = timestamp(call.store.now)
        self._level.rule(Change(call, table, before, given, after))
        hidden |= {name: after.pop(name) for name in sorted(fields.NOT_QUERYABLE & after.keys())}
        tables.save(call.store, table, after | {"v1": hidden}, new=not updating)
        return str(after["id"])
