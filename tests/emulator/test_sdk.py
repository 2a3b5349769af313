"""Zuora's own SDK as an outside judge, over a real socket.

Where the SDK disagrees with Zuora's documentation, a test named `test_exempt_...` pins the fault.
"""

import pytest
import zuora_sdk as sdk
from pydantic import BaseModel

from tests.support.sdk import faults

# The SDK insists on a client id of 36 characters.
CREDENTIALS = {"client_id": "0" * 36, "client_secret": "secret"}
SERVE = f"serve(Emulator(behaviour=Behaviour(**{CREDENTIALS})), port=0, ready=print)"
LATE_FEE = "c" * 24 + "00000002"
# The SDK types these as text, but real tenants are reported to send numbers.
AMOUNTS_AS_TEXT = {
    f"InvoiceItem.{field}: string_type" for field in ("balance", "chargeAmount", "taxAmount")
}

pytestmark = pytest.mark.filterwarnings("ignore:Pydantic serializer warnings")


@pytest.fixture(scope="module")
def client(python):
    with python(SERVE) as process:
        client = sdk.ApiClient(sdk.Configuration(host=process.stdout.readline().strip()))
        token = sdk.OAuthApi(client).create_token(grant_type="client_credentials", **CREDENTIALS)
        client.set_default_header("Authorization", f"Bearer {token.access_token}")
        client.set_default_header("Zuora-Version", "2025-08-12")
        yield client


def understood(model, *unknown, exempt=frozenset()):
    """The model, once shown to declare every field sent, and with the type that was sent."""
    assert set(model.additional_properties) == set(unknown)
    assert faults(type(model), as_json(model)) <= exempt
    return model


def as_json(value):
    if isinstance(value, list):
        return [as_json(each) for each in value]
    if not isinstance(value, BaseModel):
        return value
    fields = type(value).model_fields
    return {
        field.alias or name: as_json(getattr(value, name, None)) for name, field in fields.items()
    }


@pytest.fixture(scope="module")
def invoice(client):
    tax = {"name": "VAT", "taxAmount": 20, "taxCode": "S", "taxDate": "2027-01-01"}
    tax |= {"taxMode": "TaxExclusive", "taxRate": 0.2, "taxRateType": "Percentage"}
    item = {"amount": 100, "chargeName": "Goods", "sku": "G", "serviceStartDate": "2027-01-01"}
    item |= {"uom": "Each", "taxItems": [tax]}
    item["discountItems"] = [{"amount": -10, "chargeName": "Rebate"}]
    good = {"accountNumber": "A00000001", "invoiceDate": "2027-01-01", "invoiceItems": [item]}
    body = {"invoices": [good | {"status": "Posted"}, good | {"accountNumber": "A9"}]}
    request = sdk.BulkCreateInvoicesRequest.model_validate(body)
    created, failed = sdk.InvoicesApi(client).bulk_create_standalone_invoices(request).invoices
    assert "A9" in failed.reasons[0].message
    return created


@pytest.fixture(scope="module")
def memo(client, invoice):
    item = sdk.InvoicesApi(client).get_invoice_items(invoice.id).invoice_items[0]
    line = {"amount": 10, "skuName": "G", "invoiceItemId": item.id, "taxItems": [{"amount": 2}]}
    entry = {"invoiceId": invoice.id, "effectiveDate": "2027-01-02", "items": [line]}
    body = {"sourceType": "Invoice", "memos": [entry | {"autoPost": True, "comment": "why"}]}
    from_invoice = sdk.BulkCreateDebitMemosFromInvoiceRequest.model_validate(body)
    request = sdk.BulkCreateDebitMemosRequest(from_invoice)
    return sdk.DebitMemosApi(client).bulk_create_debit_memos(request).memos[0]


@pytest.fixture(scope="module")
def schedule(client, memo):
    entry = {"accountId": memo.account_id, "billingDocument": {"type": "DebitMemo", "id": memo.id}}
    entry |= {"startDate": "2027-02-01", "period": "Weekly", "occurrences": 2, "amount": 6}
    request = sdk.CreatePaymentSchedulesRequest.model_validate({"paymentSchedules": [entry]})
    return sdk.PaymentSchedulesApi(client).create_payment_schedules(request).payment_schedules[0]


def test_sequence_sets(client):
    api = sdk.SequenceSetsApi(client)
    kinds = ("invoice", "creditMemo", "debitMemo", "payment", "refund")
    entry = {kind: {"prefix": f"F{kind}", "startNumber": 10} for kind in kinds} | {"name": "FR"}
    request = sdk.CreateSequenceSetsRequest.model_validate({"sequenceSets": [entry]})
    (created,) = api.create_sequence_sets(request).sequence_sets
    rename = sdk.UpdateSequenceSetRequest(name="BE")
    assert api.update_sequence_set(id=created.id, request=rename).success
    (listed,) = api.get_sequence_sets(name="BE").sequence_sets
    assert understood(listed).refund.start_number == 10
    assert api.delete_sequence_set(created.id).success
    with pytest.raises(sdk.exceptions.NotFoundException):
        api.get_sequence_set(created.id)


def test_settings_listing_and_batch(client):
    api = sdk.SettingsApi(client)
    listing = {entry.key: understood(entry) for entry in api.get_list_all_settings().settings}
    assert [each.method for each in listing["BillingRules"].http_operations] == ["GET", "PUT"]
    put = {"id": "a", "method": "PUT", "url": "/billing-rules", "body": {"timeOfDailyInvoice": 5}}
    body = {"requests": [put, {"id": "b", "method": "GET", "url": "/nothing"}]}
    reply = api.post_process_settings_batch_request(sdk.SettingsBatchRequest.model_validate(body))
    answers = {each.id: understood(each.response) for each in reply.responses}
    assert answers["a"].body["timeOfDailyInvoice"] == 5
    assert answers["b"].error_messages


def test_invoices(client, invoice):
    api = sdk.InvoicesApi(client)
    read = understood(api.get_invoice(invoice.invoice_number), "ExternalKey__c")
    assert (read.amount, read.due_date) == (110, "2027-01-31")
    items = api.get_invoice_items(invoice.id).invoice_items
    item, discount = (understood(each, exempt=AMOUNTS_AS_TEXT) for each in items)
    assert (item.unit_of_measure, discount.applied_to_item_id) == ("Each", item.id)
    assert understood(item.taxation_items.data[0]).tax_amount == 20
    account = sdk.AccountsApi(client).get_account(read.account_id)
    assert understood(account.billing_and_payment).currency == "USD"
    assert understood(account.basic_info).account_number == "A00000001"


def test_debit_memos(client, invoice, memo):
    api = sdk.DebitMemosApi(client)
    assert understood(api.get_debit_memo(memo.number), "ExternalKey__c").comment == "why"
    assert api.get_debit_memos(referred_invoice_id=invoice.id).debitmemos[0].amount == 12
    (item,) = api.get_debit_memo_items(memo.id).items
    assert understood(item).sku_name == "G"
    assert understood(item.taxation_items.data[0]).tax_amount == 2


def test_payment_schedules(client, memo, schedule):
    read = sdk.PaymentSchedulesApi(client).get_payment_schedule(schedule.payment_schedule_number)
    assert understood(read, "ExternalKey__c", "billingDocuments").billing_document.id == memo.id
    assert [understood(item).amount for item in read.items] == [6, 6]


def test_object_query_spells_every_field_as_the_sdk_does(client, invoice, memo, schedule):
    api = sdk.ObjectQueriesApi(client)

    def first(query, filter, *expand):
        options = {"expand": list(expand)} if expand else {}
        reply = query(filter=[filter], sort=["id.ASC"], include_null_fields=True, **options)
        return understood(reply.data[0])

    found = first(api.query_invoices, f"id.IN:[{invoice.id}]", "invoiceitems", "account")
    item = understood(found.invoice_items[0])
    assert (item.s_ku, item.u_om, understood(found.account).currency) == ("G", "Each", "USD")
    item = first(api.query_invoice_items, f"id.EQ:{item.id}", "taxationitems")
    assert understood(item.taxation_items[0]).name == "VAT"
    found = first(api.query_debit_memos, f"invoiceid.EQ:{invoice.id}", "debitmemoitems")
    assert (found.comments, found.total_amount, found.memo_number) == ("why", 12, memo.number)
    item = first(api.query_debit_memo_items, f"debitmemoid.EQ:{memo.id}", "debittaxationitems")
    assert understood(item.debit_taxation_items[0]).tax_amount == 2
    assert first(api.query_payment_schedules, f"debitmemoid.EQ:{memo.id}").id == schedule.id
    assert (
        first(api.query_payment_schedule_items, f"paymentscheduleid.EQ:{schedule.id}").amount == 6
    )
    assert first(api.query_product_rate_plan_charges, f"id.EQ:{LATE_FEE}").name == "Late fee"
    assert api.query_invoice_by_key(invoice.invoice_number).id == invoice.id


def test_exempt_batch_bodies_are_typed_as_objects_though_lists_are_arrays(client):
    body = {"requests": [{"id": "a", "method": "GET", "url": "/payment-terms"}]}
    request = sdk.SettingsBatchRequest.model_validate(body)
    (answer,) = sdk.SettingsApi(client).post_process_settings_batch_request(request).responses
    assert answer.response.body[1]["name"] == "Net 30"
    assert faults(sdk.SettingValueResponse, as_json(answer.response)) == {
        "SettingValueResponse.body: dict_type"
    }


def test_exempt_a_memo_charge_needs_both_id_fields_though_no_version_takes_both(client):
    charge = {"productRatePlanChargeId": LATE_FEE}
    assert faults(sdk.DebitMemoItemFromChargeDetail, charge) == {
        "DebitMemoItemFromChargeDetail.chargeId: missing"
    }
    body = {
        "sourceType": "Standalone",
        "memos": [{"accountNumber": "A00000001", "charges": [charge]}],
    }
    unvalidated = sdk.BulkCreateDebitMemosFromChargeRequest.from_dict(body)
    request = sdk.BulkCreateDebitMemosRequest(unvalidated)
    assert sdk.DebitMemosApi(client).bulk_create_debit_memos(request).memos[0].amount == 25
