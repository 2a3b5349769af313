"""Objects that stand for money, and the currency signs that a table may put beside an amount."""

from abc import abstractmethod
from decimal import Decimal
from typing import NamedTuple, Self

from zconf._core.text import words
from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.objects import Scene, Value

_CURRENCIES = {
    "$": words(
        "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP CUP BRL BSD BBD BZD BMD BND FJD GYD "
        "JMD KYD LRD NAD NIO SBD SRD TTD XCD"
    ),
    "£": words("GBP EGP FKP GIP SHP"),
    "¥": words("JPY CNY"),
    "￥": words("JPY CNY"),
    "kr": words("SEK NOK DKK ISK"),
    "kr.": words("SEK NOK DKK ISK"),
} | {
    pair[3:]: (pair[:3],)
    for pair in words(
        "EUR€ INR₹ KRW₩ RUB₽ ILS₪ TRY₺ UAH₴ PHP₱ VND₫ THB฿ NGN₦ PLNzł CZKKč HUFFt CHFFr. JPY円 "
        "USDUS$ BRLR$ AUDA$ AUDAU$ CADC$ CADCA$ NZDNZ$ HKDHK$ SGDS$ MXNMX$ TWDNT$"
    )
}
SIGN = "[A-Z]{3}|" + "|".join(x.replace("$", r"\$").replace(".", r"\.") for x in _CURRENCIES)


class Amount(NamedTuple):
    account: str
    currency: str  # empty while only the tenant knows it
    total: Decimal | None  # None if Zuora is left to price it


class Monetary(Declarable):
    """Its objects can be added up and reconciled."""

    @abstractmethod
    def amounts(self, value: Value, scene: Scene) -> list[Amount]:
        """One for each currency. The scene need not have been read."""


class Signed(str):
    """The digits of an amount that was written with a sign or a currency's code."""

    sign: str

    @classmethod
    def of(cls, digits: str, sign: str) -> Self:
        signed = cls(digits)
        signed.sign = sign
        return signed

    def suits(self, currency: str) -> bool:
        return currency in _CURRENCIES.get(self.sign, (self.sign,))
