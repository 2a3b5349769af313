"""What a plan finds, and the calls that follow from it."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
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


class Price(NamedTuple):
    label: str  # which of the charge's amounts: "price", "1 to 10 units"
    currency: str
    before: Decimal | None
    after: Decimal | None
    path: tuple[Step, ...] = ()  # of the amount in its object

    @property
    def percent(self) -> str:
        if not self.before or self.after is None:
            return ""
        return f"{(self.after - self.before) / abs(self.before):+.1%}"


class Preview(NamedTuple):
    """What the plan says about an object, beyond its differences."""

    details: Sequence[tuple[str, str]] = ()  # label and text
    notes: Sequence[str] = ()
    totals: Mapping[str, Decimal] = MappingProxyType({})  # by currency
    collects: str | None = None  # in plain words, how creating it takes a customer's money
    contacts: str | None = None  # whom it starts to write to, or which system it calls
    irreversible: str | None = None  # why nobody can change it back
    prices: Sequence[Price] = ()
    instalments: Callable[[], Iterable[tuple[str, str, Decimal]]] = tuple  # month, currency, amount

    def unpriced(self, diff: Sequence[Difference]) -> list[Difference]:
        """The differences that `prices` do not already show."""
        shown = {x.path[: end + 1] for x in self.prices for end in range(len(x.path))}
        return [each for each in diff if each.path not in shown]


class Change(NamedTuple):
    declaration: Declaration
    action: Action
    live: LiveObject | None = None
    diff: Sequence[Difference] = ()
    withheld: str = ""  # why no policy would write this drift, and what to do instead

    @property
    def is_write(self) -> bool:
        return self.action in ("create", "update")

    @property
    def is_rename(self) -> bool:
        own = self.declaration.kind.identity[-1:]
        return self.live is not None and any(each.path == own for each in self.diff)

    @property
    def written_references(self) -> list[Reference]:
        fields = {each.path[0] for each in self.diff}
        references = self.declaration.checked_references if self.is_write else ()
        return [each for each in references if not self.live or each.path[0] in fields]


class Request(NamedTuple):
    path: str
    body: Any
    names: Sequence[str]
    is_all_or_nothing: bool = False
    update_method: Literal["PUT", "POST"] = "PUT"  # a create is always a POST
    is_last: bool = True  # otherwise its objects take further update calls
    headers: Mapping[str, str] = MappingProxyType({})


class Receipt(NamedTuple):
    """What a successful reply says of each object. It may leave some unaccounted for."""

    accepted: Mapping[str, str | None]  # name to id
    refused: Mapping[str, Failure] = MappingProxyType({})
    alarm: str | None = None  # a reason to write nothing more
    as_sent: Container[str] = ()  # names that it confirms, so that any other is a later rename
