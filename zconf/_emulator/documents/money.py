"""Arithmetic in the tenant's currencies."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from ..errors import Category, refuse
from ..exact_json import Document
from ..settings.currencies import active_currencies, places
from ..store import Store

Amount = Decimal | int


def currency_of(store: Store, request: Document, account: Document) -> str:
    currency = str(request.get("currency", account["currency"]))
    if currency not in active_currencies(store):
        raise refuse(Category.INVALID_VALUE, f"The currency {currency} is not active.")
    return currency


def rounded(amount: Amount, currency: str, rounding: str = ROUND_HALF_UP) -> Decimal:
    return Decimal(amount).quantize(Decimal(1).scaleb(-places(currency)), rounding)


def exact(amount: Amount, currency: str) -> Amount:
    if amount != rounded(amount, currency):
        message = f"The amount {amount} has more decimal places than {currency} allows."
        raise refuse(Category.INVALID_VALUE, message)
    return amount


def split(total: Amount, parts: int, currency: str) -> list[Amount]:
    """Equal parts, with the remainder on the last."""
    each: Amount = rounded(Decimal(total) / parts, currency, ROUND_DOWN)
    return [each] * (parts - 1) + [total - each * (parts - 1)]


def taxed(amount: Amount, taxes: list[Document]) -> tuple[Amount, Amount]:
    """An item's amount without tax, and its tax."""
    included = sum(tax["taxAmount"] for tax in taxes if tax["taxMode"] == "TaxInclusive")
    return amount - included, sum(tax["taxAmount"] for tax in taxes)
