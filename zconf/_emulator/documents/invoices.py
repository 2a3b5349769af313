"""Creating, cancelling and deleting standalone invoices."""

from typing import Any

from .. import sequence_sets
from ..calls import Call, Route
from ..catalog import tables as catalog
from ..catalog.billing import offer
from ..errors import Category, refuse
from ..exact_json import Document
from ..records import new_record, timestamp
from ..schema import checked
from ..settings.custom_fields import with_custom_fields
from . import common, money, requests, views
from .accounts import account_of
from .dates import due_date
from .tables import INVOICE_ITEMS, INVOICES


def _create_all(call: Call) -> Document:
    batch = checked(requests.INVOICE_BATCH, call.body)
    entries = batch["invoices"]
    items = [item for entry in entries for item in _list_at(entry, "invoiceItems")]
    if sum(1 + len(_list_at(item, "discountItems")) for item in items) > requests.MOST_ITEMS:
        message = f"A request takes at most {requests.MOST_ITEMS} items, discounts included."
        raise refuse(Category.INVALID_VALUE, message)
    if batch.get("useSingleTransaction"):
        results = [_create(call, entry) for entry in entries]
    else:
        results = common.create_each(call, entries, _create)
    return {"invoices": results, "success": True}


def _list_at(unchecked: Any, field: str) -> list[Any]:
    value = unchecked.get(field) if isinstance(unchecked, dict) else None
    return value if isinstance(value, list) else []


def _create(call: Call, entry: Document) -> Document:
    schema = with_custom_fields(requests.INVOICE, call.store, "Invoice", invoiceItems="InvoiceItem")
    request = checked(schema, entry)
    account = account_of(call, request)
    term = common.payment_term(call, request.get("paymentTerm"), account)
    set_id = _sequence_set_id(call, request.get("sequenceSet", account["sequenceSetId"]))
    invoice = new_record(call)
    posted = request.get("status") == "Posted"
    invoice |= {
        **common.picked(request, "comments communicationProfileId invoiceDate templateId"),
        **_contact_ids(call, request),
        "invoiceNumber": common.document_number(
            call, INVOICES, "invoiceNumber", request.get("invoiceNumber"), set_id, "invoice"
        ),
        "accountId": account["id"],
        "autoPay": request.get("autoPay", False),
        "currency": money.currency_of(call.store, request, account),
        "dueDate": request.get("dueDate") or due_date(request["invoiceDate"], term),
        "paymentTerm": term["name"],
        "sequenceSetId": set_id,
        "status": "Posted" if posted else "Draft",
        "postedBy": invoice["createdById"] if posted else None,
        "postedDate": invoice["createdDate"] if posted else None,
        "reversed": False,
        "source": "API",
        "sourceType": "Standalone",
        "transferredToAccounting": request.get("transferredToAccounting"),
        **dict.fromkeys(
            ("adjustmentAmount", "creditMemoAmount", "paymentAmount", "refundAmount"), 0
        ),
    }
    rows = [row for item in request["invoiceItems"] for row in _rows(call, invoice, item)]
    total, tax = (sum(row[field] for row in rows) for field in ("balance", "taxAmount"))
    if total < 0:
        raise refuse(Category.RULE, "The total of a standalone invoice cannot be negative.")
    invoice |= {
        "amount": total,
        "amountWithoutTax": total - tax,
        "balance": total,
        "taxAmount": tax,
    }
    call.store.add(INVOICES, invoice)
    for row in rows:
        call.store.add(INVOICE_ITEMS, row)
    return {**views.invoice(call.store, invoice), "success": True}


def _sequence_set_id(call: Call, key: str) -> str:
    sequence_set = call.store.get(sequence_sets.TABLE, key, "name")
    if sequence_set is None:
        raise refuse(Category.INVALID_VALUE, f"There is no sequence set '{key}'.")
    return str(sequence_set["id"])


def _contact_ids(call: Call, request: Document) -> Document:
    """Contacts are not kept: an id is taken on trust, and a new contact only gets one."""
    ids: Document = {}
    for role in ("billTo", "soldTo", "shipTo"):
        contact, contact_id, same = f"{role}Contact", f"{role}ContactId", f"{role}SameAsBillTo"
        given = [field for field in (contact, contact_id, same) if request.get(field)]
        if len(given) > 1:
            raise refuse(
                Category.INVALID_VALUE, f"'{given[0]}' and '{given[1]}' exclude each other."
            )
        if contact in given:
            ids[contact_id] = call.store.new_id()
        else:
            ids[contact_id] = ids["billToContactId"] if same in given else request.get(contact_id)
    return ids


def _rows(call: Call, invoice: Document, item: Document) -> list[Document]:
    """An item, then a row for each of its discounts."""
    _check_taxes(item)
    common.check_service_period(item)
    rows = [_row(call, invoice, item, applied_to=None)]
    period = {field: rows[0][field] for field in ("serviceStartDate", "serviceEndDate")}
    for discount in item.get("discountItems", ()):
        if discount["amount"] >= 0:
            raise refuse(Category.INVALID_VALUE, "The amount of a discount must be negative.")
        rows.append(_row(call, invoice, period | discount, applied_to=rows[0]["id"]))
    return rows


def _check_taxes(item: Document) -> None:
    lines = (item, *item.get("discountItems", ()))
    modes = {tax["taxMode"] for line in lines for tax in line.get("taxItems", ())}
    if modes and (item.get("taxMode") or item.get("taxCode")):
        message = "An item with 'taxItems' takes no 'taxMode' or 'taxCode' of its own."
        raise refuse(Category.INVALID_VALUE, message)
    if "TaxInclusive" in modes:
        raise refuse(Category.INVALID_VALUE, "The 'taxMode' of 'taxItems' must be TaxExclusive.")


def _row(call: Call, invoice: Document, item: Document, applied_to: str | None) -> Document:
    if charge_id := item.get("productRatePlanChargeId"):
        product, _, charge = offer(call.store, charge_id)
        if not applied_to and charge["chargeModel"] not in (catalog.FLAT_FEE, catalog.PER_UNIT):
            raise refuse(Category.RULE, "An invoice item takes a Flat Fee or Per Unit charge.")
        item = item | _from_catalog(product, charge)
    elif not item.get("chargeName"):
        message = "An item or a discount needs 'productRatePlanChargeId' or 'chargeName'."
        raise refuse(Category.MISSING_FIELD, message)
    elif call.store.find(catalog.PRODUCTS, "sKU", item.get("sku", "")):
        raise refuse(Category.RULE, f"The SKU {item['sku']} belongs to a product in the catalog.")
    common.use_unit(call, item.get("uom"))
    common.use_accounting_codes(call, item)
    row = new_record(call)
    taxes = [
        {**tax, "id": call.store.new_id(), "invoiceItemId": row["id"], "balance": tax["taxAmount"]}
        for tax in item.get("taxItems", ())
    ]
    for amount in (item["amount"], *(tax["taxAmount"] for tax in taxes)):
        money.exact(amount, invoice["currency"])
    net, tax_amount = money.taxed(item["amount"], taxes)
    charge_date = item.get("chargeDate")
    return row | {
        **common.picked(
            item,
            "accountingCode bookingReference chargeName description itemType"
            " productRatePlanChargeId purchaseOrderNumber revRecCode revRecStartDate"
            " revRecTriggerCondition revenueRecognitionRuleName serviceEndDate serviceStartDate"
            " taxCode taxMode unitPrice excludeItemBillingFromRevenueAccounting",
        ),
        "invoiceId": invoice["id"],
        "accountId": invoice["accountId"],
        "appliedToInvoiceItemId": applied_to,
        "balance": net + tax_amount,
        "chargeAmount": item["amount"],
        "chargeDate": f"{charge_date.replace(' ', 'T')}+00:00"
        if charge_date
        else row["createdDate"],
        "processingType": "1" if applied_to else "0",
        "quantity": item.get("quantity", 1),
        "sKU": item.get("sku"),
        "uOM": item.get("uom"),
        "taxAmount": tax_amount,
        "taxationItems": taxes,
        "v1": {name: item[name] for name in requests.ACCOUNTING_CODES.split() if name in item},
    }


def _from_catalog(product: Document, charge: Document) -> Document:
    """The fields in which a catalog charge overrules the request."""
    code, taxable = charge.get("accountingCode"), charge["taxable"]
    return {
        "accountingCode": code,
        "deferredRevenueAccountingCode": charge.get("deferredRevenueAccount") or code,
        "recognizedRevenueAccountingCode": charge.get("recognizedRevenueAccount") or code,
        "chargeName": charge["name"],
        "sku": product["sKU"],
        "uom": charge.get("uOM"),
        **{field: charge.get(field) if taxable else None for field in ("taxCode", "taxMode")},
    }


def _cancel(call: Call, key: str) -> Document:
    invoice = call.existing(INVOICES, key, "invoiceNumber")
    if invoice["status"] == "Canceled":
        raise refuse(Category.RULE, f"The invoice {key} is already cancelled.")
    changes = {"status": "Canceled", "updatedDate": timestamp(call.store.now)}
    call.store.update(INVOICES, invoice | changes)
    return _finished_job(call, invoice)


def _delete(call: Call, key: str) -> Document:
    invoice = call.existing(INVOICES, key, "invoiceNumber")
    if invoice["status"] == "Posted":
        raise refuse(Category.RULE, f"The invoice {key} is posted; cancel it before deleting it.")
    for row in call.store.find(INVOICE_ITEMS, "invoiceId", invoice["id"]):
        call.store.remove(INVOICE_ITEMS, row)
    call.store.remove(INVOICES, invoice)
    return _finished_job(call, invoice)


def _finished_job(call: Call, invoice: Document) -> Document:
    job_id = call.store.new_id()
    return {"id": invoice["id"], "jobId": job_id, "jobStatus": "Completed", "success": True}


ROUTES = (
    Route("POST", "/v1/invoices/batch", _create_all),
    Route("PUT", "/v1/invoices/<key>/cancel", _cancel),
    Route("DELETE", "/v1/invoices/<key>", _delete),
)
