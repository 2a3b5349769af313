"""The custom fields that every local tenant defines. They can be read but not changed."""

from collections.abc import Mapping

from ..calls import Call
from ..errors import setting_not_found
from ..exact_json import Document
from ..schema import ANY_OBJECT, TEXT, Schema, closed, integer, text
from .setting import Operation, Setting

_LABELS = {
    "Subscription": {"CostCenter__c": "Cost center"},
    "RatePlanCharge": {"TransactionType__c": "Transaction type"},
    "OrderLineItem": {"TransactionType__c": "Transaction type"},
    "Invoice": {"ExternalKey__c": "External key"},
    "DebitMemo": {"ExternalKey__c": "External key"},
    "PaymentSchedule": {"ExternalKey__c": "External key"},
}


def custom_fields(object_type: str) -> Mapping[str, Schema]:
    """All of them are indexed text."""
    labels = _LABELS.get(object_type, {})
    return {name: {**text(255), "label": label} for name, label in labels.items()}


def _definition(object_type: str) -> Document:
    schema = {"type": "object", "properties": custom_fields(object_type)}
    return {"type": object_type, "schema": schema}


def _list(_call: Call, namespace: str) -> Document:
    definitions = {name: _definition(name) for name in _LABELS if namespace == "zuora"}
    return {"count": len(definitions), "definitions": definitions}


def _get(_call: Call, namespace: str, type: str) -> Document:
    if namespace != "zuora" or type not in _LABELS:
        raise setting_not_found(f"{namespace}/{type}")
    return _definition(type)


_ALL = closed({"count": integer(0), "definitions": ANY_OBJECT}, title="CustomFieldDefinitions")
_ONE = closed({"type": TEXT, "schema": ANY_OBJECT}, title="CustomFieldDefinition")

SETTING = Setting(
    key="CustomFields",
    list_key="AllCustomFields",
    path="/custom-fields",
    description="Custom fields of Zuora's standard objects",
    reads=(
        Operation("GET", "/<namespace>", _list, None, _ALL),
        Operation("GET", "/<namespace>/<type>", _get, None, _ONE),
    ),
)
