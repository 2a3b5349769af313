"""Debit memos, on an invoice or from catalog charges."""

from collections.abc import Container, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from zconf._core.batches import batches
from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import counted, quoted, suggestion
from zconf._core.tree import Map, Origin, Seq
from zconf._kinds.contract.changes import Difference, Preview, Request
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.documents import money, refusals
from zconf._kinds.documents.items import Readings, amounts_in, item_differences, service_readings
from zconf._kinds.documents.kind import PAYMENT_RUNS, PER_CALL, DocumentKind, changed
from zconf._kinds.documents.live import Document, LiveDocuments, day_in, text_in
from zconf._kinds.documents.models.debit_memo import DebitMemo
from zconf._kinds.documents.receipts import memos_of
from zconf._kinds.documents.spelling import CHARGE_ID, MEMOS
from zconf._zuora.client import Client
from zconf._zuora.paging import Row

_SOURCES = {"Invoice": "items", "Standalone": "charges"}


def _field(value: Value) -> str:
    return "items" if "items" in value else "charges"


def _total(value: Value) -> Decimal:
    lines = value[_field(value)]
    taxed = (line for line in lines if line.get("taxMode") != "TaxInclusive")
    taxes = [tax for line in taxed for tax in line.get("taxItems", ())]
    return sum((each.get("amount", 0) for each in [*lines, *taxes]), Decimal())


def _priced_total(value: Value) -> Decimal | None:
    """None if a charge leaves its amount to the catalog."""
    return _total(value) if all("amount" in line for line in value[_field(value)]) else None


def _status(value: Value) -> str:
    return "Posted" if value.get("autoPost") else "Draft"


def _names(row: Row) -> list[str]:
    return [name for field in ("sKU", "sku", "chargeName") if (name := text_in(row, field))]


def _sources(item: Value, invoice: Document) -> list[Row]:
    """The invoice's items that a memo item could mean."""
    if "invoiceItemId" in item:
        return [row for row in invoice.items if row.get("id") == item["invoiceItemId"]]
    named = [row for row in invoice.items if item["skuName"] in _names(row)]
    return [row for row in named if not row.get("appliedToInvoiceItemId")] or named


class DebitMemos(DocumentKind):
    spelling = MEMOS
    model = DebitMemo
    array = "memos"
    numbered_as = "debitMemo"
    refers_to_items = True
    refusals = staticmethod(refusals.of_contacts)

    def unwrap(self, document: Origin, kinds: Container[str], found: list[Diagnostic]) -> None:
        super().unwrap(document, kinds, found)
        top = document.node
        if self.array in top and self.key not in top:
            top[self.key], top.marks[self.key] = top.pop(self.array), top.marks[self.array]
        source, memos = document.child("sourceType"), top.get(self.key)
        if not source or not isinstance(memos, Seq):
            return
        del top["sourceType"]
        field = _SOURCES.get(str(source.node))
        if not field:
            message = f"sourceType is {quoted(source.node)}, not Invoice or Standalone."
            found.append(error(message, suggestion(str(source.node), _SOURCES), source.at()))
        for index, memo in enumerate(memos if field else ()):
            if isinstance(memo, Map) and field not in memo and {*_SOURCES.values()} & {*memo}:
                message = f"This memo has no {field}, though sourceType is {source.node}."
                hint = "Remove sourceType: zconf tells the two sorts apart by itself."
                found.append(error(message, hint, document.at(self.key, index)))

    def wrapper_schema(self, one_object: dict[str, Any]) -> dict[str, Any]:
        memos = {"type": "array", "items": {"$ref": f"#/$defs/{one_object['title']}"}}
        bulk = {"sourceType": {"enum": list(_SOURCES)}, self.array: memos}
        return bulk | super().wrapper_schema(one_object)

    def _live_invoice(self, value: Value, found: LiveDocuments) -> Document | None:
        return next((found.target(link) for _, link in self.links(value)), None)

    def _invoice(self, value: Value, scene: Scene) -> Document | None:
        return next((x for _, link in self.links(value) for x in self.targets(link, scene)), None)

    def home(self, value: Value, found: LiveDocuments) -> tuple[str, str | None]:
        if "charges" in value:
            return super().home(value, found)
        invoice = self._live_invoice(value, found)
        return "invoiceId", invoice.id if invoice else None

    def owner(self, value: Value, scene: Scene) -> str | None:
        invoice = self._invoice(value, scene)
        return invoice.account_id if invoice else super().owner(value, scene)

    def totals(self, value: Value, currency: str) -> dict[str, Decimal | None]:
        return {currency: _priced_total(value)}

    def currency(self, value: Value, scene: Scene) -> str | None:
        invoice = self._invoice(value, scene)
        if not invoice:
            return super().currency(value, scene)
        return invoice.currency or super().currency({"accountId": invoice.account_id}, scene)

    def ask_v1(
        self, client: Client, declaration: Declaration, number_or_id: str | None, scene: Scene
    ) -> Iterable[Row]:
        invoice = self._live_invoice(declaration.value, self.found(scene))
        if invoice and invoice.id:
            return memos_of(client, invoice.id)
        return super().ask_v1(client, declaration, number_or_id, scene)

    def own_rules(self, declaration: Declaration) -> Iterator[Diagnostic]:
        total = _priced_total(declaration.value)
        if total is not None and total < 0:
            message = f"The {declaration} totals {total:f}."
            yield declaration.error((), message, "A debit memo adds to what is owed.")

    def create_rules(self, declaration: Declaration, scene: Scene) -> Iterator[Diagnostic]:
        yield from refusals.of_contacts(declaration)
        value = declaration.value
        for index, line in enumerate(value.get("charges", ())):
            charge = self.found(scene).charges.named_by(line) or {}
            if "discount" in text_in(charge, "chargeModel").lower():
                message = "A debit memo cannot be made from a discount charge."
                yield declaration.error(("charges", index), message, "Name another charge.")
        invoice = self._invoice(value, scene)
        if not invoice:
            return
        date = value.get("effectiveDate", scene.today)
        if invoice.date and date < invoice.date:
            today = "" if "effectiveDate" in value else "today, "
            yield declaration.error(
                ("effectiveDate",),
                f"The {declaration} is dated {today}{date}, before its invoice of {invoice.date}.",
                f"Set effectiveDate to {invoice.date} or later.",
            )
        for index, item in enumerate(value["items"]):
            yield from _unmatched(declaration, index, item, invoice)

    def differences(
        self, value: Value, live: Document, found: LiveDocuments
    ) -> Iterator[Difference]:
        yield from changed(
            value, {"effectiveDate": live.date, "dueDate": day_in(live.row, "dueDate")}
        )
        invoice = self._live_invoice(value, found)
        for path, link in self.links(value):
            if not invoice or invoice.id != live.row.get("invoiceId"):
                yield Difference(path, live.row.get("invoiceId"), link.text)
        sources = {row["id"]: row for row in invoice.items} if invoice else {}

        def readings(row: Row) -> Readings:
            source = sources.get(row.get("invoiceItemId"), {})
            return service_readings(row, found.charges) | {
                "amount": amounts_in(row, "amount"),
                "skuName": [text_in(row, "chargeName"), *_names(row), *_names(source)],
                "invoiceItemId": [row.get("invoiceItemId")],
            }

        declared = [
            {
                name: x
                for name, x in line.items()
                if name != "skuName" or "invoiceItemId" not in line
            }
            for line in value[_field(value)]
        ]
        yield from item_differences(_field(value), declared, [*map(readings, live.items)])

    def as_planned(self, declaration: Declaration, scene: Scene) -> Document:
        value = declaration.value
        return self.planned(
            declaration,
            scene,
            status=_status(value),
            date=value.get("effectiveDate"),
            balance=_priced_total(value),
        )

    def describe(self, declaration: Declaration, scene: Scene) -> Preview:
        value, currency = declaration.value, self.currency(declaration.value, scene) or "?"
        lines, total = value[_field(value)], _total(value)
        sources = [("invoice", link.text) for _, link in self.links(value)]
        details = [
            *(sources or [("account", self.account_label(value, scene))]),
            ("date", f"{value.get('effectiveDate', 'the day of the apply')}, {_status(value)}"),
            ("amount", f"{money.shown(total, currency)} in {counted(len(lines), 'item')}"),
        ]
        unpriced = sum("amount" not in line for line in lines)
        notes = [f"That leaves out {counted(unpriced, 'charge')} at the catalog's price."]
        totals = {currency: money.padded(total, currency)}
        return Preview(
            details, notes * bool(unpriced), totals, PAYMENT_RUNS if value["autoPay"] else None
        )

    def body(self, declaration: Declaration, scene: Scene) -> Value:
        body = super().body(declaration, scene)
        if invoice := self._live_invoice(body, self.found(scene)):
            for (field,), _ in self.links(body):
                del body[str(field)]
            body["invoiceId"] = invoice.id
            for item in body["items"]:
                item["invoiceItemId"] = _sources(item, invoice)[0]["id"]
        return body

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for source_type, field in _SOURCES.items():
            for batch in batches((each for each in declarations if field in each.value), PER_CALL):
                yield self.request("/v1/debit-memos/bulk", batch, scene, sourceType=source_type)


def _unmatched(
    declaration: Declaration, index: int, item: Value, invoice: Document
) -> Iterator[Diagnostic]:
    field = "invoiceItemId" if "invoiceItemId" in item else "skuName"
    path, sources = ("items", index, field), _sources(item, invoice)
    subject = f"the invoice {quoted(invoice.number)}"
    if len(sources) > 1:
        message = f"{quoted(item[field])} fits {len(sources)} items of {subject}."
        yield declaration.error(path, message, "Name a SKU that only one has, or invoiceItemId.")
    elif not sources:
        names = dict.fromkeys(name for row in invoice.items for name in _names(row))
        hint = suggestion(item[field], names, "Use the SKU or the charge name of one of its items.")
        if field == "invoiceItemId":
            hint = "Ids belong to one tenant. Remove it, and skuName finds the item."
        if field == "skuName" and not invoice.id and any(CHARGE_ID in x for x in invoice.items):
            message = f"{quoted(item[field])} can be checked only once {subject} exists."
            yield declaration.warning(path, message, f"It may be a catalog SKU. {hint}")
        else:
            yield declaration.error(path, f"No item of {subject} fits {quoted(item[field])}.", hint)


KIND = DebitMemos()
