"""The periods of a tax code, and the rates of a period in the order that they are matched."""

from datetime import date, timedelta
from decimal import Decimal

from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document, without_nulls
from ..schema import DATE, TEXT, Schema, array
from .setting import Operation
from .tax import RATES, TAX_CODES, TaxCollection, open_object

_SLOTS = (1, 2, 3)
_OPTIONAL: Schema = {"type": ["string", "null"]}
_PLACE = ("country", "state", "county", "city", "postalCode", "taxRegion")
# "Jursdiction" is Zuora's spelling.
_SLOT: dict[str, Schema] = {
    "taxRate": {"type": "number", "minimum": 0},
    "taxRateType": {"enum": ["Percentage", "FlatFee", None]},
    **dict.fromkeys(
        ("taxName", "taxJursdiction", "taxLocationCode", "taxRateDescription"), _OPTIONAL
    ),
}
_RATE = {
    **dict.fromkeys(_PLACE, _OPTIONAL),
    **{f"{name}{slot}": schema for slot in _SLOTS for name, schema in _SLOT.items()},
}
_UNUSED = dict.fromkeys(_RATE) | {f"taxRate{slot}": Decimal("0.0") for slot in _SLOTS}
_NEED_A_STATE = ("United States", "US", "USA", "Canada", "CA", "CAN")
_USUAL_PAGE_SIZE = 20


def _list(call: Call, taxRatePeriodId: str) -> Document:
    period = RATE_PERIODS.stored(call.store, taxRatePeriodId)
    size = call.whole_number("size", _USUAL_PAGE_SIZE)
    # Pages count from 1. Page 0 is the first once more.
    page = 1 if call.query.get("page") == "0" else call.whole_number("page", 1)
    offset = (page - 1) * size
    rates = call.store.find(RATES, "taxRatePeriodId", period["id"], offset=offset, limit=size)
    return {"taxRates": rates, "success": True}


def _append(call: Call, taxRatePeriodId: str) -> Document:
    period = RATE_PERIODS.stored(call.store, taxRatePeriodId)
    added = []
    for row in without_nulls(call.body["taxRates"]):
        _check_rate(row)
        rate = {name: row.get(name, unused) for name, unused in _UNUSED.items()}
        added.append({"id": call.store.new_id(), "taxRatePeriodId": period["id"], **rate})
        call.store.add(RATES, added[-1])
    code = TAX_CODES.stored(call.store, period["taxCodeId"])
    call.store.update(TAX_CODES.table, code | {"active": True})
    return {"taxRates": added, "success": True}


def _check_rate(row: Document) -> None:
    if row.get("country") in _NEED_A_STATE and not row.get("state"):
        raise invalid_setting(f"A rate for {row['country']} needs a 'state'.")
    for slot in _SLOTS:
        for name in (f"taxRateType{slot}", f"taxName{slot}"):
            if (slot == 1 or row.get(f"taxRate{slot}")) and not row.get(name):
                raise invalid_setting(f"'taxRate{slot}' needs '{name}'.")


def _clear(call: Call, taxRatePeriodId: str) -> Document:
    period = RATE_PERIODS.stored(call.store, taxRatePeriodId)
    for rate in call.store.find(RATES, "taxRatePeriodId", period["id"]):
        call.store.remove(RATES, rate)
    return {"success": True}


def _period(call: Call, before: Document | None, period: Document | None) -> None:
    if period is None:
        _clear(call, (before or {})["id"])
        return
    if not call.store.get(TAX_CODES.table, period["taxCodeId"]):
        raise invalid_setting(f"There is no tax code with the id '{period['taxCodeId']}'.")
    start, end = _span(period)
    if end < start:
        raise invalid_setting("'endDate' is before 'startDate'.")
    for other in call.store.find(RATE_PERIODS.table, "taxCodeId", period["taxCodeId"]):
        other_start, other_end = _span(other)
        if other["id"] == period["id"] or end < other_start or other_end < start:
            continue
        if before or other["endDate"] or start <= other_start:
            raise invalid_setting(f"The period overlaps the one that starts on {other_start}.")
        # As on Zuora's screens, a new period ends the open one.
        call.store.update(RATE_PERIODS.table, other | {"endDate": str(start - timedelta(1))})


def _span(period: Document) -> tuple[date, date]:
    end = period["endDate"]
    return date.fromisoformat(period["startDate"]), date.fromisoformat(end) if end else date.max


_STORED = open_object({"id": TEXT, "taxRatePeriodId": TEXT, **_RATE}, title="TaxRate")
_READ = open_object({"taxRates": array(_STORED)}, title="TaxRates")
_NEW = array(open_object(_RATE, title="TaxRate"), fewest=1)
_WRITTEN = open_object({"taxRates": _NEW}, "taxRates", title="TaxRates")
_RATES = "/<taxRatePeriodId>/tax-rates"

RATE_PERIODS = TaxCollection(
    key="TaxRatePeriod",
    list_key="AllTaxRatePeriod",
    path="/tax-rate-periods",
    description="Periods of tax codes, and their rates",
    fields={"taxCodeId": TEXT, "startDate": DATE, "endDate": {**DATE, **_OPTIONAL}},
    required=("taxCodeId", "startDate"),
    initial={"endDate": None},
    identity=("taxCodeId", "startDate"),
    fixed=("taxCodeId",),
    envelope="taxRatePeriods",
    rule=_period,
    more=(
        Operation("GET", _RATES, _list, None, _READ, "TaxRates", query=("size", "page")),
        Operation("POST", _RATES, _append, _WRITTEN, _READ),
        Operation("DELETE", _RATES, _clear),
    ),
)
