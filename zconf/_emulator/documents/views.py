"""Stored records under the names and formats of v1, which shows its nulls."""

from ..exact_json import Document
from ..settings.custom_fields import custom_fields
from ..store import Store

_TIMESTAMPS = ("chargeDate", "createdDate", "postedOn", "updatedDate")
_PROCESSING_TYPES = {"0": "Charge", "1": "Discount"}


def _view(record: Document, without: str = "", **renamed: str) -> Document:
    """`renamed` maps v1's name to Object Query's; `without` lists what only Object Query shows."""
    hidden = {"v1", *without.split(), *renamed.values()}
    view = {name: value for name, value in record.items() if name not in hidden}
    view |= {name: record[stored] for name, stored in renamed.items()}
    for name in _TIMESTAMPS:
        if view.get(name):
            view[name] = view[name][:19].replace("T", " ")
    if "processingType" in view:
        view["processingType"] = _PROCESSING_TYPES[view["processingType"]]
    return {**view, **record.get("v1", {})}


def _unset(store: Store, object_type: str) -> Document:
    return dict.fromkeys(custom_fields(store, object_type))


def invoice(store: Store, record: Document) -> Document:
    posted = record["postedDate"]
    return (
        _unset(store, "Invoice")
        | _view(record, "reversed")
        | {"postedDate": posted and posted[:10]}
    )


def invoice_item(record: Document) -> Document:
    view = _view(
        record,
        "accountId createdById createdDate invoiceId updatedById updatedDate",
        appliedToItemId="appliedToInvoiceItemId",
        sku="sKU",
        unitOfMeasure="uOM",
    )
    taxes = [_view(tax, "invoiceItemId taxMode") for tax in record["taxationItems"]]
    return view | {"taxationItems": {"data": taxes}}


def memo(store: Store, record: Document) -> Document:
    return _unset(store, "DebitMemo") | _view(
        record,
        "source taxAutoCalculation totalAmountWithoutTax",
        amount="totalAmount",
        comment="comments",
        debitMemoDate="memoDate",
        number="memoNumber",
        referredInvoiceId="invoiceId",
    )


def memo_item(record: Document) -> Document:
    view = _view(
        record,
        "chargeDate debitMemoId debitTaxationItems invoiceItemId productRatePlanChargeId taxAmount",
        skuName="chargeName",
        sourceItemId="invoiceItemId" if record["invoiceItemId"] else "productRatePlanChargeId",
    )
    taxes = [
        _view(tax, "debitMemoItemId taxMode", sourceTaxItemId="taxationItemId")
        for tax in record["debitTaxationItems"]
    ]
    return view | {"taxationItems": {"data": taxes}}


def schedule(store: Store, record: Document) -> Document:
    view = _view(record, "debitmemoId invoiceId", paymentScheduleNumber="number")
    return _unset(store, "PaymentSchedule") | view


def schedule_item(record: Document) -> Document:
    return _view(record, "debitmemoId invoiceId prepayment")
