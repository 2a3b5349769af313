"""Segmentation rules. Only one can be active, and activating another may silently stop it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Flag, Model, Name, Text
from zconf._kinds.contract.limits import at_most
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.contract.references import Ref, Refers
from zconf._kinds.shapes.collection import Collection


class RuleSegment(Model):
    segment_name: Annotated[Name, Refers("glSegments")]
    transaction_type: Name | None = None


class SegmentationRule(Model):
    """The segments by which a journal run splits its entries."""

    name: Annotated[Name, at_most(100)]
    description: Text | None = None
    active: Flag | None = None
    default_segments: list[RuleSegment] | None = None
    specific_transaction_types_segments: list[RuleSegment] | None = None


class Rules(Collection):
    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        active = [each for each in declarations if each.value.get("active")]
        for each in active[1:]:
            first = f"{quoted(active[0].name)} ({active[0].place})"
            message = f"The {each} and {first} are both declared active."
            yield each.error(("active",), message, "Only one can be. Set active: false on one.")

    def waits_for(self, declaration: Declaration, scene: Scene) -> Iterable[Ref]:
        others = scene.declared[self.key].values() if declaration.value.get("active") else ()
        return [x.ref for x in others if x.ref in scene.to_write and x.value.get("active") is False]


def _rules(change: Change, scene: Scene) -> Iterator[Diagnostic]:
    declaration, key = change.declaration, change.declaration.kind.key
    for live in scene.live[key].objects if declaration.value.get("active") else ():
        other = scene.declared[key].get(live.name)
        will_stop = other and other.ref in scene.to_write and other.value.get("active") is False
        if live.value.get("active") and live.name != declaration.name and not will_stop:
            yield declaration.error(
                ("active",),
                f"The {declaration} cannot be active while {quoted(live.name)} is.",
                f"Declare {quoted(live.name)} with active: false, under policy: upsert.",
            )


KIND = Rules(
    key="financeSegmentationRules",
    noun="segmentation rule",
    path="/finance-segmentation-rules",
    model=SegmentationRule,
    can_rename=True,
    on_create={"active": False},
    set_after_create=frozenset({"active"}),
    clearable=("description", "defaultSegments", "specificTransactionTypesSegments"),
    rules=_rules,
)
