"""Creating payment schedules, and skipping or cancelling a payment. None is ever collected."""

from ..behaviour import INVOICE_SETTLEMENT
from ..calls import Call, Route, create_in_order
from ..errors import Category, Refusal, refuse
from ..exact_json import Document
from ..records import new_record, timestamp
from ..schema import checked
from ..settings.custom_fields import with_custom_fields
from . import common, money, requests, views
from .accounts import account_of
from .dates import later
from .tables import INVOICES, MEMOS, SCHEDULE_ITEMS, SCHEDULES

_DOCUMENT_ON_SCHEDULE_SINCE = 330
_PERIODS = {"Monthly": (1, 0), "Weekly": (0, 7), "BiWeekly": (0, 14)}
_DOCUMENT_TYPES = {"Invoice": (INVOICES, "invoiceNumber"), "DebitMemo": (MEMOS, "memoNumber")}


def _create_all(call: Call) -> Document | Refusal:
    entries = checked(requests.SCHEDULE_BATCH, call.body)["paymentSchedules"]
    created = create_in_order(call, entries, _create)
    # As in Zuora's sample, this reply has no `success`.
    return created if isinstance(created, Refusal) else {"paymentSchedules": created}


def _create(call: Call, entry: Document) -> Document:
    schema = with_custom_fields(
        requests.SCHEDULE, call.store, "PaymentSchedule", items="PaymentScheduleItem"
    )
    request = checked(schema, entry)
    account = account_of(call, request)
    custom = "items" in request
    items = request["items"] if custom else _recurring_items(call, request, account)
    links = [_link(call, each, account) for each in _references(call, request)]
    if links and request.get("standalone"):
        raise refuse(Category.RULE, "A standalone schedule cannot have a billing document.")
    if not custom and any(link["currency"] != items[0]["currency"] for link in links):
        raise refuse(Category.RULE, "A recurring schedule must be in its document's currency.")
    first_date = min(item["scheduledDate"] for item in items)
    documents = [link["document"] for link in links]
    schedule = new_record(call) | {
        **common.picked(request, "description"),
        **_first_document(documents),
        "number": _number(call, request.get("paymentScheduleNumber")),
        "accountId": account["id"],
        "nextPaymentDate": first_date,
        "occurrences": len(items),
        "period": None if custom else request["period"],
        "prepayment": request.get("prepayment", False),
        "runHour": 0 if custom else request.get("runHour", 0),
        "startDate": first_date,
        "status": "Active",
        "totalAmount": sum(item["amount"] for item in items),
        "totalPaymentsErrored": 0,
        "totalPaymentsProcessed": 0,
        "v1": {
            "accountNumber": account["accountNumber"],
            "billingDocument": documents[0] if documents else None,
            "billingDocuments": documents,
            "isCustom": custom,
            "paymentOption": request.get("paymentOption", []),
            "standalone": request.get("standalone", False),
        },
    }
    call.store.add(SCHEDULES, schedule)
    for position, item in enumerate(items, 1):
        call.store.add(SCHEDULE_ITEMS, _row(call, schedule, account, position, item))
    return {"id": schedule["id"], "paymentScheduleNumber": schedule["number"]}


def _recurring_items(call: Call, request: Document, account: Document) -> list[Document]:
    for field in ("startDate", "period", "occurrences"):
        if field not in request:
            raise refuse(Category.MISSING_FIELD, f"'{field}' is required unless there are items.")
    if ("amount" in request) == ("totalAmount" in request):
        raise refuse(Category.INVALID_VALUE, "Give exactly one of 'amount' and 'totalAmount'.")
    if request.get("standalone") and "amount" not in request:
        message = "'amount' is required: a standalone schedule ignores 'totalAmount'."
        raise refuse(Category.MISSING_FIELD, message)
    currency, count = money.currency_of(call.store, request, account), request["occurrences"]
    if "amount" in request:
        amounts = [request["amount"]] * count
    else:
        amounts = money.split(money.exact(request["totalAmount"], currency), count, currency)
    months, days = _PERIODS[request["period"]]
    shared = ("runHour", "paymentGatewayId", "paymentMethodId", "paymentOption")
    return [
        {
            **{field: request[field] for field in shared if field in request},
            "amount": amount,
            "currency": currency,
            "scheduledDate": later(request["startDate"], months=months * step, days=days * step),
        }
        for step, amount in enumerate(amounts)
    ]


def _references(call: Call, request: Document) -> list[Document]:
    if "billingDocument" in request and "billingDocuments" in request:
        raise refuse(Category.INVALID_VALUE, "Give 'billingDocument' or 'billingDocuments'.")
    on_schedule: list[Document] = request.get("billingDocuments", [])
    if "billingDocument" in request:
        on_schedule = [request["billingDocument"]]
    items = request.get("items", ())
    on_items = [item["billingDocument"] for item in items if "billingDocument" in item]
    if items and call.version < _DOCUMENT_ON_SCHEDULE_SINCE:
        if on_schedule:
            message = "Before version 330.0, a custom schedule names its document on each item."
            raise refuse(Category.INVALID_VALUE, message)
        return [each for index, each in enumerate(on_items) if each not in on_items[:index]]
    if on_items:
        message = (
            "From version 330.0, the billing document is named on the schedule, not its items."
        )
        raise refuse(Category.INVALID_VALUE, message)
    return on_schedule


def _link(call: Call, reference: Document, account: Document) -> Document:
    if ("id" in reference) == ("number" in reference):
        raise refuse(Category.INVALID_VALUE, "A billing document takes one of 'id' and 'number'.")
    table, number_field = _DOCUMENT_TYPES[reference["type"]]
    if "id" in reference:
        document = call.store.get(table, reference["id"])
    else:
        document = next(iter(call.store.find(table, number_field, reference["number"])), None)
    name = f"{reference['type']} {reference.get('id') or reference.get('number')}"
    if document is None:
        raise refuse(Category.NOT_FOUND, f"{name} was not found.")
    if document["status"] != "Posted":
        raise refuse(Category.RULE, f"{name} is {document['status']}, not Posted.")
    if document["accountId"] != account["id"]:
        raise refuse(Category.RULE, f"{name} belongs to another account.")
    if not document["balance"]:
        raise refuse(Category.RULE, f"{name} has no balance to collect.")
    shown = {"id": document["id"], "number": document[number_field], "type": reference["type"]}
    return {"document": shown, "currency": document["currency"]}


def _first_document(documents: list[Document]) -> Document:
    """Object Query shows only one of a schedule's documents."""
    ids = {document["type"]: document["id"] for document in documents[:1]}
    return {"invoiceId": ids.get("Invoice"), "debitmemoId": ids.get("DebitMemo")}


def _number(call: Call, given: str | None) -> str:
    if given is not None:
        common.check_unused(call, SCHEDULES, "number", given)
        return given
    return call.store.new_number(SCHEDULES, "number", "PS-", counter=SCHEDULES.name)


def _row(
    call: Call, schedule: Document, account: Document, position: int, item: Document
) -> Document:
    currency = money.currency_of(call.store, item, account)
    if money.exact(item["amount"], currency) <= 0:
        raise refuse(Category.INVALID_VALUE, "The amount of each payment must be above zero.")
    return new_record(call) | {
        **common.picked(item, "amount description paymentGatewayId paymentMethodId scheduledDate"),
        **{
            name: schedule[name] for name in ("accountId", "debitmemoId", "invoiceId", "prepayment")
        },
        "number": str(position),
        "paymentScheduleId": schedule["id"],
        "balance": item["amount"],
        "currency": currency,
        "runHour": int(item.get("runHour", 0)),
        "status": "Pending",
        "v1": {
            "billingDocument": schedule["v1"]["billingDocument"],
            "paymentOption": item.get("paymentOption", []),
            "paymentScheduleNumber": schedule["number"],
            "standalone": schedule["v1"]["standalone"],
        },
    }


def _cancelled(call: Call, key: str, reason: str | None) -> tuple[Document, Document]:
    """A pending item as it was, and as it is now."""
    item = call.existing(SCHEDULE_ITEMS, key)
    if item["status"] != "Pending":
        raise refuse(Category.RULE, f"The item {key} is {item['status']}, not Pending.")
    now = timestamp(call.store.now)
    cancelled = item | {"status": "Canceled", "cancellationReason": reason, "updatedDate": now}
    call.store.update(SCHEDULE_ITEMS, cancelled)
    return item, cancelled


def _revise(call: Call, schedule: Document) -> None:
    rows = call.store.find(SCHEDULE_ITEMS, "paymentScheduleId", schedule["id"])
    pending = [row["scheduledDate"] for row in rows if row["status"] == "Pending"]
    changes = {"occurrences": len(rows), "nextPaymentDate": min(pending, default=None)}
    call.store.update(SCHEDULES, schedule | changes | {"updatedDate": timestamp(call.store.now)})


def _cancel(call: Call, key: str) -> Document:
    _, item = _cancelled(call, key, None)
    _revise(call, call.existing(SCHEDULES, item["paymentScheduleId"]))
    return {**views.schedule_item(item), "success": True}


def _skip(call: Call, key: str) -> Document:
    """The payment moves to a new item, one period after the last."""
    schedule = call.existing(SCHEDULES, call.existing(SCHEDULE_ITEMS, key)["paymentScheduleId"])
    if schedule["v1"]["isCustom"]:
        raise refuse(Category.RULE, "Only an item of a recurring schedule can be skipped.")
    (months, days), count = _PERIODS[schedule["period"]], schedule["occurrences"]
    date = later(schedule["startDate"], months=months * count, days=days * count)
    item, _ = _cancelled(call, key, "Skip Payment")
    added = item | new_record(call) | {"number": str(count + 1), "scheduledDate": date}
    call.store.add(SCHEDULE_ITEMS, added)
    _revise(call, schedule)
    return {**views.schedule_item(added), "success": True}


ROUTES = (
    Route("POST", "/v1/payment-schedules/batch", _create_all, INVOICE_SETTLEMENT),
    Route("PUT", "/v1/payment-schedule-items/<key>/skip", _skip, INVOICE_SETTLEMENT),
    Route("PUT", "/v1/payment-schedule-items/<key>/cancel", _cancel, INVOICE_SETTLEMENT),
)
