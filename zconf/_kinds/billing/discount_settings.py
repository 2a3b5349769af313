from collections.abc import Iterator

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Flag, Model, Name, Whole
from zconf._kinds.contract.objects import Scene
from zconf._kinds.shapes.collection import Collection


class DiscountClass(Model):
    """A class of discounts. Their priorities decide which discount applies first."""

    name: Name
    priority: Whole | None = None
    active: Flag | None = None


def _rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
    if any(each.path == ("priority",) for each in change.diff):
        yield change.declaration.warning(
            ("priority",),
            f"A new priority for the {change.declaration} can change the amounts of invoices.",
            "Check the order in which discounts will apply.",
        )


KIND = Collection(
    key="discountSettings",
    noun="discount class",
    plural="discount classes",
    path="/discount-settings",
    model=DiscountClass,
    envelope="discounts",
    on_create={"active": True},
    is_interdependent=True,
    rules=_rules,
)
