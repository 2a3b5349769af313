"""CSV and its relatives."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import cast

from zconf._config.reading.budget import Budget
from zconf._config.reading.decoding import decode
from zconf._config.tables.sheets.sheet import Cell, Row, Sheet, SheetSource, too_large
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, Source, ZconfError, diagnostics_of, refusal

_DELIMITERS = ",;\t|"
_STATED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_LINE = re.compile(".*\n|.+")
_LONGEST_LINE = 2**20
_MOST_LINES = 1_500_000  # an export may hold all of a sheet's million empty rows
_IMPOSTORS = {
    "<": ("a web page or XML", "Open it in a spreadsheet program, and save it as .xlsx or CSV."),
    "version https://git-lfs": ("a Git LFS pointer", "Fetch the file itself: git lfs pull."),
}

Fit = Callable[[Sequence[Cell]], tuple[int, int]]  # how much a row looks like the header


def read_delimited(
    path: Path,
    content: bytes,
    encoding: str | None,
    fit: Fit,
    budget: Budget,
    found: list[Diagnostic],
) -> Sheet:
    source = SheetSource(path)
    if max(map(content.count, b"\r\n")) > _MOST_LINES:
        raise too_large(Place(Source(path)))
    text = _text(path, content, encoding, found)
    for start, (what, hint) in _IMPOSTORS.items():
        if text[:100].lstrip().startswith(start):
            raise refusal(f"This file is {what}, not a table.", hint, Place(Source(path)))
    if stated := _STATED.match(text):  # Excel does not count that line as a row
        text, delimiter = text[stated.end() :], stated[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _best_fit(text, each, fit))
    lines, separators = text.count("\n"), text.count(delimiter)
    if separators > 8 * limits.TABLE_CELLS:
        raise too_large(Place(Source(path)))
    if lines > budget.rows or lines + separators > budget.cells:
        trial = replace(budget)  # so that too many cells are refused before they fill the memory
        for number, cells in _rows(text, delimiter, source):
            Sheet(source).add(number, cells, trial)
    sheet = Sheet(source, separator=delimiter)
    for number, cells in _rows(text, delimiter, source):
        width = len(cells)
        if sheet.add(number, cells, budget):
            sheet.widths.append(width)
    return sheet


def _rows(text: str, delimiter: str, source: SheetSource) -> Iterator[Row]:
    number = -1
    try:
        for number, cells in enumerate(_records(text, delimiter)):
            if any(cells):
                yield number, cast(list[Cell], cells)
    except csv.Error as problem:
        raise refusal(
            f"This row cannot be split into cells: {problem}.",
            'Close each quote, and write a quote inside a quoted cell as "". If the file was cut '
            "short, save it again.",
            source.at(number + 1),
        ) from None


def _text(path: Path, content: bytes, encoding: str | None, found: list[Diagnostic]) -> str:
    def with_setting(each: Diagnostic) -> Diagnostic:
        if "as UTF-8" in each.hint:
            return replace(each, hint=f"{each.hint} Or give the table its encoding: setting.")
        return replace(each, hint=each.hint.partition(" If it is meant")[0])  # CSV has no escapes

    doubts: list[Diagnostic] = []
    try:
        source, _ = decode(path, content, doubts, encoding=encoding, significant=lambda x: x.text)
    except ZconfError as problem:
        raise ZconfError(*map(with_setting, diagnostics_of(problem))) from None
    found.extend(map(with_setting, doubts))
    return source.text


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise csv.Error("its line is longer than 1 MB")
        yield line[0]


def _records(text: str, delimiter: str, *, strict: bool = True) -> Iterator[list[str]]:
    return csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _best_fit(text: str, delimiter: str, fit: Fit) -> tuple[int, int]:
    """The header decides, since commas abound in the amounts of a file with semicolons."""
    best = (0, 0)
    with suppress(csv.Error):
        rows = filter(any, _records(text[:_LONGEST_LINE], delimiter, strict=False))
        for cells in islice(rows, limits.ROWS_ABOVE_HEADER + 1):
            best = max(best, fit(cells))
    return best
