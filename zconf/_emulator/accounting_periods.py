"""/v1/accounting-periods: contiguous periods, followed by the system's Open-Ended one."""

from .calls import Call, Route
from .documents import dates
from .documents.tables import INVOICES, MEMOS
from .errors import Category, not_found, refuse
from .exact_json import Document
from .oauth import user_id
from .records import timestamp
from .schema import ANY_OBJECT, DATE, array, checked, closed, integer, text
from .settings.custom_fields import with_custom_fields
from .settings.revenue import has_model
from .store import Store, Table, derived_id

_TABLE = Table("accounting-periods", ("name",))
_LARGEST_PAGE = 300
_OPEN_ENDED = "Open-Ended"
_PERIOD = closed(
    {
        "name": text(100, 1),
        "startDate": DATE,
        "endDate": DATE,
        "fiscalYear": integer(1000, 9999),
        "fiscalQuarter": integer(1, 4),
        "notes": text(255),
        "organizationLabels": array(ANY_OBJECT),
    },
    *("name", "startDate", "endDate", "fiscalYear"),
)
_UNSET = {"status": "Open", "fiscalQuarter": None, "notes": None, "runTrialBalanceStatus": None}


def _periods(store: Store) -> list[Document]:
    periods = store.scan(_TABLE)
    open_ended = {
        "id": derived_id(store.tenant_id, _OPEN_ENDED),
        "name": _OPEN_ENDED,
        "startDate": dates.later(periods[-1]["endDate"], days=1) if periods else None,
        "endDate": None,
        "fiscalYear": 0,
    }
    return [*periods, _UNSET | open_ended]


def _list(call: Call) -> Document:
    size = min(call.whole_number("pageSize", _LARGEST_PAGE), _LARGEST_PAGE)
    page, periods = call.whole_number("page", 1), _periods(call.store)
    reply = {"accountingPeriods": periods[(page - 1) * size : page * size], "success": True}
    if page * size < len(periods):
        reply["nextPage"] = f"{call.path}?page={page + 1}&pageSize={size}"
    return reply


def _get(call: Call, id: str) -> Document:
    for period in _periods(call.store):
        if period["id"] == id:
            return period | {"success": True}
    raise not_found(id)


def _create(call: Call) -> Document:
    request = checked(with_custom_fields(_PERIOD, call.store, "AccountingPeriod"), call.body)
    if fault := _fault(call.store, request):
        raise refuse(Category.RULE, fault)
    user, now = user_id(call.store.tenant_id), timestamp(call.store.now)[:19]
    period = {"id": call.store.new_id(), **_UNSET, **request}
    for event in ("created", "updated"):
        period |= {f"{event}By": user, f"{event}On": now.replace("T", " ")}
    call.store.add(_TABLE, period)
    return {"id": period["id"], "success": True}


def _fault(store: Store, request: Document) -> str | None:
    periods, start, end = _periods(store), request["startDate"], request["endDate"]
    following = dates.later(end, days=1)
    if any(period["name"] == request["name"] for period in periods):
        return f"Another accounting period has the name '{request['name']}'."
    if end < start:
        return "'endDate' is before 'startDate'."
    if has_model(store, "Monthly") and not (start.endswith("-01") and following.endswith("-01")):
        return "The monthly recognition model needs periods of whole months."
    if expected := periods[-1]["startDate"]:
        return None if start == expected else f"The next period must start on {expected}."
    days = [invoice["invoiceDate"] for invoice in store.scan(INVOICES)]
    days += [memo["memoDate"] for memo in store.scan(MEMOS)]
    if days and min(days) < start:
        return f"The first period must start by {min(days)}, the date of the first transaction."
    return None


ROUTES = (
    Route("GET", "/v1/accounting-periods", _list),
    Route("POST", "/v1/accounting-periods", _create),
    Route("GET", "/v1/accounting-periods/<id>", _get),
)
