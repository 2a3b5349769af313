import pytest

from tests.support.samples import invoice_group, sequence_set, sequence_sets
from tests.support.tenant import refused, reply


def test_a_plan_reads_like_terraform(project, tenant):
    tenant.add_sets(sequence_set("DE"), sequence_set("GB", start=70))
    project.write(
        {
            "sequenceSets": [
                sequence_set("FR", invoice={"prefix": "FINV", "startNumber": 10}),
                sequence_set("DE", invoice={"prefix": "RE"}),
                {"name": "GB", "invoice": {"prefix": "GB-I"}},
            ]
        }
    )
    assert project.run("plan").out.splitlines()[2:] == [
        '  + sequence set "FR"',
        "      invoice     starts at FINV00000010",
        "      creditMemo  starts at FR-C00000001",
        "      debitMemo   starts at FR-D00000001",
        "",
        '  ! sequence set "DE" has drifted',
        '      invoice.prefix  "DE-I" in the tenant, "RE" in the files',
        "",
        'Note: sequence set "GB": invoice.startNumber is 70 in the tenant, above the declared 1: '
        "in sync.",
        "",
        "zconf leaves drift as it is. To resolve it, do one of these:",
        "  - keep the tenant's values: edit the files, or run `zconf export dev`",
        "  - send the files' values: set policy: upsert in environment.yaml",
        "  - change the values in Zuora",
        "",
        "1 unmanaged object in the tenant, left alone (-v lists them).",
        "",
        "Plan: 1 to create, 0 to update, 1 drifted, 1 unchanged.",
    ]
    assert tenant.writes == []


def test_the_json_plan_has_the_designed_keys(project, tenant):
    tenant.add_sets(sequence_set("DE"))
    project.write({"sequenceSets": [sequence_set("DE", invoice={"prefix": "RE"})]})
    plan = project.plan().json
    assert (plan["formatVersion"], plan["environment"], plan["warnings"]) == (1, "dev", [])
    assert plan["tenant"]["tenantId"] == tenant.emulator.tenant_id
    assert plan["unmanaged"] == [{"kind": "sequenceSets", "name": "DEFAULT"}]
    assert plan["summary"] == {"create": 0, "update": 0, "drift": 1, "unchanged": 0, "unmanaged": 1}
    assert (
        plan["changes"][0].items()
        >= {
            "kind": "sequenceSets",
            "name": "DE",
            "action": "drift",
            "diff": [{"path": "invoice.prefix", "live": "DE-I", "declared": "RE"}],
        }.items()
    )


def test_exit_codes(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")]})
    project.plan()
    project.plan("--detailed-exitcode", code=2)
    project.plan("--no-such-flag", code=1)
    project.apply()
    project.plan("--detailed-exitcode")
    project.write({"sequenceSets": [sequence_set("FR", invoice={"prefix": "NEW"})]})
    project.plan("--detailed-exitcode", code=2)
    project.apply(code=3)
    assert len(tenant.writes) == 1


def test_only_declared_kinds_are_read(project, tenant):
    project.write({"invoiceGroups": [invoice_group()]})
    project.plan()
    assert not any("sequence-sets" in call.path for call in tenant.calls)


def test_only_picks_kinds_and_objects(project):
    project.write({"sequenceSets": sequence_sets(3), "invoiceGroups": [invoice_group("G")]})
    picked = project.plan("--only", "sequenceSets/S00001", "--only", "invoiceGroups")
    assert list(picked.actions) == ["S00001", "G"]
    assert 'Did you mean "sequenceSets"?' in project.errors("plan", "--only", "sequenceSet")
    assert 'there is no "FR"' in project.errors("plan", "--only", "sequenceSets/FR")


@pytest.mark.parametrize("count", [38, 39, 40, 79, 130])
def test_every_page_is_read(project, tenant, count):
    tenant.add_sets(*sequence_sets(count))
    project.write({"sequenceSets": [sequence_sets(count)[-1], sequence_set("NEW")]})
    plan = project.plan()
    assert (plan.actions, plan.json["summary"]["unmanaged"]) == ({"NEW": "create"}, count)


@pytest.mark.parametrize(
    "answer",
    [
        refused(403, 50000010, "No permission"),
        refused(200, 50000060, "Something broke"),
        refused(404, 50000040, "The endpoint does not exist"),
        reply("<html>Maintenance</html>"),
        reply(""),
        reply({"success": True}),
        reply({"sequenceSets": [], "success": True}),
        reply({"sequenceSets": {}, "success": True}),
        reply({"sequenceSets": [{"id": "1"}], "success": True}),
        reply({"sequenceSets": [{"id": "1", "name": "DEFAULT", "invoice": "INV"}]}),
    ],
)
def test_a_failed_or_malformed_read_is_never_an_empty_tenant(project, tenant, answer):
    project.write({"sequenceSets": [sequence_set("FR")]})
    tenant.on("GET", "/v1/sequence-sets", lambda *_: answer)
    assert "/v1/sequence-sets" in project.apply(code=1).err
    assert tenant.writes == []


@pytest.mark.parametrize(
    "response",
    [
        {"status": "502 BAD_GATEWAY", "errorMessages": ["Upstream is down"]},
        {"status": "200 OK", "body": {}},
        {"status": "200 OK"},
        None,
    ],
)
def test_nor_is_a_failed_item_of_a_settings_batch(project, tenant, response):
    project.write({"invoiceGroups": [invoice_group()]})
    answers = [{"id": "/invoice-groups", "response": response}] if response else []
    tenant.on("POST", "/settings/batch-requests", lambda *_: reply({"responses": answers}))
    assert "/settings/invoice-groups" in project.apply(code=1).err
    assert tenant.writes == []


@pytest.mark.parametrize(
    ("live", "declared", "message"),
    [
        ([], sequence_set("FR", debitMemo={"prefix": "INV"}), "already used for invoices in the"),
        ([sequence_set("fr")], sequence_set("FR"), "differ only in letter case"),
        ([sequence_set("FR")] * 2, sequence_set("FR"), "The tenant has 2 matches"),
        ([], sequence_set("FR", creditMemo=None, debitMemo=None), "no creditMemo or debitMemo"),
    ],
)
def test_what_the_tenant_would_refuse_is_refused_first(project, tenant, live, declared, message):
    tenant.add_sets(*live)
    project.write({"sequenceSets": [declared]})
    errors = project.apply(code=1).err
    assert message in errors
    assert errors.startswith("environments/dev/main.yaml:")
    assert tenant.writes == []


def test_without_invoice_settlement_a_set_needs_no_memo_prefixes(project, new_tenant):
    project.connect(new_tenant(features=frozenset()))
    project.write({"sequenceSets": [sequence_set("FR", creditMemo=None, debitMemo=None)]})
    project.apply()
    project.assert_in_sync()


def test_a_second_group_and_a_missing_custom_field_are_warnings(project, tenant):
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("First"))
    project.write({"invoiceGroups": [invoice_group("Second", "CostCentre__c")]})
    second, field = project.plan().json["warnings"]
    assert "limit of one" in second["message"]
    assert field["hint"] == 'Did you mean "CostCenter__c"?'


def test_the_order_of_grouping_fields_matters(project, tenant):
    fields = ("Name", "SoldToContactId")
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("G", *fields))
    project.write({"invoiceGroups": [invoice_group("G", *reversed(fields))]})
    assert [each["path"] for each in project.plan().json["changes"][0]["diff"]] == [
        "meta.subscriptionGroup[0].field",
        "meta.subscriptionGroup[1].field",
    ]
