"""The tenant's own events: those that a change sets off, and those that a date does."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, cast

from pydantic import model_validator

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded, quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Text, Whole
from zconf._kinds.contract.limits import at_most, between, matching
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.notifications.on_event import FilterParameter, is_own_event
from zconf._kinds.notifications.rows import SCHEDULED, TRIGGERS, listing
from zconf._kinds.notifications.shape import LiveResource, Resource
from zconf._zuora.paging import Row

_MOST = 1000
_DAILY = re.compile(r"0 ([0-5]?[0-9]) ([01]?[0-9]|2[0-3]) \? \* \*")
_NAME_RULE = "Start with a letter, and go on with letters, digits, _ or -."
_ONE_NAME = "Notifications name their event, so give each its own name."
_MERGED = (
    "Zuora merges or deletes triggers that have one condition. Use the other trigger, or change "
    "this condition. A trigger cannot be renamed."
)
_EVENT_TYPE = {"name": "name", "displayName": "displayName", "eventDescription": "description"}
Description = Annotated[Text, at_most(1000)]


class Event(Model):
    name: Annotated[Name, at_most(200), matching("[A-Za-z][A-Za-z0-9_-]*", _NAME_RULE)]
    display_name: Annotated[Name, at_most(500)]
    description: Description | None = None
    active: Flag | None = None


class EventTrigger(Event):
    """An event that a change to an object sets off. Zuora has its names under eventType."""

    event_description: Description | None = None
    base_object: Name
    condition: Annotated[Text, at_most(5000), matching(r"(?s).+", "Write a JEXL expression.")]

    @model_validator(mode="before")
    @classmethod
    def _is_flat(cls, given: Any) -> Any:
        if isinstance(given, dict) and "eventType" in given:
            hint = "Move name and displayName out of it, and its description to eventDescription."
            raise Invalid("has eventType, whose fields stand beside baseObject in files", hint)
        return given


class ScheduledEvent(Event):
    """An event that Zuora checks for daily, at a time in the tenant's time zone."""

    api_object: Name
    api_field: Name
    hours: Annotated[Whole, between(0, 23)] | None = None
    minutes: Annotated[Whole, between(0, 59)] | None = None
    condition: Text | None = None
    parameters: dict[str, FilterParameter] | None = None


class LiveEvents(LiveResource):
    taken: frozenset[str] = frozenset()  # by the other kind of event, folded


def _name_of(row: Row) -> str:
    event_type = row.get("eventType")
    return str((event_type if isinstance(event_type, dict) else row).get("name"))


def _fires(definition: Row, event: LiveObject) -> bool:
    is_on = definition.get("emailActive") or definition.get("calloutActive")
    return bool(is_on and is_own_event(definition) and definition["eventTypeName"] == event.name)


@dataclass(kw_only=True, eq=False)
class Events(Resource):
    snapshot_type: ClassVar[type[LiveEvents]] = LiveEvents

    other_path: str

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveEvents:
        snapshot = cast(LiveEvents, super().read(reader, declarations))
        if any(each.name not in snapshot.by_name for each in declarations or ()):
            others = listing(reader, self.other_path)
            snapshot.taken = frozenset(folded(_name_of(row)) for row in others)
        return snapshot

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        snapshot = cast(LiveEvents, scene.live[self.key])
        new = [change.declaration for change in changes if change.action == "create"]
        for each in new:
            if folded(each.name) in snapshot.taken:
                message = f"The tenant has an event of the other kind named {quoted(each.name)}."
                yield each.error(("name",), message, _ONE_NAME)
        if new and len(snapshot.objects) + len(new) > _MOST:
            message = f"The tenant would have more than {_MOST:,} {self.nouns}."
            yield new[-1].error((), message, "In Zuora, remove those that are not used.")


def _test(trigger: Value) -> str:
    return "".join(trigger.get("condition", "").split())


class Triggers(Events):
    def from_zuora(self, row: Row) -> Row:
        event_type = row.get("eventType")
        names = event_type if isinstance(event_type, dict) else {}
        return row | {ours: names.get(theirs) for ours, theirs in _EVENT_TYPE.items()}

    def to_zuora(self, body: Value) -> Value:
        names = {theirs: body[ours] for ours, theirs in _EVENT_TYPE.items() if ours in body}
        return {key: x for key, x in body.items() if key not in _EVENT_TYPE} | {"eventType": names}

    def reads_too(self) -> Iterable[str]:
        return ("scheduledEvents",)  # whatever names an event may mean either

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        scheduled = {
            folded(x): each for x, each in scene.declared.get("scheduledEvents", {}).items()
        }
        first: dict[tuple[str, str], Declaration] = {}
        for each in declarations:
            twin = first.setdefault((each.value["baseObject"], _test(each.value)), each)
            if twin is not each:
                message = f"The {each} has the condition of {quoted(twin.name)} ({twin.place})."
                yield each.error(("condition",), message, _MERGED)
            if other := scheduled.get(folded(each.name)):
                message = f"The {each} has the name of the {other} ({other.place})."
                yield each.error(("name",), message, _ONE_NAME)

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        others = [(live.name, live.value) for live in scene.live[self.key].objects]
        others += [(x.declaration.name, x.declaration.value) for x in changes if x.is_write]
        holders: dict[str, dict[str, Value]] = {}
        for name, value in others:
            holders.setdefault(_test(value), {})[name] = value
        for change in filter(lambda each: each.is_write, changes):
            each, own = change.declaration, change.declaration.value
            # Zuora has shown that it keeps both, if it holds them on two objects already.
            is_held = change.live and _test(change.live.value) == _test(own)
            for name, value in holders[_test(own)].items():
                if name != each.name and not (is_held and value["baseObject"] != own["baseObject"]):
                    message = f"The {each} has the condition of {quoted(name)}."
                    yield each.error(("condition",), message, _MERGED)


class Scheduled(Events):
    def from_zuora(self, row: Row) -> Row:
        daily = _DAILY.fullmatch(str(row.get("cronExpression")))
        return row | ({"hours": int(daily[2]), "minutes": int(daily[1])} if daily else {})

    def withheld(self, change: Change, scene: Scene) -> str | None:
        if change.live and "hours" not in change.live.value:
            return (
                "Its schedule is not a time of day, and an update might reset it. Edit it in Zuora."
            )
        return super().withheld(change, scene)


KINDS = (
    Triggers(
        key="eventTriggers",
        noun="event trigger",
        path=TRIGGERS,
        other_path=SCHEDULED,
        model=EventTrigger,
        on_create={"active": False},
        fixed=("name", "baseObject"),
        is_used_by=_fires,
    ),
    Scheduled(
        key="scheduledEvents",
        noun="scheduled event",
        path=SCHEDULED,
        other_path=TRIGGERS,
        model=ScheduledEvent,
        on_create={"active": False},
        fixed=("name", "apiObject", "apiField"),
        requires=lambda _event: ("hours", "minutes"),
        is_used_by=_fires,
    ),
)
