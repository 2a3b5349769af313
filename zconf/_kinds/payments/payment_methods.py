from collections.abc import Iterator

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import words
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Scene
from zconf._kinds.shapes.value_list import ValueList


def _rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
    yield change.declaration.warning(
        (),
        f"Adding the {change.declaration} rewrites the whole list, and Zuora's screens have types "
        "that its API may not show, such as Apple Pay.",
        "If the tenant uses one, check in Zuora afterwards that it is still on.",
    )


KIND = ValueList(
    key="paymentMethods",
    noun="payment method type",
    path="/payment-methods",
    envelope="paymentMethodTypes",
    known=words("""
        ACH BankTransfer Cash Check CreditCard CreditCardReferenceTransaction DebitCard Other
        PayPal WireTransfer
    """),
    rules=_rules,
)
