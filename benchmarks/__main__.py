"""python -m benchmarks [PART...] prints a Markdown table, and each target with its result."""

import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.catalog import applied_and_planned, scripted
from benchmarks.fleet import twelve_tenants
from benchmarks.measuring import Measure, in_turn, measure, median, tenant
from benchmarks.settings import every_setting
from benchmarks.tables import planned_and_applied, validated
from benchmarks.workloads import (
    ZCONF,
    environment,
    keyed_invoices,
    mistyped_keys,
    octodns,
    terraform,
)

_LATENCY = 0.1
_SAMPLE = 25  # of 1,000, for the script that takes minutes

Target = tuple[str, str, bool | None]  # what is asked, what was measured, and whether it is met


def show(work: str, taken: Measure) -> Measure:
    counts = (taken.calls, taken.creates, taken.at_once, taken.in_a_row)
    calls = " | ".join(f"{count:,}" if taken.calls else "" for count in counts)
    print(f"| {work} | {taken.seconds:.3f} | {taken.megabytes:.0f} | {calls} |", flush=True)
    return taken


def zconf(folder: Path, url: str, *arguments: str) -> Measure:
    return measure([ZCONF, *arguments], folder, url)


def apply_afresh(folder: Path, count: int, kind: str, latency: float) -> Measure:
    with tenant(latency) as url:
        return zconf(environment(folder, url, count, kind), url, "apply", "--auto-approve")


def start_up(scratch: Path) -> Iterator[Target]:
    imports = "import click, pydantic, httpx, yaml"
    with tenant() as url:
        folder = environment(scratch, url, 10)
        runs = {
            "`zconf --help`": partial(measure, [ZCONF, "--help"], folder),
            "`import click`": partial(measure, [sys.executable, "-c", "import click"], folder),
            "plan, 10 new sets": partial(zconf, folder, url, "plan"),
            f"`{imports}`": partial(measure, [sys.executable, "-c", imports], folder),
        }
        shown, click, plan, all_four = (show(*each) for each in in_turn(runs, 21).items())
    ratio = shown.seconds / click.seconds
    yield "`--help` within 2 times `import click`", f"{ratio:.2f}", ratio <= 2
    ratio = plan.seconds / all_four.seconds
    yield "Small plan within 1.5 times the four imports", f"{ratio:.2f}", ratio <= 1.5
    yield "Small plan in at most 6 calls", str(plan.calls), plan.calls <= 6


def peers(scratch: Path) -> Iterator[Target]:
    for state, is_applied in (("new", False), ("in sync", True)):
        with tenant() as url:
            folder = environment(scratch / "zconf", url, 1000)
            if is_applied:
                zconf(folder, url, "apply", "--auto-approve")
            runs = {
                "plan": partial(zconf, folder, url, "plan"),
                "Terraform": terraform(scratch / "terraform", 1000, is_applied=is_applied),
                "octoDNS": octodns(scratch / "octodns", 1000, is_applied=is_applied),
            }
            taken = in_turn({name: run for name, run in runs.items() if run}, 7)
        for name, each in taken.items():
            show(f"{name}, 1,000 {state}", each)
        own = taken["plan"]
        for peer, factor in (("Terraform", 3), ("octoDNS", 1)):
            lead = f"{factor} times as fast as" if factor > 1 else "faster than"
            target = f"Plan of 1,000 {state}: {lead} {peer}"
            ratio = taken[peer].seconds / own.seconds if peer in taken else None
            yield target, f"{ratio:.2f}" if ratio else "not installed", ratio and ratio > factor
        yield f"Plan of 1,000 {state}: under 100 MB", f"{own.megabytes:.0f}", own.megabytes < 100


def latency(scratch: Path) -> Iterator[Target]:
    with tenant(_LATENCY) as url:
        folder = environment(scratch, url, 1000)
        zconf(folder, url, "apply", "--auto-approve")
        plan = median([zconf(folder, url, "plan") for _ in range(5)])
    show("plan, 1,000 in sync, 100 ms", plan)
    is_met = plan.calls <= 35 and plan.in_a_row <= 7
    yield "At 100 ms: 35 calls and 7 in a row at most", f"{plan.calls}, {plan.in_a_row}", is_met

    for kind, calls, factor in (("sequenceSets", 10, 40), ("invoices", 20, 25)):
        runs = {
            "apply": partial(apply_afresh, scratch, 1000, kind, _LATENCY),
            f"one at a time (from {_SAMPLE})": partial(one_at_a_time, scratch, kind),
        }
        own, script = (show(f"{x}, 1,000 {kind}, 100 ms", y) for x, y in in_turn(runs, 3).items())
        ratio = script.seconds / own.seconds
        target = f"1,000 {kind}: {calls} creates, {factor} times as fast as the script"
        yield target, f"{own.creates}, {ratio:.0f}", own.creates == calls and ratio >= factor


def one_at_a_time(scratch: Path, kind: str) -> Measure:
    """Only the loop is scaled up from the sample, not the start of the process."""
    script = Path(__file__).with_name("one_at_a_time.py")
    with tenant(_LATENCY) as url:
        taken = measure(
            [sys.executable, script, url, kind], environment(scratch, url, _SAMPLE, kind), url
        )
    scale, loop = 1000 // _SAMPLE, float((scratch / "loop-seconds").read_text())
    calls = (taken.calls - 1) * scale + 1
    seconds = taken.seconds + loop * (scale - 1)
    return replace(
        taken, seconds=seconds, calls=calls, creates=taken.creates * scale, in_a_row=calls
    )


def scaling(scratch: Path) -> Iterator[Target]:
    def three_commands(count: int) -> dict[str, Measure]:
        with tenant() as url:
            applied = zconf(environment(scratch, url, count), url, "apply", "--auto-approve")
            planned = zconf(scratch, url, "plan")
            exported = zconf(environment(scratch, url, 0), url, "export")
        return {"plan": planned, "apply": applied, "export": exported}

    rounds = [{count: three_commands(count) for count in (1000, 10_000)} for _ in range(3)]
    for command in ("plan", "apply", "export"):
        small, large = (
            show(f"{command}, {count:,} sets", median([each[count][command] for each in rounds]))
            for count in (1000, 10_000)
        )
        slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
        yield (
            f"Ten times the sets, {command}: 10 times the time and memory at most, under 300 MB",
            f"{slower:.1f}, {larger:.1f}, {large.megabytes:.0f}",
            slower <= 10 and larger <= 10 and large.megabytes < 300,
        )


def keys(scratch: Path) -> Iterator[Target]:
    def validate(count: int) -> Measure:
        return measure([ZCONF, "validate"], mistyped_keys(scratch, count), exit_code=1)

    def plan(count: int) -> Measure:
        with tenant() as url:
            zconf(environment(scratch, url, count, "invoices"), url, "apply", "--auto-approve")
            return zconf(keyed_invoices(scratch, url, count), url, "plan")

    for work, run, count in (
        ("validate, {} mistyped `invoiceKey`s", validate, 1000),
        ("plan, {} new keyed invoices beside as many unmarked", plan, 5000),
    ):
        runs = {work.format(f"{size:,}"): partial(run, size) for size in (count // 10, count)}
        small, large = (show(*each) for each in in_turn(runs, 3).items())
        slower = large.seconds / small.seconds
        target = f"{work.format('ten times the')}: 10 times the time at most"
        yield target, f"{slower:.1f}", slower <= 10


def fleet(scratch: Path) -> Iterator[Target]:
    for count in (100, 1000):
        one, twelve = (show(*each) for each in twelve_tenants(scratch, count))
        ratio = twelve.seconds / one.seconds
        target = f"At 100 ms, twelve tenants of {count:,} sets: twice the time of one at most"
        yield target, f"{ratio:.2f}", ratio <= 2


def tables(scratch: Path) -> Iterator[Target]:
    taken = validated(scratch, 10_000)
    for ending, each in taken.items():
        show(f"validate, 10,000 invoices of 3 rows, {ending}", each)
    for ending in ("csv", "xlsx"):
        ratio = taken[ending].seconds / taken["yaml"].seconds
        target = f"10,000 invoices validate from {ending} in no more time than from YAML"
        yield target, f"{ratio:.2f}", ratio <= 1

    runs = {count: dict(planned_and_applied(scratch, count)) for count in (1000, 10_000)}
    for command in ("plan", "apply"):
        small, large = (show(f"{command}, {x:,} invoices, csv", runs[x][command]) for x in runs)
        slower = large.seconds / small.seconds
        yield (
            f"Ten times the rows, {command}: 10 times the time at most, under 400 MB",
            f"{slower:.1f}, {large.megabytes:.0f}",
            slower <= 10 and large.megabytes < 400,
        )
    yield "10,000 invoices in 200 writes", str(large.creates), large.creates == 200


def catalog(scratch: Path) -> Iterator[Target]:
    small, large = (
        {
            command: show(f"{command}, {400 * times:,} charges, 100 ms", taken)
            for command, taken in applied_and_planned(scratch, times)
        }
        for times in (1, 10)
    )
    script = show("one at a time (from 20), 400 charges, 100 ms", scripted(scratch))
    calls, writes = small["plan"].calls, small["apply"].creates
    yield "A catalog of 400 charges in sync: 8 calls at most", str(calls), calls <= 8
    ratio = script.seconds / small["apply"].seconds
    target = "Creating it: 16 writes at most, 25 times as fast as the script"
    yield target, f"{writes}, {ratio:.0f}", writes <= 16 and ratio >= 25
    for command, taken in large.items():
        slower = taken.seconds / small[command].seconds
        larger = taken.megabytes / small[command].megabytes
        yield (
            f"Ten times the catalog, {command}: 10 times the time and memory at most, under 400 MB",
            f"{slower:.1f}, {larger:.1f}, {taken.megabytes:.0f}",
            slower <= 10 and larger <= 10 and taken.megabytes < 400,
        )


def settings(scratch: Path) -> Iterator[Target]:
    plan, fetched_singly = every_setting(scratch)
    show("plan, every kind of setting in sync, 100 ms", plan)
    yield (
        "Every setting at 100 ms: 15 calls, plus one a template or rate period, and 6 in a row",
        f"{plan.calls - fetched_singly} + {fetched_singly}, {plan.in_a_row}",
        plan.calls <= 15 + fetched_singly and plan.in_a_row <= 6,
    )


PARTS: dict[str, Callable[[Path], Iterator[Target]]] = {
    part.__name__: part
    for part in (start_up, peers, latency, scaling, keys, settings, fleet, tables, catalog)
}


def main(names: list[str]) -> None:
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()} on {system}\n")
    print("| work | seconds | MB | calls | creates | at once | in a row |")
    print("| --- |" + " ---: |" * 6)
    with tempfile.TemporaryDirectory() as scratch:
        targets = [x for name in names or PARTS for x in PARTS[name](Path(scratch, name))]
    print("\n| target | measured | result |\n| --- | --- | --- |")
    for target, measured, is_met in targets:
        result = "skipped" if is_met is None else "met" if is_met else "**missed**"
        print(f"| {target} | {measured} | {result} |")


if __name__ == "__main__":
    main(sys.argv[1:])
