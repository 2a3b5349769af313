from typing import Annotated

from zconf._core.text import words
from zconf._kinds.contract.fields import Flag, Model, Name
from zconf._kinds.contract.limits import OneOf, at_most
from zconf._kinds.shapes.collection import Collection
from zconf._kinds.shapes.defaults import FLAG, Defaults

_TRANSACTION_TYPES = words("""
    CreditBalanceAdjustment CreditMemo DebitMemo InvoiceAdjustment InvoiceItemAdjustment
    RefundCreditBalance RefundCreditMemo RefundPayment ReturnOrder
""")


class ReasonCode(Model):
    """A reason for a memo, refund or adjustment. One name may serve several types."""

    reason_code_name: Annotated[Name, at_most(25)]
    reason_code_transaction_type: Annotated[Name, OneOf(*_TRANSACTION_TYPES)]
    is_active: Flag | None = None
    is_default: Flag | None = None


KIND = Collection(
    key="reasonCodes",
    noun="reason code",
    path="/reason-codes",
    model=ReasonCode,
    can_rename=True,
    identity=("reasonCodeTransactionType", "reasonCodeName"),
    on_create={"isActive": True},
    set_after_create=frozenset({FLAG}),
    defaults=Defaults(per="reasonCodeTransactionType"),
)
