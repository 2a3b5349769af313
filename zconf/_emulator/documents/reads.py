"""v1's reads of documents, by id or number."""

from collections.abc import Callable
from functools import partial
from urllib.parse import urlencode

from ..behaviour import INVOICE_SETTLEMENT
from ..calls import Call, Route
from ..errors import Category, refuse
from ..exact_json import Document
from ..search import Filter, search
from . import views
from .tables import ACCOUNTS, INVOICE_ITEMS, INVOICES, MEMO_ITEMS, MEMOS, SCHEDULE_ITEMS, SCHEDULES

_LONGEST_UNPAGED_ARRAY = 300
_MEMO_FILTERS = {
    "accountId": "accountid",
    "accountNumber": "accountid",
    "debitMemoDate": "memodate",
    "number": "memonumber",
    "referredInvoiceId": "invoiceid",
    "status": "status",
}


def _paged(
    call: Call,
    array: str,
    fetch: Callable[[int, int], list[Document]],
    view: Callable[[Document], Document],
) -> Document:
    offset, size = call.page()
    found = fetch(offset, size + 1)
    reply = {array: [view(record) for record in found[:size]], "success": True}
    if len(found) <= size:
        return reply
    query = {**call.query.to_dict(), "page": offset // size + 2, "pageSize": size}
    return {**reply, "nextPage": f"{call.path}?{urlencode(query)}"}


def _invoice(call: Call, key: str) -> Document:
    return {
        **views.invoice(call.store, call.existing(INVOICES, key, "invoiceNumber")),
        "success": True,
    }


def _invoice_items(call: Call, key: str) -> Document:
    invoice_id = call.existing(INVOICES, key, "invoiceNumber")["id"]

    def fetch(offset: int, limit: int) -> list[Document]:
        return call.store.find(INVOICE_ITEMS, "invoiceId", invoice_id, offset=offset, limit=limit)

    return _paged(call, "invoiceItems", fetch, views.invoice_item)


def _memo(call: Call, key: str) -> Document:
    return {**views.memo(call.store, call.existing(MEMOS, key, "memoNumber")), "success": True}


def _memo_items(call: Call, key: str) -> Document:
    memo_id = call.existing(MEMOS, key, "memoNumber")["id"]

    def fetch(offset: int, limit: int) -> list[Document]:
        return call.store.find(MEMO_ITEMS, "debitMemoId", memo_id, offset=offset, limit=limit)

    return _paged(call, "items", fetch, views.memo_item)


def _memos(call: Call) -> Document:
    filters = []
    for parameter, value in call.query.items():
        if parameter in ("page", "pageSize"):
            continue
        if parameter not in _MEMO_FILTERS:
            message = f"The emulator filters debit memos only by: {', '.join(_MEMO_FILTERS)}."
            raise refuse(Category.INVALID_PARAMETER, message)
        if parameter == "accountNumber":
            value = (call.store.get(ACCOUNTS, value, "accountNumber") or {}).get("id", "")
        filters.append(Filter(_MEMO_FILTERS[parameter], "EQ", (value.lower(),)))

    def fetch(offset: int, limit: int) -> list[Document]:
        return [hit.record for hit in search(call.store, MEMOS, filters, limit, offset=offset)]

    return _paged(call, "debitmemos", fetch, partial(views.memo, call.store))


def _schedule(call: Call, key: str) -> Document:
    schedule = call.existing(SCHEDULES, key, "number")
    rows = call.store.find(
        SCHEDULE_ITEMS, "paymentScheduleId", schedule["id"], limit=_LONGEST_UNPAGED_ARRAY
    )
    items = [views.schedule_item(row) for row in rows]
    return {**views.schedule(call.store, schedule), "items": items, "success": True}


ROUTES = (
    Route("GET", "/v1/invoices/<key>", _invoice),
    Route("GET", "/v1/invoices/<key>/items", _invoice_items),
    Route("GET", "/v1/debit-memos", _memos, INVOICE_SETTLEMENT),
    Route("GET", "/v1/debit-memos/<key>", _memo, INVOICE_SETTLEMENT),
    Route("GET", "/v1/debit-memos/<key>/items", _memo_items, INVOICE_SETTLEMENT),
    Route("GET", "/v1/payment-schedules/<key>", _schedule, INVOICE_SETTLEMENT),
)
