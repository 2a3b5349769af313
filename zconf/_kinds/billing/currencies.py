from collections.abc import Iterator
from typing import Annotated, Any

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Flag, Model, Name, Number
from zconf._kinds.contract.limits import OneOf, at_least, matching
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.shapes.rows import Rows
from zconf._kinds.shapes.values import without

_ROUNDING = (
    "roundingMode",
    "roundingIncrement",
    "defaultIncrementForInclusiveTax",
    "incrementForInvoiceTotal",
)


class Currency(Model):
    """A currency that accounts can be billed in."""

    currency_code: Annotated[Name, matching("[A-Z]{3}", "Use its three capitals, like EUR.")]
    active: Flag | None = None
    default: Flag | None = None
    rate: Annotated[Number, at_least(0)] | None = None
    rounding_mode: Annotated[Name, OneOf("Up", "Down", "HalfUp")] | None = None
    rounding_increment: Annotated[Number, at_least(0)] | None = None
    default_increment_for_inclusive_tax: Flag | None = None
    increment_for_invoice_total: Flag | None = None


def _rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
    declaration, held = change.declaration, change.live.value if change.live else {}
    is_default = bool(held.get("default"))
    if declaration.value.get("default", is_default) != is_default:
        yield declaration.error(
            ("default",),
            f"The {declaration} is {'' if is_default else 'not '}the tenant's default, and zconf "
            "does not move the default currency.",
            "Leave default out, or move it in Zuora.",
        )
    elif is_default and declaration.value.get("active") is False:
        message = f"The {declaration} is the tenant's default, so it must stay active."
        yield declaration.error(("active",), message, "Leave active out.")
    if changed := [str(each.path[0]) for each in change.diff if each.path[0] in _ROUNDING]:
        yield declaration.warning(
            changed[:1],
            f"Changing {listed(changed)} changes how amounts in {declaration.name} are rounded.",
            "Credits against earlier invoices may then differ from them by a rounding step.",
        )


class Currencies(Rows):
    def comparable(self, portable: Value) -> Value:
        return without(portable, ["default", "rate"])

    def is_implied(self, field: str, value: Any) -> bool:
        return field in ("default", "rate") and not value

    def offered(self, portable: Value, declared: Declaration | None) -> Value:
        has_rate = declared and "rate" in declared.value
        return without(portable, ["default"]) if has_rate else self.comparable(portable)


KIND = Currencies(
    key="currencies",
    noun="currency",
    plural="currencies",
    path="/currencies",
    envelope="currencies",
    model=Currency,
    identity=("currencyCode",),
    on_create={"active": True},
    irreversible="a currency cannot be removed",
    rules=_rules,
)
