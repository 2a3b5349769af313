"""Amounts and their currencies."""

from collections.abc import Iterator
from decimal import Decimal

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted
from zconf._kinds.contract.amounts import Signed
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.documents.spelling import parts_of

# ISO 4217's minor units, where they are not two.
_EXCEPTIONS = {
    0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF",
    3: "BHD IQD JOD KWD LYD OMR TND",
    4: "CLF UYW",
}
_PLACES = {code: places for places, codes in _EXCEPTIONS.items() for code in codes.split()}
_AMOUNTS = ("amount", "totalAmount", "taxAmount", "exemptAmount", "taxExemptAmount")


def places_of(currency: str) -> int:
    return _PLACES.get(currency, 2)


def smallest(currency: str) -> Decimal:
    return Decimal(1).scaleb(-places_of(currency))


def padded(amount: Decimal, currency: str) -> Decimal:
    return Decimal(f"{amount:.{places_of(currency)}f}")


def shown(amount: Decimal, currency: str) -> str:
    return f"{padded(amount, currency):,f} {currency}"


def excess_places(declaration: Declaration, currency: str | None) -> Iterator[Diagnostic]:
    """`currency` is that of the amounts that name none, if it is known."""
    for path, part in parts_of(declaration.value):
        own = (path and part.get("currency")) or currency
        for field in _AMOUNTS:
            amount = part.get(field)
            if not (own and isinstance(amount, Decimal)):
                continue
            typed = declaration.origin.nearest((*path, field)).node
            if isinstance(typed, Signed) and not typed.suits(own):
                yield declaration.error(
                    (*path, field),
                    f"{field} is marked {typed.sign}, but the {declaration} is in {own}.",
                    "zconf converts nothing. Correct the amount, the currency or the account.",
                )
            places, written = places_of(own), len(f"{amount:f}".partition(".")[2])
            # Zeros past the last place are harmless, but 1.000 may mean a thousand.
            if written > places and (written == 3 or amount != padded(amount, own)):
                yield declaration.error(
                    (*path, field),
                    f"{field} is {amount:f}, but {own} has {counted(places, 'decimal place')}.",
                    "zconf never rounds money. Write it exactly, with no thousands separator.",
                )
