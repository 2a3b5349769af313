"""Timing a process, and reading what the tenant saw of it."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from itertools import accumulate, compress, pairwise
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

LATENCY = 0.1
_VARIABLES = {
    "ZUORA_CLIENT_ID": "emulator",
    "ZUORA_CLIENT_SECRET": "emulator",
    "NO_PROXY": "127.0.0.1",
    "CHECKPOINT_DISABLE": "1",  # or Terraform would ask for updates
}
_RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


@dataclass(frozen=True)
class Measure:
    seconds: float
    cpu: float
    megabytes: float
    calls: int = 0
    creates: int = 0
    at_once: int = 0
    in_a_row: int = 0
    waiting: float = 0  # seconds with a call in flight


Run = Callable[[], Measure]


@contextmanager
def tenant(latency: float = 0) -> Iterator[str]:
    command = [sys.executable, "-m", "benchmarks.server", str(latency)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


def _timeline(url: str) -> list[tuple[float, float, bool]]:
    with build_opener(ProxyHandler({})).open(f"{url}/timeline") as reply:
        return list(json.load(reply))


def measure(
    command: Sequence[str | Path], folder: Path, url: str | None = None, error: str = ""
) -> Measure:
    """With `error`, the command must fail with those words."""
    if url:
        _timeline(url)
    variables = os.environ | _VARIABLES
    variables.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=variables, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
        result = Measure(seconds, cpu, usage.ru_maxrss / _RSS_PER_MB)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace") if process.returncode else ""
        if process.returncode != bool(error) or error not in text:
            raise SystemExit(f"{command} exited with {process.returncode}:\n{text[-2000:]}")
    return _with_calls(result, _timeline(url)) if url else result


def _with_calls(result: Measure, calls: Sequence[tuple[float, float, bool]]) -> Measure:
    edges = sorted(edge for start, end, _ in calls for edge in ((start, 1), (end, -1)))
    running = list(accumulate(step for _, step in edges))
    gaps = (later - earlier for (earlier, _), (later, _) in pairwise(edges))
    in_a_row, free_from = 0, 0.0
    for start, end, _ in sorted(calls, key=lambda call: call[1]):
        if start >= free_from:
            in_a_row, free_from = in_a_row + 1, end
    return replace(
        result,
        calls=len(calls),
        creates=sum(is_create for _, _, is_create in calls),
        at_once=max(running, default=0),
        in_a_row=in_a_row,
        waiting=sum(compress(gaps, running)),
    )


def median(measures: Sequence[Measure]) -> Measure:
    columns = ([getattr(each, field.name) for each in measures] for field in fields(Measure))
    return Measure(*map(statistics.median_low, columns))


def in_turn(runs: Mapping[str, Run], rounds: int) -> dict[str, Measure]:
    """Medians. Taking turns spreads the machine's moods evenly; the first round only warms up."""
    taken = [{name: run() for name, run in runs.items()} for _ in range(rounds + 1)][1:]
    return {name: median([each[name] for each in taken]) for name in runs}
