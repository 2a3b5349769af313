"""What an apply did."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, get_args

from zconf._core.diagnostics import Diagnostic
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.changes import Change, Difference
from zconf._kinds.contract.objects import LiveObject, Scene
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_of
from zconf._zuora.replies import Failure

Outcome = Literal[
    "created",
    "updated",
    "skipped",  # already in place
    "drift",
    "failed",
    "unconfirmed",  # sent, but not seen in the tenant
    "not-attempted",
]


@dataclass
class Result:
    change: Change
    outcome: Outcome
    id: str | None = None
    number: str | None = None
    request_id: str | None = None
    failure: Failure | None = None
    note: str = ""
    diff: Sequence[Difference] = ()  # what still differs
    is_readable: bool = True  # ordinary reads show it, so others can refer to it
    seen: tuple[LiveObject, Scene] | None = None  # when it was last read

    @property
    def is_trouble(self) -> bool:
        return self.outcome in ("failed", "unconfirmed", "not-attempted")

    def record(self, outcome: Outcome, failure: Failure | None = None, note: str = "") -> None:
        self.outcome, self.failure = outcome, failure
        said = failure.message.lower() if failure else ""
        explanations = kind_of(self.change.declaration).explanations
        self.note = note or next((text for word, text in explanations.items() if word in said), "")
        self.request_id = (failure and failure.request_id) or self.request_id


@dataclass
class Report:
    plan: Plan
    started: datetime
    finished: datetime
    results: dict[Ref, Result]
    errors: list[Diagnostic] = field(default_factory=list)  # about the run, not one object

    @property
    def summary(self) -> dict[str, int]:
        counts = Counter(result.outcome for result in self.results.values())
        return {outcome: counts[outcome] for outcome in get_args(Outcome)}

    @property
    def has_failed(self) -> bool:
        return bool(self.errors) or any(result.is_trouble for result in self.results.values())

    @property
    def has_drift(self) -> bool:
        return any(result.diff for result in self.results.values())


def explain(results: Iterable[Result], why: str) -> None:
    """Why these were not attempted, unless they have a reason of their own."""
    for result in results:
        if result.outcome == "not-attempted" and not result.note:
            result.note = why
