"""A plan of twelve tenants beside a plan of one, at 100 ms a call."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measure, in_turn, measure, tenant
from benchmarks.workloads import ZCONF, environment

_TENANTS = 12
_LATENCY = 0.1
_VARIED = 100  # sets whose invoice prefix holds a variable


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


def twelve_tenants(scratch: Path, count: int) -> Iterator[tuple[str, Measure]]:
    """Calls are those that the first tenant saw."""
    names = [f"t{index}" for index in range(_TENANTS)]
    with ExitStack() as servers:
        urls = [servers.enter_context(tenant(_LATENCY)) for _ in names]
        folder = _repository(scratch, urls, count)
        measure([ZCONF, "apply", *names, "--auto-approve"], folder)
        runs = {
            f"plan of {label}, {count:,} sets in sync, 100 ms": partial(
                measure, [ZCONF, "plan", *chosen, "--detailed-exitcode"], folder, urls[0]
            )
            for label, chosen in (("1 tenant", names[:1]), (f"{_TENANTS} tenants", names))
        }
        yield from in_turn(runs, 5).items()
