"""1,000 objects at 100 ms a call, beside a script that looks up and creates each."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import LATENCY, Measure, median, tenant
from benchmarks.results import Row, at_most, measured, profile, times_as_fast
from benchmarks.workloads import environment, scripted, zconf

_COUNT, _SAMPLE = 1000, 25  # the script would take minutes for them all
_APPLIES = {"sequenceSets": ("sets", 10, 40), "invoices": ("invoices", 20, 55)}  # creates, lead


def run(scratch: Path) -> Iterator[Row]:
    with tenant(LATENCY) as url:
        zconf(environment(scratch, url, _COUNT), url, "apply", "--auto-approve")
        plan = median([zconf(scratch, url, "plan") for _ in range(5)])
    yield measured(work := "plan, 1,000 sets in sync, 100 ms", plan)
    yield at_most(work, 35, "calls", plan.calls)
    yield at_most(work, 7, "round trips", plan.in_a_row)

    for kind, (nouns, creates, factor) in _APPLIES.items():
        own = median([_applied(scratch, kind) for _ in range(5)])
        with tenant(LATENCY) as url:
            script = scripted(environment(scratch, url, _SAMPLE, kind), url, kind, _COUNT)
        yield measured(work := f"apply, 1,000 {nouns}, 100 ms", own)
        yield measured(f"the script, 1,000 {nouns}, 100 ms", script)
        yield times_as_fast(work, factor, "the script", own, script)
        yield at_most(work, creates, "creates", own.creates)
        if kind == "invoices":
            yield at_most(work, 70, "calls", own.calls)
            yield from _profile(work, own)


def _applied(folder: Path, kind: str) -> Measure:
    with tenant(LATENCY) as url:
        return zconf(environment(folder, url, _COUNT, kind), url, "apply", "--auto-approve")


def _profile(work: str, taken: Measure) -> Iterator[Row]:
    reads = taken.in_a_row - taken.creates
    steps = {
        f"{taken.creates} creates, one at a time": taken.creates * LATENCY,
        f"{reads} round trips to sign in, read and read back": reads * LATENCY,
        "the emulator works, on top of its 100 ms": taken.waiting - taken.in_a_row * LATENCY,
    }
    return profile(work, taken.seconds, steps, "zconf starts and works, with no call in flight")
