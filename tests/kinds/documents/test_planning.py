from decimal import Decimal

import pytest

from tests.support.samples import invoice, invoice_memo, item, schedule, standalone_memo


def create(tenant, *invoices):
    for start in range(0, len(invoices), 50):
        tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": invoices[start : start + 50]})


def drift(project):
    (change,) = project.plan().json["changes"]
    assert change["action"] == "drift"
    return {each["path"]: (each["live"], each["declared"]) for each in change["diff"]}


def test_documents_need_consent(project, tenant):
    project.connect(tenant)
    project.write({"invoices": [invoice("I1")]})
    assert "allowDocuments: true" in project.errors("plan")
    assert tenant.calls == []


def test_the_plan_totals_each_kind_and_currency_and_says_what_collects(project):
    discount = {"amount": Decimal("-0.05"), "chargeName": "Rebate"}
    invoices = [
        invoice("I1", item("1000.10", discountItems=[discount])),
        invoice("I2", item("0.20"), autoPay=True),
        invoice("I3", item("500"), accountNumber="A00000003"),
    ]
    project.write({"invoices": invoices, "paymentSchedules": [schedule("S1")]})
    assert project.plan().json["totals"] == [
        {"kind": "invoices", "currency": "USD", "count": 2, "amount": "1000.25"},
        {"kind": "invoices", "currency": "JPY", "count": 1, "amount": "500"},
        {"kind": "paymentSchedules", "currency": "USD", "count": 1, "amount": "100.00"},
    ]
    shown = project.run("plan").out
    assert "1 invoice will collect payment." in shown
    assert "Collects payment: 100.00 USD in 4 payments, every month from 2099-02-01" in shown


def test_1000_existing_invoices_take_24_calls(project, tenant):
    invoices = [invoice(f"I{n}", accountNumber=f"A0000000{n % 2 + 1}") for n in range(1000)]
    create(tenant, *invoices)
    project.write({"invoices": invoices})
    project.assert_in_sync()
    assert len(tenant.calls) == 24


def test_an_invoice_with_150_items_plans_clean_in_any_order(project, tenant):
    lines = [item(f"{index % 40}.50", description=f"Line {index}") for index in range(149)]
    create(tenant, invoice("I1", *lines, item("3.50", description="Other")))
    project.write({"invoices": [invoice("I1", item("3.50"), *reversed(lines))]})
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("declared", "expected"),
    [
        (invoice("I1", item("100.01")), {"invoiceItems[0].amount": ("100.00", "100.01")}),
        (invoice("I1", invoiceDate="2027-01-06"), {"invoiceDate": ("2027-01-05", "2027-01-06")}),
        (invoice("I1", accountNumber="A00000002"), {"accountNumber": ("A00000001", "A00000002")}),
        (
            invoice("I1", item(chargeName="Other")),
            {"invoiceItems[0].chargeName": ("Goods", "Other")},
        ),
        (
            invoice("I1", item(), item("5")),
            {"invoiceItems[1]": (None, {"chargeName": "Goods", "amount": "5"})},
        ),
        (
            invoice("I1", item(discountItems=[{"amount": -1}])),
            {"invoiceItems[0].discountItems": ([], ["-1"])},
        ),
    ],
)
def test_a_differing_invoice_is_drift_even_under_upsert(project, tenant, declared, expected):
    project.connect(tenant, allowDocuments=True, policy="upsert")
    create(tenant, invoice("I1"))
    project.write({"invoices": [declared]})
    assert drift(project) == expected
    project.apply(code=3)
    assert tenant.writes == []


@pytest.mark.parametrize(
    ("key", "first", "change", "path"),
    [
        ("debitMemos", standalone_memo("M1"), {"effectiveDate": "2027-02-02"}, "effectiveDate"),
        (
            "debitMemos",
            invoice_memo("m", "I1"),
            {"items": [{"skuName": "Goods", "amount": 1}]},
            "items[0].amount",
        ),
        ("paymentSchedules", schedule("S1"), {"amount": 26}, "amount"),
        ("paymentSchedules", schedule("S1"), {"period": "Weekly"}, "period"),
        (
            "paymentSchedules",
            schedule("S1"),
            {"billingDocument": {"type": "Invoice", "number": "I1"}},
            "billingDocument",
        ),
    ],
)
def test_so_is_a_differing_memo_or_schedule(project, tenant, key, first, change, path):
    create(tenant, invoice("I1"))
    project.write({key: [first]})
    project.apply()
    project.write({key: [first | change]})
    assert list(drift(project)) == [path]


def test_status_balance_and_computed_tax_are_not_drift(project, tenant):
    def moved_on(body):
        for row in body["data"]:
            row |= {"balance": 0, "taxAmount": 19, "amount": 119, "aNewField": {"x": 1}}
            row |= {"invoiceDate": f"{row['invoiceDate']} 00:00:00"} if "invoiceDate" in row else {}
        return body

    create(tenant, invoice("I1"))
    tenant.by_hand("PUT", "/v1/invoices/I1/cancel")
    tenant.rewrite("GET", "/object-query/invoice", moved_on)
    project.write({"invoices": [invoice("I1", status="Draft")]})
    project.assert_in_sync()
    assert "it is cancelled, and is not created again" in project.run("plan").out


@pytest.mark.parametrize(
    ("live", "declared", "message"),
    [
        ([invoice("I1")] * 2, invoice("I1"), "2 matches"),
        ([invoice(x, comments="[zconf:k]") for x in "AB"], invoice(None, key="k"), "2 matches"),
        ([invoice("i1")], invoice("I1"), "differ only in letter case"),
    ],
)
def test_an_ambiguous_match_stops_the_run(project, tenant, live, declared, message):
    create(tenant, *live)
    project.write({"invoices": [invoice("NEW"), declared]})
    assert message in project.apply(code=1).err
    assert tenant.writes == []


def test_a_key_is_exact_and_survives_the_move_to_a_key_field(project, tenant):
    create(tenant, invoice("A", comments="Paid late [zconf:k10] - see notes"))
    project.connect(tenant, allowDocuments=True, keyField="ExternalKey__c")
    project.write({"invoices": [invoice(None, key="k10"), invoice(None, item("5"), key="k1")]})
    assert project.plan().actions == {"k1": "create"}


def test_a_key_field_that_the_tenant_lacks_is_refused(project, tenant):
    project.connect(tenant, allowDocuments=True, keyField="ExternalKy__c")
    project.write({"invoices": [invoice(None, key="k")]})
    assert 'Did you mean "ExternalKey__c"?' in project.errors("plan")


def test_an_unmarked_look_alike_stops_a_memo_and_warns_for_an_invoice(project, tenant):
    create(tenant, invoice("I1"))
    project.write({"invoices": [invoice(None, key="i")]})
    assert "I1 has no key, but looks like" in project.plan().err

    memo = invoice_memo(None, None, invoiceId=tenant.objects("invoices")[0]["id"])
    tenant.by_hand("POST", "/v1/debit-memos/bulk", {"sourceType": "Invoice", "memos": [memo]})
    project.write({"debitMemos": [invoice_memo("m", "I1")]})
    assert "add [zconf:m] to its comment" in project.errors("plan")


def on(number, **changes):
    return schedule("S1", billingDocument={"type": "Invoice", "number": number}, **changes)


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"invoices": [invoice("N", accountNumber="A9")]}, "no account with the accountNumber"),
        ({"invoices": [invoice("N", accountId="a" * 24 + "00000002")]}, "name two accounts"),
        ({"invoices": [invoice("N", item(productRatePlanChargeNumber="X"))]}, "has no charge"),
        ({"invoices": [invoice("N", item("1.005"))]}, "USD has 2 decimal places"),
        ({"invoices": [invoice("N", item("1.000"))]}, "USD has 2 decimal places"),
        ({"invoices": [invoice("N", item("1.5"), accountNumber="A00000003")]}, "JPY has 0"),
        ({"invoices": [invoice("N", sequenceSet="FR")]}, 'sequence set "FR" is neither'),
        ({"invoices": [invoice("N", paymentTerm="Net 3")]}, 'Did you mean "Net 30"?'),
        ({"invoices": [invoice("N", item(uom="Box"))]}, 'unit of measure "Box" is neither'),
        (
            {
                "invoices": [invoice("N", paymentTerm="Old")],
                "paymentTerms": [{"name": "Old", "isActive": False}],
            },
            "is inactive",
        ),
        ({"debitMemos": [standalone_memo("M", reasonCode="Why")]}, '"DebitMemo/Why" is neither'),
        ({"debitMemos": [invoice_memo("m", "NONE")]}, 'invoice "NONE" is neither'),
        ({"debitMemos": [invoice_memo("m", "DRAFT")]}, "is Draft"),
        (
            {"invoices": [invoice("N", status=None)], "debitMemos": [invoice_memo("m", "N")]},
            "will be Draft",
        ),
        (
            {"debitMemos": [invoice_memo("m", "I1", effectiveDate="2027-01-04")]},
            "before its invoice",
        ),
        (
            {"debitMemos": [invoice_memo("m", "I1", items=[{"skuName": "Good", "amount": 1}])]},
            'Did you mean "Goods"?',
        ),
        ({"debitMemos": [invoice_memo("m", "TWICE")]}, "fits 2 items"),
        ({"paymentSchedules": [on("DRAFT")]}, "is Draft"),
        ({"paymentSchedules": [on("FREE")]}, "no balance"),
        ({"paymentSchedules": [on("I1", accountNumber="A00000002")]}, "another account"),
    ],
)
def test_what_zuora_would_refuse_is_refused_first(project, tenant, declared, message):
    live = [invoice("DRAFT", status="Draft"), invoice("FREE", item("0"))]
    create(tenant, invoice("I1"), invoice("TWICE", item(), item()), *live)
    project.write(declared)
    errors = project.apply(code=1).err
    assert message in errors and errors.startswith("environments/dev/main.yaml:")
    assert tenant.writes == []


def test_only_cannot_leave_out_what_a_document_needs(project):
    project.write({"invoices": [invoice("I1")], "debitMemos": [invoice_memo("m", "I1")]})
    assert "Add invoices to --only" in project.errors("plan", "--only", "debitMemos")


def test_a_past_payment_is_an_error_only_on_a_production_host(project, monkeypatch):
    project.write({"paymentSchedules": [schedule("S1", startDate="2027-01-14")]})
    assert "which is past" in project.plan().json["warnings"][0]["message"]
    with monkeypatch.context() as patch:
        patch.setattr("zconf._zuora.target.is_production", lambda _url: True)
        assert "which is past" in project.plan(code=1).json["errors"][0]["message"]
        patch.undo()
        project.apply()
        patch.setattr("zconf._zuora.target.is_production", lambda _url: True)
        assert project.plan().json["warnings"] == []


def test_a_second_schedule_for_one_document_warns(project, tenant):
    create(tenant, invoice("I1"))
    tenant.by_hand("POST", "/v1/payment-schedules/batch", {"paymentSchedules": [on("I1")]})
    project.write({"paymentSchedules": [on("I1", paymentScheduleNumber="S2")]})
    assert "already has the active schedule S1" in project.plan().err


def test_numbers_that_a_sequence_set_would_issue_get_one_warning(project):
    project.write({"invoices": [invoice(x) for x in ("INV00000500", "INV00000501", "INV500")]})
    (warning,) = project.plan().json["warnings"]
    assert '"INV00000500" and 1 more declared one would later be issued' in warning["message"]


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"invoices": [invoice(None)]}, "has no invoiceNumber or key"),
        ({"invoices": [invoice("I1", key="k")]}, "has both invoiceNumber and key"),
        ({"invoices": [invoice("TMP-INV-1")]}, "reserved prefix"),
        ({"invoices": [invoice("NULL")]}, "take it for no value"),
        ({"invoices": [invoice("ab" * 16)]}, "take it for an id"),
        ({"invoices": [invoice("I1", invoiceDat="2027-01-01")]}, 'Did you mean "invoiceDate"?'),
        ({"invoices": [invoice("I1", item("-1"))]}, "negative"),
        ({"invoices": [invoice("I1", item(discountItems=[{"amount": 5}]))]}, "is negative"),
        ({"invoices": [invoice("I1", item("1.234"), currency="EUR")]}, "EUR has 2 decimal"),
        ({"invoices": [invoice("I1", item(chargeName=None))]}, "has no chargeName"),
        ({"invoices": [invoice("I1", item(serviceEndDate="2026-01-01"))]}, "before it starts"),
        ({"invoices": [invoice(None, key="k", comments="x" * 250)]}, "Shorten it by 5"),
        ({"invoices": [invoice("I1", comments="[zconf:k]")]}, "writes itself"),
        (
            {"invoices": [invoice(f"I{n}") for n in range(51)], "useSingleTransaction": True},
            "One transaction cannot hold",
        ),
        ({"debitMemos": [invoice_memo(None, "I1", number="M1")]}, "Give it a key instead"),
        ({"debitMemos": [invoice_memo("m", None, invoiceKey="i")]}, "declare no invoice with"),
        ({"sourceType": "Invoice", "memos": [standalone_memo("M1")]}, "has no items"),
        ({"paymentSchedules": [schedule("S-1-2")]}, "at most one hyphen"),
        ({"paymentSchedules": [schedule("S1", totalAmount=5)]}, "both amount and totalAmount"),
        ({"paymentSchedules": [schedule("S1", occurrences=1000)]}, "from 1 to 999"),
    ],
)
def test_mistakes_found_offline(project, declared, message):
    project.write(declared)
    assert message in project.errors()
