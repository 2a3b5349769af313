"""Creating debit memos, from an invoice or from catalog charges."""

from .. import sequence_sets
from ..behaviour import INVOICE_SETTLEMENT
from ..calls import Call, Route
from ..catalog.billing import list_price, offer
from ..catalog.tables import DISCOUNTS
from ..errors import Category, refuse
from ..exact_json import Document
from ..records import new_record
from ..schema import checked
from ..settings.custom_fields import with_custom_fields
from ..settings.named import REASON_CODES
from . import common, money, requests, views
from .accounts import account_of
from .dates import due_date
from .tables import ACCOUNTS, INVOICE_ITEMS, INVOICES, MEMO_ITEMS, MEMOS


def _create_all(call: Call) -> Document:
    batch = checked(requests.MEMO_BATCH, call.body)
    create = _from_invoice if batch["sourceType"] == "Invoice" else _from_charges
    memos = common.create_each(call, batch["memos"], create)
    return {"memos": memos, "success": True}


def _description_field(call: Call) -> str:
    return "description" if call.version >= 257 else "comment"


def _from_invoice(call: Call, entry: Document) -> Document:
    schema = requests.memo_from_invoice(_description_field(call))
    schema = with_custom_fields(schema, call.store, "DebitMemo", items="DebitMemoItem")
    request = checked(schema, entry)
    invoice = call.store.get(INVOICES, request["invoiceId"])
    if invoice is None:
        raise refuse(Category.NOT_FOUND, f"No invoice has the id {request['invoiceId']}.")
    number = invoice["invoiceNumber"]
    if invoice["status"] != "Posted":
        raise refuse(Category.RULE, f"The invoice {number} is {invoice['status']}, not Posted.")
    account = call.existing(ACCOUNTS, invoice["accountId"])
    kept = call.store.get(sequence_sets.TABLE, invoice["sequenceSetId"])
    memo = _new_memo(call, request, account, (invoice if kept else account)["sequenceSetId"])
    memo |= {
        "invoiceId": invoice["id"],
        "currency": invoice["currency"],
        "source": "AdhocFromInvoice",
        "sourceType": "Invoice",
    }
    if request.get("soldToSameAsBillTo") and not memo["soldToContactId"]:
        memo["soldToContactId"] = memo["billToContactId"]
    if memo["memoDate"] < invoice["invoiceDate"]:
        raise refuse(Category.RULE, f"The memo's date is before that of the invoice {number}.")
    return _save(call, memo, [_invoice_row(call, memo, item) for item in request["items"]])


def _invoice_row(call: Call, memo: Document, item: Document) -> Document:
    source: Document = {}
    if item_id := item.get("invoiceItemId"):
        source = call.store.get(INVOICE_ITEMS, item_id) or {}
        if source.get("invoiceId") != memo["invoiceId"]:
            raise refuse(Category.NOT_FOUND, f"The invoice has no item with the id {item_id}.")
    common.use_unit(call, item.get("unitOfMeasure"))
    inherited = {
        "serviceStartDate": source.get("serviceStartDate"),
        "serviceEndDate": source.get("serviceEndDate"),
        "sku": source.get("sKU"),
        "unitOfMeasure": source.get("uOM"),
        "sourceItemType": "InvoiceDetail",
    }
    common.check_service_period(item)
    return _row(call, memo, inherited | item | {"chargeName": item["skuName"]})


def _from_charges(call: Call, entry: Document) -> Document:
    id_field = "productRatePlanChargeId" if call.version >= 257 else "chargeId"
    amount_field = "amount" if call.version >= 224 else "memoItemAmount"
    schema = requests.standalone_memo(_description_field(call), id_field, amount_field)
    schema = with_custom_fields(schema, call.store, "DebitMemo", charges="DebitMemoItem")
    request = checked(schema, entry)
    account = account_of(call, request)
    currency = money.currency_of(call.store, request, account)
    memo = _new_memo(call, request, account, account["sequenceSetId"])
    memo |= {"currency": currency, "source": "AdhocFromPrpc", "sourceType": "Standalone"}
    rows = []
    for item in request["charges"]:
        common.check_service_period(item)
        product, plan, charge = offer(call.store, item[id_field])
        if charge["chargeModel"] in DISCOUNTS:
            raise refuse(Category.RULE, "A debit memo cannot be made from a discount charge.")
        amount = item.get(amount_field)
        if amount is None:
            price = list_price(call.store, charge, currency, item.get("quantity", 1))
            amount = money.rounded(price, currency)
        from_catalog = {
            "productRatePlanChargeId": charge["id"],
            "amount": amount,
            "chargeName": charge["name"],
            "sku": product["sKU"],
            "unitOfMeasure": charge.get("uOM"),
            "serviceStartDate": plan["effectiveStartDate"],
            "serviceEndDate": plan["effectiveEndDate"],
            "sourceItemType": "ProductRatePlanCharge",
        }
        rows.append(_row(call, memo, from_catalog | item))
    return _save(call, memo, rows)


def _new_memo(call: Call, request: Document, account: Document, set_id: str) -> Document:
    memo = new_record(call)
    memo_date = request.get("effectiveDate", call.today)
    term = common.payment_term(call, None, account)
    posted = request.get("autoPost", False)
    return memo | {
        **common.picked(request, "billToContactId invoiceId soldToContactId"),
        "memoNumber": common.document_number(
            call, MEMOS, "memoNumber", request.get("number"), set_id, "debitMemo"
        ),
        "accountId": account["id"],
        "autoPay": request.get("autoPay", True),
        "comments": request.get("comment"),
        "dueDate": request.get("dueDate") or due_date(memo_date, term),
        "memoDate": memo_date,
        "reasonCode": _reason_code(call, request.get("reasonCode")),
        "sequenceSetId": set_id,
        "status": "Posted" if posted else "Draft",
        "postedById": memo["createdById"] if posted else None,
        "postedOn": memo["createdDate"] if posted else None,
        "taxAutoCalculation": request.get("taxAutoCalculation", True),
        "transferredToAccounting": "No",
        "v1": {"accountNumber": account["accountNumber"], "beAppliedAmount": 0},
    }


def _reason_code(call: Call, name: str | None) -> str:
    for code in call.store.scan(REASON_CODES.table):
        wanted = code["reasonCodeName"] == name if name else code["isDefault"]
        if wanted and code["isActive"] and code["reasonCodeTransactionType"] == "DebitMemo":
            return str(code["reasonCodeName"])
    raise refuse(Category.INVALID_VALUE, f"There is no active debit memo reason code '{name}'.")


def _row(call: Call, memo: Document, item: Document) -> Document:
    row = new_record(call)
    tax_mode = item.get("taxMode", "TaxExclusive")
    taxes = [
        {
            **common.picked(
                tax,
                "jurisdiction locationCode taxCode taxCodeDescription taxDate taxRate"
                " taxRateDescription taxRateType",
            ),
            "id": call.store.new_id(),
            "debitMemoItemId": row["id"],
            "name": tax.get("taxName"),
            "exemptAmount": tax.get("taxExemptAmount", 0),
            "taxAmount": money.exact(tax.get("amount", 0), memo["currency"]),
            "taxationItemId": tax.get("sourceTaxItemId"),
            "taxMode": tax_mode,
        }
        for tax in item.get("taxItems", ())
    ]
    net, tax_amount = money.taxed(money.exact(item["amount"], memo["currency"]), taxes)
    finance = item.get("financeInformation", {})
    common.use_accounting_codes(call, finance)
    return row | {
        **common.picked(
            item,
            "amount chargeName excludeItemBillingFromRevenueAccounting invoiceItemId"
            " productRatePlanChargeId serviceEndDate serviceStartDate sku sourceItemType"
            " unitOfMeasure",
        ),
        "debitMemoId": memo["id"],
        "amountWithoutTax": net,
        "balance": net + tax_amount,
        "chargeDate": row["createdDate"],
        "debitTaxationItems": taxes,
        "description": item.get(_description_field(call)),
        "processingType": "0",
        "quantity": item.get("quantity", 1),
        "taxAmount": tax_amount,
        "taxMode": tax_mode,
        "v1": {"financeInformation": finance},
    }


def _save(call: Call, memo: Document, rows: list[Document]) -> Document:
    total, tax = (sum(row[field] for row in rows) for field in ("balance", "taxAmount"))
    if total < 0:
        raise refuse(Category.RULE, "The total of a debit memo cannot be negative.")
    memo |= {
        "balance": total,
        "taxAmount": tax,
        "totalAmount": total,
        "totalAmountWithoutTax": total - tax,
    }
    call.store.add(MEMOS, memo)
    for row in rows:
        call.store.add(MEMO_ITEMS, row)
    return {**views.memo(call.store, memo), "success": True}


ROUTES = (Route("POST", "/v1/debit-memos/bulk", _create_all, INVOICE_SETTLEMENT),)
