"""Revenue recognition codes and revenue event types."""

from collections.abc import Iterator, Sequence
from typing import Annotated, cast

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Flag, Model, Name
from zconf._kinds.contract.limits import at_most
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.finance.switches import Switched
from zconf._kinds.shapes.collection import Collection
from zconf._zuora.paging import Row


class RecognitionCode(Model):
    """A code that charges pass on to a revenue system."""

    code: Annotated[Name, at_most(70)]
    active: Flag | None = None


class EventType(Model):
    """A reason for a change to a revenue schedule."""

    system_id: Annotated[Name, at_most(60)]
    label: Annotated[Name, at_most(50)] | None = None
    active: Flag | None = None


def _needs_codes_enabled(change: Change, scene: Scene) -> Iterator[Diagnostic]:
    kind = cast(Switched, change.declaration.kind)
    if kind.switch("enabled", scene) is False:
        message = "Revenue recognition codes are switched off in the tenant."
        hint = f"Declare {kind.page}: {{enabled: true}}, under policy: upsert."
        yield change.declaration.error((), message, hint)


class EventTypes(Collection):
    def rows(self, reader: Reader, declarations: Sequence[Declaration] | None) -> list[Row]:
        """Zuora allows one without a system id, which no file can name."""
        rows = super().rows(reader, declarations)
        return [row | {"systemId": row.get("systemId") or ""} for row in rows]


KINDS = (
    Switched(
        key="revenueRecognitionCodes",
        noun="revenue recognition code",
        path="/revenue-recognition-codes",
        model=RecognitionCode,
        identity=("code",),
        envelope="codes",
        can_rename=True,
        on_create={"active": True},
        page="revenueRecognitionCodeStatus",
        page_path="/revenue-recognition-code-status",
        rules=_needs_codes_enabled,
    ),
    EventTypes(
        key="revenueEventTypes",
        noun="revenue event type",
        path="/revenue-event-types",
        model=EventType,
        identity=("systemId",),
        required=("label",),
        on_create={"active": True},
    ),
)
