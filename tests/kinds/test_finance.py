"""Accounting periods, and the rules of revenue and segmentation."""

import pytest

from tests.kinds.cases.revenue import DAYS, JANUARY, RULE
from tests.support.tenant import refused

FEBRUARY = JANUARY | {"name": "Feb", "startDate": "2027-02-01", "endDate": "2027-02-28"}
MARCH = JANUARY | {"name": "Mar", "startDate": "2027-03-01", "endDate": "2027-03-31"}


@pytest.fixture(autouse=True)
def _upsert(project, tenant):
    project.connect(tenant, policy="upsert")


def test_periods_are_appended_in_date_order_and_never_updated(project, tenant):
    project.write({"accountingPeriods": [MARCH, JANUARY, FEBRUARY]})
    assert all(change["cannotBeUndone"] for change in project.plan().json["changes"])
    project.apply()
    assert [call.body["name"] for call in tenant.writes] == ["Jan", "Feb", "Mar"]
    project.write({"accountingPeriods": [JANUARY | {"notes": "Audited"}]})
    assert project.apply(code=3).outcomes == {"Jan": "drift"}
    assert [each["name"] for each in project.plan().json["unmanaged"]] == ["Feb", "Mar"]


def test_no_later_period_becomes_the_first(project, tenant):
    tenant.on("POST", "/v1/accounting-periods", lambda *_: refused(400, 50000020, "No"))
    project.write({"accountingPeriods": [JANUARY, FEBRUARY]})
    assert project.apply(code=1).outcomes == {"Jan": "failed", "Feb": "not-attempted"}


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"accountingPeriods": [MARCH]}, "the next starts on 2027-02-01"),
        ({"accountingPeriods": [JANUARY | {"name": "January"}]}, 'on 2027-01-01 is "Jan"'),
        ({"accountingPeriods": [FEBRUARY, MARCH | {"startDate": "2027-02-28"}]}, "overlaps"),
        ({"revenueRecognitionRules": [RULE | {"recognitionModel": "Monthly"}]}, "switched off"),
        ({"revenueRecognitionRules": [{"name": "A"}]}, "needs recognitionModel"),
        ({"revenueRecognitionCodes": [{"code": "A"}]}, "switched off"),
    ],
)
def test_what_zuora_would_refuse_stops_the_plan(project, tenant, declared, message):
    tenant.by_hand("POST", "/v1/accounting-periods", JANUARY)
    tenant.by_hand("PUT", "/settings/revenue-recognition-code-status", {"enabled": False})
    project.write(declared)
    assert message in project.apply(code=1).err
    assert tenant.writes == []


def test_an_update_leaves_a_rule_active_and_no_inner_id_is_exported(project, tenant):
    project.write({"revenueRecognitionRules": [RULE]})
    project.apply()
    project.write({"revenueRecognitionRules": [RULE | {"description": "New"}]})
    project.apply()
    assert tenant.named("Daily", "revenue-recognition-rules")["active"]
    project.run("export")
    assert "id" not in project.read().replace('"', " ").replace(":", " ").split()


def test_an_inner_rule_is_sent_as_the_listing_types_it(project, tenant):
    def declare(**inner):
        project.write({"revenueRecognitionRules": [RULE | {"invoiceItemTransactionRule": inner}]})

    def with_nulls(body):
        for each in body["responses"]:
            for rule in each["response"]["body"].get("revenueRecognitionRuleDtos", ()):
                rule["invoiceItemTransactionRule"]["termStartNumberOfFixedPeriod"] = None
        return body

    tenant.rewrite("POST", "/settings/batch-requests", with_nulls)
    for days in (30, 31):
        declare(**{DAYS: str(days)}, usedTheSameTransactionRuleAsInvoiceItem="false")
        project.apply()
        sent = tenant.writes[-1].body["invoiceItemTransactionRule"]
        assert (sent[DAYS], sent["usedTheSameTransactionRuleAsInvoiceItem"]) == (days, False)
    declare(allocationPolicy="Frontload")
    assert 'Did you mean "FrontLoad"?' in project.errors("plan")


def test_an_event_type_without_a_system_id_does_not_stop_an_export(project, tenant):
    tenant.by_hand("POST", "/settings/revenue-event-types", {"label": "Nameless"})
    assert "systemId is missing" in project.run("export", "--only", "revenueEventTypes").err
    assert project.plan().json["summary"]["unchanged"] == 3


def test_a_switch_and_what_needs_it_go_in_one_apply(project):
    project.write(
        {
            "revenueRecognitionModels": {"monthlyRecognitionOverTime": True},
            "revenueRecognitionRules": [RULE | {"recognitionModel": "Monthly"}],
        }
    )
    assert project.apply().outcomes["Daily"] == "created"


def test_one_segmentation_rule_stops_before_the_next_starts(project, tenant):
    old = {"name": "Old", "active": True, "defaultSegments": [{"segmentName": "Product"}]}
    new = old | {"name": "New"}
    tenant.by_hand("POST", "/settings/finance-segmentation-rules", old)
    project.write({"financeSegmentationRules": [new]})
    assert 'cannot be active while "Old" is' in project.errors("plan")
    project.write({"financeSegmentationRules": [new, old | {"active": False}]})
    project.apply()
    sent = [(call.body["name"], call.body["active"]) for call in tenant.writes]
    assert sent == [("Old", False), ("New", False), ("New", True)]


def test_an_unknown_segment_gets_a_suggestion(project):
    project.write("financeSegmentationRules: [{name: A, defaultSegments: [{segmentName: Prodct}]}]")
    assert 'Did you mean "Product"?' in project.errors("plan")
