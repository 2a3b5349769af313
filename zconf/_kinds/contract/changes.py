"""What a plan finds, and the calls that follow from it."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from zconf._core.tree import Step
from zconf._kinds.contract.objects import Declaration, LiveObject
from zconf._kinds.contract.references import Reference
from zconf._zuora.replies import Failure

Action = Literal["create", "update", "drift", "none"]


class Difference(NamedTuple):
    path: tuple[Step, ...]
    live: Any
    declared: Any


class Preview(NamedTuple):
    """What the plan says about an object, beyond its differences."""

    details: Sequence[tuple[str, str]] = ()  # label and text
    notes: Sequence[str] = ()
    totals: Mapping[str, Decimal] = MappingProxyType({})  # by currency
    collects: str | None = None  # in plain words, how creating it takes a customer's money


class Change(NamedTuple):
    declaration: Declaration
    action: Action
    live: LiveObject | None = None
    diff: Sequence[Difference] = ()

    @property
    def is_write(self) -> bool:
        return self.action in ("create", "update")

    @property
    def written_references(self) -> list[Reference]:
        fields = {each.path[0] for each in self.diff}
        references = self.declaration.checked_references if self.is_write else ()
        return [each for each in references if not self.live or each.path[0] in fields]


@dataclass(frozen=True)
class Request:
    path: str
    body: Any
    names: Sequence[str]
    is_all_or_nothing: bool = False


@dataclass(frozen=True)
class Receipt:
    """What a successful reply says of each object. It may leave some unaccounted for."""

    accepted: Mapping[str, str | None]  # name to id
    refused: Mapping[str, Failure] = field(default_factory=dict)
    alarm: str | None = None  # a reason to write nothing more
    as_sent: Container[str] = ()  # names that it confirms, so that any other is a later rename
