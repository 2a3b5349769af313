"""The limits that hold for an environment as a whole."""

from collections.abc import Iterable
from dataclasses import dataclass

from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, ZconfError, error, in_order


class OverLimit(ZconfError):
    """Reading more of this environment would only cost time and memory."""


@dataclass(eq=False, repr=False)
class Budget:
    """What is left."""

    values: int = limits.VALUES
    objects: int = limits.OBJECTS
    rows: int = limits.TABLE_ROWS
    cells: int = limits.TABLE_CELLS


class Findings(list[Diagnostic]):
    """Diagnostics, until there are more errors than anyone would read."""

    _errors = 0

    def append(self, found: Diagnostic) -> None:
        self._errors += found.severity == "error"
        if self._errors > limits.ERRORS:
            stop = error(f"zconf stops at {limits.ERRORS:,} errors.", "Mend these, then run again.")
            raise OverLimit(*in_order(self), stop)
        super().append(found)

    def extend(self, found: Iterable[Diagnostic]) -> None:
        for each in found:
            self.append(each)
