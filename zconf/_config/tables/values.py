"""From a column's cells to the text that a YAML file would hold.

The order of a date and the decimal mark are decided for the whole column, never cell by cell.
"""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from operator import ne
from typing import Any, NamedTuple

from zconf._config.reading.variables import Unresolved
from zconf._config.tables.entry import Table
from zconf._config.tables.headers import Field
from zconf._config.tables.numbers import Written, without_noise, written
from zconf._config.tables.sheets.sheet import Broken, Cell, Formatted, error_cell
from zconf._core.diagnostics import Diagnostic, Place, error
from zconf._core.text import composed, quoted
from zconf._kinds.contract.amounts import Signed
from zconf._kinds.contract.dates import DayOrder, readings
from zconf._kinds.contract.fields import Invalid
from zconf._kinds.contract.notes import Note

_ERROR = re.compile(r"#[A-ZÀ-ÞА-Я¡¿/0_ ]{2,16}[!?]|#N/?[ABDV]|#Н/Д|#{3,}|Err:[0-9]{3}")  # noqa: RUF001
_SHORTENED = re.compile(r"-?[0-9]([.,][0-9]+)?[Ee]\+[0-9]{2,3}")
_AS_TEXT = re.compile(r'="([^"]*)"')  # how an export keeps Excel from dropping leading zeros
_CENTS = re.compile(r"(?:0|-?[1-9][0-9]{0,11})\.[0-9]{2}")
_ORDERS: dict[str, DayOrder] = {"DMY": "day-first", "MDY": "month-first"}
_LOSES_DIGITS = 1e15
_RETYPE = "Format the column as text, and enter it again from its source."


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        text = cell.strip().replace("\r\n", "\n")
        if text.startswith('="') and (inner := _AS_TEXT.fullmatch(text)):
            text = inner[1].strip()
        return text if text.isascii() else composed(text)
    if isinstance(cell, Formatted):
        return cell.shown or text_of(float(cell.value))
    if isinstance(cell, float):
        return format(without_noise(cell), "f") if math.isfinite(cell) else str(cell)
    return "an error" if isinstance(cell, Broken) else str(cell).removesuffix(" 00:00:00")


class _Doubt(NamedTuple):
    """Something that a column must decide, and the table's setting that can."""

    setting: str  # with a gap for its value
    ways: Mapping[str, str]  # each value, in words


_MARK = _Doubt('decimal: "{}"', {".": "a decimal point", ",": "a decimal comma"})
_ORDER = _Doubt("dates: {}", {"DMY": "the day first", "MDY": "the month first"})


@dataclass
class Values:
    field: Field
    cells: Sequence[Cell]
    place: Callable[[int], Place]  # of the cell with this index
    table: Table
    found: list[Diagnostic]

    def read(self) -> list[str]:
        """Each distinct cell is read once. A bad one is reported, and comes back `Unresolved`."""
        distinct = dict.fromkeys(self.cells)
        is_number = self.field.holds in ("number", "whole")
        is_money = is_number and self.field.path[-1].lower().endswith(("amount", "price"))
        ready = _in_cents(distinct) if is_money else {}
        texts = {cell: text_of(cell) for cell in distinct if cell not in ready}
        filled = {cell: text for cell, text in texts.items() if text}
        convert: Callable[[Cell, str], str] = self._text
        if is_number:
            numbers = {cell: _written(cell, text) for cell, text in filled.items()}
            options = {cell: each.readings for cell, each in numbers.items()}
            way = self._decide(options, _MARK, self.table.decimal)
            convert = partial(self._number, numbers, way, is_money)
        elif self.field.holds == "day":
            days = {cell: _days(text) for cell, text in filled.items()}
            way = self._decide(days, _ORDER, self.table.dates)
            self._refuse_half_converted(days)
            convert = partial(_day, days, way)

        problems: dict[Cell, Invalid] = {}
        for cell, text in filled.items():
            try:
                _require_sound(cell, text)
                texts[cell] = convert(cell, text)
            except Invalid as problem:
                problems[cell], texts[cell] = problem, Unresolved(f"{text}?")
        for index, cell in enumerate(self.cells if problems else ()):
            if cause := problems.get(cell):
                self.found.append(error(f"This cell {cause}.", cause.hint, self.place(index)))
        return [*map((ready | texts).__getitem__, self.cells)]

    def _decide(
        self, options: Mapping[Cell, Mapping[str, Any]], doubt: _Doubt, chosen: str | None
    ) -> str | None:
        """`options` has each cell's value by each way that it can be read. None is for no way."""
        setting, ways = doubt.setting.format, doubt.ways
        proofs: dict[str, Cell] = {}
        for cell, values in options.items():
            if len(values) == 1:
                proofs.setdefault(next(iter(values)), cell)
        way = chosen or next(iter(proofs), None)
        if other := next((each for each in proofs if each != way), None):
            assert way
            because = f"the table says {setting(way)}"
            if not chosen:
                row = self.place(self.cells.index(proofs[way])).line
                because = f"{quoted(text_of(proofs[way]))} in row {row} has {ways[way]}"
            hint = "Write the whole column in one way."
            self._report(proofs[other], f"has {ways[other]}, but {because}.", hint)
            return None
        for cell, values in () if way else options.items():
            if len(values) > 1 and ne(*values.values()):
                (one, first), (two, second) = values.items()
                self._report(
                    cell,
                    f"could be {first} or {second}, and no cell of its column settles which.",
                    f"Add {setting(one)} to the table for {first}, or {setting(two)} for {second}.",
                )
                return None
        return way or next(iter(ways))

    def _report(self, cell: Cell, problem: str, hint: str) -> None:
        place = self.place(self.cells.index(cell))
        self.found.append(error(f"{quoted(text_of(cell))} {problem}", hint, place))

    def _refuse_half_converted(self, days: Mapping[Cell, Mapping[str, date]]) -> None:
        """Excel takes 01/02 for a date in its own order, and leaves 13/02 as text."""
        real = [cell for cell in days if isinstance(cell, date)]
        left = [cell for cell, ways in days.items() if len(ways) == 1]
        if left and all(x.day <= 12 for x in real) and any(x.day != x.month for x in real):
            self._report(
                left[0],
                "is text among date cells, whose day and month a spreadsheet may have swapped.",
                "Check the column against its source, and make it all dates or all text.",
            )

    def _text(self, cell: Cell, text: str) -> str:
        if isinstance(cell, str):
            return text
        is_name = self.field.holds == "name" and "date" not in self.field.path[-1].lower()
        number = cell.value if isinstance(cell, Formatted) else cell
        if isinstance(number, int | float) and abs(number) >= _LOSES_DIGITS:
            raise Invalid(f"holds {number:.5E}, and a number cell keeps only 15 digits", _RETYPE)
        if is_name and isinstance(cell, date):
            raise Invalid(f"has been turned into the date {text}", _RETYPE)
        if is_name and isinstance(number, float) and not number.is_integer():
            raise Invalid(f"has been turned into the number {text}, which drops zeros", _RETYPE)
        if is_name and isinstance(cell, Formatted) and (cell.sign or cell.affix) and not cell.shown:
            raise Invalid(f"holds only {text}, and its format shows more", _RETYPE)
        return text

    def _number(
        self,
        numbers: Mapping[Cell, Written],
        mark: str | None,
        is_money: bool,
        cell: Cell,
        text: str,
    ) -> str:
        values, sign, is_percent = numbers[cell]
        if isinstance(cell, date):
            raise Invalid(f"has been turned into the date {text}", "Enter the number again.")
        if not values:
            hint = "Write one number, as in 1234.50, 1.234,50 or (12.00), or leave it empty."
            raise Invalid(f"holds {quoted(text)}, which is not a number", hint)
        if is_money and isinstance(cell, Formatted) and cell.value > 0 and _says_more(cell.affix):
            raise Invalid(
                f"holds {values['.']}, and its format adds {quoted(cell.affix)}, which may change "
                "its meaning",
                "Give the column a plain or a currency format, with a minus on each credit.",
            )
        if not mark:
            return Unresolved(f"{text}?")
        value = values[mark]
        if is_percent and Note.FRACTION not in self.field.notes:
            raise Invalid(
                f"is a percentage, so {self.field} could be {value} or {value.scaleb(-2)}",
                "Write the plain number that Zuora is to get.",
            )
        text = _spelt(value.scaleb(-2) if is_percent else value, is_money=is_money)
        return Signed.of(text, sign) if sign else text


def _says_more(affix: str) -> bool:
    """Ledgers export a credit as a positive number in the format 0.00 "Cr"."""
    return affix.strip(" ,.'\u2019+").lower() not in ("", "dr")


def _require_sound(cell: Cell, text: str) -> None:
    if isinstance(cell, Broken):
        raise Invalid(*cell)
    if _ERROR.fullmatch(text):
        raise Invalid(*error_cell(text))
    if _SHORTENED.fullmatch(text):
        raise Invalid(f"holds {text}, which is how a spreadsheet cuts a number short", _RETYPE)


def _in_cents(cells: Collection[Cell]) -> dict[Cell, str]:
    """Most amounts need no thought. One in text is left out, to speak for its decimal point."""
    typed = [x for x in cells if isinstance(x, str) and _CENTS.fullmatch(x)][1:]
    stored = (x for x in cells if isinstance(x, float) and abs(x) < 1e12 and round(x, 2) == x)
    return dict([*zip(typed, typed, strict=True), *((x, f"{x:z.2f}") for x in stored)])


def _written(cell: Cell, text: str) -> Written:
    if isinstance(cell, str):
        return written(text)
    number, _, is_percent, sign, _ = cell if isinstance(cell, Formatted) else (cell, 0, 0, "", 0)
    if not isinstance(number, int | float) or not abs(number) < _LOSES_DIGITS:
        return Written({})
    value = without_noise(number).scaleb(2 if is_percent else 0)
    return Written(dict.fromkeys(".,", value), sign, bool(is_percent))


def _spelt(value: Decimal, *, is_money: bool) -> str:
    """Alike from text and from a number cell. Only 1.000 stays, as it may mean a thousand."""
    whole, _, fraction = format(value, "zf").partition(".")
    if not (is_money and len(fraction) == 3):
        fraction = fraction.rstrip("0").ljust(2 * is_money, "0")
    return f"{whole}.{fraction}".removesuffix(".")


def _days(text: str) -> dict[str, date]:
    return {way: days[0] for way, order in _ORDERS.items() if (days := readings(text, order))}


def _day(days: Mapping[Cell, Mapping[str, date]], way: str | None, cell: Cell, text: str) -> str:
    if not days[cell]:
        return text  # the model says what is wrong with it
    return days[cell][way].isoformat() if way else Unresolved(f"{text}?")
