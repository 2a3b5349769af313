"""Invoices of three rows each, from a table and from YAML; and tables beyond the limits."""

import csv
from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import repeat
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl

from benchmarks.measuring import Measure, in_turn, measure, tenant
from benchmarks.results import Row, at_most, measured, time_within
from benchmarks.workloads import ZCONF, environment, zconf
from zconf._core import limits

_COUNT = 10_000
_NOWHERE = "http://127.0.0.1"  # validate makes no call
_HEADER = ("invoiceNumber", "accountNumber", "invoiceDate")
_ITEM = ("chargeName", "amount", "serviceStartDate")


def run(scratch: Path) -> Iterator[Row]:
    validated = _validated(scratch)
    for ending, taken in validated.items():
        yield measured(work := f"validate, 10,000 invoices of 3 rows, {ending}", taken)
        if ending != "yaml":
            yield time_within(work, 1, "YAML", taken, validated["yaml"])

    small, large = _commands(scratch, _COUNT // 10), _commands(scratch, _COUNT)
    for command, taken in large.items():
        yield measured(f"{command}, 1,000 invoices, csv", small[command])
        yield measured(work := f"{command}, 10,000 invoices, csv", taken)
        yield time_within(work, 10, "the time of a tenth", taken, small[command])
        yield at_most(work, 400, "MB", round(taken.megabytes))
    yield at_most(work, 200, "writes", large["apply"].creates)

    for file, write in (("a CSV of too many rows", _too_long), ("a workbook of 2 GB", _bomb)):
        taken = measure([ZCONF, "validate"], write(scratch), error="the limit of")
        yield measured(work := f"refusing {file}", taken)
        yield at_most(work, 2, "seconds", taken.seconds)
        yield at_most(work, 300, "MB", round(taken.megabytes))


def _items(index: int) -> list[tuple[str, float, date]]:
    day = date(2027, 1, 1 + index % 28)
    return [(f"Line {line}", (index * 3 + line + 1) / 100, day) for line in range(3)]


def _invoices(folder: Path, url: str, count: int, ending: str) -> Path:
    environment(folder, url, 0)
    heads = [(f"OB-{index}", "A00000001", date(2027, 1, 5)) for index in range(count)]
    if ending == "yaml":
        with (folder / "main.yaml").open("w") as file:
            file.write("invoices:\n")
            for index, head in enumerate(heads):
                file.write("  - " + "    ".join(map("{}: {}\n".format, _HEADER, head)))
                file.write("    invoiceItems:\n")
                for item in _items(index):
                    file.write(f"      - {{{', '.join(map('{}: {}'.format, _ITEM, item))}}}\n")
        return folder
    (folder / "main.yaml").write_text(f"tables: [{{kind: invoices, file: items.{ending}}}]\n")
    rows = [_HEADER + _ITEM, *(head + x for index, head in enumerate(heads) for x in _items(index))]
    if ending == "csv":
        with (folder / "items.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(folder / "items.xlsx")
    return folder


def _validated(scratch: Path) -> dict[str, Measure]:
    folders = {x: _invoices(scratch / x, _NOWHERE, _COUNT, x) for x in ("yaml", "csv", "xlsx")}
    return in_turn({x: partial(measure, [ZCONF, "validate"], y) for x, y in folders.items()}, 5)


def _commands(scratch: Path, count: int) -> dict[str, Measure]:
    with tenant() as url:
        return {
            "plan": zconf(_invoices(scratch, url, count, "csv"), url, "plan"),
            "apply": zconf(scratch, url, "apply", "--auto-approve"),
        }


def _too_long(folder: Path) -> Path:
    rows = (_invoices(folder, _NOWHERE, 1, "csv") / "items.csv").read_text().splitlines(True)
    with (folder / "items.csv").open("a") as file:
        file.writelines(repeat(rows[-1], limits.TABLE_ROWS))
    return folder


def _bomb(folder: Path) -> Path:
    book = _invoices(folder, _NOWHERE, 1, "xlsx") / "items.xlsx"
    with (
        ZipFile(book, "a", ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w", force_zip64=True) as sheet,
    ):
        sheet.writelines(repeat(b" " * 2**20, 2 * 2**10))
    return folder
