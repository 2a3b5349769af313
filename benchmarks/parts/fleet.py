"""A plan of twelve tenants beside a plan of one, at 100 ms a call."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from benchmarks.measuring import LATENCY, Measure, in_turn, measure, tenant
from benchmarks.results import Row, all_measured, profile, time_within
from benchmarks.workloads import ZCONF, environment

_TENANTS = 12
_VARIED = 100  # sets whose invoice prefix holds a variable


def run(scratch: Path) -> Iterator[Row]:
    for count in (100, 1000):
        taken = _planned(scratch, count)
        yield from all_measured(taken)
        (_, one), (work, twelve) = taken.items()
        yield time_within(work, 2, "one tenant", twelve, one)
    steps = {"zconf works on one": one.cpu, "and on eleven more": twelve.cpu - one.cpu}
    yield from profile(work, twelve.seconds, steps, "waiting, for a reply or for a core")


def _repository(folder: Path, urls: list[str], count: int) -> Path:
    """One shared layer, and a value of its variable for each environment."""
    base = environment(folder / "environments/base", "", count)
    (base / "environment.yaml").unlink()
    sets = (base / "main.yaml").read_text()
    (base / "main.yaml").write_text(
        re.sub(r"prefix: (I\d+)", r"prefix: '${code}\1'", sets, count=_VARIED)
    )
    for index, url in enumerate(urls):
        own = environment(folder / f"environments/t{index}", url, 0)
        with (own / "environment.yaml").open("a") as settings:
            settings.write(f"extends: [../base]\nvars: {{code: T{index}-}}\n")
    return folder


def _planned(scratch: Path, count: int) -> dict[str, Measure]:
    """Calls are those that the first tenant saw."""
    names = [f"t{index}" for index in range(_TENANTS)]
    with ExitStack() as servers:
        urls = [servers.enter_context(tenant(LATENCY)) for _ in names]
        folder = _repository(scratch, urls, count)
        measure([ZCONF, "apply", *names, "--auto-approve"], folder)
        runs = {
            f"plan, {label} of {count:,} sets, 100 ms": partial(
                measure, [ZCONF, "plan", *chosen, "--detailed-exitcode"], folder, urls[0]
            )
            for label, chosen in (("1 tenant", names[:1]), (f"{_TENANTS} tenants", names))
        }
        return in_turn(runs, 5)
