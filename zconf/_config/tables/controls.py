"""What a table holds, and its control totals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from pydantic import ValidationError

from zconf._config.tables.entry import ANY_CURRENCY, Expect
from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import counted
from zconf._core.tree import Origin
from zconf._kinds.contract.amounts import Monetary
from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.objects import Scene, Value


@dataclass(frozen=True)
class Contents:
    kind: Declarable
    expect: Expect
    origin: Origin  # of `expect`
    file: str
    objects: dict[str, Origin]
    rows: int

    def counts(self) -> Iterator[Diagnostic]:
        kind, expect = self.kind, self.expect
        count = len(self.objects)
        held = f"{counted(count, kind.noun, kind.plural)} in {counted(self.rows, 'row')}"
        for key, actual in (("count", count), ("rows", self.rows)):
            if (expected := getattr(expect, key)) not in (None, actual):
                yield self._failed(f"holds {held}, but expect.{key} is {expected:,}", key)
        if expect.total is not None and not isinstance(kind, Monetary):
            message = f"{kind.key} have no amounts to add up."
            yield error(message, "Use count or rows.", self.origin.key_at("total"))

    def totals(self, scene: Scene) -> Iterator[Diagnostic]:
        """Until the tenant has told the currency of each account, only the sum of all is known."""
        expected = self.expect.total
        if not (expected and isinstance(self.kind, Monetary)):
            return
        if (values := self._values(scene)) is None:
            return
        actual: dict[str, Decimal] = defaultdict(Decimal)
        for value in values:
            for _, currency, amount in self.kind.amounts(value, scene):
                actual[currency] += amount or 0
        if ANY_CURRENCY in expected or ANY_CURRENCY in actual:
            expected, actual = _as_one(expected), _as_one(actual)
        for code in sorted(expected.keys() | actual.keys()):
            held, wanted = (f"{x.get(code, 0):,} {code}".strip() for x in (actual, expected))
            if actual.get(code, 0) != expected.get(code, 0):
                yield self._failed(f"totals {held}, but expect.total is {wanted}", "total", code)

    def _values(self, scene: Scene) -> Sequence[Value] | None:
        """As the table gives them, whatever a later layer changes. None if any has an error."""
        values = []
        for name, origin in self.objects.items():
            if not (declaration := scene.declared[self.kind.key].get(name)):
                return None
            values.append(declaration.value)
            if declaration.origin.node is not origin.node:
                with suppress(ValidationError):  # it is only a part of an object
                    model = self.kind.model.model_validate(origin.node)
                    values[-1] = model.model_dump(by_alias=True, exclude_none=True)
        return values

    def _failed(self, problem: str, *path: str) -> Diagnostic:
        hint = "Find the rows that are missing, doubled or changed before you correct the figure."
        return error(f"{self.file} {problem}.", hint, self.origin.at(*path))


def _as_one(totals: dict[str, Decimal]) -> dict[str, Decimal]:
    return {ANY_CURRENCY: sum(totals.values(), Decimal())}
