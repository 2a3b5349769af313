"""`--help` and a small plan, beside the first release and beside their libraries alone."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import releases
from benchmarks.measuring import in_turn, measure, tenant
from benchmarks.results import Row, all_measured, at_most, skipped, time_within
from benchmarks.workloads import environment

_PLAN = "plan, 10 new sets"
_WORKS = {  # the argument, and the imports that it may take so many times as long as
    "`zconf --help`": ("--help", "import click", 2),
    _PLAN: ("plan", "import click, pydantic, httpx, yaml", 1.5),
}


def run(scratch: Path) -> Iterator[Row]:
    current, first = releases.current(scratch / "current"), releases.first(scratch / "first")
    commit = f"commit {releases.FIRST}"
    for work, (argument, imports, factor) in _WORKS.items():
        alone, before = f"`{imports}`", f"{work}, at {commit}"
        commands = {work: [*current, argument], alone: [sys.executable, "-c", imports]}
        commands |= {before: [*first, argument]} if first else {}
        with tenant() as url:
            folder = environment(scratch / "files", url, 10)
            taken = in_turn({x: partial(measure, y, folder, url) for x, y in commands.items()}, 31)
        yield from all_measured(taken)
        own = taken[work]
        if first:
            yield time_within(work, 1, commit, own, taken[before])
        else:
            yield skipped(work, f"no slower than {commit}", "git does not have it here")
        yield time_within(work, factor, alone, own, taken[alone])
        if work == _PLAN:
            yield at_most(work, 6, "calls", own.calls)
            if first:
                yield at_most(work, taken[before].calls, f"calls, as at {commit}", own.calls)
