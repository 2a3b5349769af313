"""Fields that Zuora's pages say it refuses or ignores together.

These stop a create, never a file: a tenant may hold a document that was made from one.
"""

from collections.abc import Iterator

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.documents.spelling import CHARGE_ID, CHARGE_NUMBER, Path, is_from_catalog


def of_contacts(declaration: Declaration) -> Iterator[Diagnostic]:
    value = declaration.value

    def contact(role: str) -> str | None:
        return next((x for x in (f"{role}Contact", f"{role}ContactId") if x in value), None)

    for role in ("soldTo", "shipTo"):
        flag = f"{role}SameAsBillTo"
        if value.get(flag) and contact(role):
            message = f"The {declaration} has both {flag} and {contact(role)}."
            yield declaration.error((flag,), message, "Zuora takes only one. Remove the other.")
        elif value.get(flag) and not contact("billTo"):
            message = f"Zuora ignores {flag} where no bill-to contact is declared."
            yield declaration.warning((flag,), message, "Add billToContactId, or remove it.")


def of_invoice(declaration: Declaration) -> Iterator[Diagnostic]:
    yield from of_contacts(declaration)
    for index, item in enumerate(declaration.value["invoiceItems"]):
        path: Path = ("invoiceItems", index)
        discounts = {
            (*path, "discountItems", position): discount
            for position, discount in enumerate(item.get("discountItems", ()))
        }
        for place, discount in discounts.items():
            if not (discount.get("chargeName") or is_from_catalog(discount)):
                message = f"This discount has no chargeName, {CHARGE_NUMBER} or {CHARGE_ID}."
                yield declaration.error(place, message, "Zuora needs one. Add it.")
        yield from _of_taxes(declaration, path, {path: item, **discounts})


def _of_taxes(
    declaration: Declaration, path: Path, lines: dict[Path, Value]
) -> Iterator[Diagnostic]:
    """`lines` are the item at `path` and its discounts."""
    taxes = {
        (*place, "taxItems", index): tax
        for place, line in lines.items()
        for index, tax in enumerate(line.get("taxItems", ()))
    }
    for field in ("taxMode", "taxCode") if taxes else ():
        if lines[path].get(field):
            yield declaration.error(
                (*path, field),
                f"This item has both taxItems and {field}, which asks Zuora to work out the tax.",
                f"Remove {field} to keep your own tax, or taxItems to have Zuora's.",
            )
    for place, tax in taxes.items():
        if tax["taxMode"] != "TaxExclusive":
            yield declaration.error(
                (*place, "taxMode"),
                "Zuora takes taxItems only as TaxExclusive.",
                "Write TaxExclusive, and take the tax out of the item's amount.",
            )
