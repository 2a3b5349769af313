"""The rows that a part yields, and the Markdown that they make."""

import os
import platform
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from benchmarks.measuring import Measure

_COLUMNS = {
    "Targets": ("work", "target", "measured", "result"),
    "Where the time goes": ("work", "step", "seconds", "share"),
    "Measurements": ("work", "seconds", "CPU", "MB", "calls", "creates", "at once", "in a row"),
}
_WORDS = {"work", "target", "result", "step"}  # other columns are set to the right


class Row(NamedTuple):
    table: str
    cells: Sequence[str]


def measured(work: str, taken: Measure) -> Row:
    counts = (taken.calls, taken.creates, taken.at_once, taken.in_a_row)
    costs = (
        f"{taken.seconds:.3f}",
        f"{taken.cpu:.3f}" if taken.cpu else "",
        f"{taken.megabytes:.0f}",
    )
    return Row("Measurements", [work, *costs, *(f"{x:,}" if taken.calls else "" for x in counts)])


def all_measured(taken: Mapping[str, Measure]) -> Iterator[Row]:
    return map(measured, taken, taken.values())


def at_most(work: str, limit: float, unit: str, value: float) -> Row:
    return _target(work, f"at most {limit:g} {unit}", value, value <= limit)


def times_as_fast(work: str, factor: float, name: str, own: Measure, other: Measure) -> Row:
    ratio = other.seconds / own.seconds
    return _target(work, f"{factor:g} times as fast as {name}", ratio, ratio >= factor)


def time_within(work: str, factor: float, name: str, own: Measure, other: Measure) -> Row:
    ratio = own.seconds / other.seconds
    limit = f"no slower than {name}" if factor == 1 else f"at most {factor:g} times {name}"
    return _target(work, limit, ratio, ratio <= factor)


def tenfold(work: str, small: Measure, large: Measure, megabytes: int) -> Iterator[Row]:
    yield time_within(work, 10, "the time of a tenth", large, small)
    yield at_most(work, 10, "times the memory of a tenth", large.megabytes / small.megabytes)
    yield at_most(work, megabytes, "MB", round(large.megabytes))


def skipped(work: str, target: str, why: str) -> Row:
    return Row("Targets", [work, target, "", f"skipped: {why}"])


def _target(work: str, target: str, value: float, is_met: bool) -> Row:
    figure = f"{value:,}" if isinstance(value, int) else f"{value:.2f}"
    return Row("Targets", [work, target, figure, "met" if is_met else "**missed**"])


def profile(work: str, total: float, steps: Mapping[str, float], rest: str) -> Iterator[Row]:
    for step, seconds in {**steps, rest: total - sum(steps.values())}.items():
        yield Row("Where the time goes", [work, step, f"{seconds:.3f}", f"{seconds / total:.0%}"])


def _table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A work is named once, in the first of its rows."""
    above = None
    for work, *cells in [columns, ["---" if x in _WORDS else "---:" for x in columns], *rows]:
        yield f"| {' | '.join(['' if work == above else work, *cells])} |"
        above = work


def markdown(rows: Sequence[Row]) -> str:
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    lines = [f"Python {platform.python_version()} on {system}"]
    for table, columns in _COLUMNS.items():
        if own := [row.cells for row in rows if row.table == table]:
            lines += ["", f"## {table}", "", *_table(columns, own)]
    return "\n".join(lines)
