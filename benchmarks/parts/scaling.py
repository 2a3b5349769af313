"""Ten times as many sets."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Measure, median, tenant
from benchmarks.results import Row, measured, tenfold
from benchmarks.workloads import environment, zconf

_COUNTS = (1000, 10_000)


def run(scratch: Path) -> Iterator[Row]:
    rounds = [{count: _commands(scratch, count) for count in _COUNTS} for _ in range(3)]
    for command in ("plan", "apply", "export"):
        small, large = (median([each[count][command] for each in rounds]) for count in _COUNTS)
        yield measured(f"{command}, 1,000 sets", small)
        yield measured(work := f"{command}, 10,000 sets", large)
        yield from tenfold(work, small, large, 300)


def _commands(folder: Path, count: int) -> dict[str, Measure]:
    with tenant() as url:
        return {
            "apply": zconf(environment(folder, url, count), url, "apply", "--auto-approve"),
            "plan": zconf(folder, url, "plan"),
            "export": zconf(environment(folder, url, 0), url, "export"),
        }
