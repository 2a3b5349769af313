"""Events, templates and notification definitions."""

from ..calls import Route
from ..exact_json import Document
from ..store import Store
from .definitions import BUILT_IN, DEFINITIONS, of_profile
from .events import SCHEDULED, TRIGGERS
from .templates import CALLOUTS, EMAILS

_RESOURCES = (TRIGGERS, SCHEDULED, EMAILS, CALLOUTS, DEFINITIONS)
_TABLES = {table.name: table for table in (BUILT_IN, *(each.table for each in _RESOURCES))}

ROUTES = (
    *(route for each in _RESOURCES for route in each.routes()),
    Route(
        "GET",
        "/settings/communication-profiles/<id>/notifications",
        of_profile,
        setting="/communication-profiles",
    ),
)


def plant(type: str, store: Store, row: Document) -> str:
    """Adds the row past every rule, or amends the record that has its id."""
    table = _TABLES[type]
    found = store.get(table, row.get("id", ""))
    record = (found or {"id": store.new_id()}) | row
    if "eventType" in record:
        record["_name"] = record["eventType"]["name"]
    (store.update if found else store.add)(table, record)
    return str(record["id"])
