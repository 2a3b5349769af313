"""Standalone invoices."""

import re
from collections.abc import Container, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any

from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import counted, listed
from zconf._core.tree import Map, Origin, Seq
from zconf._kinds.contract.changes import Difference, Preview, Request
from zconf._kinds.contract.fields import Invalid, as_flag, editor_schema
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.documents import money, refusals
from zconf._kinds.documents.items import Readings, amounts_in, item_differences, service_readings
from zconf._kinds.documents.kind import PAYMENT_RUNS, PER_CALL, DocumentKind, changed
from zconf._kinds.documents.live import Document, LiveDocuments, day_in, text_in
from zconf._kinds.documents.models.invoice import MOST_ITEMS, TRANSACTION, Invoice
from zconf._kinds.documents.spelling import CHARGE_ID, INVOICES, Path, is_from_catalog, parts_of
from zconf._zuora.paging import Row

_SINGLE = "useSingleTransaction"
_SAFE_NUMBER_LENGTH = 16
_FROM_CATALOG = ("chargeName", "sku", "uom", "taxCode", "taxMode", "accountingCode")
_FIT_MODEL = re.compile("(flat.?fee|per.?unit)( pricing)?", re.IGNORECASE)  # spelt in several ways


def _lines(value: Value) -> Iterator[Value]:
    for item in value["invoiceItems"]:
        yield from (item, *item.get("discountItems", ()))


def _total(value: Value) -> Decimal:
    taxes = (tax for line in _lines(value) for tax in line.get("taxItems", ()))
    added = (tax["taxAmount"] for tax in taxes if tax["taxMode"] == "TaxExclusive")
    return sum((*(line["amount"] for line in _lines(value)), *added), Decimal())


def _size(declarations: Sequence[Declaration]) -> int:
    return sum(1 for each in declarations for _ in _lines(each.value))


def _overridden(path: Path) -> Sequence[str]:
    return ("chargeName", "sku") if "discountItems" in path else _FROM_CATALOG


class Invoices(DocumentKind):
    spelling = INVOICES
    model = Invoice
    array = "invoices"
    numbered_as = "invoice"
    refusals = staticmethod(refusals.of_invoice)

    def unwrap(self, document: Origin, kinds: Container[str], found: list[Diagnostic]) -> None:
        super().unwrap(document, kinds, found)
        flag, invoices = document.child(_SINGLE), document.node.get(self.key)
        if not flag or not isinstance(invoices, Seq):
            return
        del document.node[_SINGLE]
        try:
            is_single = as_flag(flag.node)
        except Invalid as problem:
            found.append(error(f"{_SINGLE} {problem}.", problem.hint, flag.at()))
            return
        for invoice in invoices if is_single else ():
            if isinstance(invoice, Map):
                invoice[TRANSACTION], invoice.marks[TRANSACTION] = str(flag.at()), flag.mark

    def wrapper_schema(self, one_object: dict[str, Any]) -> dict[str, Any]:
        return {_SINGLE: editor_schema("boolean"), **super().wrapper_schema(one_object)}

    def transaction(self, declaration: Declaration) -> str | None:
        return declaration.value.get(TRANSACTION)

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().check(declarations, scene)
        for label, group in self._by_transaction(declarations):
            if label and (len(group) > PER_CALL or _size(group) > MOST_ITEMS):
                yield group[0].error(
                    (TRANSACTION,),
                    f"One transaction cannot hold these {counted(len(group), 'invoice')}.",
                    f"A call takes {PER_CALL} invoices and {MOST_ITEMS:,} items. Split the file.",
                )

    def own_rules(self, declaration: Declaration) -> Iterator[Diagnostic]:
        value = declaration.value
        if _size([declaration]) > MOST_ITEMS:
            message = f"The {declaration} has more than {MOST_ITEMS:,} items, discounts counted."
            yield declaration.error(("invoiceItems",), message, "Split it into several invoices.")
        if _total(value) < 0:
            message = f"The {declaration} totals {_total(value):f}."
            yield declaration.error((), message, "Zuora refuses a negative standalone invoice.")
        if len(value.get("invoiceNumber", "")) > _SAFE_NUMBER_LENGTH:
            yield declaration.warning(
                ("invoiceNumber",),
                f"One of Zuora's guides limits a number to {_SAFE_NUMBER_LENGTH} characters.",
                "Its API reference allows 32. Try one in a sandbox first.",
            )
        for path, line in parts_of(value):
            if is_from_catalog(line) and (unused := [x for x in _overridden(path) if x in line]):
                message = f"The catalog charge overrides {listed(unused)}."
                hint = "Remove either that or the charge."
                yield declaration.warning((*path, unused[0]), message, hint)

    def create_rules(self, declaration: Declaration, scene: Scene) -> Iterator[Diagnostic]:
        yield from refusals.of_invoice(declaration)
        for index, item in enumerate(declaration.value["invoiceItems"]):
            model = text_in(self.found(scene).charges.named_by(item) or {}, "chargeModel")
            if model and not _FIT_MODEL.fullmatch(model):
                message = f"This charge's model is {model}, which an invoice item cannot use."
                hint = "Name a Flat Fee or Per Unit charge."
                yield declaration.error(("invoiceItems", index), message, hint)

    def differences(
        self, value: Value, live: Document, found: LiveDocuments
    ) -> Iterator[Difference]:
        yield from changed(
            value, {name: day_in(live.row, name) for name in ("invoiceDate", "dueDate")}
        )
        is_inclusive = any(x.get("taxMode") == "TaxInclusive" for _, x in parts_of(value))
        applied: dict[str | None, list[Row]] = {}
        for row in live.items:
            applied.setdefault(row.get("appliedToInvoiceItemId") or None, []).append(row)

        def readings(row: Row) -> Readings:
            discounts = [
                amounts_in(x, "chargeAmount", is_inclusive) for x in applied.get(row["id"], ())
            ]
            return service_readings(row, found.charges) | {
                "amount": amounts_in(row, "chargeAmount", is_inclusive),
                "chargeName": [text_in(row, "chargeName")],
                "sku": [text_in(row, "sKU")],
                "discountItems": [tuple(sorted(x[way] or 0 for x in discounts)) for way in (0, 1)],
            }

        def comparable(item: Value) -> Value:
            overridden = _FROM_CATALOG if is_from_catalog(item) else ()
            discounts = tuple(sorted(each["amount"] for each in item.get("discountItems", ())))
            kept = {name: each for name, each in item.items() if name not in overridden}
            return kept | {"discountItems": discounts}

        declared = [comparable(item) for item in value["invoiceItems"]]
        yield from item_differences(
            "invoiceItems", declared, [*map(readings, applied.get(None, ()))]
        )

    def totals(self, value: Value, currency: str) -> dict[str, Decimal]:
        return {currency: _total(value)}

    def as_planned(self, declaration: Declaration, scene: Scene) -> Document:
        value, charges = declaration.value, self.found(scene).charges
        items = [
            {"chargeName": (charges.named_by(item) or {}).get("name"), CHARGE_ID: "catalog"}
            if is_from_catalog(item)
            else {"chargeName": item["chargeName"], "sKU": item.get("sku")}
            for item in value["invoiceItems"]
        ]
        status, date = value.get("status", "Draft"), value["invoiceDate"]
        return self.planned(
            declaration, scene, status=status, date=date, balance=_total(value), items=items
        )

    def describe(self, declaration: Declaration, scene: Scene) -> Preview:
        value, currency = declaration.value, self.currency(declaration.value, scene) or "?"
        total, items = _total(value), counted(len(value["invoiceItems"]), "item")
        details = [
            ("account", self.account_label(value, scene)),
            ("date", f"{value['invoiceDate']}, {value.get('status', 'Draft')}"),
            ("amount", f"{money.shown(total, currency)} in {items}"),
        ]
        if "key" in value:
            source = value.get("sequenceSet", "of the account")
            details.append(("number", f"from the sequence set {source}"))
        collects = PAYMENT_RUNS if value["autoPay"] else None
        return Preview(details, (), {currency: money.padded(total, currency)}, collects)

    def body(self, declaration: Declaration, scene: Scene) -> Value:
        body = super().body(declaration, scene)
        body.pop(TRANSACTION, None)
        return body

    def _by_transaction(
        self, declarations: Sequence[Declaration]
    ) -> Iterator[tuple[str | None, list[Declaration]]]:
        """In the files' order, with each transaction at the place of its first invoice."""
        starts: dict[str | int, int] = {}
        ranks = {
            each: starts.setdefault(self.transaction(each) or index, index)
            for index, each in enumerate(declarations)
        }
        for label, group in groupby(sorted(declarations, key=ranks.__getitem__), self.transaction):
            yield label, list(group)

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for label, group in self._by_transaction(declarations):
            for batch in _packed(group):
                request = self.request("/v1/invoices/batch", batch, scene, **{_SINGLE: bool(label)})
                yield request._replace(is_all_or_nothing=bool(label))


def _packed(declarations: Sequence[Declaration]) -> Iterator[list[Declaration]]:
    batch: list[Declaration] = []
    items = 0
    for declaration in declarations:
        size = _size([declaration])
        if len(batch) == PER_CALL or items + size > MOST_ITEMS:
            yield batch
            batch, items = [], 0
        batch.append(declaration)
        items += size
    yield batch


KIND = Invoices()
