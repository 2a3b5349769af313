"""A catalog of 20 products, 250 rate plans and 400 charges in two currencies, or a multiple."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import Measure, measure, tenant
from benchmarks.workloads import ZCONF, environment

_LATENCY = 0.1
_PRODUCTS, _OBJECTS = 20, 670
_PRODUCT = """\
  - name: Product {}
    effectiveStartDate: 2027-01-01
    effectiveEndDate: 2099-12-31
    productRatePlans:
"""
_PLAN = "      - name: Plan {}\n        productRatePlanCharges:\n"
_CHARGE = """\
          - name: Charge {0}
            type: Recurring
            model: FlatFee
            billingPeriod: Month
            pricing: [{{currency: EUR, price: {0}.50}}, {{currency: USD, price: {0}.75}}]
"""


def _products(folder: Path, url: str, count: int) -> Path:
    """Each has 20 charges, in 12 or 13 rate plans."""
    with (environment(folder, url, 0) / "main.yaml").open("w") as file:
        file.write("products:\n")
        for product in range(count):
            file.write(_PRODUCT.format(product))
            for plan in range(plans := 12 + product % 2):
                file.write(_PLAN.format(plan))
                file.writelines(map(_CHARGE.format, range(plan, 20, plans)))
    return folder


def applied_and_planned(scratch: Path, times: int) -> Iterator[tuple[str, Measure]]:
    with tenant(_LATENCY) as url:
        folder = _products(scratch, url, _PRODUCTS * times)
        yield "apply", measure([ZCONF, "apply", "--auto-approve"], folder, url)
        yield "plan", measure([ZCONF, "plan", "--detailed-exitcode"], folder, url)


def scripted(scratch: Path) -> Measure:
    """Timed on one product. Only the loop is scaled up, not the start of the process."""
    script = Path(__file__).with_name("one_at_a_time.py")
    with tenant(_LATENCY) as url:
        taken = measure([sys.executable, script, url, "products"], _products(scratch, url, 1), url)
    loop, calls = float((scratch / "loop-seconds").read_text()), 2 * _OBJECTS + 1
    seconds = taken.seconds + loop * (_OBJECTS / taken.creates - 1)
    return replace(taken, seconds=seconds, calls=calls, creates=_OBJECTS, in_a_row=calls)
