from xml.etree import ElementTree

import pytest
from zuora_sdk import models

from tests.support.sdk import faults

FIELDS = "/settings/custom-fields/zuora"
OBJECTS = "/objects/definitions/default"
TEXT = {"type": "string", "label": "Desk", "maxLength": 4}
TIER = {"type": "string", "label": "Tier", "enum": ["Gold", "R&D"]}
DESK = {"object": "desk", "label": "Desk", "properties": {"Code__c": TEXT}}


def define(api, object_type, **fields):
    return api.put(f"{FIELDS}/{object_type}", json={"type": "object", "properties": fields})


def described(api, name):
    reply = api.get(f"/v1/describe/{name}")
    assert reply.headers["Content-Type"].startswith("text/xml")
    fields = ElementTree.fromstring(reply.content).iterfind("fields/field")
    return {x.findtext("name"): [option.text for option in x.iter("option")] for x in fields}


def test_a_put_deletes_the_fields_that_it_lacks_but_no_legacy_one(tenant):
    api = tenant(legacy_custom_fields={"OrderLineItem": ("Old__c",)})
    assert isinstance(define(api, "OrderLineItem", Tier__c=TIER).json(), str)
    assert list(api.read(f"{FIELDS}/OrderLineItem")["schema"]["properties"]) == ["Tier__c"]
    custom = {name: x for name, x in described(api, "OrderLineItems").items() if "__c" in name}
    assert custom == {"Old__c": [], "Tier__c": TIER["enum"]}
    assert api.get("/v1/describe/OrderLineItem").status_code == 404


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"Desk": TEXT}, "must match"),
        ({"Desk__c": {"type": "string"}}, "label"),
        ({"Desk__c": "text"}, "type object"),
        ({"Tier__c": TIER | {"default": "Tin"}}, "default"),
        ({"ExternalKey__c": TIER}, "cannot be changed"),
    ],
)
def test_a_bad_field_is_refused(api, fields, message):
    assert message in define(api, "Invoice", **fields).json()["messages"][0]


def test_a_new_field_is_usable_at_once(api):
    assert api.get(f"{FIELDS}/InvoiceItem").status_code == 404
    for object_type in ("Invoice", "InvoiceItem", "Subscription"):
        define(api, object_type, Desk__c=TEXT)
    assert api.create_invoice(api.item(Desk__c="b"), Desk__c="a")["Desk__c"] == "a"
    assert len(api.query("invoices", "desk__c.EQ:a")) == 1
    assert api.read("/v1/invoices/INV00000001/items")["invoiceItems"][0]["Desk__c"] == "b"
    assert not api.create_invoice(Desk__c="too long")["success"]
    assert not api.create_invoice(ExternalKey__c="gone")["success"]
    meta = {"subscriptionGroup": [{"objectType": "Subscription", "field": "Desk__c"}]}
    api.ok("POST", "/settings/invoice-groups", {"name": "By desk", "meta": meta})


def migrate(api, *actions):
    actions = [{"namespace": "default", "object": "desk", **each} for each in actions]
    return api.post("/objects/migrations", json={"actions": actions})


def test_a_custom_object_is_changed_one_action_at_a_time(api):
    api.ok("POST", OBJECTS, {"definitions": {"desk": DESK}})
    add = {"type": "addField", "field": {"name": "Tier__c", "definition": TIER, "unique": True}}
    change = {"targetName": "Code__c", "definition": TEXT | {"maxLength": 9}}
    assert migrate(api, add, add).status_code == 400
    for action in (add, {"type": "updateField", "field": change}):
        reply = migrate(api, action).json()
        assert not faults(models.CustomObjectDefinitionUpdateActionRequest, reply["actions"][0]) - {
            "CustomObjectCustomFieldDefinitionUpdate.enum: unknown"
        }
    assert migrate(api, add).json()["code"] == 71012530
    assert api.read("/settings/custom-objects/default") == api.read(OBJECTS)
    desk = api.get(OBJECTS).json()["definitions"]["desk"]
    assert (desk["schema"]["unique"], desk["type"]) == (["Tier__c"], "desk")
    assert desk["schema"]["properties"]["Code__c"]["maxLength"] == 9
    assert faults(models.CustomObjectDefinition, desk) == {
        f"CustomObjectAllFieldsDefinition.{name}: unknown" for name in ("Code__c", "Tier__c")
    }


@pytest.mark.parametrize(
    "change",
    [
        {"object": "chair"},
        {"filterable": ["Other__c"]},
        {"relationships": [{"namespace": "default", "object": "room", "fields": {}}]},
        {"type": "object"},
    ],
)
def test_a_bad_custom_object_is_refused(api, change):
    assert api.post(OBJECTS, json={"definitions": {"desk": DESK | change}}).status_code == 400
    assert api.read(OBJECTS) == {"count": 0, "definitions": {}}
