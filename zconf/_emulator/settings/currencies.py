"""The tenant's currencies, and how it converts between them."""

from decimal import Decimal

from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import BOOLEAN, TEXT, Schema, array, closed, integer, one_of
from ..store import Store
from .page import Page, check_distinct, switches, untyped_choice
from .setting import OFF_BY_DEFAULT, defaults

_UNUSUAL_PLACES = {
    **dict.fromkeys(("CLP", "ISK", "JPY", "KRW", "PYG", "UGX", "VND", "XAF", "XOF", "XPF"), 0),
    **dict.fromkeys(("BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND"), 3),
}


def places(code: str) -> int:
    return _UNUSUAL_PLACES.get(code, 2)


def active_currencies(store: Store) -> set[str]:
    rows = CURRENCIES.values(store)["currencies"]
    return {row["currencyCode"] for row in rows if row["active"]}


def default_currency(store: Store) -> str:
    rows = CURRENCIES.values(store)["currencies"]
    return next(str(row["currencyCode"]) for row in rows if row["default"])


_AMOUNT: Schema = {"type": "number", "minimum": 0}
_ROW = {
    "currencyCode": {**TEXT, "pattern": "^[A-Z]{3}$"},
    "active": {**BOOLEAN, "default": True},
    "default": OFF_BY_DEFAULT,
    "rate": _AMOUNT,
    "roundingMode": one_of("Up", "Down", "HalfUp"),
    "roundingIncrement": _AMOUNT,
    "defaultIncrementForInclusiveTax": OFF_BY_DEFAULT,
    "incrementForInvoiceTotal": OFF_BY_DEFAULT,
}
_SHORT_ROW = {**defaults(_ROW), "rate": 0, "roundingMode": "HalfUp"}
_SEEDS: dict[str, Document] = {
    "USD": {"default": True},
    "EUR": {"rate": Decimal("1.08")},
    "JPY": {},
    "GBP": {"rate": Decimal("1.27")},
    "AUD": {},
    "CAD": {},
    "CHF": {"roundingIncrement": Decimal("0.05")},
    "KWD": {},
    "NOK": {"active": False},
}


def _currencies(_call: Call, _before: Document, page: Document) -> None:
    page["currencies"] = [_SHORT_ROW | row for row in page["currencies"]]
    check_distinct(page["currencies"], "currencyCode")
    if [row["active"] for row in page["currencies"] if row["default"]] != [True]:
        raise invalid_setting("Exactly one currency must be the default, and it must be active.")


CURRENCIES = Page(
    key="Currency",
    path="/currencies",
    description="Currencies and their rounding",
    fields={
        "currencies": (
            array(closed(_ROW, "currencyCode", title="CurrencyRow")),
            [{"currencyCode": code, **_SHORT_ROW, **row} for code, row in _SEEDS.items()],
        )
    },
    rule=_currencies,
)


def _conversion(call: Call, before: Document, page: Document) -> None:
    for field in ("homeCurrencyCode", "reportingCurrencyCode"):
        code = page[field] = page[field] or before.get(field)
        if field in before and code != before[field]:
            raise invalid_setting(f"'{field}' can be set only once.")
        if field not in before and code and code not in active_currencies(call.store):
            raise invalid_setting(f"The currency {code} is not active.")


CONVERSION = Page(
    key="FxCurrency",
    path="/fx-currencies",
    description="Foreign currency conversion",
    fields={
        **switches(False, "customRateEnabled", "useInverseRate", "exportEnabled"),
        "homeCurrencyCode": (TEXT, "USD"),
        "reportingCurrencyCode": (TEXT, None),
        "rateSetName": (TEXT, None),
        "rateOffset": (integer(0, 2), 0),
        "rateDateType": untyped_choice("Daily", "Monthly"),
        "dayOfMonth": (integer(1, 31), 1),
        "roundingMode": untyped_choice("RoundHalfUp", "RoundDown"),
    },
    rule=_conversion,
)

SETTINGS = (CURRENCIES, CONVERSION)
