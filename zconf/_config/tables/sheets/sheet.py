"""A sheet's cells, whatever file they come from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from zconf._config.reading.budget import Budget, OverLimit
from zconf._core import limits
from zconf._core.diagnostics import Place, Source, error
from zconf._core.text import quoted
from zconf._core.tree import Step


class Formatted(NamedTuple):
    """A number whose format says more than its value does."""

    value: float
    shown: str  # as the cell shows it, if that is known and is text such as 00042
    is_percent: bool
    sign: str  # of a currency
    affix: str  # any other text that the format adds to a positive number


class Broken(NamedTuple):
    """A cell with no usable value."""

    problem: str  # completes "This cell"
    hint: str


Cell = str | float | date | Formatted | Broken  # empty is ""
Row = tuple[int, list[Cell]]  # rows and columns count from 0, until they are shown
Span = tuple[int, int, int, int]  # top, left, bottom, right; all inside

UNCALCULATED = Broken(
    "holds a formula with no stored value",
    "Open the file in a spreadsheet program, have it recalculate everything, and save it.",
)


def error_cell(text: str) -> Broken:
    hint = "Mend the formula in the spreadsheet, and save it again."
    return Broken(f"holds the error {text}".rstrip() if text else "holds an error", hint)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class SheetSource(Source):
    """Its lines are rows, as a spreadsheet program numbers them."""

    def __init__(self, path: Path, sheet: str = "") -> None:
        super().__init__(path)
        self.sheet = sheet
        self.headers: dict[int, str] = {}
        self.header_row = -1
        self.columns: dict[tuple[str, ...], int] = {}  # by the path of the field that they give

    def at(self, row: int, column: int = 0) -> Place:
        return Place(self, row + 1, column + 1)

    def bearings(self, line: int, column: int) -> str:
        header = self.headers.get(column - 1) if line - 1 > self.header_row else None
        sheet = f"Sheet {quoted(self.sheet)}, cell" if self.sheet else "Cell"
        under = f", under {quoted(header)}" if header else ""
        return f" ({sheet} {letters(column - 1)}{line}{under}.)"

    def place_for(self, missing: Sequence[Step], holder: Place) -> Place:
        column = self.columns.get(tuple(step for step in missing if isinstance(step, str)))
        return holder if column is None else self.at(holder.line - 1, column)


@dataclass
class Sheet:
    source: SheetSource
    rows: list[Row] = field(default_factory=list)  # empty ones aside
    hidden: Sequence[int] = ()
    merged: Sequence[Span] = ()
    is_hidden: bool = False
    widths: list[int] = field(default_factory=list)  # of a text file's rows, empty cells too
    separator: str = ""

    def add(self, number: int, cells: list[Cell], budget: Budget) -> bool:
        """Whether the row holds anything."""
        if cells.count("") == len(cells):
            return False
        while cells[-1] == "":
            cells.pop()
        self.rows.append((number, cells))
        budget.rows -= 1
        budget.cells -= len(cells)
        if budget.rows < 0 or budget.cells < 0:
            raise too_large(self.source.at(number))
        return True


def too_large(place: Place) -> OverLimit:
    return OverLimit(
        error(
            f"The tables of this environment pass the limit of {limits.TABLE_ROWS:,} rows or "
            f"{limits.TABLE_CELLS:,} cells.",
            "Delete the sheets and columns that are not needed, and any stray cell far from the "
            "data, or split the rows among several environments.",
            place,
        )
    )


def is_in_table(place: Place | None) -> bool:
    return place is not None and isinstance(place.source, SheetSource)
