"""One sheet of a workbook: its values from calamine, and the rest from a survey."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

from zconf._config.reading.budget import Budget
from zconf._config.tables.sheets.archive import Archive
from zconf._config.tables.sheets.ods import Ods
from zconf._config.tables.sheets.sheet import Cell, Sheet, SheetSource, too_large
from zconf._config.tables.sheets.survey import Survey, formatted
from zconf._config.tables.sheets.xls import Locked, Xls
from zconf._config.tables.sheets.xlsx import Xlsx
from zconf._core import limits
from zconf._core.diagnostics import Place, Source, ZconfError, refusal
from zconf._core.text import folded, listed, quoted, suggestion

_AS_THEY_ARE = {str, float, date}
_MOST_CHARACTERS = 2 * limits.TABLE_BYTES


def read_workbook(
    path: Path, content: bytes, wanted: str | None, named_at: Place, budget: Budget
) -> Sheet:
    place = Place(Source(path))
    with _damage_reported(place):
        book = _opened(content, place)
        name = _named(wanted, book.names, named_at) if wanted else None
        # Only of an .xlsx can calamine load one sheet alone.
        loaded = [name] if name and isinstance(book, Xlsx) else book.names
        surveys = {each: book.survey(each) for each in loaded}
        area = sum(each.height * each.width for each in surveys.values())
        characters = sum(each.characters for each in surveys.values())
        if area > 2 * limits.TABLE_CELLS or characters > _MOST_CHARACTERS:
            raise too_large(place)
        name = name or _only_one(surveys, named_at)
        survey = surveys[name]
        sheet = Sheet(SheetSource(path, name), hidden=survey.hidden, merged=survey.merged)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as values:
            visible = next(each.visible for each in values.sheets_metadata if each.name == name)
            sheet.is_hidden = visible != SheetVisibleEnum.Visible
            grid: list[list[Any]] = values.get_sheet_by_name(name).to_python(skip_empty_area=False)
        _complete(grid, survey)
    for number, cells in enumerate(grid):
        is_plain = _AS_THEY_ARE.issuperset(map(type, cells))
        sheet.add(number, cells if is_plain else [*map(_cell, cells)], budget)
    return sheet


@contextmanager
def _damage_reported(place: Place) -> Iterator[None]:
    try:
        yield
    except (ZconfError, KeyboardInterrupt, SystemExit):
        raise
    except (Locked, PasswordError):
        raise refusal("This workbook has a password.", "Save it without one.", place) from None
    except BaseException:  # four parsers have their own errors, and a panic in Rust is no Exception
        hint = "Open it in a spreadsheet program, and save it as .xlsx or CSV."
        raise refusal("This file is damaged, or is not a workbook.", hint, place) from None


def _opened(content: bytes, place: Place) -> Xlsx | Ods | Xls:
    if not content.startswith(b"PK"):
        return Xls(content, place)
    archive = Archive(content, place)
    return Xlsx(archive) if "xl/workbook.xml" in archive else Ods(archive)


def _named(wanted: str, names: list[str], named_at: Place) -> str:
    matches = [each for each in names if each == wanted] or [
        each for each in names if folded(each) == folded(wanted)
    ]
    if len(matches) != 1:
        message = f"The workbook has no sheet {quoted(wanted)}."
        raise refusal(message, suggestion(wanted, names), named_at)
    return matches[0]


def _only_one(surveys: dict[str, Survey], named_at: Place) -> str:
    filled = [name for name, survey in surveys.items() if survey.height]
    if len(filled) > 1:
        message = f"Several sheets of this workbook hold data: {listed(map(quoted, filled))}."
        raise refusal(message, f"Name one, as in sheet: {filled[0]}", named_at)
    return (filled or [*surveys])[0]


def _complete(grid: list[list[Any]], survey: Survey) -> None:
    grid += ([] for _ in range(survey.height - len(grid)))
    for (row, column), broken in survey.broken.items():
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = broken
    for at in survey.formats | survey.shown:
        cells, column = grid[at[0]] if at[0] < len(grid) else [], at[1]
        if column < len(cells) and type(value := cells[column]) in (int, float):
            cell = formatted(value, survey.formats.get(at, ""))
            cells[column] = cell._replace(shown=survey.shown[at]) if at in survey.shown else cell


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return float(value)
    return value if isinstance(value, Cell) else str(value)  # a time, or a duration
