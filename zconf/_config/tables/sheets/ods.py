"""The survey of an .ods workbook."""

import re
from itertools import product

from zconf._config.tables.sheets.archive import Archive, Attributes
from zconf._config.tables.sheets.sheet import UNCALCULATED, Broken, error_cell, too_large
from zconf._config.tables.sheets.survey import Survey
from zconf._core import limits

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:[0-9]+")
_DRESSED = re.compile(r"0[0-9]+|.*[^\W\d_].*|[0-9]+([-/][0-9]+)+")  # 00042, INV-42, 4-2
_FIGURE = re.compile(r"[0-9](?:[0-9.,'\u2019\s]*[0-9])?(?:E[+-][0-9]+)?")
_NEGATIVE = re.compile(r"[-\u2212()]")
_CREDIT = re.compile(r"[-\u2212(]|\b(?i:cr)\b")
_UNTYPED = Broken("holds text with no type", "Open the file in a spreadsheet program, and save it.")


class Ods:
    """All sheets are surveyed at once, as calamine loads them all."""

    def __init__(self, archive: Archive) -> None:
        archive.weigh(b"table:table-cell", b"table:table-row")
        self._place = archive.place
        self._surveys: dict[str, Survey] = {}
        self._survey = Survey()
        self._texts: list[str] = []
        self._cell: Attributes = {}
        self._has_paragraph = False
        self._rows = range(0)  # one element stands for any number of equal rows
        self._column = self._filled = 0
        archive.parse("content.xml", self._start, self._texts.append, self._end)
        self.names = list(self._surveys)

    def survey(self, name: str) -> Survey:
        return self._surveys[name]

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._has_paragraph = attributes, False
            self._texts.clear()
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "table:table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._column = range(self._rows.stop, self._rows.stop + count), 0
            if attributes.get("table:visibility", "visible") != "visible":
                self._survey.hidden += self._rows[: limits.TABLE_ROWS - len(self._survey.hidden)]
        elif tag == "table:table":
            self._survey = self._surveys[attributes.get("table:name", "")] = Survey()
            self._rows = range(0)

    def _end(self, tag: str) -> None:
        if tag in _CELLS:
            count = int(self._cell.get("table:number-columns-repeated", 1))
            self._close_cell(range(self._column, self._column + count))
            self._column += count
        elif tag.startswith(("office:annotation", "draw:")):  # a comment or a picture, not a value
            self._texts.clear()

    def _close_cell(self, columns: range) -> None:
        cell, survey, rows = self._cell, self._survey, self._rows
        down = int(cell.get("table:number-rows-spanned", 1))
        across = int(cell.get("table:number-columns-spanned", 1))
        if down * across > 1:
            survey.merged.append((rows[0], columns[0], rows[0] + down - 1, columns[0] + across - 1))
        kind, text = cell.get("office:value-type"), "".join(self._texts).strip()
        is_formula = "table:formula" in cell
        if not (kind or text or is_formula):
            return
        self._filled += len(rows) * len(columns)
        if self._filled > limits.TABLE_CELLS:
            raise too_large(self._place)
        survey.reach(rows[-1], columns[-1])
        survey.characters += len(text) * len(rows) * len(columns)
        places = product(rows, columns)
        if cell.get("calcext:value-type") == "error" or (is_formula and _ERROR.fullmatch(text)):
            survey.broken |= dict.fromkeys(places, error_cell(text))
        elif is_formula and not text and (not kind or cell.get("office:value") == "0"):
            if kind or not self._has_paragraph:  # an empty one is the result ""
                survey.broken |= dict.fromkeys(places, UNCALCULATED)
        elif not kind:
            survey.broken |= dict.fromkeys(places, _UNTYPED)
        elif kind == "percentage":
            survey.formats |= dict.fromkeys(places, "0%")
        elif kind in ("float", "currency"):
            self._note_format(rows, columns, text)

    def _note_format(self, rows: range, columns: range, text: str) -> None:
        """The file has the text that a cell shows. What surrounds the figure is its format."""
        added, currency = _FIGURE.sub("", text), self._cell.get("office:currency")
        if self._cell.get("office:value", "").startswith("-"):
            added = _NEGATIVE.sub("", added)
        if currency:  # whose sign may be any letters
            added = "".join(_CREDIT.findall(added))
        elif _DRESSED.fullmatch(text) and "E+" not in text:
            self._survey.shown |= dict.fromkeys(product(rows, columns), text)
        if currency or added:
            code = '[${}]0"{}"'.format(currency or "", added.replace('"', ""))
            self._survey.formats |= dict.fromkeys(product(rows, columns), code)
