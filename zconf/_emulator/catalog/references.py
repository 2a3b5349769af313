"""What a charge names in the tenant's settings: units, codes, classes, rules and enabled values."""

from ..calls import Call
from ..errors import Category, Refusal, refuse
from ..exact_json import Document
from ..records import timestamp
from ..schema import checked, closed, text
from ..settings import billing, revenue, tax, value_lists
from ..settings.collection import Collection
from ..settings.named import CHART_OF_ACCOUNTS, UNITS, in_use
from ..settings.registry import PAGES
from ..store import Store
from . import tables
from .change import Change, invalid, require
from .spelling import read_value, written_name

_NAMED = {
    "uOM": UNITS,
    "taxCode": tax.TAX_CODES,
    "revRecCode": revenue.CODES,
    "revenueRecognitionRuleName": revenue.RULES,
    "discountClass": billing.DISCOUNT_CLASSES,
    "accountingCode": CHART_OF_ACCOUNTS,
}
_ENABLED = {
    "chargeType": "/charge-types",
    "chargeModel": "/charge-models",
    "billingPeriod": "/billing-periods",
    "billCycleType": "/billing-cycle-types",
}
_WITHOUT_A_SWITCH = ("Specific Days", "TermStartDay", "TermEndDay")
_ACCOUNTS = {
    "deferredRevenueAccountingCode": "deferredRevenueAccount",
    "recognizedRevenueAccountingCode": "recognizedRevenueAccount",
}
"""The two codes that a write of the charge can carry, by their names in `financeInformation`."""
_OTHER_CODES = (
    *("accountsReceivable", "adjustmentLiability", "adjustmentRevenue", "contractAsset"),
    *("contractLiability", "contractRecognizedRevenue", "unbilledReceivables"),
)
_FINANCE = closed(
    dict.fromkeys((*_ACCOUNTS, *(f"{code}AccountingCode" for code in _OTHER_CODES)), text(100))
)


def check(change: Change) -> None:
    """Only what the write changes, since a setting may have been switched off under a charge."""
    call, charge = change.call, change.after
    for field, path in _ENABLED.items():
        value = charge.get(field)
        if value and value not in _WITHOUT_A_SWITCH and change.alters(field):
            enabled = value_lists.enabled(call.store, path)
            if read_value(field, value) not in enabled:
                raise invalid(f"The {written_name(field)} '{value}' is not enabled in the tenant.")
    for field, collection in _NAMED.items():
        if change.alters(field):
            found = _use(call.store, collection, charge[field], written_name(field))
            if field == "discountClass":
                charge["discountClassId"] = found.get("id")
    codes = {code: charge[field] for code, field in _ACCOUNTS.items() if change.alters(field)}
    charge["financeInformation"] = charge.get("financeInformation", {}) | _assign(
        call.store, charge, codes
    )
    inherits = charge["chargeModel"] in tables.DISCOUNTS and not charge.get(
        "useDiscountSpecificAccountingCode"
    )
    if (codes or not change.before) and not inherits:
        rules = PAGES["/accounting-rules"].values(call.store, call.behaviour)
        if not rules["allowBlankAccountingCodes"]:
            require(charge, *_ACCOUNTS.values(), reason=" by the tenant's accounting rules")


def _use(store: Store, collection: Collection, name: str | None, label: str) -> Document:
    if not name:
        return {}
    for each in store.find(collection.table, collection.identity[0], name):
        if each.get("active", True) and each.get("status", "Active") == "Active":
            store.set_note(in_use(collection, name), True)
            return each
    raise invalid(f"The {label} '{name}' does not exist or is not active.")


def _assign(store: Store, charge: Document, codes: Document) -> Document:
    """Sets what Object Query shows of these accounting codes, and returns what v1 does."""
    shown: Document = {}
    for field, name in codes.items():
        code = _use(store, CHART_OF_ACCOUNTS, name, "accounting code")
        shown |= {field: code.get("name"), f"{field}Type": code.get("type")}
        charge[f"{field.replace('accountsReceivable', 'accountReceivable')}Id"] = code.get("id")
        if field in _ACCOUNTS:
            charge[_ACCOUNTS[field]] = code.get("name")
    return shown


def put_finance(call: Call, key: str) -> Document:
    charge = call.existing(tables.CHARGES, key, "productRatePlanChargeNumber")
    codes = checked(_FINANCE, call.body)
    try:
        shown = _assign(call.store, charge, codes)
    except Refusal as refusal:
        raise refuse(Category.INVALID_VALUE, refusal.message) from None
    charge["v1"]["financeInformation"] = charge["v1"].get("financeInformation", {}) | shown
    call.store.update(tables.CHARGES, charge | {"updatedDate": timestamp(call.store.now)})
    return {"success": True}
