"""Aging buckets depend on their neighbours, so the list is one value."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator

from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.compare import as_declared
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Whole
from zconf._kinds.contract.limits import at_most, entries
from zconf._kinds.contract.objects import LiveObject, Scene, Snapshot, Value
from zconf._kinds.shapes.page import Page, switches

_BUCKETS = "buckets"


class Bucket(Model):
    name: Annotated[Name, at_most(100)]
    from_days_past_due: Whole | None = None
    to_days_past_due: Whole | None = None


def _contiguous(buckets: list[Bucket]) -> list[Bucket]:
    for each in buckets:
        start, end = each.from_days_past_due, each.to_days_past_due
        if start is not None and end is not None and end < start:
            raise Invalid(f"has {quoted(each.name)} end before it starts", "Swap its two days.")
    for earlier, later in pairwise(buckets):
        end = earlier.to_days_past_due
        if end is None or later.from_days_past_due != end + 1:
            raise Invalid(
                f"has a gap or an overlap between {quoted(earlier.name)} and {quoted(later.name)}",
                "Start each bucket on the day after the one before it ends. Only the first may "
                "have no start, and only the last no end.",
            )
    return buckets


class Aging(Model):
    """The ranges of days past due that balances are reported in."""

    include_negative_invoice: Flag | None = None
    buckets: Annotated[list[Bucket], entries(1, 20), AfterValidator(_contiguous)] | None = None


class AgingBuckets(Page):
    bare = _BUCKETS

    def json_schema(self) -> dict[str, Any]:
        return self.model.model_json_schema()

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = {}
        for declaration, action, live, *_ in changes:
            if live and _BUCKETS in declaration.value and action != "none":
                staying = {each["name"] for each in declaration.value[_BUCKETS]}
                held = (each.get("name") for each in live.value.get(_BUCKETS, ()))
                fate = "will be removed" if action == "update" else "would be removed by an update"
                notes = [f"The bucket {quoted(x)} {fate}." for x in held if x not in staying]
                previews[declaration.name] = Preview(notes=notes)
        return previews

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        return as_declared(self.model, live.value, f"GET /settings{self.path}")


KIND = AgingBuckets(
    key="agingBuckets",
    path="/aging-buckets",
    model=Aging,
    known={**switches("includeNegativeInvoice"), _BUCKETS: {"type": "array"}},
    is_whole=True,
)
