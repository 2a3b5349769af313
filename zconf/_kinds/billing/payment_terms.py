from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Flag, Model, Name, Whole
from zconf._kinds.contract.limits import OneOf, at_least, between
from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.shapes.collection import Collection
from zconf._kinds.shapes.defaults import Defaults

_PROX = "ProxPaymentTerm"
_PROX_DAYS = ("invoiceCutoffDay", "paymentDueDay")


class PaymentTerm(Model):
    """When an invoice falls due."""

    name: Name
    type: Annotated[Name, OneOf("NetPaymentTerm", _PROX)] | None = None
    interval_number: Annotated[Whole, at_least(0)] | None = Field(
        None, description="Days for a Net term, months for a Prox term."
    )
    invoice_cutoff_day: Annotated[Whole, between(1, 31)] | None = None
    payment_due_day: Annotated[Whole, between(1, 31)] | None = None
    is_active: Flag | None = None
    is_default: Flag | None = None


def _tidy(term: Value) -> Value:
    is_prox = term.get("type") == _PROX
    return {name: each for name, each in term.items() if is_prox or name not in _PROX_DAYS}


def _rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
    declaration = change.declaration
    term = (change.live.value if change.live else {}) | declaration.value
    missing = [day for day in _PROX_DAYS if day not in term]
    if term.get("type") == _PROX and missing:
        message = f"The {declaration} is a Prox term with no {listed(missing, 'or')}."
        yield declaration.error((), message, "Give each a day from 1 to 31.")
    for day in _PROX_DAYS:
        if term.get("type") != _PROX and day in declaration.value:
            hint = f"Remove it, or set type: {_PROX}."
            yield declaration.error((day,), f"Only a Prox term has a {day}.", hint)


KIND = Collection(
    key="paymentTerms",
    noun="payment term",
    path="/payment-terms",
    model=PaymentTerm,
    can_rename=True,
    on_create={"type": "NetPaymentTerm", "isActive": True},
    fixed=("type",),
    defaults=Defaults(),
    tidy=_tidy,
    rules=_rules,
)
