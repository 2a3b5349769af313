"""What creating an invoice, a memo and a schedule have in common."""

from collections.abc import Callable, Iterable

from .. import sequence_sets
from ..calls import Call
from ..errors import Category, Refusal, refuse
from ..exact_json import Document
from ..replies import failure
from ..settings.named import CHART_OF_ACCOUNTS, PAYMENT_TERMS, UNITS, in_use
from ..store import Table

_RESERVED = ("PREVIEW-", "TMP-INV-", "TMP-CM-", "TMP-DM-")


def create_each(
    call: Call, entries: Iterable[Document], create: Callable[[Call, Document], Document]
) -> list[Document]:
    """A batch whose entries succeed or fail one by one, inside a reply that succeeds."""
    results = []
    for index, entry in enumerate(entries):
        try:
            with call.store.all_or_nothing():
                results.append(create(call, entry))
        except Refusal as refusal:
            results.append({**failure(refusal), "objectIndex": index})
    return results


def picked(request: Document, names: str) -> Document:
    """The named fields, null where absent, and the tenant-defined ones that are present."""
    extensions = {name: value for name, value in request.items() if name.endswith(("__c", "__NS"))}
    return {name: request.get(name) for name in names.split()} | extensions


def check_unused(call: Call, table: Table, field: str, number: str) -> None:
    if not call.behaviour.accept_duplicates and call.store.find(table, field, number):
        raise refuse(Category.RULE, f"The number {number} is already in use.")


def document_number(
    call: Call, table: Table, field: str, given: str | None, set_id: str, kind: str
) -> str:
    if given is None:
        number = sequence_sets.issue_number(call, set_id, kind)
        if call.store.find(table, field, number):
            raise refuse(Category.RULE, f"The sequence set's next number, {number}, is in use.")
        return number
    if given.startswith(_RESERVED):
        raise refuse(Category.INVALID_VALUE, f"The number {given} has a reserved prefix.")
    check_unused(call, table, field, given)
    return given


def payment_term(call: Call, key: str | None, account: Document) -> Document:
    """The term named, else the account's, else the tenant's default."""
    table = PAYMENT_TERMS.table
    term = call.store.get(table, account["paymentTerm"] if key is None else key, "name")
    if key is not None and not (term and term["isActive"]):
        raise refuse(Category.INVALID_VALUE, f"There is no active payment term '{key}'.")
    return term or next(each for each in call.store.scan(table) if each["isDefault"])


def use_unit(call: Call, name: str | None) -> None:
    if not name:
        return
    # Zuora's own sample names the unit Each as "each".
    units = call.store.find(UNITS.table, "name", name, any_case=True)
    active = [unit for unit in units if unit["active"]]
    if not active:
        raise refuse(Category.INVALID_VALUE, f"There is no active unit of measure '{name}'.")
    call.store.set_note(in_use(UNITS, active[0]["name"]), True)


def use_accounting_codes(call: Call, fields: Document) -> None:
    for field, name in fields.items():
        if name and field.lower().endswith("accountingcode"):
            call.store.set_note(in_use(CHART_OF_ACCOUNTS, name), True)


def check_service_period(item: Document) -> None:
    start, end = item.get("serviceStartDate"), item.get("serviceEndDate")
    if start and end and end < start:
        raise refuse(Category.INVALID_VALUE, "'serviceEndDate' is before 'serviceStartDate'.")
