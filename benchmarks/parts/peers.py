"""Plans of 1,000 sets, beside the same work in Terraform's engine and in octoDNS."""

import shutil
import sys
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measure, Run, in_turn, measure, tenant
from benchmarks.results import Row, at_most, measured, profile, skipped, times_as_fast
from benchmarks.workloads import ROOT, counters, environment, fresh, zconf

_COUNT = 1000
_BARE = ROOT / "benchmarks/bare_plan.py"
_FACTORS = {"new": {"octoDNS": 1.3, "Terraform": 6}, "in sync": {"octoDNS": 1.7, "Terraform": 3}}


def run(scratch: Path) -> Iterator[Row]:
    for state, factors in _FACTORS.items():
        work, is_applied = f"plan, {_COUNT:,} sets {state}", state != "new"
        with tenant() as url, tenant() as empty:
            folder = environment(scratch / "zconf", url, _COUNT)
            one = environment(scratch / "one", empty, 1)
            if is_applied:
                zconf(folder, url, "apply", "--auto-approve")
            runs = {
                "zconf": partial(zconf, folder, url, "plan"),
                "octoDNS": _octodns(scratch / "octodns", _COUNT, is_applied=is_applied),
                "bare": partial(measure, [sys.executable, _BARE, url], folder, url),
                "zconf, one": partial(zconf, one, empty, "plan"),
                "bare, one": partial(measure, [sys.executable, _BARE, empty], one, empty),
                "Terraform": _terraform(scratch / "terraform", _COUNT, is_applied=is_applied),
            }
            taken = in_turn({name: each for name, each in runs.items() if each}, 15)
        yield measured(work, own := taken["zconf"])
        yield measured(f"the bare plan, {_COUNT:,} sets {state}", taken["bare"])
        for peer, factor in factors.items():
            if peer in taken:
                yield measured(f"{peer}, {_COUNT:,} {state}", taken[peer])
                yield times_as_fast(work, factor, peer, own, taken[peer])
            else:
                yield skipped(work, f"{factor} times as fast as {peer}", "it is not on PATH")
        yield at_most(work, 100, "MB", round(own.megabytes))
        yield from _profile(work, taken)


def _profile(work: str, taken: Mapping[str, Measure]) -> Iterator[Row]:
    own, one, bare, start = (taken[x].seconds for x in ("zconf", "zconf, one", "bare", "bare, one"))
    steps = {
        "the bare plan starts Python and the libraries, and plans one set": start,
        "it parses, types, reads and compares the other sets": bare - start,
        "what zconf adds with one set": one - start,
    }
    return profile(work, own, steps, "and with the others: places, limits, rules and output")


def _terraform(folder: Path, count: int, *, is_applied: bool) -> Run | None:
    program = shutil.which("terraform")
    if not program:
        return None
    with (fresh(folder) / "main.tf").open("w") as file:
        for index in range(count):
            file.write(f'resource "terraform_data" "s{index}" {{\n  input = {{\n')
            file.write(f'    name = "S{index}"\n')
            for part, prefix in counters(index).items():
                file.write(f'    {part} = {{ prefix = "{prefix}", startNumber = 10 }}\n')
            file.write("  }\n}\n")
    measure([program, "init"], folder)
    if is_applied:
        measure([program, "apply", "-auto-approve"], folder)
    return lambda: measure([program, "plan", "-no-color"], folder)


def _octodns(folder: Path, count: int, *, is_applied: bool) -> Run | None:
    program = shutil.which("octodns-sync")
    if not program:
        return None
    provider = "{class: octodns.provider.yaml.YamlProvider, escaped_semicolons: false, directory: "
    (fresh(folder) / "config.yaml").write_text(
        f"providers:\n  files: {provider}files}}\n  live: {provider}live}}\n"
        "zones:\n  example.test.: {sources: [files], targets: [live]}\n"
    )
    records = (f"r{n:05}:\n  type: A\n  value: 10.0.{n // 250}.{n % 250}\n" for n in range(count))
    (fresh(folder / "files") / "example.test.yaml").write_text("".join(records))
    command = [program, "--config-file", "config.yaml"]
    if is_applied:
        measure([*command, "--doit"], folder)
    return lambda: measure(command, folder)
