"""Configurable invoice grouping."""

from ..behaviour import INVOICE_GROUPS
from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import TEXT, Schema, array, closed, one_of, text
from ..store import Table
from .collection import Collection
from .custom_fields import custom_fields


def _grouping(title: str, *object_types: str) -> Schema:
    fields = {"objectType": one_of(*object_types), "field": text(255, 1)}
    return array(closed(fields, *fields, title=title))


_FIELDS = {
    "name": {**text(254, 1), "pattern": "^[A-Za-z0-9 _().&-]+$"},
    "meta": closed(
        {
            "subscriptionGroup": _grouping("SubscriptionField", "Subscription", "RatePlanCharge"),
            "orderLineItemGroup": _grouping("OrderLineItemField", "OrderLineItem"),
        },
        title="InvoiceGroupMeta",
    ),
}


def _rule(call: Call, before: Document | None, after: Document | None) -> None:
    if after is None:
        return
    entries = [entry for group in after["meta"].values() for entry in group]
    if not entries:
        raise invalid_setting("'meta' needs a subscriptionGroup or an orderLineItemGroup.")
    # Zuora publishes the spelling of few standard fields, so only custom ones can be judged.
    for entry in entries:
        object_type, field = entry["objectType"], entry["field"]
        if field.endswith("__c") and field not in custom_fields(call.store, object_type):
            raise invalid_setting(f"{object_type} has no custom field '{field}'.")
    if any(call.store.has(Table(name), "status", "Draft") for name in ("invoices", "debit-memos")):
        raise invalid_setting("Invoice groups cannot change while a draft billing document exists.")
    limited = before is None and not call.behaviour.accept_duplicates
    if limited and call.store.scan(SETTING.table, limit=1):
        raise invalid_setting(
            "The tenant already has an invoice group, and at most one is allowed."
        )


SETTING = Collection(
    key="InvoiceGroup",
    list_key="InvoiceGroups",
    path="/invoice-groups",
    description="How charges are grouped into invoices",
    feature=INVOICE_GROUPS,
    fields={"number": TEXT, **_FIELDS},
    post=_FIELDS,
    put=_FIELDS,
    merges=True,
    required=("name", "meta"),
    required_on_put=("name", "meta"),
    number_prefix="IG-",
    rule=_rule,
)
