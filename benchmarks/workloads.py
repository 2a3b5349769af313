"""The declarations that several parts share, and the programs that apply them."""

import shutil
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import Measure, measure

ROOT = Path(__file__).parents[1]
ZCONF = Path(sys.executable).with_name("zconf")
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


def counters(index: int) -> dict[str, str]:
    # A digit at the end, so that the collision check has work to do.
    return {part: f"{part[0].upper()}{index:05}" for part in ("invoice", "creditMemo", "debitMemo")}


def _sequence_set(index: int) -> str:
    parts = (f"    {k}: {{prefix: {x}, startNumber: 10}}\n" for k, x in counters(index).items())
    return f"  - name: S{index}\n{''.join(parts)}"


def invoice(index: int, identity: str = "invoiceNumber", amount: str = "100.50") -> str:
    return (
        f"  - {identity}: OB-{index}\n    accountNumber: A00000001\n"
        "    invoiceDate: 2027-01-05\n    invoiceItems:\n"
        f"      - {{chargeName: Balance, amount: {amount}, serviceStartDate: 2027-01-01}}\n"
    )


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def environment(folder: Path, url: str, count: int, kind: str = "sequenceSets") -> Path:
    settings = f"tenant: {{url: '{url}'}}\nallowDocuments: true\n"
    (fresh(folder) / "environment.yaml").write_text(settings)
    objects = map(invoice if kind == "invoices" else _sequence_set, range(count))
    (folder / "main.yaml").write_text(f"{kind}:\n{''.join(objects)}" if count else "")
    return folder


def products(folder: Path, url: str, count: int) -> Path:
    """Each has 20 charges, in 12 or 13 rate plans."""
    with (environment(folder, url, 0) / "main.yaml").open("w") as file:
        file.write("products:\n")
        for product in range(count):
            file.write(_PRODUCT.format(product))
            for plan in range(plans := 12 + product % 2):
                file.write(_PLAN.format(plan))
                file.writelines(map(_CHARGE.format, range(plan, 20, plans)))
    return folder


def zconf(folder: Path, url: str, *arguments: str) -> Measure:
    return measure([ZCONF, *arguments], folder, url)


def scripted(folder: Path, url: str, kind: str, count: int) -> Measure:
    """The script on a sample, with its loop scaled up to `count` objects, but not its start."""
    taken = measure([sys.executable, ROOT / "benchmarks/one_at_a_time.py", url, kind], folder, url)
    scale, loop = count / taken.creates, float((folder / "loop-seconds").read_text())
    calls = round((taken.calls - 1) * scale) + 1
    seconds = taken.seconds + loop * (scale - 1)
    return replace(taken, seconds=seconds, cpu=0, calls=calls, creates=count, in_a_row=calls)
