"""A sequence set as it is declared."""

from typing import Annotated

from pydantic import AfterValidator, Field

from zconf._core.text import quoted
from zconf._kinds.contract.fields import Invalid, Model, Name, Whole
from zconf._kinds.contract.limits import at_most, between, made_of
from zconf._kinds.sequence_sets.numbering import LONGEST_COUNTER

SetName = Annotated[
    Name,
    made_of("A-Za-z0-9-", "Use letters, digits and dashes, and no dash first.", not_first="-"),
    at_most(15),
]
Prefix = Annotated[
    Name,
    made_of("A-Za-z0-9_-", "Use letters, digits, - and _, and neither of those first.", "-_"),
    at_most(16),
]


def _no_final_digit(prefix: str) -> str:
    if prefix[-1].isdigit():
        raise Invalid(
            f"{quoted(prefix)} ends in a digit",
            f"Only invoice and memo prefixes may. Try {quoted(prefix + '-')}.",
        )
    return prefix


class Numbering(Model):
    """A number is the prefix and then a counter, padded to eight digits."""

    prefix: Prefix
    start_number: Annotated[Whole, between(1, 10**LONGEST_COUNTER - 1)] = Field(
        1, description="A floor: a live number at or above it is in sync."
    )


class PaymentNumbering(Numbering):
    """Left out, payments and refunds are numbered by the DEFAULT set."""

    prefix: Annotated[Prefix, AfterValidator(_no_final_digit)]


class SequenceSet(Model):
    """The prefixes and start numbers of billing documents, payments and refunds."""

    name: SetName
    sequence_set_number: Annotated[Name, at_most(32)] | None = None
    invoice: Numbering
    # Needed with Invoice Settlement and impossible without, so only a plan can tell.
    credit_memo: Numbering | None = None
    debit_memo: Numbering | None = None
    payment: PaymentNumbering | None = None
    refund: PaymentNumbering | None = None
