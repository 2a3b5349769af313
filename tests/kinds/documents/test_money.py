"""What Zuora would refuse, ignore or collect wrongly is found by the plan."""

from decimal import Decimal

import pytest

from tests.kinds.documents.test_creating import TAX
from tests.support.samples import invoice, invoice_memo, item, schedule, standalone_memo

CONTACT = {"firstName": "First", "lastName": "Last"}
REBATE = {"amount": -1, "chargeName": "Rebate"}
INCLUSIVE = TAX | {"taxMode": "TaxInclusive"}
PAYMENT = {"scheduledDate": "2099-01-01", "amount": 100}
I1, I2 = ({"type": "Invoice", "number": number} for number in ("I1", "I2"))


def custom(*items, **changes):
    recurrence = dict.fromkeys(("startDate", "period", "occurrences", "amount"))
    return schedule("S1", items=list(items), **recurrence, **changes)


def split(total, count, **changes):
    return schedule("S1", amount=None, totalAmount=Decimal(total), occurrences=count, **changes)


def paying(*schedules, **changes):
    return {"invoices": [invoice("I1", **changes), invoice("I2")], "paymentSchedules": schedules}


def one_invoice(*items, **changes):
    return {"invoices": [invoice("I1", *items, **changes)]}


def with_memo(**changes):
    return one_invoice() | {"debitMemos": [invoice_memo("m", "I1", **changes)]}


def warnings(project):
    return [each["message"] for each in project.plan().json["warnings"]]


def assert_refused(project, tenant, declared, message):
    project.write(declared)
    errors = project.apply(code=1).err
    assert message in errors and errors.startswith("environments/dev/main.yaml:")
    assert tenant.writes == []


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        (
            paying(schedule("S1", billingDocument=I1), currency="EUR"),
            'collects USD, but the invoice "I1" is in EUR',
        ),
        (paying(schedule("S1", billingDocument=I1, currency="EUR")), "Set currency: USD,"),
        (
            paying(schedule("S1", billingDocuments=[I1, I2]), currency="EUR"),
            "one schedule for each currency",
        ),
        (
            paying(
                schedule("S1", billingDocument={"type": "DebitMemo", "key": "m"}), currency="EUR"
            )
            | {"debitMemos": [invoice_memo("m", "I1")]},
            'the debit memo with the key "m" is in EUR',
        ),
        (paying(split("0.05", 12)), "0.05 USD in 12 payments leaves less than 0.01 USD"),
        (paying(split("11", 12, accountNumber="A00000003")), "less than 1 JPY"),
        (paying(custom(PAYMENT | {"amount": "1.50", "currency": "JPY"})), "JPY has 0 decimal"),
        (one_invoice(item(productRatePlanChargeNumber="PRPC-00000005")), "is Delivery Pricing"),
        (one_invoice(item(productRatePlanChargeNumber="PRPC-00000004")), "is Discount-Fixed"),
    ],
)
def test_refused_before_the_invoice_is_posted(project, tenant, declared, message):
    assert_refused(project, tenant, declared, message)


def test_the_currency_of_a_live_invoice_counts_and_the_hint_works(project, tenant):
    tenant.by_hand("POST", "/v1/invoices/batch", one_invoice(currency="EUR"))
    declared = schedule("S1", billingDocument=I1)
    assert_refused(project, tenant, {"paymentSchedules": [declared]}, "Set currency: EUR")
    project.write({"paymentSchedules": [declared | {"currency": "EUR"}]})
    assert project.apply().outcomes == {"S1": "created"}


@pytest.mark.parametrize(
    ("model", "code"),
    [("FlatFee", 0), ("PerUnit", 0), ("flat_fee", 0), ("PreratedPerUnit", 1), ("Calculated", 1)],
)
def test_only_flat_fee_and_per_unit_charges_pass_however_spelt(project, tenant, model, code):
    def respelt(body):
        return {"data": [row | {"chargeModel": model} for row in body["data"]]}

    tenant.rewrite("GET", "/object-query/product-rate-plan-charges", respelt)
    project.write(one_invoice(item(productRatePlanChargeNumber="PRPC-00000001")))
    project.plan(code=code)


@pytest.mark.parametrize(
    ("sound", "faulty", "message"),
    [
        (paying(split("0.12", 12)), paying(split("0.12", 12, standalone=True)), "ignores total"),
        (
            one_invoice(item(discountItems=[REBATE])),
            one_invoice(item(discountItems=[{"amount": -1}])),
            "This discount has no chargeName",
        ),
        (
            one_invoice(soldToSameAsBillTo=False, soldToContact=CONTACT),
            one_invoice(soldToSameAsBillTo=True, soldToContact=CONTACT),
            "both soldToSameAsBillTo and soldToContact",
        ),
        (
            one_invoice(shipToSameAsBillTo=True, billToContact=CONTACT),
            one_invoice(shipToSameAsBillTo=True, shipToContactId="1"),
            "both shipToSameAsBillTo and shipToContactId",
        ),
        (
            with_memo(soldToSameAsBillTo=True, billToContactId="1"),
            with_memo(soldToSameAsBillTo=True, soldToContactId="1"),
            "both soldToSameAsBillTo and soldToContactId",
        ),
        (
            one_invoice(item(taxItems=[], taxMode="TaxInclusive", taxCode="S")),
            one_invoice(item(taxItems=[TAX], taxMode="TaxExclusive")),
            "both taxItems and taxMode",
        ),
        (
            one_invoice(item(discountItems=[REBATE | {"taxItems": [TAX]}])),
            one_invoice(item(discountItems=[REBATE | {"taxItems": [TAX]}], taxCode="S")),
            "both taxItems and taxCode",
        ),
        (
            one_invoice(item(taxItems=[TAX])),
            one_invoice(item(taxItems=[INCLUSIVE])),
            "only as TaxExclusive",
        ),
    ],
)
def test_a_clash_of_fields_stops_a_create_but_not_a_document_that_exists(
    project, tenant, sound, faulty, message
):
    assert_refused(project, tenant, faulty, message)
    assert message in project.run("validate").err
    project.write(sound)
    assert warnings(project) == []
    project.apply()
    project.write(faulty)
    project.assert_in_sync()
    assert warnings(project) == []


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        (
            paying(schedule("S1", billingDocument=I1, amount=100, occurrences=12)),
            'collects 1,200.00 USD, but only 100.00 USD is owed on the invoice "I1"',
        ),
        (paying(split("200.01", 2, billingDocuments=[I1, I2])), "only 200.00 USD is owed"),
        (paying(split("200", 2, billingDocuments=[I1, I1])), "only 100.00 USD is owed"),
        (paying(custom(PAYMENT, billingDocument=I1), currency="EUR"), "collects USD, but"),
        (paying(custom(PAYMENT, PAYMENT, billingDocument=I1)), "collects 200.00 USD"),
        (
            paying(schedule("S1", billingDocument=I1), schedule("S2", billingDocument=I1)),
            'is also paid by the payment schedule "S1"',
        ),
        (one_invoice(soldToSameAsBillTo=True), "ignores soldToSameAsBillTo"),
        (
            one_invoice(
                item(discountItems=[REBATE | {"productRatePlanChargeNumber": "PRPC-00000004"}])
            ),
            "overrides chargeName",
        ),
    ],
)
def test_what_is_probably_a_slip_gets_a_warning(project, declared, message):
    project.write(declared)
    (warning,) = warnings(project)
    assert message in warning
    project.apply()


def test_no_warning_where_the_payments_fit_or_the_price_is_the_catalogs(project):
    memo = standalone_memo("M1", charges=[{"productRatePlanChargeNumber": "PRPC-00000002"}])
    both = [I2, {"type": "DebitMemo", "number": "M1"}]
    second = schedule("S2", billingDocuments=both, occurrences=5)
    project.write(paying(schedule("S1", billingDocument=I1), second) | {"debitMemos": [memo]})
    assert warnings(project) == []


def act_on(tenant, action, number):
    row = tenant.named(str(number), "payment-schedule-items", "number")
    tenant.by_hand("PUT", f"/v1/payment-schedule-items/{row['id']}/{action}")


@pytest.mark.parametrize("count_stays", [False, True])
@pytest.mark.parametrize("declared", [schedule("S1", occurrences=3), split("100", 3)])
def test_skipped_and_cancelled_payments_are_not_drift(project, tenant, declared, count_stays):
    def as_first_counted(body):
        return {"data": [row | {"occurrences": 3} for row in body["data"]]}

    project.write({"paymentSchedules": [declared]})
    project.apply()
    if count_stays:
        tenant.rewrite("GET", "/object-query/payment-schedules", as_first_counted)
    for action, number in [("skip", 1), ("skip", 3), ("skip", 4), ("cancel", 2)]:
        act_on(tenant, action, number)
        project.assert_in_sync()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"totalAmount": 125}, {"totalAmount": "100.00"}),
        ({"occurrences": 3}, {"occurrences": 4}),
        ({"occurrences": 6}, {"occurrences": 5, "totalAmount": "125.00"}),
    ],
)
def test_a_skip_hides_no_edit(project, tenant, change, expected):
    project.write({"paymentSchedules": [split("100", 4)]})
    project.apply()
    act_on(tenant, "skip", 2)
    project.write({"paymentSchedules": [split("100", 4) | change]})
    (drift,) = project.plan().json["changes"]
    assert {each["path"]: each["live"] for each in drift["diff"]} == expected
