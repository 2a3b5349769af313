"""Zuora's PUT deletes each custom field that it lacks, so every guard has a test."""

import json

import pytest

from tests.support.samples import invoice, invoice_group
from tests.support.tenant import Lost, reply

PATH = "/settings/custom-fields/zuora"
DESK = {"object": "Subscription", "name": "Desk__c", "type": "string", "maxLength": 40}
TIER = {"type": "string", "label": "Tier", "enum": ["Gold", "Silver"], "future": {"x": 1}}
HELD = {"Tier__c": TIER, "Note__c": {"type": "string", "label": "Note", "maxLength": 50}}
SCHEMA = {"type": "object", "filterable": ["Tier__c"], "properties": HELD}


@pytest.fixture
def allowed(project, tenant):
    project.connect(tenant, allowCustomFieldWrites=True, allowDocuments=True, policy="upsert")
    tenant.by_hand("PUT", f"{PATH}/Subscription", SCHEMA)


def declare(project, *fields, **others):
    project.write({"customFields": list(fields), **others})


def test_without_the_switch_a_missing_field_is_drift_with_what_to_enter(project, tenant):
    declare(project, DESK)
    shown = " ".join(project.run("apply", "--auto-approve", code=3).out.split())
    for said in ("is missing", "maxLength 40", "under Subscription", "allowCustomFieldWrites"):
        assert said in shown
    assert not any(call.is_write or "describe" in call.path for call in tenant.calls)


def test_a_write_sends_back_all_that_it_has_just_read_and_saved(project, tenant, allowed):
    declare(project, DESK)
    plan = project.plan().json
    assert plan["changes"][0]["cannotBeUndone"]
    assert "rewrites every custom field of Subscription" in plan["warnings"][0]["message"]
    assert project.apply().outcomes == {"Subscription/Desk__c": "created"}
    (write,) = tenant.writes
    new = {"Desk__c": {"type": "string", "label": "Desk", "maxLength": 40}}
    assert (write.path, write.body) == (f"{PATH}/Subscription", SCHEMA | {"properties": HELD | new})
    at, both = tenant.calls.index(write), {write.path, "/v1/describe/Subscription"}
    assert {call.path for call in tenant.calls[at - 2 : at]} == both
    assert both <= {call.path for call in tenant.calls[at + 1 :]}
    (saved,) = project.path(".zconf/backups").iterdir()
    assert json.loads(saved.read_text())["schema"]["properties"].keys() == HELD.keys()

    tenant.calls.clear()
    project.apply()
    assert not any(call.is_write or "describe" in call.path for call in tenant.calls)


@pytest.mark.parametrize(
    ("field", "message"),
    [
        ({"name": "Tier__c", "enum": ["Gold", "Bronze"]}, 'would lose "Silver"'),
        ({"name": "Note__c", "maxLength": 49}, "change its maxLength from 50 to 49"),
        ({"name": "Note__c", "type": "integer"}, "change its type"),
        ({"name": "Note__c", "enum": ["A"]}, "change its enum"),
        ({"name": "New__c", "required": True}, "neither shows nor sets"),
        ({"name": "New__c", "otherAttributes": {"required": True}}, 'cannot have "required"'),
        ({"name": "New__c", "otherAttributes": {"type": "number"}}, 'cannot have "type"'),
        ({"name": "New__c", "enum": ["A"], "default": "B"}, "has a default that"),
        ({"name": "New__c", "object": "Subscriptions"}, "cannot confirm"),
        ({"name": "note__c"}, "letter case"),
    ],
)
def test_only_additions_are_written(project, tenant, allowed, field, message):
    declare(project, {"object": "Subscription", "type": "string"} | field)
    assert message in project.apply(code=1).json["errors"][0]["message"]
    assert tenant.writes == []


def test_a_picklist_grows_and_keeps_what_zconf_does_not_know(project, tenant, allowed):
    tier = {"object": "Subscription", "name": "Tier__c", "type": "string"}
    declare(project, tier | {"enum": ["Bronze", "Silver", "Gold"]})
    project.apply()
    sent = tenant.writes[0].body["properties"]["Tier__c"]
    assert sent == TIER | {"enum": ["Gold", "Silver", "Bronze"]}
    project.assert_in_sync()


def test_empty_text_takes_a_default_away(project, tenant, allowed):
    for default in ("Gold", ""):
        declare(
            project,
            {"object": "Subscription", "name": "Tier__c", "type": "string", "default": default},
        )
        assert project.apply().outcomes == {"Subscription/Tier__c": "updated"}
    assert tenant.writes[-1].body["properties"]["Tier__c"] == TIER


@pytest.mark.parametrize(
    ("behaviour", "message"),
    [
        ({"legacy_custom_fields": {"Subscription": ("Old__c",)}}, "Subscription has Old__c"),
        ({"forbidden_paths": {"/v1/describe"}}, "cannot confirm"),
        ({"missing_paths": {"/v1/describe"}}, "cannot confirm"),
    ],
)
def test_unless_describe_agrees_the_plan_stops(project, new_tenant, behaviour, message):
    project.connect(new_tenant(**behaviour), allowCustomFieldWrites=True)
    declare(project, DESK)
    assert message in project.plan(code=1).json["errors"][0]["message"]


@pytest.mark.parametrize("page", ["<html><body>Sign in</body></html>", "Sign in", ""])
def test_describe_is_asked_again_just_before_the_write(project, tenant, allowed, page):
    declare(project, DESK)
    project.run("plan", "--out", "a.plan.json")
    tenant.on("GET", "/v1/describe", lambda *_: reply(page), after=1)
    assert "XML with the object's fields" in project.errors("apply", "--plan", "a.plan.json")
    assert tenant.writes == []


def test_nothing_is_written_that_could_not_be_saved_first(project, tenant, allowed):
    project.write("", ".zconf/backups")
    declare(project, DESK)
    assert "Cannot write" in project.errors("apply", "--auto-approve")
    assert tenant.writes == []


def test_a_saved_plan_does_not_write_once_the_switch_is_off(project, tenant, allowed):
    declare(project, DESK)
    project.run("plan", "--out", "a.plan.json")
    project.connect(tenant)
    assert "allowCustomFieldWrites" in project.errors("apply", "--plan", "a.plan.json")
    assert tenant.writes == []


@pytest.mark.parametrize("has_landed", [True, False])
def test_after_a_timeout_the_old_body_is_not_sent_again(project, tenant, allowed, has_landed):
    def time_out(call, forward):
        theirs = SCHEMA | {"properties": HELD | {"Theirs__c": HELD["Note__c"]}}
        forward() if has_landed else tenant.by_hand("PUT", call.path, theirs)
        raise Lost

    tenant.on("PUT", PATH, time_out, times=1)
    declare(project, DESK)
    assert project.apply().outcomes == {"Subscription/Desk__c": "created"}
    has_theirs = ["Theirs__c" in call.body["properties"] for call in tenant.writes]
    assert has_theirs == ([False] if has_landed else [False, True])


@pytest.mark.parametrize(
    ("harm", "said"),
    [
        (lambda body: body["properties"].pop("Note__c"), '"Note__c" is gone'),
        (lambda body: body["properties"]["Tier__c"]["enum"].pop(), 'lost the enum "Silver"'),
        (lambda body: body["properties"]["Tier__c"].pop("future"), "lost its future"),
        (lambda body: body.pop("filterable"), 'lost the filterable "Tier__c"'),
    ],
)
def test_a_loss_stops_the_run_before_the_next_object(project, tenant, allowed, harm, said):
    def harmful(call, _forward):
        body = call.body
        harm(body)
        tenant.by_hand("PUT", call.path, body)
        return reply({})

    tenant.on("PUT", PATH, harmful)
    declare(project, DESK, DESK | {"object": "Account"})
    error = project.apply(code=1).json["errors"][0]
    assert said in error["message"] and "backups/custom-fields-Subscription" in error["hint"]
    assert len(tenant.writes) == 1


def test_one_apply_creates_fields_and_what_uses_them(project, tenant):
    project.connect(tenant, allowCustomFieldWrites=True, allowDocuments=True, keyField="Key__c")
    key = {"object": "Invoice", "name": "Key__c", "type": "string"}
    keyed = {name: x for name, x in invoice("I1").items() if name != "invoiceNumber"}
    declare(
        project,
        *(DESK, DESK | {"object": "OrderLineItem"}, key, key | {"name": "N__c", "type": "integer"}),
        invoiceGroups=[invoice_group("G", "Desk__c")],
        invoices=[keyed | {"key": "first", "N__c": "007"}],
    )
    project.run("plan", "--out", "a.plan.json")
    done = project.apply("--plan", "a.plan.json")
    assert set(done.outcomes.values()) == {"created"}
    assert not [x for x in done.json["warnings"] if "no custom field" in x["message"]]
    (sent,) = tenant.writes[-1].body["invoices"]
    assert (sent["Key__c"], sent["N__c"]) == ("first", 7)
    project.assert_in_sync()


def test_what_uses_a_field_waits_if_the_field_is_refused(project, tenant, allowed):
    tenant.on("PUT", PATH, lambda *_: reply({"message": "No"}, 400))
    declare(project, DESK, invoiceGroups=[invoice_group("G", "Desk__c")])
    assert list(project.apply(code=1).outcomes.values()) == ["failed", "not-attempted"]


def test_a_promoted_definition_arrives_unchanged(project, tenant, new_tenant):
    others = {"scale": 2, "step": 0.5, "unit": "2", "mask": "", "ui": {"on": [True]}, "kind": "x"}
    cost = {"type": "number", "label": "Cost", **others}
    own = {"createdById": "0" * 32, "origin": "custom"}
    tenant.by_hand("PUT", f"{PATH}/Account", {"properties": {"Cost__c": cost | own}})
    project.connect(prod := new_tenant(), "prod", allowCustomFieldWrites=True, policy="upsert")
    only = ("--only", "customFields")
    project.run("promote", "dev", "prod", *only, "--apply", "--auto-approve")
    assert prod.writes[0].body["properties"] == {"Cost__c": cost}
    project.run("diff", "dev", "prod", *only, "--detailed-exitcode")
    project.run("export", "dev", *only)
    project.assert_in_sync("dev")

    text = project.read("custom-fields.yaml", "prod")
    project.write(text.replace("label: Cost", "label: Price"), "custom-fields.yaml", "prod")
    project.apply("prod")
    assert prod.writes[1].body["properties"] == {"Cost__c": cost | {"label": "Price"}}
    project.write(text.replace("kind: x", "kind: z"), "custom-fields.yaml", "prod")
    assert "would change its kind from x to z" in project.errors("plan", "prod")
