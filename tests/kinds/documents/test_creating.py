from decimal import Decimal

import pytest

from tests.support.samples import (
    invoice,
    invoice_memo,
    item,
    schedule,
    sequence_set,
    standalone_memo,
)
from tests.support.tenant import Lost, refused, reply

ACCOUNT, CHARGE = "a" * 24 + "00000001", "c" * 24 + "00000001"
TAX = {
    "name": "VAT",
    "taxAmount": 20,
    "taxCode": "S",
    "taxDate": "2027-01-01",
    "taxMode": "TaxExclusive",
    "taxRate": Decimal("0.2"),
    "taxRateType": "Percentage",
}
KINDS = {
    "invoices": (invoice, "/v1/invoices/batch", "invoices", "invoiceNumber"),
    "debitMemos": (standalone_memo, "/v1/debit-memos/bulk", "debit-memos", "memoNumber"),
    "paymentSchedules": (schedule, "/v1/payment-schedules/batch", "payment-schedules", "number"),
}


def sizes(tenant):
    return [
        len(next(x for x in call.body.values() if isinstance(x, list))) for call in tenant.writes
    ]


def test_request_bodies_with_raw_ids_are_valid_files_once_they_have_an_identity(project, tenant):
    """Shaped like the three samples in Zuora's API reference."""
    discount = {"amount": -10, "chargeName": "Rebate", "taxItems": [TAX | {"taxAmount": -2}]}
    lines = [
        item(
            chargeName=None,
            productRatePlanChargeId=CHARGE,
            discountItems=[discount],
            taxItems=[TAX],
        ),
        item(sku="pens-01", uom="each", chargeDate="2027-01-01 09:30:00", quantity=1),
    ]
    first = invoice(None, *lines, key="a", accountNumber=None, accountId=ACCOUNT, currency="EUR")
    project.write({"invoices": [first], "useSingleTransaction": False}, "invoices.json")
    project.apply()

    (live,), row = tenant.objects("invoices"), tenant.objects("invoice-items")[0]
    memo_item = {"amount": 10, "invoiceItemId": row["id"], "skuName": "SKU-00000001"}
    memo = invoice_memo("b", None, invoiceId=live["id"], items=[memo_item], autoPost=None)
    memo["reasonCode"] = "Correcting invoice error"
    project.write({"sourceType": "Invoice", "memos": [memo]}, "memos.json")
    payments = {
        "key": "c",
        "accountId": ACCOUNT,
        "amount": Decimal("14.99"),
        "billingDocument": {"id": live["id"], "type": "Invoice"},
        "items": [{"scheduledDate": "2024-07-31", "amount": Decimal("14.99")}],
    }
    project.write({"paymentSchedules": [payments]}, "schedules.json")
    assert project.apply().outcomes == {"b": "created", "c": "created"}
    project.assert_in_sync()


@pytest.mark.parametrize("key", KINDS)
def test_120_documents_take_three_calls(project, tenant, key):
    project.write({key: [KINDS[key][0](f"N{index}") for index in range(120)]})
    project.apply()
    assert sizes(tenant) == [50, 50, 20]
    project.assert_in_sync()


def test_a_call_holds_1000_invoice_items_discounts_counted(project, tenant):
    lines = [item(discountItems=[{"amount": -1, "chargeName": "Rebate"}])] * 200
    project.write({"invoices": [invoice(f"N{index}", *lines) for index in range(3)]})
    project.apply()
    assert sizes(tenant) == [2, 1]


def test_memos_of_two_source_types_go_in_a_call_each(project, tenant):
    memos = [x for n in "12" for x in (standalone_memo(f"M{n}"), invoice_memo(f"k{n}", "I1"))]
    project.write({"invoices": [invoice("I1")], "debitMemos": memos})
    project.apply()
    assert [call.body.get("sourceType") for call in tenant.writes] == [
        None,
        "Invoice",
        "Standalone",
    ]


def test_amounts_reach_the_wire_digit_for_digit_and_auto_pay_is_always_sent(project, tenant):
    lines = [item("0.10"), item("123456789012345.67")]
    project.write({"invoices": [invoice("I1", *lines)], "debitMemos": [standalone_memo("M1")]})
    project.apply()
    invoices, memos = tenant.writes
    assert b'"amount":0.10,' in invoices.content and b":123456789012345.67," in invoices.content
    assert invoices.body["invoices"][0]["autoPay"] is memos.body["memos"][0]["autoPay"] is False
    project.assert_in_sync()


def chain():
    return {
        "paymentSchedules": [
            schedule(None, key="s", billingDocument={"type": "DebitMemo", "key": "m"})
        ],
        "debitMemos": [invoice_memo("m", None, invoiceKey="i", reasonCode="Late")],
        "invoices": [
            invoice(None, item(uom="Box"), key="i", sequenceSet="FR", paymentTerm="Net 45"),
            invoice("OTHER1"),
        ],
        "reasonCodes": [{"reasonCodeName": "Late", "reasonCodeTransactionType": "DebitMemo"}],
        "unitsOfMeasure": [{"name": "Box"}],
        "paymentTerms": [{"name": "Net 45", "intervalNumber": 45}],
        "sequenceSets": [sequence_set("FR", start=7)],
    }


@pytest.mark.parametrize("key_field", [None, "ExternalKey__c"])
def test_one_saved_plan_creates_a_whole_chain_in_order(project, tenant, key_field):
    project.connect(tenant, allowDocuments=True, keyField=key_field)
    project.write(chain())
    project.run("plan", "--out", "a.plan.json")
    results = project.apply("--plan", "a.plan.json").json["results"]
    assert [call.path.split("/")[2] for call in tenant.writes] == [
        "sequence-sets",
        "payment-terms",
        "reason-codes",
        "units-of-measure",
        "invoices",
        "debit-memos",
        "payment-schedules",
    ]
    assert {each["name"]: each["number"] for each in results}["i"] == "FR-I00000007"
    (memo,) = tenant.objects("debit-memos")
    assert (memo.get(key_field), memo["comments"]) == (
        ("m", None) if key_field else (None, "[zconf:m]")
    )
    project.assert_in_sync()
    assert set(project.apply("--plan", "a.plan.json").outcomes.values()) == {"skipped"}


def test_what_depends_on_a_failure_is_not_attempted_and_the_rest_goes_on(project, tenant):
    project.write(chain())
    tenant.on("POST", "/settings/payment-terms", lambda *_: refused(400, 50000020, "No"))
    outcomes = project.apply(code=1).outcomes
    assert [outcomes[name] for name in ("Net 45", "i", "m", "s", "OTHER1")] == [
        "failed",
        *["not-attempted"] * 3,
        "created",
    ]


def test_a_catalog_sku_is_checked_once_its_invoice_exists(project, tenant):
    line = item(chargeName=None, productRatePlanChargeNumber="PRPC-00000001")
    memos = [
        invoice_memo(sku, "I1", items=[{"skuName": sku, "amount": 1}])
        for sku in ("SKU-00000001", "SKU-9", "Setup fee")
    ]
    project.write({"invoices": [invoice("I1", line)], "debitMemos": memos})
    outcomes = project.apply(code=1).outcomes
    assert list(outcomes.values()) == ["created", "created", "not-attempted", "created"]


def test_a_refused_entry_is_reported_on_its_line_and_the_others_are_created(project, tenant):
    lines = [item(), item(sku="SKU-00000001"), item()]  # a product's SKU, which Zuora refuses
    project.write({"invoices": [invoice(f"I{index}", line) for index, line in enumerate(lines)]})
    outcome = project.apply(code=1)
    assert outcome.outcomes == {"I0": "created", "I1": "failed", "I2": "created"}
    (error,) = outcome.json["errors"]
    assert "belongs to a product" in error["message"]
    assert '"I1"' in project.read().splitlines()[error["line"]]
    assert tenant.names("invoices", "invoiceNumber") == ["I0", "I2"]


def test_a_single_transaction_is_never_split(project, tenant):
    invoices = [invoice("I0"), invoice("I1", item(sku="SKU-00000001"))]
    project.write({"invoices": invoices, "useSingleTransaction": True})
    project.write({"invoices": [invoice("ALONE")]}, "other.json")
    assert project.apply(code=1).outcomes == {"I0": "failed", "I1": "failed", "ALONE": "created"}
    assert tenant.names("invoices", "invoiceNumber") == ["ALONE"]


@pytest.mark.parametrize("by_key", [False, True])
@pytest.mark.parametrize("key", KINDS)
def test_a_lost_reply_leaves_one_copy(project, tenant, key, by_key):
    def lose(_call, forward):
        forward()
        raise Lost

    make, path, objects, _ = KINDS[key]
    project.write({key: [make(None, key="k") if by_key else make("N1")]})
    tenant.on("POST", path, lose, times=1)
    assert list(project.apply().outcomes.values()) == ["created"]
    assert len(tenant.objects(objects)) == len(tenant.writes) == 1


def test_v1_is_asked_only_after_an_unclear_write(project, tenant):
    def v1_reads():
        return [x.path for x in tenant.calls if x.method == "GET" and "/v1/invoices" in x.path]

    project.write({"invoices": [invoice("I1")]})
    project.apply()
    assert v1_reads() == []
    project.write({"invoices": [invoice("I2")]})
    tenant.on("POST", "/v1/invoices", lambda *_: reply("Timeout", 504), times=1)
    project.apply()
    assert v1_reads() == ["/v1/invoices/I2"]


def test_a_number_that_zuora_replaces_stops_the_run(project, tenant):
    def renumber(body):
        body["invoices"][0]["invoiceNumber"] = "TMP-INV-1"
        return body

    project.write({"invoices": [invoice(f"I{index}") for index in range(51)]})
    tenant.rewrite("POST", "/v1/invoices/batch", renumber)
    assert 'answered with "TMP-INV-1"' in project.apply(code=1).err
    assert len(tenant.writes) == 1


def test_custom_fields_are_typed_by_the_tenants_definitions(project, tenant):
    def with_more_fields(body):
        fields = body["responses"][0]["response"]["body"]["definitions"]["Invoice"]["schema"]
        fields["properties"] |= {"Rush__c": {"type": "boolean"}, "Rank__c": {"type": "number"}}
        return body

    tenant.rewrite("POST", "/settings/batch-requests", with_more_fields)
    project.write({"invoices": [invoice("I1", Rush__c="yes", Rank__c="1.50", ExternalKey__c=7)]})
    project.apply(code=None)
    sent = tenant.writes[0].body["invoices"][0]
    assert (sent["Rush__c"], sent["Rank__c"], sent["ExternalKey__c"]) == (
        True,
        Decimal("1.50"),
        "7",
    )
