"""Plans of 1,000 sets, beside the same work in Terraform's engine and in octoDNS."""

import shutil
import sys
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measure, Run, in_turn, measure, tenant
from benchmarks.results import Row, at_most, measured, profile, skipped, times_as_fast
from benchmarks.workloads import counters, environment, fresh, zconf

_COUNT = 1000
_FACTORS = {"new": {"octoDNS": 1.3, "Terraform": 6}, "in sync": {"octoDNS": 1.7, "Terraform": 3}}
# The least that a program does which has a model, and is ready to parse and to call.
_LIBRARIES = """
import gc, sys
gc.disable()
sys.modules["httpx._main"] = None
import click, httpcore, httpx, yaml
from pydantic import BaseModel, Field
class Model(BaseModel): name: str = Field()
gc.freeze()
"""


def run(scratch: Path) -> Iterator[Row]:
    for state, factors in _FACTORS.items():
        work, is_applied = f"plan, {_COUNT:,} sets {state}", state != "new"
        with tenant() as url, tenant() as empty:
            folder = environment(scratch / "zconf", url, _COUNT)
            if is_applied:
                zconf(folder, url, "apply", "--auto-approve")
            runs = {
                "zconf": partial(zconf, folder, url, "plan"),
                "octoDNS": _octodns(scratch / "octodns", _COUNT, is_applied=is_applied),
                "libraries": partial(measure, [sys.executable, "-c", _LIBRARIES], folder),
                "one set": partial(zconf, environment(scratch / "one", empty, 1), empty, "plan"),
                "Terraform": _terraform(scratch / "terraform", _COUNT, is_applied=is_applied),
            }
            taken = in_turn({name: each for name, each in runs.items() if each}, 7)
        yield measured(work, own := taken["zconf"])
        for peer, factor in factors.items():
            if peer in taken:
                yield measured(f"{peer}, {_COUNT:,} {state}", taken[peer])
                yield times_as_fast(work, factor, peer, own, taken[peer])
            else:
                yield skipped(work, f"{factor} times as fast as {peer}", "it is not on PATH")
        yield at_most(work, 100, "MB", round(own.megabytes))
        yield from _profile(work, taken)


def _profile(work: str, taken: Mapping[str, Measure]) -> Iterator[Row]:
    own, one, libraries = (taken[name] for name in ("zconf", "one set", "libraries"))
    steps = {
        "Python, click, pydantic, httpx and PyYAML start": libraries.cpu,
        "zconf starts, and plans one set": one.cpu - libraries.cpu,
        "the other sets are parsed, checked, read, compared and shown": own.cpu - one.cpu,
    }
    return profile(work, own.seconds, steps, "waiting, for the emulator or for a core")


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
