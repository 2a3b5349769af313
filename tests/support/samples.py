"""Valid declarations, for a test to vary."""

from decimal import Decimal


def without_none(fields):
    return {key: value for key, value in fields.items() if value is not None}


def sequence_set(name, start=1, **changes):
    letters = {"invoice": "I", "creditMemo": "C", "debitMemo": "D"}
    parts = {part: {"prefix": f"{name}-{x}", "startNumber": start} for part, x in letters.items()}
    return without_none({"name": name, **parts, **changes})


def sequence_sets(count):
    return [sequence_set(f"S{index:05}") for index in range(count)]


def invoice_group(name="By name", *fields):
    entries = [{"objectType": "Subscription", "field": field} for field in fields or ["Name"]]
    return {"name": name, "meta": {"subscriptionGroup": entries}}


def item(amount="100.00", **changes):
    fields = {"amount": Decimal(amount), "chargeName": "Goods", "serviceStartDate": "2027-01-01"}
    return without_none(fields | changes)


def invoice(number, *items, **changes):
    fields = {
        "invoiceNumber": number,
        "accountNumber": "A00000001",
        "invoiceDate": "2027-01-05",
        "status": "Posted",
        "invoiceItems": list(items) or [item()],
    }
    return without_none(fields | changes)


def standalone_memo(number, **changes):
    fields = {
        "number": number,
        "accountNumber": "A00000001",
        "effectiveDate": "2027-01-06",
        "autoPost": True,
        "charges": [{"productRatePlanChargeNumber": "PRPC-00000002", "amount": Decimal("25.50")}],
    }
    return without_none(fields | changes)


def invoice_memo(key, invoice_number, **changes):
    fields = {
        "key": key,
        "invoiceNumber": invoice_number,
        "effectiveDate": "2027-01-06",
        "autoPost": True,
        "items": [{"skuName": "Goods", "amount": Decimal("7.25")}],
    }
    return without_none(fields | changes)


def schedule(number, **changes):
    fields = {
        "paymentScheduleNumber": number,
        "accountNumber": "A00000001",
        "startDate": "2099-02-01",
        "period": "Monthly",
        "occurrences": 4,
        "amount": Decimal("25.00"),
    }
    return without_none(fields | changes)
