from collections.abc import Iterator, Sequence
from typing import Annotated, cast

from zconf._core.diagnostics import Diagnostic, ZconfError
from zconf._core.text import listed, quoted, suggestion
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Model, Name
from zconf._kinds.contract.limits import at_most
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.shapes.custom_fields import KEY, REMEDY, SUFFIX, field_of
from zconf._kinds.shapes.rows import LiveRows, Rows
from zconf._zuora.describe import describe


class Segment(Model):
    """A field that journal entries can be split by. Zuora numbers its label itself."""

    segment_name: Annotated[Name, at_most(100)]
    system_id: Annotated[Name, at_most(100)] | None = None
    object: Name
    field: Annotated[Name, field_of("object")]


class LiveSegments(LiveRows):
    described: dict[str, list[str] | None]  # custom fields by object; None if Describe fails


def _takes_a_custom_field(declaration: Declaration, live: LiveRows) -> bool:
    """One that it does not have yet."""
    value, held = declaration.value, live.get(declaration.name)
    is_kept = held and all(held.value.get(x) == value[x] for x in ("object", "field"))
    return value["field"].endswith(SUFFIX) and not is_kept


def _unknown_field(
    declaration: Declaration, live: LiveSegments, scene: Scene
) -> Iterator[Diagnostic]:
    holder, field = declaration.value["object"], declaration.value["field"]
    known = live.described.get(holder)
    if Ref(KEY, f"{holder}/{field}") in scene.to_write or field in (known or ()):
        return
    if known is None:
        message = f"zconf cannot confirm the custom field {quoted(field)} of {holder}."
        yield declaration.warning(("field",), message, "Check in Zuora that it exists.")
    else:
        message = f"The tenant has no custom field {quoted(field)} on {holder}."
        yield declaration.error(("field",), message, suggestion(field, known, REMEDY))


class Segments(Rows):
    snapshot_type = LiveSegments

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveSegments:
        """Segments use legacy custom fields, which only Describe shows."""

        def custom_fields(holder: str) -> list[str] | None:
            try:
                return [x for x in describe(reader.client, holder) if x.endswith(SUFFIX)]
            except ZconfError:
                return None

        live = cast(LiveSegments, super().read(reader, declarations))
        checked = declarations if declarations and reader.scene.stage != "apply" else ()
        holders = sorted({x.value["object"] for x in checked if _takes_a_custom_field(x, live)})
        live.described = dict(zip(holders, reader.client.each(custom_fields, holders), strict=True))
        return live

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        live = cast(LiveSegments, scene.live[self.key])
        writes = [change.declaration for change in changes if change.is_write]
        for each in writes if scene.stage != "apply" else ():
            if _takes_a_custom_field(each, live):
                yield from _unknown_field(each, live, scene)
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
