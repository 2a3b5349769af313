"""A catalog of 20 products, 250 rate plans and 400 charges in two currencies, and ten times it."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import LATENCY, Measure, tenant
from benchmarks.results import Row, at_most, measured, tenfold, times_as_fast
from benchmarks.workloads import products, scripted, zconf

_PRODUCTS, _OBJECTS = 20, 670


def run(scratch: Path) -> Iterator[Row]:
    small, large = _commands(scratch, _PRODUCTS), _commands(scratch, 10 * _PRODUCTS)
    with tenant(LATENCY) as url:
        script = scripted(products(scratch, url, 1), url, "products", _OBJECTS)
    yield measured(work := "plan, 400 charges in sync, 100 ms", small["plan"])
    yield at_most(work, 8, "calls", small["plan"].calls)
    yield measured(work := "apply, 400 charges, 100 ms", small["apply"])
    yield measured("the script, 400 charges, 100 ms", script)
    yield at_most(work, 16, "writes", small["apply"].creates)
    yield times_as_fast(work, 25, "the script", small["apply"], script)
    for command, taken in large.items():
        yield measured(work := f"{command}, 4,000 charges, 100 ms", taken)
        yield from tenfold(work, small[command], taken, 400)


def _commands(folder: Path, count: int) -> dict[str, Measure]:
    with tenant(LATENCY) as url:
        return {
            "apply": zconf(products(folder, url, count), url, "apply", "--auto-approve"),
            "plan": zconf(folder, url, "plan", "--detailed-exitcode"),
        }
