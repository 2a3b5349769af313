"""Zuora's SDK judges the bodies that zconf sends."""

import json

import pytest
import zuora_sdk as sdk

from tests.support.samples import (
    invoice,
    invoice_memo,
    item,
    schedule,
    sequence_set,
    standalone_memo,
)
from tests.support.sdk import faults
from zconf._kinds.documents.models import debit_memo, payment_schedule
from zconf._kinds.documents.models import invoice as invoice_models
from zconf._kinds.sequence_sets.model import SequenceSet

EXEMPT = {
    # The SDK requires both names of this field, though no API version takes both.
    "DebitMemoItemFromChargeDetail.chargeId: missing",
}
TAX = {"name": "VAT", "taxAmount": 2, "taxCode": "S", "taxDate": "2027-01-01", "taxRate": "0.2"}
TAX |= {"taxMode": "TaxExclusive", "taxRateType": "Percentage", "exemptAmount": 0}


def model_for(call):
    if call.path == "/v1/debit-memos/bulk":
        source = "Invoice" if call.body["sourceType"] == "Invoice" else "Charge"
        return getattr(sdk, f"BulkCreateDebitMemosFrom{source}Request")
    return {
        "/v1/sequence-sets": sdk.CreateSequenceSetsRequest,
        "/v1/invoices/batch": sdk.BulkCreateInvoicesRequest,
        "/v1/payment-schedules/batch": sdk.CreatePaymentSchedulesRequest,
        "/settings/batch-requests": sdk.SettingsBatchRequest,
    }.get(call.path, sdk.UpdateSequenceSetRequest)


def test_every_body_passes_the_sdks_request_model(project, tenant):
    project.connect(tenant, allowDocuments=True, policy="upsert")
    tenant.add_sets(sequence_set("DE"))
    discount = {"amount": -1, "chargeName": "Rebate"}
    line = item(quantity=2, unitPrice="50", taxItems=[TAX], discountItems=[discount])
    contact = {"firstName": "First", "lastName": "Last", "zipCode": "01234"}
    payment = {"scheduledDate": "2099-01-01", "amount": 5, "runHour": 3}
    payment["billingDocument"] = {"type": "Invoice", "key": "i"}
    project.write(
        {
            "sequenceSets": [
                sequence_set("FR", payment={"prefix": "FP"}, refund={"prefix": "FR"}),
                sequence_set("DE", invoice={"prefix": "RE"}),
            ],
            "invoices": [invoice(None, line, key="i", paymentTerm="Net 30", billToContact=contact)],
            "debitMemos": [invoice_memo("m", None, invoiceKey="i"), standalone_memo("M1")],
            "paymentSchedules": [
                schedule("S1", runHour=4),
                {"key": "s", "accountNumber": "A00000001", "items": [payment]},
            ],
        }
    )
    project.apply()
    calls = [call for call in tenant.calls if call.content and call.path != "/oauth/token"]
    assert len({model_for(call) for call in calls}) == 7
    found = set().union(*(faults(model_for(x), json.loads(x.content)) for x in calls))
    assert found == EXEMPT


def test_the_judge_can_object():
    body = {"sequenceSets": [{"name": 7, "invoce": {}}]}
    assert {fault.split(": ")[1] for fault in faults(sdk.CreateSequenceSetsRequest, body)} == {
        "string_type",
        "unknown",
        "missing",
    }


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("CreateSequenceSetRequest", SequenceSet),
        ("CreateInvoiceRequest", invoice_models.Invoice),
        ("CreateInvoiceItem", invoice_models.InvoiceItem),
        ("CreateDiscountItem", invoice_models.DiscountItem),
        ("CreateTaxationItem", invoice_models.TaxItem),
        ("CreateAccountContact", invoice_models.Contact),
        ("CreateDebitMemosFromInvoiceRequest", debit_memo.DebitMemo),
        ("CreateDebitMemoFromCharge", debit_memo.DebitMemo),
        ("DebitMemoItemFromInvoiceItemRequest", debit_memo.MemoItem),
        ("DebitMemoItemFromChargeDetail", debit_memo.MemoCharge),
        ("DebitMemoTaxItemFromInvoiceTaxItemRequest", debit_memo.MemoTaxItem),
        ("CreatePaymentScheduleRequest", payment_schedule.PaymentSchedule),
        ("CreatePaymentScheduleRequestItems", payment_schedule.ScheduleItem),
    ],
)
def test_every_request_field_can_be_declared(theirs, ours):
    def fields(model):
        return {field.alias or name for name, field in model.model_fields.items()}

    assert fields(getattr(sdk, theirs)) - fields(ours) == {"additional_properties"}
