from decimal import Decimal

import pytest

BATCH = "/v1/payment-schedules/batch"
RECURRING = {
    "accountNumber": "A00000001",
    "startDate": "2027-01-31",
    "period": "Monthly",
    "occurrences": 3,
    "totalAmount": 100,
}
ON_INVOICE = {"billingDocument": {"type": "Invoice", "number": "INV00000001"}}


def create(api, schedule):
    reply = api.ok("POST", BATCH, {"paymentSchedules": [schedule]})
    assert list(reply) == ["paymentSchedules"]
    (created,) = reply["paymentSchedules"]
    return api.read(f"/v1/payment-schedules/{created['paymentScheduleNumber']}")


def test_a_total_is_split_over_month_ends(api):
    invoice = api.create_invoice()
    schedule = create(api, RECURRING | ON_INVOICE)
    assert [(item["scheduledDate"], item["amount"]) for item in schedule["items"]] == [
        ("2027-01-31", Decimal("33.33")),
        ("2027-02-28", Decimal("33.33")),
        ("2027-03-31", Decimal("33.34")),
    ]
    assert (schedule["paymentScheduleNumber"], schedule["isCustom"]) == ("PS-00000001", False)
    assert schedule["billingDocument"] == ON_INVOICE["billingDocument"] | {"id": invoice["id"]}
    assert api.query("payment-schedules", f"invoiceid.EQ:{invoice['id']}")[0]["totalAmount"] == 100


def test_items_make_the_recurring_fields_void(api):
    items = [{"scheduledDate": "2027-06-01", "amount": 5, "runHour": "7"}]
    schedule = create(api, RECURRING | {"items": items, "runHour": 3, "currency": "EUR"})
    assert (schedule["isCustom"], schedule["period"], schedule["runHour"]) == (True, None, 0)
    (item,) = schedule["items"]
    assert (item["amount"], item["currency"], item["runHour"]) == (5, "USD", 7)


def test_skipping_cancels_an_item_and_adds_one_at_the_end(api):
    first, second, _ = create(api, RECURRING)["items"]
    skip = f"/v1/payment-schedule-items/{first['id']}/skip"
    assert api.ok("PUT", skip)["scheduledDate"] == "2027-04-30"
    api.ok("PUT", f"/v1/payment-schedule-items/{second['id']}/cancel")
    schedule = api.read("/v1/payment-schedules/PS-00000001")
    assert [item["status"] for item in schedule["items"]] == ["Canceled"] * 2 + ["Pending"] * 2
    assert schedule["items"][3]["amount"] == first["amount"]
    assert schedule["nextPaymentDate"] == "2027-03-31"
    assert "not Pending" in api.refusal("PUT", skip)

    custom = RECURRING | {"items": [{"scheduledDate": "2027-06-01", "amount": 5}]}
    (item,) = create(api, custom)["items"]
    assert "recurring" in api.refusal("PUT", f"/v1/payment-schedule-items/{item['id']}/skip")


def test_v1_shows_only_the_first_300_items(api):
    weekly = {"period": "BiWeekly", "occurrences": 301, "totalAmount": None, "amount": 1}
    schedule = create(api, RECURRING | weekly)
    assert (len(schedule["items"]), schedule["totalAmount"]) == (300, 301)
    assert schedule["items"][1]["scheduledDate"] == "2027-02-14"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"amount": 1}, "exactly one"),
        ({"period": None}, "'period' is required"),
        ({"occurrences": 1000}, "at most 999"),
        ({"totalAmount": 0}, "above zero"),
        ({"standalone": True}, "ignores 'totalAmount'"),
        ({"startDate": "9999-12-01"}, "too far"),
        ({"paymentScheduleNumber": "PS-2027-1"}, "must match"),
        ({"paymentScheduleNumber": "PS-00000001"}, "already in use"),
        (ON_INVOICE | {"accountNumber": "A00000002"}, "another account"),
        (ON_INVOICE | {"currency": "EUR"}, "document's currency"),
        (ON_INVOICE | {"standalone": True, "totalAmount": None, "amount": 1}, "cannot have a"),
        (ON_INVOICE | {"billingDocuments": []}, "'billingDocuments'"),
        ({"billingDocument": {"type": "Invoice", "number": "DRAFT"}}, "not Posted"),
        ({"billingDocument": {"type": "Invoice", "number": "FREE"}}, "no balance"),
        ({"billingDocument": {"type": "Invoice", "number": "FREE", "id": "1"}}, "one of 'id'"),
    ],
)
def test_one_refused_schedule_undoes_the_batch(api, changes, message):
    api.create_invoice()
    api.create_invoice(invoiceNumber="DRAFT", status="Draft")
    api.create_invoice(api.item(amount=0), invoiceNumber="FREE")
    body = {"paymentSchedules": [RECURRING, RECURRING | changes]}
    assert message in api.refusal("POST", BATCH, body)
    assert api.emulator.objects("payment-schedules") == []


def test_a_batch_that_is_not_atomic_keeps_what_came_before(tenant):
    api = tenant(atomic_batches=False)
    body = {"paymentSchedules": [RECURRING, RECURRING | {"totalAmount": 0}, RECURRING]}
    api.refusal("POST", BATCH, body)
    assert len(api.emulator.objects("payment-schedules")) == 1
    assert len(api.emulator.objects("payment-schedule-items")) == 3


def test_the_version_decides_where_a_custom_schedule_names_its_document(api):
    api.create_invoice()
    item = {"scheduledDate": "2027-06-01", "amount": 5}
    on_item = {"accountNumber": "A00000001", "items": [item | ON_INVOICE]}
    on_schedule = {"accountNumber": "A00000001", "items": [item], **ON_INVOICE}
    assert "not its items" in api.refusal("POST", BATCH, {"paymentSchedules": [on_item]})
    api.headers["Zuora-Version"] = "329.0"
    assert "each item" in api.refusal("POST", BATCH, {"paymentSchedules": [on_schedule]}, 200)
    assert create(api, on_item)["billingDocument"]["number"] == "INV00000001"
