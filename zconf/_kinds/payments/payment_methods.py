from collections.abc import Iterator

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed, words
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Scene
from zconf._kinds.shapes.value_list import ValueList


def _rules(change: Change, scene: Scene) -> Iterator[Diagnostic]:
    declaration = change.declaration
    new = sorted(ref.name for ref in scene.to_write if ref.kind == declaration.kind.key)
    if new[:1] == [declaration.name]:
        yield declaration.warning(
            (),
            f"Adding {listed(new)} rewrites the whole list of payment method types, and Zuora's "
            "screens have types that its API may not show, such as Apple Pay.",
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
