"""The tenant's own events, Zuora's standard ones, and how templates and definitions name either."""

from ..calls import Call
from ..exact_json import Document
from ..schema import BOOLEAN, TEXT, Schema, array, fields_of, integer, text
from ..store import Store, Table
from .resource import Resource, by, invalid, map_of, taken

OWN_NAMESPACE, ZUORA_NAMESPACE = "user.notification", "com.zuora.notification"
_MOST_EVENTS = 1000
_ELSEWHERE = "https://elsewhere.invalid"

_PARENTS = {
    1100: ("Invoice", (1110, 1130, 1140)),
    1200: ("Subscription", (1210, 1220, 1230)),
    1300: ("Amendment", (1310,)),
    1400: ("BillRun", (1410,)),
    1500: ("Account", (1120,)),
    1600: ("DataSource", (1610,)),
    1700: ("ForecastRun", (1710,)),
    1800: ("RatePlanCharge", (1810,)),
    2100: ("Payment", (2110, 2120, 2130, 2140, 2150)),
    2200: ("PaymentMethod", (2210, 2220, 2230)),
    2300: ("Import", (2310,)),
    2400: ("Refund", (2410, 2420, 2430)),
    2500: ("PaymentMethodUpdater", (2510, 2520)),
    2600: ("AQUA", (2610,)),
    2700: ("CreditMemo", (2710, 2720, 2730)),
    2800: ("DebitMemo", (2810, 2820, 2830)),
    3100: ("JournalRun", (3110,)),
    3200: ("AccountingPeriod", (3210,)),
}
"""Each parent category's object and standard events."""
_STANDARD = {code for _, codes in _PARENTS.values() for code in codes}

REFERENCE: dict[str, Schema] = {
    "eventCategory": integer(0),
    "eventTypeName": text(200, 1),
    "eventTypeNamespace": {**TEXT, "enum": [OWN_NAMESPACE, ZUORA_NAMESPACE]},
}
PARAMETERS = map_of(
    fields_of({"displayName": TEXT, "description": TEXT, "options": array(TEXT), "valueType": TEXT})
)
DEFINITION_TABLE = Table("notification-definitions", ("name", "eventTypeName", "emailTemplateId"))

_NAME: Schema = {**text(200), "pattern": "^[A-Za-z][A-Za-z0-9_-]*$"}
_LABELS = {"displayName": text(500, 1), "description": text(1000)}


def _base_object(store: Store, name: str) -> str | None:
    """Of the tenant's event with this name, if there is one."""
    for trigger in store.find(TRIGGERS.table, "_name", name):
        return str(trigger["baseObject"])
    return next((each["apiObject"] for each in store.find(SCHEDULED.table, "name", name)), None)


def check_reference(store: Store, record: Document, *, parents: bool) -> None:
    if ("eventCategory" in record) == ("eventTypeName" in record):
        raise invalid("Exactly one of 'eventCategory' and 'eventTypeName' is required.")
    if "eventCategory" in record:
        code = record["eventCategory"]
        if code not in _STANDARD and not (parents and code in _PARENTS):
            raise invalid(f"No standard event has the category {code}.")
        return
    own = record.setdefault("eventTypeNamespace", OWN_NAMESPACE) == OWN_NAMESPACE
    if own and not _base_object(store, record["eventTypeName"]):
        raise invalid(f"The event '{record['eventTypeName']}' does not exist.")


def serves(store: Store, template: Document, definition: Document) -> bool:
    """Whether the template is on the definition's event, or on that event's parent category."""
    if template.get("eventCategory") not in _PARENTS:
        return all(template.get(name) == definition.get(name) for name in REFERENCE)
    base_object, codes = _PARENTS[template["eventCategory"]]
    if "eventCategory" in definition:
        return definition["eventCategory"] in codes
    # The emulator does not know the objects of Zuora's own named events.
    trusted = definition["eventTypeNamespace"] == ZUORA_NAMESPACE
    return trusted or _base_object(store, definition["eventTypeName"]) == base_object


def _check_new(call: Call, resource: Resource, name: str) -> None:
    if not call.behaviour.accept_duplicates and _base_object(call.store, name):
        raise taken(name)
    if call.store.scan(resource.table, offset=_MOST_EVENTS - 1, limit=1):
        raise invalid(f"A tenant has at most {_MOST_EVENTS} of these events.", "LimitExceeded")


def _trigger(call: Call, before: Document | None, trigger: Document) -> None:
    if before:
        kept = {name: before["eventType"][name] for name in ("name", "displayName")}
        trigger["eventType"] = kept | trigger["eventType"]
    else:
        trigger["_name"] = trigger["eventType"]["name"]
        _check_new(call, TRIGGERS, trigger["_name"])
    trigger["_test"] = f"{trigger['baseObject']}:{''.join(trigger['condition'].split())}"
    # Zuora merges or deletes triggers that test the same thing, and says nothing.
    for twin in call.store.find(TRIGGERS.table, "_test", trigger["_test"]):
        if twin["id"] != trigger["id"]:
            call.store.remove(TRIGGERS.table, twin)


def _is_used(store: Store, event: Document) -> bool:
    return store.has(DEFINITION_TABLE, "eventTypeName", event.get("_name") or event["name"])


TRIGGERS: Resource = Resource(
    path="/events/event-triggers",
    fields={
        "active": BOOLEAN,
        "baseObject": text(100, 1),
        "condition": text(5000, 1),
        "description": text(1000),
        "eventType": fields_of({"name": _NAME, **_LABELS}, "name", "displayName"),
    },
    put_fields={"eventType": fields_of(_LABELS)},
    required=("active", "baseObject", "condition", "eventType"),
    fixed=("baseObject",),
    defaults={"description": ""},
    keys=("_name", "_test"),
    filters={**by("baseObject", "active"), "eventTypeName": lambda each: [each["_name"]]},
    rule=_trigger,
    used_by=_is_used,
    next_path=f"{_ELSEWHERE}/events/event-triggers",
)


def _scheduled(call: Call, before: Document | None, event: Document) -> None:
    if not before:
        _check_new(call, SCHEDULED, event["name"])
    event["cronExpression"] = f"0 {event.get('minutes', 0)} {event.get('hours', 0)} ? * *"


SCHEDULED: Resource = Resource(
    path="/events/scheduled-events",
    fields={
        "name": _NAME,
        **_LABELS,
        "apiObject": text(100, 1),
        "apiField": text(100, 1),
        "hours": integer(0, 23),
        "minutes": integer(0, 59),
        "active": BOOLEAN,
        "condition": text(65535),
        "parameters": PARAMETERS,
    },
    required=("name", "displayName", "apiObject", "apiField", "hours", "minutes"),
    fixed=("name", "apiObject", "apiField"),
    defaults={"active": True, "description": None, "namespace": OWN_NAMESPACE, "parameters": {}},
    filters=by("apiObject", "apiField", "active"),
    rule=_scheduled,
    view=lambda _store, event: {k: v for k, v in event.items() if k not in ("hours", "minutes")},
    used_by=_is_used,
    next_path=f"{_ELSEWHERE}/events/scheduled-events",
)
