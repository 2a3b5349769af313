"""Pages, whole lists and rows, and the rules of finance and revenue."""

import pytest
from zuora_sdk import models

from tests.support.sdk import faults
from zconf._emulator import settings
from zconf._emulator.settings.registry import COLLECTIONS, PAGES

RULES = "/settings/revenue-recognition-rules"
SEGMENTATION = "/settings/finance-segmentation-rules"
PERIODS = "/v1/accounting-periods"
USD = {"currencyCode": "USD", "default": True}
SEGMENT = {"segmentName": "Region", "object": "Account", "field": "Name"}


def test_every_seed_is_planted():
    assert set(settings.SEEDS) == {name for name, each in COLLECTIONS.items() if each.seeds}


def test_every_page_takes_back_its_own_writable_fields(api):
    for path, page in PAGES.items():
        before = api.get(f"/settings{path}").json()
        body = {name: value for name, value in before.items() if name in page.fields}
        body |= {"displayBanner": True} if "displayBanner" in page.fields else {}
        assert api.put(f"/settings{path}", json=body).json() == before


@pytest.mark.parametrize(
    ("path", "body", "shown"),
    [
        ("billing-periods", {"billingPeriods": ["Week"]}, {"billingPeriods": ["Week"]}),
        ("payment-methods", {}, {"paymentMethodTypes": []}),
        ("batch-aliases", {"aliases": []}, {"aliases": []}),
        ("audit-trail-settings", {"refund": True}, {"refund": True, "account": False}),
        ("document-filename-patterns", {"invoice": "x"}, {"invoice": "x", "debitMemo": None}),
        ("document-generation-setting", {}, {"enabled": False, "success": True}),
        ("fx-currencies", {"rateOffset": 2}, {"rateOffset": 2, "homeCurrencyCode": "USD"}),
        ("entity-profile-info", {}, {"displayEnvironmentBanner": False, "bannerLabel": None}),
        ("gl-segments", {"segments": [SEGMENT]}, {"segments": [SEGMENT | {"labelIndex": 1}]}),
    ],
)
def test_a_put_loses_what_it_leaves_out(api, path, body, shown):
    api.ok("PUT", f"/settings/{path}", body)
    page = api.read(f"/settings/{path}")
    assert {name: page.get(name) for name in shown} == shown


@pytest.mark.parametrize(
    ("path", "body", "message"),
    [
        ("billing-periods", {"billingPeriods": ["Fortnight"]}, "must be one of"),
        ("batch-aliases", {"aliases": [{"batch": "Batch51", "displayName": "x"}]}, "must match"),
        ("currencies", {"currencies": [{"currencyCode": "USD"}]}, "Exactly one"),
        ("currencies", {"currencies": [USD, USD]}, "Two rows"),
        ("fx-currencies", {"homeCurrencyCode": "EUR"}, "only once"),
        ("fx-currencies", {"reportingCurrencyCode": "NOK"}, "not active"),
        ("entity-profile-info", {"displayEnvironmentBanner": True}, "not a known field"),
        ("document-generation-setting", {"success": True}, "not a known field"),
        ("aging-buckets", {"buckets": [{"name": "a"}, {"name": "b"}]}, "must start"),
        ("aging-buckets", {"buckets": [{"name": "a", "toDaysPastDue": None}]}, "type integer"),
        ("gl-segments", {"segments": [SEGMENT | {"field": "X__c"}]}, "no custom field"),
        ("finance/standalone-orders", {"contractAssetAccountingCode": "x"}, "does not exist"),
    ],
)
def test_a_refused_put_changes_nothing(api, path, body, message):
    before = api.read(f"/settings/{path}")
    assert message in api.refusal("PUT", f"/settings/{path}", body)
    assert api.read(f"/settings/{path}") == before


def test_a_list_holds_one_value_twice(api):
    bases = api.read("/settings/billing-list-price-bases")["listPriceBase"]
    assert len(set(bases)) == len(bases) - 1


def test_documents_follow_the_currencies_and_a_short_row_is_active(api):
    assert not api.create_invoice(currency="NOK")["success"]
    api.ok("PUT", "/settings/currencies", {"currencies": [USD, {"currencyCode": "NOK"}]})
    assert api.create_invoice(currency="NOK")["success"]
    assert not api.create_invoice(currency="EUR")["success"]


@pytest.mark.parametrize(
    ("path", "envelope", "needed", "lost", "shown"),
    [
        ("discount-settings", "discounts", {"name": "x"}, {"active": False}, {"active": True}),
        ("revenue-recognition-codes", "codes", {"code": "x"}, {"active": False}, {"active": True}),
        (
            *("revenue-event-types", None, {"label": "x"}),
            *({"active": True, "systemId": "x"}, {"active": False, "systemId": ""}),
        ),
        (
            *("finance-segmentation-rules", None, {"name": "x"}),
            *({"active": True, "description": "x"}, {"active": False, "description": None}),
        ),
        (
            *("revenue-recognition-rules", "revenueRecognitionRuleDtos"),
            *({"name": "x", "recognitionModel": "Daily"}, {"active": True}, {"active": False}),
        ),
    ],
)
def test_an_update_falls_to_the_defaults(api, path, envelope, needed, lost, shown):
    created = api.ok("POST", f"/settings/{path}", needed | lost)
    assert created.items() >= lost.items()
    api.ok("PUT", f"/settings/{path}/{created['id']}", needed)
    listed = api.read(f"/settings/{path}")
    last = (listed[envelope] if envelope else listed)[-1]
    assert {name: last.get(name) for name in shown} == shown


def test_a_revenue_rule_needs_its_model_its_own_ids_and_activation(api):
    rule = {"name": "x", "recognitionModel": "Daily"}
    assert "not enabled" in api.refusal("POST", RULES, rule | {"recognitionModel": "Monthly"})
    created = api.ok("POST", RULES, rule)
    url, inner = f"{RULES}/{created['id']}", created["invoiceItemTransactionRule"]
    assert "id" in api.refusal("POST", RULES, rule | {"invoiceItemTransactionRule": inner})
    assert api.ok("PUT", url, created | {"active": True}) == created
    api.ok("PUT", f"{url}/activation", {"active": True})
    assert api.read(url)["active"]


def test_recognition_codes_follow_their_switch(api):
    path = "/settings/revenue-recognition-codes"
    api.ok("PUT", "/settings/revenue-recognition-code-status", {"enabled": False})
    assert api.read(path) == {"codes": [], "enabled": False}
    assert "not enabled" in api.refusal("POST", path, {"code": "x"})


def test_one_segmentation_rule_is_active_and_holds_its_segments(api):
    rule = {"active": True, "defaultSegments": [{"segmentName": "Product"}]}
    for name in "ab":
        assert api.ok("POST", SEGMENTATION, rule | {"name": name})["defaultSegments"][0][
            "segmentId"
        ]
    assert [each["active"] for each in api.read(SEGMENTATION)] == [False, True]
    assert "must stay" in api.refusal("PUT", "/settings/gl-segments", {"segments": []})
    foreign = {"name": "c", "defaultSegments": [{"segmentName": "Product", "segmentId": "1"}]}
    assert "another id" in api.refusal("POST", SEGMENTATION, foreign)


def period(start, end, name=None):
    dates = {"startDate": f"2027-{start}", "endDate": f"2027-{end}"}
    return {"name": name or start, "fiscalYear": 2027, **dates}


def test_accounting_periods_are_contiguous_and_end_with_the_open_one(api):
    api.create_invoice()
    assert "first transaction" in api.refusal("POST", PERIODS, period("02-01", "02-28"))
    api.ok("POST", PERIODS, period("01-01", "01-31"))
    assert "on 2027-02-01" in api.refusal("POST", PERIODS, period("02-02", "02-28"))
    assert "name" in api.refusal("POST", PERIODS, period("02-01", "02-28", "Open-Ended"))
    api.ok("PUT", "/settings/revenue-recognition-models", {"monthlyRecognitionOverTime": True})
    assert "whole months" in api.refusal("POST", PERIODS, period("02-01", "02-27"))
    last = api.read(api.read(PERIODS, pageSize=1)["nextPage"])
    (row,) = last["accountingPeriods"]
    assert (row["startDate"], row["endDate"], row["fiscalYear"]) == ("2027-02-01", None, 0)
    assert "nextPage" not in last


def test_the_sdk_understands_an_accounting_period(api):
    created = api.ok("POST", PERIODS, period("01-01", "03-31") | {"fiscalQuarter": 1})
    assert not faults(models.CreateAccountingPeriodResponse, created)
    assert not faults(models.GetAccountingPeriodResponse, api.read(f"{PERIODS}/{created['id']}"))
    # The SDK's list keeps an older spelling and type, which a real tenant's reply contradicts.
    assert {
        each.partition(".")[2]
        for each in faults(models.GetAccountingPeriodsResponse, api.read(PERIODS))
    } == {"fiscalYear: string_type", "fiscalQuarter: unknown"}
