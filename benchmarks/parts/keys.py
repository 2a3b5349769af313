"""Documents with keys, where comparing each with each would not scale."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Measure, measure, median, tenant
from benchmarks.results import Row, measured, time_within
from benchmarks.workloads import ZCONF, environment, invoice, zconf


def run(scratch: Path) -> Iterator[Row]:
    for work, attempt, count in (
        ("validate, {:,} mistyped `invoiceKey`s", _validated, 1000),
        ("plan, {:,} new keyed invoices beside as many unmarked", _planned, 5000),
    ):
        yield measured(work.format(count // 10), small := attempt(scratch, count // 10))
        yield measured(work.format(count), large := attempt(scratch, count))
        yield time_within(work.format(count), 10, "the time of a tenth", large, small)


def _keyed_invoices(folder: Path, url: str, count: int) -> Path:
    """Of another amount than the numbered ones, so that none of those looks like them."""
    invoices = "".join(invoice(index, "key", "7.25") for index in range(count))
    (environment(folder, url, 0) / "main.yaml").write_text(f"invoices:\n{invoices}")
    return folder


def _validated(folder: Path, count: int) -> Measure:
    """As many memos as keyed invoices, each with a slip in its invoiceKey."""
    memos = (
        f"  - {{key: m{index}, invoiceKey: OB_{index}, items: [{{skuName: Balance, amount: 1}}]}}\n"
        for index in range(count)
    )
    _keyed_invoices(folder, "http://127.0.0.1", count)
    (folder / "memos.yaml").write_text(f"debitMemos:\n{''.join(memos)}")
    return median([measure([ZCONF, "validate"], folder, error="Did you mean") for _ in range(3)])


def _planned(folder: Path, count: int) -> Measure:
    with tenant() as url:
        zconf(environment(folder, url, count, "invoices"), url, "apply", "--auto-approve")
        _keyed_invoices(folder, url, count)
        return median([zconf(folder, url, "plan") for _ in range(3)])
