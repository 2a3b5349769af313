from collections.abc import Iterator, Sequence
from typing import Annotated, cast

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed, quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Model, Name
from zconf._kinds.contract.limits import at_most
from zconf._kinds.contract.objects import Scene
from zconf._kinds.shapes.custom_fields import field_of
from zconf._kinds.shapes.rows import LiveRows, Rows


class Segment(Model):
    """A field that journal entries can be split by. Zuora numbers its label itself."""

    segment_name: Annotated[Name, at_most(100)]
    system_id: Annotated[Name, at_most(100)] | None = None
    object: Name
    field: Annotated[Name, field_of("object")]


class Segments(Rows):
    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        live = cast(LiveRows, scene.live[self.key])
        writes = [change.declaration for change in changes if change.is_write]
        held = {name for row in live.rows for name, each in row.items() if each is not None}
        if writes and live.schema and (unknown := held - live.schema.fields.keys()):
            yield writes[0].error(
                (),
                f"The tenant's segments have {listed(sorted(unknown))}, which a write would lose.",
                "It may use GL Segmentation 2.0. Make this change in Zuora.",
            )
        given = {each.name for each in writes if "systemId" in each.value}
        holders = {x.value.get("systemId"): x.name for x in live.objects if x.name not in given}
        for each in (each for each in writes if each.name in given):
            holder = holders.setdefault(each.value["systemId"], each.name)
            if holder != each.name:
                message = f"The {each} has the same systemId as {quoted(holder)}."
                yield each.error(("systemId",), message, "Give each segment its own.")


KIND = Segments(
    key="glSegments",
    noun="GL segment",
    path="/gl-segments",
    envelope="segments",
    model=Segment,
    identity=("segmentName",),
    has_fixed_names=False,
)
