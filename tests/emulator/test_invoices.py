import json
from decimal import Decimal

import pytest

BATCH = "/v1/invoices/batch"
SETUP_FEE = "c" * 24 + "00000001"
TAX = {
    "name": "VAT",
    "taxAmount": 20,
    "taxCode": "Standard",
    "taxDate": "2027-01-01",
    "taxMode": "TaxExclusive",
    "taxRate": 0.2,
    "taxRateType": "Percentage",
}


def test_an_invoice_takes_its_defaults_from_the_account(api):
    created = api.create_invoice(status=None, accountNumber="A00000002")
    invoice = api.read("/v1/invoices/INV00000001")
    assert invoice == created == api.read(f"/v1/invoices/{created['id']}")
    assert (invoice["status"], invoice["autoPay"]) == ("Draft", False)
    assert (invoice["currency"], invoice["dueDate"]) == ("EUR", "2027-01-31")
    assert invoice["accountId"] == api.read("/v1/accounts/A00000002")["basicInfo"]["id"]
    assert "accountNumber" not in invoice


def test_money_never_passes_through_a_float(api):
    items = api.item(amount="LARGE"), api.item(amount=0.1), api.item(amount=0.2)
    body = json.dumps({"invoices": [api.invoice(*items)]}).replace('"LARGE"', "900719925474099.31")
    reply = api.post(BATCH, content=body, headers={"Content-Type": "application/json"})
    assert '"amount":900719925474099.61,' in reply.text
    assert api.emulator.objects("invoices")[0]["amount"] == Decimal("900719925474099.61")


def test_discounts_are_rows_and_taxes_count_in_the_total(api):
    discount = {"amount": -10, "chargeName": "Loyalty", "taxItems": [TAX | {"taxAmount": -2}]}
    invoice = api.create_invoice(
        api.item(taxItems=[TAX], discountItems=[discount]),
        api.item(taxItems=[TAX]),
    )
    assert (invoice["amount"], invoice["amountWithoutTax"], invoice["taxAmount"]) == (228, 190, 38)
    item, discounted, _ = api.read(f"/v1/invoices/{invoice['id']}/items")["invoiceItems"]
    assert (discounted["appliedToItemId"], discounted["chargeAmount"]) == (item["id"], -10)
    assert discounted["processingType"] == "Discount"
    assert item["taxationItems"]["data"][0]["taxRate"] == Decimal("0.2")


def test_a_catalog_charge_overrules_the_item(api):
    api.create_invoice(api.item(productRatePlanChargeId=SETUP_FEE, sku="mine", uom="Each"))
    (item,) = api.read("/v1/invoices/INV00000001/items")["invoiceItems"]
    assert (item["chargeName"], item["sku"]) == ("Setup fee", "SKU-00000001")
    assert item["unitOfMeasure"] is None
    assert api.read("/v1/product-rate-plan-charges/PRPC-00000001")["id"] == SETUP_FEE


@pytest.mark.parametrize(
    ("changes", "item", "message"),
    [
        ({"accountNumber": "A9"}, {}, "No account"),
        ({"accountNumber": None}, {}, "'accountNumber' is required"),
        ({"accountId": "a" * 24 + "00000002"}, {}, "two accounts"),
        ({"key": "x"}, {}, "'key' is not a known field"),
        ({"externalkey__c": "x"}, {}, "not a known field"),
        ({"invoiceDate": "2027-02-30"}, {}, "valid yyyy-mm-dd"),
        ({"invoiceNumber": "A" * 33}, {}, "at most 32"),
        ({"invoiceNumber": "TMP-INV-1"}, {}, "reserved"),
        ({"invoiceNumber": "INV00000001"}, {}, "already in use"),
        ({"currency": "XXX"}, {}, "not active"),
        ({"paymentTerm": "Net 7"}, {}, "payment term"),
        ({"sequenceSet": "FR"}, {}, "no sequence set"),
        ({"soldToContactId": "1", "soldToSameAsBillTo": True}, {}, "exclude each other"),
        ({"accountNumber": "A00000003"}, {"amount": 1.5}, "decimal places"),
        ({}, {"amount": "10"}, "type number"),
        ({}, {"amount": -1}, "negative"),
        ({}, {"chargeName": None}, "'chargeName'"),
        ({}, {"productRatePlanChargeId": "PRPC-00000001"}, "No product rate plan charge"),
        ({}, {"sku": "SKU-00000001"}, "belongs to a product"),
        ({}, {"uom": "Barrel"}, "unit of measure"),
        ({}, {"serviceEndDate": "2026-12-31"}, "is before"),
        ({}, {"discountItems": [{"amount": 5}]}, "must be negative"),
        ({}, {"discountItems": [{"amount": -5}]}, "a discount needs"),
        ({}, {"taxItems": [TAX], "taxCode": "S"}, "of its own"),
        ({}, {"taxItems": [TAX], "taxMode": "TaxExclusive"}, "of its own"),
        ({}, {"taxItems": [TAX | {"taxMode": "TaxInclusive"}]}, "must be TaxExclusive"),
        ({}, {"productRatePlanChargeId": "c" * 24 + "00000005"}, "Flat Fee or Per Unit"),
        ({"soldToSameAsBillTo": True, "soldToContactId": "1"}, {}, "exclude each other"),
        ({}, {"taxItems": [TAX] * 6}, "at most 5"),
    ],
)
def test_a_refused_entry_fails_alone_and_takes_no_number(api, changes, item, message):
    bad = api.invoice(api.item(**item), **changes)
    first, failed, last = api.create_invoices(api.invoice(), bad, api.invoice())
    assert (failed["success"], failed["objectIndex"]) == (False, 1)
    assert message in failed["reasons"][0]["message"]
    assert (first["invoiceNumber"], last["invoiceNumber"]) == ("INV00000001", "INV00000002")
    assert len(api.emulator.objects("invoice-items")) == 2


def test_a_single_transaction_keeps_nothing_after_a_refusal(api):
    invoices = [api.invoice(), api.invoice(accountNumber="A9")]
    assert "A9" in api.refusal("POST", BATCH, {"invoices": invoices, "useSingleTransaction": True})
    assert api.emulator.objects("invoices") == []


def test_a_request_has_limits_on_invoices_and_items(api):
    assert "at most 50" in api.refusal("POST", BATCH, {"invoices": [api.invoice()] * 51})
    discounted = api.item(discountItems=[{"amount": -1}])
    invoices = [api.invoice(*[api.item()] * 999), api.invoice(discounted)]
    assert "at most 1000" in api.refusal("POST", BATCH, {"invoices": invoices})


def test_duplicate_numbers_can_be_accepted(tenant):
    api = tenant(accept_duplicates=True)
    api.create_invoices(*[api.invoice(invoiceNumber="X-1")] * 2)
    assert len(api.query("invoices", "invoicenumber.EQ:X-1")) == 2


def test_a_sequence_set_never_issues_a_number_that_is_taken(tenant):
    api = tenant(accept_duplicates=True)
    api.create_invoice(invoiceNumber="INV00000001")
    assert "is in use" in api.create_invoice()["reasons"][0]["message"]


def test_a_proximate_term_moves_a_late_invoice_to_the_month_after(api):
    term = {"type": "ProxPaymentTerm", "invoiceCutoffDay": 20, "paymentDueDay": 31}
    api.ok("POST", "/settings/payment-terms", {"name": "Prox", "intervalNumber": 1, **term})
    assert (
        api.create_invoice(paymentTerm="Prox", invoiceDate="2027-01-20")["dueDate"] == "2027-02-28"
    )
    assert (
        api.create_invoice(paymentTerm="Prox", invoiceDate="2027-01-21")["dueDate"] == "2027-03-31"
    )


def test_items_come_forty_to_a_page(api):
    api.create_invoice(*(api.item(amount=n) for n in range(41)))
    first = api.read("/v1/invoices/INV00000001/items", pageSize=99)
    last = api.read(first["nextPage"])
    amounts = [item["chargeAmount"] for item in first["invoiceItems"] + last["invoiceItems"]]
    assert amounts == list(range(41))
    assert "nextPage" not in last


def test_a_posted_invoice_is_cancelled_before_deletion_frees_its_number(api):
    api.create_invoice(invoiceNumber="X-1")
    assert "cancel it" in api.refusal("DELETE", "/v1/invoices/X-1")
    api.ok("PUT", "/v1/invoices/X-1/cancel")
    assert api.query("invoices", "status.EQ:canceled")[0]["invoiceNumber"] == "X-1"
    assert "already" in api.refusal("PUT", "/v1/invoices/X-1/cancel")
    api.ok("DELETE", "/v1/invoices/X-1")
    assert "Cannot find" in api.refusal("GET", "/v1/invoices/X-1", status=404)
    assert api.emulator.objects("invoice-items") == []
    assert api.create_invoice(invoiceNumber="X-1")["success"]
