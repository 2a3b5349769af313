"""The survey of an .xls workbook, whose records [MS-XLS] describes."""

import io
from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from olefile import OleFileIO

from zconf._config.tables.sheets.sheet import Broken, error_cell, too_large
from zconf._config.tables.sheets.survey import Survey, telling_format
from zconf._core import limits
from zconf._core.diagnostics import Place, refusal

_BOF, _EOF, _SHEET, _FORMAT, _STYLE, _PASSWORD = 0x809, 0x0A, 0x85, 0x41E, 0xE0, 0x2F
_ROW, _MERGED, _FORMULA, _FLAG_OR_ERROR, _NUMBERS = 0x208, 0xE5, 0x06, 0x205, 0xBD
_CELLS = (_FORMULA, _FLAG_OR_ERROR, 0x203, 0x27E, 0xFD, 0x204, 0xD6)
_EXCEL_97 = 0x600
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_NO_RESULT = Broken(
    "holds a formula with no stored value, or an empty one",
    "In .xls the two look alike. Open the file in a spreadsheet program, and save it as .xlsx.",
)


class Locked(Exception):
    """The workbook has a password."""


def _text(data: bytes, start: int, length: int) -> str:
    is_wide = data[start] & 1
    content = data[start + 1 : start + 1 + (length << is_wide)]
    return content.decode("utf-16-le" if is_wide else "latin-1")


class Xls:
    def __init__(self, content: bytes, place: Place) -> None:
        with OleFileIO(io.BytesIO(content)) as container:
            if container.exists("EncryptedPackage"):
                raise Locked
            name = "Workbook" if container.exists("Workbook") else "Book"
            self._stream = container.openstream(name).read()
        if unpack_from("<H", self._stream, 4)[0] != _EXCEL_97:
            raise refusal("This workbook is older than Excel 97.", "Save it as .xlsx.", place)
        self._place, self._cells = place, 0
        self._starts: dict[str, int] = {}
        self._formats: list[str] = []  # by style
        codes: dict[int, str] = {}
        for kind, data in self._records(0):
            if kind == _PASSWORD:
                raise Locked
            if kind == _SHEET:
                self._starts[_text(data, 7, data[6])] = unpack_from("<I", data)[0]
            elif kind == _FORMAT:
                number, length = unpack_from("<HH", data)
                codes[number] = _text(data, 4, length)
            elif kind == _STYLE:
                self._formats.append(telling_format(unpack_from("<H", data, 2)[0], codes))
        self.names = list(self._starts)

    def _records(self, at: int) -> Iterator[tuple[int, bytes]]:
        """Those of one sheet, without the charts inside it."""
        depth = 0
        while True:
            kind, size = unpack_from("<HH", self._stream, at)
            depth += (kind == _BOF) - (kind == _EOF)
            if depth < 1:
                return
            if depth == 1:
                yield kind, self._stream[at + 4 : at + 4 + size]
            at += 4 + size

    def survey(self, name: str) -> Survey:
        survey = Survey()
        for kind, data in self._records(self._starts[name]):
            if kind in _CELLS:
                row, column, style = unpack_from("<HHH", data)
                self._add(survey, row, column, style)
                if broken := _fault(kind, data):
                    survey.broken[row, column] = broken
            elif kind == _NUMBERS:
                row, first = unpack_from("<HH", data)
                for column, (style, _) in enumerate(iter_unpack("<HI", data[4:-2]), first):
                    self._add(survey, row, column, style)
            elif kind == _ROW and data[12] & 0x20:
                survey.hidden.append(unpack_from("<H", data)[0])
            elif kind == _MERGED:
                spans = iter_unpack("<HHHH", data[2:])
                survey.merged += [(top, left, bottom, right) for top, bottom, left, right in spans]
        return survey

    def _add(self, survey: Survey, row: int, column: int, style: int) -> None:
        self._cells += 1
        if self._cells > limits.TABLE_CELLS:
            raise too_large(self._place)
        survey.reach(row, column)
        if style < len(self._formats) and self._formats[style]:
            survey.formats[row, column] = self._formats[style]


def _fault(kind: int, data: bytes) -> Broken | None:
    if kind == _FLAG_OR_ERROR and data[7]:
        return error_cell(_ERRORS.get(data[6], "#N/A"))
    if kind == _FORMULA and data[12:14] == b"\xff\xff":  # its result is not a number
        return {2: error_cell(_ERRORS.get(data[8], "#N/A")), 3: _NO_RESULT}.get(data[6])
    return None
