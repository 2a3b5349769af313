import pytest

LATE_FEE = "c" * 24 + "00000002"
PER_UNIT = "c" * 24 + "00000003"


@pytest.fixture
def on_invoice(api):
    """A memo request for a posted invoice that a sequence set FR numbered."""
    api.post_sets("FR")
    invoice = api.create_invoice(api.item(sku="GOODS"), sequenceSet="FR", currency="EUR")
    (item,) = api.emulator.objects("invoice-items")
    items = [{"amount": 10, "skuName": "Correction", "invoiceItemId": item["id"]}]
    return {"invoiceId": invoice["id"], "items": items}


def test_a_memo_follows_its_invoice(api, on_invoice):
    memo = api.create_memo("Invoice", comment="why", **on_invoice)
    assert memo == api.read("/v1/debit-memos/FRD00000001")
    assert (memo["status"], memo["autoPay"], memo["currency"]) == ("Draft", True, "EUR")
    assert (memo["debitMemoDate"], memo["amount"], memo["comment"]) == ("2027-01-15", 10, "why")
    assert memo["reasonCode"] == "Correcting invoice error"
    (item,) = api.read("/v1/debit-memos/FRD00000001/items")["items"]
    assert (item["skuName"], item["sku"]) == ("Correction", "GOODS")
    assert item["sourceItemId"] == on_invoice["items"][0]["invoiceItemId"]


def test_memos_are_listed_by_invoice(api, on_invoice):
    memo = api.create_memo("Invoice", **on_invoice)
    charges = [{"productRatePlanChargeId": LATE_FEE}]
    other = api.create_memo("Standalone", accountNumber="A00000002", charges=charges)

    def listed(**filters):
        return [each["id"] for each in api.read("/v1/debit-memos", **filters)["debitmemos"]]

    assert listed(referredInvoiceId=on_invoice["invoiceId"]) == [memo["id"]]
    assert listed(accountNumber="A00000002") == [other["id"]]
    assert "filters debit memos only" in api.refusal("GET", "/v1/debit-memos?comment=x")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"number": "DM-1"}, "'number' is not a known field"),
        ({"dueDate": "2027-02-01"}, "'dueDate' is not a known field"),
        ({"invoiceId": "FRI00000001"}, "No invoice has the id"),
        ({"effectiveDate": "2026-12-31"}, "date is before"),
        ({"reasonCode": "Standard Refund"}, "reason code"),
        ({"items": [{"amount": 1, "skuName": "x", "invoiceItemId": "0"}]}, "has no item"),
        ({"items": [{"amount": 0.001, "skuName": "x"}]}, "decimal places"),
        ({"items": [{"amount": -1, "skuName": "x"}]}, "negative"),
    ],
)
def test_a_refused_memo_fails_inside_a_successful_reply(api, on_invoice, changes, message):
    body = {"sourceType": "Invoice", "memos": [on_invoice | changes, on_invoice]}
    reply = api.ok("POST", "/v1/debit-memos/bulk", body)
    failed, created = reply["memos"]
    assert (reply["success"], failed["objectIndex"], created["success"]) == (True, 0, True)
    assert message in failed["reasons"][0]["message"]


def test_the_invoice_must_be_posted(api, on_invoice):
    draft = api.create_invoice(status="Draft")
    failed = api.create_memo("Invoice", **on_invoice | {"invoiceId": draft["id"]})
    assert "not Posted" in failed["reasons"][0]["message"]


def test_tax_items_add_to_the_total(api, on_invoice):
    on_invoice["items"][0]["taxItems"] = [{"amount": 2, "taxName": "VAT"}]
    memo = api.create_memo("Invoice", taxAutoCalculation=False, **on_invoice)
    assert (memo["amount"], memo["taxAmount"]) == (12, 2)
    (item,) = api.query("debit-memo-items", **{"expand[]": "debittaxationitems"})
    assert (item["amount"], item["debitTaxationItems"][0]["name"]) == (10, "VAT")


def test_a_standalone_memo_is_priced_from_the_catalog_unless_it_says_otherwise(api):
    charges = [
        {"productRatePlanChargeId": PER_UNIT, "quantity": 3},
        {"productRatePlanChargeId": LATE_FEE, "amount": 7},
    ]
    request = {"accountNumber": "A00000001", "number": "LATE-1", "charges": charges}
    memo = api.create_memo("Standalone", autoPost=True, **request)
    assert (memo["number"], memo["status"], memo["amount"]) == ("LATE-1", "Posted", 37)
    assert "in use" in api.create_memo("Standalone", **request)["reasons"][0]["message"]


@pytest.mark.parametrize(
    ("version", "charge"),
    [
        ("223.0", {"chargeId": LATE_FEE, "memoItemAmount": 7, "comment": "x"}),
        ("256.0", {"chargeId": LATE_FEE, "amount": 7, "comment": "x"}),
    ],
)
def test_older_versions_name_a_charges_fields_differently(api, version, charge):
    request = {"accountNumber": "A00000001", "charges": [charge]}
    assert not api.create_memo("Standalone", **request)["success"]
    api.headers["Zuora-Version"] = version
    assert api.create_memo("Standalone", **request)["amount"] == 7


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("POST", "/v1/debit-memos/bulk"),
        ("GET", "/v1/debit-memos/DM00000001"),
        ("POST", "/v1/payment-schedules/batch"),
        ("GET", "/object-query/debit-memos"),
    ],
)
def test_memos_and_schedules_need_invoice_settlement(tenant, method, path):
    assert "does not exist" in tenant(features=frozenset()).refusal(method, path, status=404)


def test_a_memo_takes_a_charge_of_any_model_but_a_discount(api):
    def memo_from(index):
        charges = [{"productRatePlanChargeId": f"{'c' * 24}{index:08}"}]
        return api.create_memo("Standalone", accountNumber="A00000001", charges=charges)

    assert "discount charge" in memo_from(4)["reasons"][0]["message"]
    assert memo_from(5)["amount"] == 2


def test_sold_to_follows_bill_to_unless_it_is_named(api):
    memo = {"invoiceId": api.create_invoice()["id"], "items": [{"amount": 1, "skuName": "Goods"}]}
    memo |= {"billToContactId": "b", "soldToSameAsBillTo": True}
    assert api.create_memo("Invoice", **memo)["soldToContactId"] == "b"
    assert api.create_memo("Invoice", **memo, soldToContactId="s")["soldToContactId"] == "s"
