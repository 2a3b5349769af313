import pytest

GROUPS = "/settings/invoice-groups"
TERMS = "/settings/payment-terms"
REASONS = "/settings/reason-codes"
UNITS = "/settings/units-of-measure"
PROFILES = "/settings/communication-profiles"
CODES = "/settings/chart-of-accounts"

BY_COST_CENTER = {"subscriptionGroup": [{"objectType": "Subscription", "field": "CostCenter__c"}]}
GROUP = {"name": "By cost center", "meta": BY_COST_CENTER}


def create(api, path, **body):
    return f"{path}/{api.ok('POST', path, body)['id']}"


def test_an_invoice_group_is_numbered_replaced_whole_and_deleted(api):
    assert api.read(GROUPS) == []
    url = create(api, GROUPS, **GROUP)
    meta = {"orderLineItemGroup": [{"objectType": "OrderLineItem", "field": "ItemNumber"}]}
    api.ok("PUT", url, GROUP | {"meta": meta})
    assert api.read(f"{GROUPS}/IG-00000001")["meta"] == meta
    assert api.ok("DELETE", f"{GROUPS}/IG-00000001") is None
    assert api.get(url).status_code == 404


@pytest.mark.parametrize(("accept_duplicates", "status"), [(False, 400), (True, 200)])
def test_a_second_invoice_group(tenant, accept_duplicates, status):
    api = tenant(accept_duplicates=accept_duplicates)
    create(api, GROUPS, **GROUP)
    assert api.post(GROUPS, json=GROUP | {"name": "Other"}).status_code == status


def test_a_draft_blocks_invoice_groups(api):
    api.create_invoice(status="Draft")
    assert "draft" in api.refusal("POST", GROUPS, GROUP)
    api.ok("PUT", "/v1/invoices/INV00000001/cancel")
    assert api.post(GROUPS, json=GROUP).status_code == 200


@pytest.mark.parametrize(
    ("path", "body", "message"),
    [
        (GROUPS, GROUP | {"name": "a/b"}, "must match"),
        (GROUPS, GROUP | {"meta": {"subscriptionGroup": []}}, "'meta' needs"),
        (
            GROUPS,
            GROUP
            | {"meta": {"subscriptionGroup": [{"objectType": "Subscription", "field": "X__c"}]}},
            "no custom field",
        ),
        (TERMS, {"name": "Net 30"}, "Another PaymentTerm"),
        (TERMS, {"name": "x", "intervalUnit": "Days"}, "not a known field"),
        (TERMS, {"name": "x", "type": "ProxPaymentTerm"}, "invoiceCutoffDay"),
        (TERMS, {"name": "x", "isDefault": True, "isActive": False}, "must be active"),
        (TERMS, {"name": None}, "type string"),
        (REASONS, {"reasonCodeName": "x", "isDefault": True}, "not a known field"),
        (UNITS, {"name": "x", "id": "1"}, "not a known field"),
        (PROFILES, {"name": "x", "number": "CP-00000001"}, "number 'CP-00000001'"),
        (CODES, {"name": "x", "type": "Gold"}, "must be one of"),
    ],
)
def test_a_refused_create_has_the_settings_shape(api, path, body, message):
    before = api.read(path)
    reply = api.post(path, json=body)
    assert (reply.status_code, reply.json()["errorCode"]) == (400, "INVALID_USER_INPUT")
    assert message in reply.json()["messages"][0]
    assert api.read(path) == before


@pytest.mark.parametrize(
    ("path", "body", "change"),
    [
        (TERMS, {}, {"type": "ProxPaymentTerm"}),
        (UNITS, {}, {"precision": 2}),
        (CODES, {"type": "Cash"}, {"type": "BadDebt"}),
    ],
)
def test_some_fields_are_fixed_at_creation(api, path, body, change):
    assert "cannot be changed" in api.refusal("PUT", create(api, path, name="x", **body), change)


def test_the_default_payment_term_moves(api):
    url = create(api, TERMS, name="Net 7", intervalNumber=7, isDefault=True)
    assert [term["name"] for term in api.read(TERMS) if term["isDefault"]] == ["Net 7"]
    assert "another" in api.refusal("PUT", url, {"isDefault": False})
    assert "cannot be deleted" in api.refusal("DELETE", url)


def test_a_reason_code_is_named_and_made_default_within_its_type(api):
    url = create(
        api, REASONS, reasonCodeName="Standard Refund", reasonCodeTransactionType="DebitMemo"
    )
    api.ok("PUT", url, {"isDefault": True})
    defaults = [code for code in api.read(REASONS) if code["isDefault"]]
    names = {code["reasonCodeTransactionType"]: code["reasonCodeName"] for code in defaults}
    assert len(defaults) == len(names) == 9
    assert names["DebitMemo"] == "Standard Refund"
    assert api.delete(url).status_code == 405


def test_a_unit_is_deactivated_by_a_put_that_leaves_out_active(api):
    url = create(api, UNITS, name="GB", usageLogFileLabel="gb")
    unit = api.ok("PUT", url, {"displayAs": "Gigabyte"})
    assert (unit["active"], unit["usageLogFileLabel"]) == (False, "gb")
    assert unit in api.read(UNITS)["unitsOfMeasure"]


def test_what_a_document_names_cannot_be_renamed(api):
    unit, code = (
        create(api, UNITS, name="GB"),
        create(api, CODES, name="Sales", type="SalesRevenue"),
    )
    api.create_invoice(api.item(uom="GB", accountingCode="Sales"))
    assert "in use" in api.refusal("PUT", code, {"name": "Income"})
    assert "in use" in api.refusal("DELETE", unit)


def test_a_profile_lowers_its_locale_and_is_found_by_number(api):
    create(api, PROFILES, name="US", locale="en_US")
    profile = api.read(f"{PROFILES}/CP-00000002")
    assert (profile["locale"], profile["isDefault"]) == ("en_us", False)
    assert "description" not in profile


def test_an_accounting_code_is_deactivated_before_it_is_deleted(api):
    url = create(api, CODES, name="Cash", type="BadDebt")
    assert api.read(url)["category"] == "Expenses"
    assert "inactive" in api.refusal("DELETE", url)
    api.ok("PUT", url, {"status": "Inactive"})
    api.ok("DELETE", url)
    receivable = f"{CODES}/{api.read(CODES)[0]['id']}"
    assert "must stay active" in api.refusal("PUT", receivable, {"status": "Inactive"})


def test_a_page_keeps_what_a_put_leaves_out(api):
    before = api.read("/settings/billing-rules")
    change = {"timeOfDailyInvoice": 23, "catchUpBillRun": True}
    assert "catchUpBillRun" not in before
    assert api.ok("PUT", "/settings/billing-rules", change) == before | change
    assert api.emulator.objects("billing-rules") == [before | change]
    assert "at most 23" in api.refusal("PUT", "/settings/billing-rules", {"timeOfDailyInvoice": 24})


def test_two_pages_share_invoice_past_end_of_term(api):
    api.ok("PUT", "/settings/billing-rules", {"invoicePastEndOfTerm": True})
    assert api.read("/settings/subscription-settings")["invoicePastEndOfTerm"] is True


def test_the_charge_prefix_is_reset_by_a_put_that_leaves_it_out(api):
    path = "/settings/numbers-and-skus"
    assert api.ok("PUT", path, {"chargeNumberPrefix": "CH-"})["chargeNumberPrefix"] == "CH-"
    assert api.ok("PUT", path, {"skuPrefix": ""})["chargeNumberPrefix"] == "C-"
    assert "must match" in api.refusal("PUT", path, {"billingAccountprefix": " "})


def test_retry_rules_are_sent_whole(api):
    path = "/settings/payment-retry-rules"
    assert "is required" in api.refusal("PUT", path, {"isEnabled": True})
    assert api.ok("PUT", path, api.read(path) | {"isEnabled": True})["isEnabled"] is True


def test_ids_differ_from_tenant_to_tenant(tenant):
    first, second = tenant(), tenant()
    assert first.read(TERMS)[0]["id"] != second.read(TERMS)[0]["id"]
    pages = (api.read("/settings/subscription-settings") for api in (first, second))
    assert len({page["autoRenewJobScheduleId"] for page in pages}) == 2


def test_custom_fields_live_in_the_zuora_namespace(api):
    definitions = api.read("/settings/custom-fields/zuora")["definitions"]
    assert list(definitions["Subscription"]["schema"]["properties"]) == ["CostCenter__c"]
    assert api.read("/settings/custom-fields/zuora/Invoice") == definitions["Invoice"]
    assert api.read("/settings/custom-fields/default") == {"count": 0, "definitions": {}}
