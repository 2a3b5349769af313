"""The documented fields of each kind of document in a create request."""

from functools import cache

from ..schema import (
    ANY_OBJECT,
    BOOLEAN,
    DATE,
    DATE_TIME,
    TEXT,
    Schema,
    array,
    closed,
    integer,
    one_of,
    text,
)

MOST_DOCUMENTS = 50
MOST_ITEMS = 1000


def _all(schema: Schema, names: str) -> dict[str, Schema]:
    return dict.fromkeys(names.split(), schema)


# The bound keeps every total within Decimal's 28 digits.
_NUMBER: Schema = {"type": "number", "minimum": -(10**15), "maximum": 10**15}
_DOCUMENT_NUMBER: Schema = {**text(32), "pattern": "^[A-Za-z0-9_-]+$"}
_ENTRIES = array(ANY_OBJECT, MOST_DOCUMENTS, 1)
_ACCOUNT = _all(TEXT, "accountId accountNumber")
_NETSUITE = _all(text(255), "IntegrationId__NS IntegrationStatus__NS SyncDate__NS")
_TAX_MODE = one_of("TaxExclusive", "TaxInclusive")
_TAX_RATE_TYPE = one_of("Percentage", "FlatFee")
_SERVICE = {
    **_all(DATE, "serviceStartDate serviceEndDate"),
    "quantity": _NUMBER,
    "excludeItemBillingFromRevenueAccounting": BOOLEAN,
}
_RATE = {"currency": text(3), "customFxRate": _NUMBER, "rateDate": DATE}
_CURRENCY = {"currency": TEXT, "customRates": array(closed(_RATE, "currency", "customFxRate"), 2)}

_TAX = closed(
    {
        **_all(_NUMBER, "exemptAmount taxAmount taxRate"),
        **_all(text(255), "jurisdiction taxCodeDescription taxRateDescription"),
        "locationCode": text(32),
        "name": text(128, 1),
        "taxCode": text(64, 1),
        "taxDate": DATE,
        "taxMode": _TAX_MODE,
        "taxRateType": _TAX_RATE_TYPE,
    },
    *("name", "taxAmount", "taxCode", "taxDate", "taxMode", "taxRate", "taxRateType"),
)
ACCOUNTING_CODES = (
    "accountingCode accountsReceivableAccountingCode adjustmentLiabilityAccountingCode"
    " adjustmentRevenueAccountingCode contractAssetAccountingCode contractLiabilityAccountingCode"
    " contractRecognizedRevenueAccountingCode deferredRevenueAccountingCode"
    " recognizedRevenueAccountingCode unbilledReceivablesAccountingCode"
)
_LINE = {
    **_NETSUITE,
    **_all(text(100), f"{ACCOUNTING_CODES} bookingReference purchaseOrderNumber revRecCode"),
    **_all(text(50), "itemType revenueRecognitionRuleName"),
    **_all(_NUMBER, "amount unitPrice"),
    **_all(TEXT, "productRatePlanChargeId revRecTriggerCondition"),
    "chargeDate": DATE_TIME,
    "chargeName": text(130),
    "description": text(500),
    "sku": text(255),
    "taxItems": array(_TAX, 5),
}
_INVOICE_ITEM = closed(
    {
        **_LINE,
        **_SERVICE,
        "discountItems": array(closed(_LINE, "amount"), 10),
        "revRecStartDate": DATE,
        "taxCode": text(64),
        "taxMode": _TAX_MODE,
        "uom": text(255),
    },
    "amount",
    "serviceStartDate",
)
_CONTACT = closed(
    {
        **_all(text(100, 1), "firstName lastName"),
        **_all(text(255), "address1 address2"),
        **_all(text(100), "city contactDescription county nickname state taxRegion"),
        **_all(text(80), "personalEmail workEmail"),
        **_all(text(40), "fax homePhone mobilePhone otherPhone workPhone"),
        "country": text(64),
        "otherPhoneType": TEXT,
        "zipCode": text(20),
    },
    "firstName",
    "lastName",
)
INVOICE_BATCH = closed({"invoices": _ENTRIES, "useSingleTransaction": BOOLEAN}, "invoices")
INVOICE = closed(
    {
        **_ACCOUNT,
        **_CURRENCY,
        **_NETSUITE,
        **_all(_CONTACT, "billToContact shipToContact soldToContact"),
        **_all(TEXT, "billToContactId shipToContactId soldToContactId"),
        **_all(TEXT, "communicationProfileId templateId"),
        **_all(BOOLEAN, "autoPay shipToSameAsBillTo soldToSameAsBillTo"),
        **_all(DATE, "dueDate invoiceDate"),
        "comments": text(255),
        "invoiceItems": array(_INVOICE_ITEM, MOST_ITEMS, 1),
        "invoiceNumber": _DOCUMENT_NUMBER,
        "paymentTerm": text(100),
        "sequenceSet": text(50),
        "status": one_of("Draft", "Posted"),
        "transferredToAccounting": one_of("Processing", "Error", "Ignore", "Yes", "No"),
    },
    "invoiceDate",
    "invoiceItems",
)

MEMO_BATCH = closed(
    {"sourceType": one_of("Invoice", "Standalone"), "memos": _ENTRIES}, "sourceType", "memos"
)
_MEMO = {
    **_NETSUITE,
    **_all(BOOLEAN, "autoPay autoPost"),
    "comment": text(255),
    "effectiveDate": DATE,
    "reasonCode": TEXT,
}
_FINANCE = closed(
    _all(
        text(100),
        "deferredRevenueAccountingCode recognizedRevenueAccountingCode revenueRecognitionRuleName",
    )
)
_MEMO_TAX = closed(
    {
        **_all(_NUMBER, "amount taxExemptAmount taxRate"),
        **_all(TEXT, "jurisdiction locationCode sourceTaxItemId taxName"),
        **_all(TEXT, "taxCode taxCodeDescription taxRateDescription"),
        "financeInformation": closed({"salesTaxPayableAccountingCode": text(100)}),
        "taxDate": DATE,
        "taxRateType": _TAX_RATE_TYPE,
    }
)


@cache
def memo_from_invoice(description: str) -> Schema:
    """The argument is an item's field whose name depends on Zuora-Version."""
    item = {
        **_SERVICE,
        **_all(TEXT, f"{description} invoiceItemId skuName unitOfMeasure"),
        "amount": _NUMBER,
        "contributeToCommitment": BOOLEAN,
        "financeInformation": _FINANCE,
        "taxItems": array(_MEMO_TAX),
        "taxMode": _TAX_MODE,
    }
    fields = {
        **_MEMO,
        **_all(TEXT, "billToContactId invoiceId soldToContactId"),
        **_all(BOOLEAN, "soldToSameAsBillTo taxAutoCalculation"),
        "items": array(closed(item, "amount", "skuName"), MOST_ITEMS, 1),
    }
    return closed(fields, "invoiceId", "items")


@cache
def standalone_memo(description: str, charge_id: str, amount: str) -> Schema:
    """The arguments are a charge's fields whose names depend on Zuora-Version."""
    charge = {
        **_SERVICE,
        amount: _NUMBER,
        charge_id: TEXT,
        description: text(255),
        "financeInformation": _FINANCE,
    }
    fields = {
        **_MEMO,
        **_ACCOUNT,
        **_CURRENCY,
        "charges": array(closed(charge, charge_id), MOST_ITEMS, 1),
        "dueDate": DATE,
        "number": _DOCUMENT_NUMBER,
    }
    return closed(fields, "charges")


_BILLING_DOCUMENT = closed(
    {"id": TEXT, "number": TEXT, "type": one_of("Invoice", "DebitMemo")}, "type"
)
_PAYMENT = {
    **_all(TEXT, "currency paymentGatewayId paymentMethodId"),
    "amount": _NUMBER,
    "billingDocument": _BILLING_DOCUMENT,
    "description": text(255),
    "paymentGatewayNumber": text(40),
    "paymentOption": array(closed({"type": TEXT, "detail": ANY_OBJECT})),
}
# The SDK types an item's hour as text and a schedule's as an integer.
_ITEM_HOUR: Schema = {
    **integer(0, 23),
    "type": ["integer", "string"],
    "pattern": "^([01]?[0-9]|2[0-3])$",
}
_SCHEDULE_ITEM = closed(
    {**_PAYMENT, "runHour": _ITEM_HOUR, "scheduledDate": DATE}, "amount", "scheduledDate"
)
SCHEDULE_BATCH = closed({"paymentSchedules": _ENTRIES}, "paymentSchedules")
SCHEDULE = closed(
    {
        **_ACCOUNT,
        **_PAYMENT,
        **_all(BOOLEAN, "prepayment standalone"),
        "billingDocuments": array(_BILLING_DOCUMENT),
        "items": array(_SCHEDULE_ITEM, MOST_ITEMS - 1, 1),
        "occurrences": integer(1, MOST_ITEMS - 1),
        "paymentScheduleNumber": {**text(255), "pattern": "^[A-Za-z][A-Za-z0-9]*(-[A-Za-z0-9]+)?$"},
        "period": one_of("Monthly", "Weekly", "BiWeekly"),
        "runHour": integer(0, 23),
        "startDate": DATE,
        "totalAmount": _NUMBER,
    }
)
