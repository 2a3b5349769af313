"""The settings that are collections of named objects, with their seeds and quirks."""

from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, Schema, integer, one_of, text
from .collection import Collection
from .setting import OFF_BY_DEFAULT


def in_use(collection: Collection, name: str) -> str:
    """The note that a document leaves on a unit or accounting code when it names one."""
    return f"used:{collection.key}:{name}"


def _keep_if_used(
    collection: Collection, call: Call, before: Document | None, after: Document | None
) -> None:
    name = before and before["name"]
    if name and name != (after and after["name"]) and call.store.note(in_use(collection, name)):
        raise invalid_setting(f"'{name}' is in use, so it cannot be renamed or deleted.")


def _payment_term(_call: Call, _before: Document | None, term: Document | None) -> None:
    if term is None:
        return
    proximate = term["type"] == "ProxPaymentTerm"
    term["intervalUnit"] = "Months" if proximate else "Days"
    for field in ("invoiceCutoffDay", "paymentDueDay"):
        if proximate and field not in term:
            raise invalid_setting(f"A ProxPaymentTerm needs '{field}'.")


def _whole(lowest: int, highest: int) -> Schema:
    """Zuora's listing types a term's days as `number`."""
    return {**integer(lowest, highest), "type": "number"}


_TERM = {
    "name": text(255, 1),
    "type": one_of("NetPaymentTerm", "ProxPaymentTerm"),
    "intervalNumber": _whole(0, 9999),
    "invoiceCutoffDay": _whole(1, 31),
    "paymentDueDay": _whole(1, 31),
    "isActive": BOOLEAN,
    "isDefault": BOOLEAN,
}
PAYMENT_TERMS = Collection(
    key="PaymentTerm",
    list_key="AllPaymentTerms",
    path="/payment-terms",
    description="When invoices fall due",
    fields={**_TERM, "intervalUnit": TEXT},
    post=_TERM,
    put=_TERM,
    merges=True,
    initial={
        "type": "NetPaymentTerm",
        "intervalNumber": 0,
        "intervalUnit": "Days",
        "isActive": True,
        "isDefault": False,
    },
    fixed=("type",),
    one_default_per=(),
    rule=_payment_term,
    seeds=(
        {"name": "Due Upon Receipt", "isDefault": True},
        {"name": "Net 30", "intervalNumber": 30},
        {"name": "Net 60", "intervalNumber": 60},
    ),
)

_DEFAULT_REASONS = {
    "RefundPayment": "Standard Refund",
    "RefundCreditBalance": "Standard Refund",
    "RefundCreditMemo": "Standard Refund",
    "InvoiceAdjustment": "Standard Adjustment",
    "InvoiceItemAdjustment": "Standard Adjustment",
    "CreditBalanceAdjustment": "Standard Adjustment",
    "CreditMemo": "Correcting invoice error",
    "DebitMemo": "Correcting invoice error",
    "ReturnOrder": "Standard Return",
}
_REASON = {"reasonCodeName": text(25, 1), "isActive": BOOLEAN}
_REASON_TYPE = {"reasonCodeTransactionType": one_of(*_DEFAULT_REASONS)}
REASON_CODES = Collection(
    key="ReasonCode",
    list_key="AllReasonCodes",
    path="/reason-codes",
    description="Reasons for memos, refunds and adjustments",
    fields={**_REASON, **_REASON_TYPE, "isDefault": BOOLEAN},
    post={**_REASON, **_REASON_TYPE},
    put={**_REASON, "isDefault": BOOLEAN},
    merges=True,
    required=("reasonCodeName", "reasonCodeTransactionType"),
    initial={"isActive": True, "isDefault": False},
    identity=("reasonCodeName", "reasonCodeTransactionType"),
    one_default_per=("reasonCodeTransactionType",),
    deletable=False,
    seeds=[
        {"reasonCodeName": name, "reasonCodeTransactionType": kind, "isDefault": True}
        for kind, name in _DEFAULT_REASONS.items()
    ],
)


def _unit(call: Call, before: Document | None, unit: Document | None) -> None:
    _keep_if_used(UNITS, call, before, unit)
    if unit:
        unit.setdefault("displayAs", unit["name"])


_UNIT = {
    "name": text(50, 1),
    "displayAs": text(50, 1),
    "usageLogFileLabel": text(50),
    "precision": integer(0),
    "roundingMode": one_of("Up", "Down"),
    "active": BOOLEAN,
}
UNITS = Collection(
    key="UnitOfMeasure",
    list_key="AllUnitsOfMeasure",
    path="/units-of-measure",
    description="Units that quantities are counted in",
    fields=_UNIT,
    post=_UNIT,
    put={**_UNIT, "id": TEXT, "active": OFF_BY_DEFAULT},
    merges=True,
    initial={"precision": 0, "roundingMode": "Up", "active": True},
    fixed=("precision",),
    envelope="unitsOfMeasure",
    rule=_unit,
    seeds=[
        {"name": name, "displayAs": name, "usageLogFileLabel": name} for name in ("Each", "License")
    ],
)


def _profile(_call: Call, _before: Document | None, profile: Document | None) -> None:
    if profile:
        profile["locale"] = profile["locale"].lower()


_PROFILE = {
    "name": text(255, 1),
    "number": text(255, 1),
    "description": TEXT,
    "locale": TEXT,
    "muted": BOOLEAN,
}
COMMUNICATION_PROFILES = Collection(
    key="CommunicationProfile",
    list_key="AllCommunicationProfiles",
    path="/communication-profiles",
    description="How and in which locale customers are notified",
    fields={**_PROFILE, "isDefault": BOOLEAN},
    post=_PROFILE,
    put=_PROFILE,
    merges=True,
    initial={"locale": "default", "isDefault": False, "muted": False},
    number_prefix="CP-",
    rule=_profile,
    seeds=({"name": "Default Profile", "description": "", "isDefault": True},),
)

_TYPES_BY_CATEGORY = {
    "Assets": (
        "AccountsReceivable",
        "OnAccountReceivable",
        "Cash",
        "OtherAssets",
        "UnbilledReceivables",
        "ContractAssets",
    ),
    "Liabilities": (
        "CustomerCashOnAccount",
        "DeferredRevenue",
        "SalesTaxPayable",
        "OtherLiabilities",
        "ContractLiabilities",
        "AdjustmentLiabilities",
    ),
    "Revenue": ("SalesRevenue", "SalesDiscounts", "OtherRevenue", "AdjustmentRevenue"),
    "Equity": ("OtherEquity",),
    "Expenses": ("BadDebt", "OtherExpenses"),
}
_CATEGORIES = {kind: category for category, kinds in _TYPES_BY_CATEGORY.items() for kind in kinds}
_SEEDED_CODES = {
    "AccountsReceivable": "Accounts Receivable",
    "Cash": "Cash",
    "CustomerCashOnAccount": "Customer Cash on Account",
    "DeferredRevenue": "Deferred Revenue",
    "SalesTaxPayable": "Sales Tax Payable",
    "SalesRevenue": "Subscription Revenue",
}


def _accounting_code(call: Call, before: Document | None, code: Document | None) -> None:
    _keep_if_used(CHART_OF_ACCOUNTS, call, before, code)
    if code is None:
        if before and before["status"] == "Active":
            raise invalid_setting("An accounting code must be inactive before it is deleted.")
        return
    if code["type"] not in _CATEGORIES:
        raise invalid_setting(f"'type' must be one of: {', '.join(_CATEGORIES)}.")
    code.setdefault("category", _CATEGORIES[code["type"]])
    assigned = code["id"] == CHART_OF_ACCOUNTS.seed_id(call.store, 0)
    if assigned and code["status"] != "Active":
        raise invalid_setting(f"'{code['name']}' is assigned to invoices and must stay active.")


_CODE = {
    "id": text(32, 1),
    "name": text(100, 1),
    "type": TEXT,
    "category": TEXT,
    "status": one_of("Active", "Inactive"),
    "notes": text(2000),
    "glaccountName": text(255),
    "glaccountNumber": text(255),
    "customFieldsValues": ANY_OBJECT,
    "segmentConstantValues": ANY_OBJECT,
}
CHART_OF_ACCOUNTS = Collection(
    key="ChartOfAccountsItem",
    list_key="ChartOfAccounts",
    path="/chart-of-accounts",
    description="Accounting codes",
    fields=_CODE,
    post=_CODE,
    put=_CODE,
    merges=True,
    required=("name", "type"),
    initial={"status": "Active", "customFieldsValues": {}},
    identity=("name", "type"),
    fixed=("type",),
    rule=_accounting_code,
    seeds=[
        {"name": name, "type": kind, "category": _CATEGORIES[kind]}
        for kind, name in _SEEDED_CODES.items()
    ],
)

SETTINGS = (PAYMENT_TERMS, REASON_CODES, UNITS, COMMUNICATION_PROFILES, CHART_OF_ACCOUNTS)
