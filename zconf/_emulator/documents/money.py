"""The tenant's currencies, and arithmetic in them."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from ..errors import Category, refuse
from ..exact_json import Document

Amount = Decimal | int

DECIMAL_PLACES = {"USD": 2, "EUR": 2, "JPY": 0, "GBP": 2, "AUD": 2, "CAD": 2, "CHF": 2, "KWD": 3}


def currency_of(request: Document, account: Document) -> str:
    currency = str(request.get("currency", account["currency"]))
    if currency not in DECIMAL_PLACES:
        raise refuse(Category.INVALID_VALUE, f"The currency {currency} is not active.")
    return currency


def rounded(amount: Amount, currency: str, rounding: str = ROUND_HALF_UP) -> Decimal:
    return Decimal(amount).quantize(Decimal(1).scaleb(-DECIMAL_PLACES[currency]), rounding)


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
