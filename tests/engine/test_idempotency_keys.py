"""Two releases recognise each other's writes only while a first attempt stays the same.

first_attempts.json holds what commit 71e12b5 sends for these declarations. Never edit an entry.
"""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support import samples
from tests.support.samples import invoice, item, sequence_set

RELEASED = Path(__file__).with_name("first_attempts.json")
INVOICE_ID = "1" * 32
TAX = {
    "name": "VAT",
    "taxAmount": Decimal("20.00"),
    "taxCode": "S",
    "taxDate": "2027-01-01",
    "taxMode": "TaxExclusive",
    "taxRate": Decimal("0.2"),
    "taxRateType": "Percentage",
}
CATALOG = item("0.10", chargeName=None, productRatePlanChargeNumber="PRPC-00000001")
ON_INVOICE = {"type": "Invoice", "number": "OLD"}
DECLARED = {
    "sequenceSets": [sequence_set("FR", 7), sequence_set("BE", payment={"prefix": "PB-"})],
    "invoiceGroups": [samples.invoice_group()],
    "paymentTerms": [{"name": "Net 45", "intervalNumber": 45}, {"name": "Échéance"}],
    "reasonCodes": [
        {"reasonCodeName": "Late", "reasonCodeTransactionType": "DebitMemo", "isDefault": True}
    ],
    "unitsOfMeasure": [{"name": "Box", "displayAs": "bx"}],
    "communicationProfiles": [{"name": "French", "description": "Français"}],
    "chartOfAccounts": [{"name": "Till", "type": "Cash", "notes": "Shop"}],
    "invoices": [
        invoice("Z1", item(taxItems=[TAX]), CATALOG),
        invoice(None, key="k", comments="Merci"),
        invoice(None, key="bare"),
    ],
    "debitMemos": [samples.standalone_memo("M1"), samples.invoice_memo("m", "OLD")],
    "paymentSchedules": [
        samples.schedule("P1"),
        samples.schedule(None, key="s", billingDocument=ON_INVOICE),
    ],
}
CASES = {key: ({key: values}, None) for key, values in DECLARED.items()} | {
    "keyField": ({"invoices": DECLARED["invoices"]}, "ExternalKey__c"),
    "transaction": ({"invoices": DECLARED["invoices"], "useSingleTransaction": True}, None),
}


@pytest.fixture
def first_attempts(project, new_tenant, monkeypatch):
    def apply(case, tenant_id="1001"):
        tenant = new_tenant(tenant_id=tenant_id)
        with monkeypatch.context() as patch:  # a memo's body holds the ids of its invoice
            patch.setattr("zconf._emulator.store.Store.new_id", lambda _self: INVOICE_ID)
            tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice("OLD")]})
        declared, key_field = CASES[case]
        project.connect(tenant, allowDocuments=True, keyField=key_field)
        project.write(declared)
        project.apply(code=None)
        posts = (call for call in tenant.writes if call.method == "POST")
        return [{"path": x.path, "key": x.key, "body": x.content.decode()} for x in posts]

    return apply


@pytest.mark.parametrize("case", CASES)
def test_a_first_attempt_is_what_the_first_release_sent(first_attempts, case):
    assert first_attempts(case) == json.loads(RELEASED.read_bytes())[case]


def test_the_tenant_is_part_of_the_key(first_attempts):
    (one,), (again,), (other,) = (first_attempts("sequenceSets", x) for x in ("1", "1", "2"))
    assert one == again
    assert one["body"] == other["body"] and one["key"] != other["key"]
