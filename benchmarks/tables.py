"""Invoices of three rows each, from a table and from YAML."""

import csv
from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path

import openpyxl

from benchmarks.measuring import Measure, in_turn, measure, tenant
from benchmarks.workloads import ZCONF, environment

_HEADER = ("invoiceNumber", "accountNumber", "invoiceDate")
_ITEM = ("chargeName", "amount", "serviceStartDate")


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


def validated(scratch: Path, count: int) -> dict[str, Measure]:
    folders = {
        x: _invoices(scratch / x, "http://127.0.0.1", count, x) for x in ("yaml", "csv", "xlsx")
    }
    return in_turn({x: partial(measure, [ZCONF, "validate"], y) for x, y in folders.items()}, 3)


def planned_and_applied(scratch: Path, count: int) -> Iterator[tuple[str, Measure]]:
    with tenant() as url:
        folder = _invoices(scratch, url, count, "csv")
        yield "plan", measure([ZCONF, "plan"], folder, url)
        yield "apply", measure([ZCONF, "apply", "--auto-approve"], folder, url)
