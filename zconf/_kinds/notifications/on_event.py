"""How a template or a definition names its event."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted, words
from zconf._kinds.contract.fields import Flag, Model, Name, Text, Whole
from zconf._kinds.contract.limits import OneOf, Text255, at_most, between
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.references import Holder, Refers
from zconf._kinds.notifications.shape import Resource
from zconf._zuora.paging import Row

_OWN, _ZUORAS = "user.notification", "com.zuora.notification"
_FIELDS = ("eventCategory", "eventTypeName", "eventTypeNamespace")
_VALUE_TYPES = words(
    "STRING BYTE SHORT CHARACTER INTEGER LONG FLOAT DOUBLE BOOLEAN BIG_INTEGER BIG_DECIMAL "
    "LOCAL_DATE LOCAL_DATE_TIME TIMESTAMP"
)


def is_own_event(value: Holder) -> bool:
    namespace = value.get("eventTypeNamespace") or _OWN
    return bool(value.get("eventTypeName")) and namespace == _OWN


_EVENT = Refers("eventTriggers", or_kind="scheduledEvents", when=is_own_event, may_be_inactive=True)


class FilterParameter(Model):
    display_name: Text | None = None
    description: Text | None = None
    options: list[Text] | None = None
    value_type: (
        Annotated[Text, OneOf(*_VALUE_TYPES, *(f"{x}_ARRAY" for x in _VALUE_TYPES))] | None
    ) = None


class OnEvent(Model):
    name: Annotated[Name, at_most(255)]
    description: Text255 | None = None
    event_category: Annotated[Whole, between(1000, 9999)] | None = None
    event_type_name: Annotated[Name, _EVENT] | None = None
    event_type_namespace: Annotated[Text, OneOf(_OWN, _ZUORAS)] | None = None
    active: Flag | None = None


def event_of(value: Value) -> str:
    return str(value.get("eventCategory") or quoted(value.get("eventTypeName")))


def is_parent(category: int) -> bool:
    return category % 100 == 0


def serves(template: Value, definition: Value) -> bool:
    """A template is for one event, or for all that are under a parent category."""
    category, own = template.get("eventCategory"), definition.get("eventCategory")
    if not (category and is_parent(category)):
        same_owner = is_own_event(template) == is_own_event(definition)
        return same_owner and event_of(template) == event_of(definition)
    # Zuora does not document which objects' own events each parent covers.
    return not own or bool(category == (1500 if own == 1120 else own // 100 * 100))


@dataclass(kw_only=True, eq=False)
class EventResource(Resource):
    can_rename: bool = True
    fixed: tuple[str, ...] = _FIELDS

    def from_zuora(self, row: Row) -> Row:
        return row | dict.fromkeys(_FIELDS[1:]) if row.get("eventCategory") else row

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        for each in declarations:
            given = [name for name in _FIELDS if name in each.value]
            if given not in (["eventCategory"], ["eventTypeName"], list(_FIELDS[1:])):
                yield each.error(
                    given[-1:],
                    f"The {each} must name exactly one event.",
                    "Give eventCategory for a standard event, such as 1110, or else eventTypeName.",
                )
