"""The custom fields of Zuora's standard objects. A PUT deletes each field that it lacks."""

from ..calls import Call
from ..errors import invalid_setting, setting_not_found
from ..exact_json import Document
from ..records import moment
from ..schema import ANY_OBJECT, TEXT, Schema, array, closed, faults, integer, one_of, text
from ..store import Store, derived_id
from .setting import Operation, Setting

OBJECTS = (
    *("Account", "AccountingCode", "AccountingPeriod", "Amendment", "Contact", "CreditMemo"),
    *("CreditMemoItem", "DebitMemo", "DebitMemoItem", "Invoice", "InvoiceItem", "Order"),
    *("OrderAction", "OrderLineItem", "Payment", "PaymentMethod", "PaymentSchedule"),
    *("PaymentScheduleItem", "Product", "ProductRatePlan", "ProductRatePlanCharge", "RatePlan"),
    *("RatePlanCharge", "Refund", "Subscription", "TaxationItem", "Usage"),
)
_SEEDS = {
    "Subscription": {"CostCenter__c": "Cost center"},
    "RatePlanCharge": {"TransactionType__c": "Transaction type"},
    "OrderLineItem": {"TransactionType__c": "Transaction type"},
    "Invoice": {"ExternalKey__c": "External key"},
    "DebitMemo": {"ExternalKey__c": "External key"},
    "PaymentSchedule": {"ExternalKey__c": "External key"},
}
_SEED_DATES = dict.fromkeys(("createdDate", "updatedDate"), "2024-01-01T00:00:00.000Z")

MOST_FIELDS = 50
FIELD_NAME: Schema = {**text(64), "pattern": "^[A-Za-z][A-Za-z0-9_]*__c$"}
FIELD: Schema = {
    **ANY_OBJECT,
    "required": ["type", "label"],
    "properties": {
        "type": one_of("string", "integer", "number", "boolean"),
        "label": text(64, 1),
        "description": TEXT,
        "format": TEXT,
        "maxLength": integer(1, 8192),
        "enum": array(text(255, 1), 250, 1),
    },
}


def _schema(store: Store, object_type: str) -> Document:
    """Only changes are stored, so every database starts with the same fields."""
    labels = _SEEDS.get(object_type, {})
    first = {name: {**text(255), "label": label, **_SEED_DATES} for name, label in labels.items()}
    schema: Document = store.note(f"custom-fields:{object_type}", {"properties": first})
    return {**ANY_OBJECT, **schema}


def custom_fields(store: Store, object_type: str) -> Document:
    """Each field's definition. All count as indexed."""
    fields: Document = _schema(store, object_type)["properties"]
    return fields


def with_custom_fields(schema: Schema, store: Store, object_type: str, **lists: str) -> Schema:
    """A request's schema with its object's fields. `lists` names the objects in its arrays."""
    properties = dict(schema["properties"])
    for name, definition in custom_fields(store, object_type).items():
        properties[name] = value_schema(definition)
    for name, item_type in lists.items():
        items = with_custom_fields(properties[name]["items"], store, item_type)
        properties[name] = {**properties[name], "items": items}
    return {**schema, "properties": properties}


def value_schema(definition: Document) -> Schema:
    rules = ("type", "format", "maxLength", *(() if definition.get("multiselect") else ("enum",)))
    return {rule: definition[rule] for rule in rules if rule in definition}


def field_fault(name: str, definition: Document, before: Document | None) -> str | None:
    for _, message in (*faults(FIELD_NAME, name, name), *faults(FIELD, definition, name)):
        return message
    if "default" in definition:
        for _, message in faults(value_schema(definition), definition["default"], name):
            return f"The default of {message}"
    if before and _kind(before) != _kind(definition):
        return f"The type of '{name}' cannot be changed."
    return None


def _kind(definition: Document) -> tuple[object, ...]:
    return definition["type"], definition.get("format"), "enum" in definition


def _definition(store: Store, object_type: str) -> Document:
    id = derived_id(store.tenant_id, SETTING.key, object_type)
    return {"id": id, "type": object_type, "schema": _schema(store, object_type)}


def _list(call: Call, namespace: str) -> Document:
    found = [_definition(call.store, name) for name in OBJECTS if namespace == "zuora"]
    definitions = {each["type"]: each for each in found if each["schema"]["properties"]}
    return {"count": len(definitions), "definitions": definitions}


def _get(call: Call, namespace: str, type: str) -> Document:
    if namespace != "zuora" or not custom_fields(call.store, type):
        raise setting_not_found(f"{namespace}/{type}")
    return _definition(call.store, type)


def _replace(call: Call, namespace: str, type: str) -> str:
    if namespace != "zuora" or type not in OBJECTS:
        raise setting_not_found(f"{namespace}/{type}")
    given = call.body.get("properties", {})
    if not isinstance(given, dict) or len(given) > MOST_FIELDS:
        raise invalid_setting(f"'properties' must be an object of at most {MOST_FIELDS} fields.")
    before, now, fields = custom_fields(call.store, type), moment(call.store.now, "Z"), {}
    for name, definition in given.items():
        if fault := field_fault(name, definition, before.get(name)):
            raise invalid_setting(fault)
        if name in call.behaviour.legacy_custom_fields.get(type, ()):
            raise invalid_setting(f"{type} already has a legacy field '{name}'.")
        created = before.get(name, {}).get("createdDate", now)
        fields[name] = definition | {"createdDate": created, "updatedDate": now}
    call.store.set_note(f"custom-fields:{type}", call.body | {"properties": fields})
    return "success"


DEFINITIONS = closed({"count": integer(0), "definitions": ANY_OBJECT}, title="Definitions")
_ONE = closed({"id": TEXT, "type": TEXT, "schema": ANY_OBJECT}, title="CustomFieldDefinition")

SETTING = Setting(
    key="CustomField",
    list_key="AllCustomFields",
    path="/custom-fields",
    description="Custom fields of Zuora's standard objects, but not legacy ones",
    more=(
        Operation("GET", "/<namespace>", _list, None, DEFINITIONS),
        Operation("GET", "/<namespace>/<type>", _get, None, _ONE),
        Operation("PUT", "/<namespace>/<type>", _replace, ANY_OBJECT, TEXT),
    ),
)
