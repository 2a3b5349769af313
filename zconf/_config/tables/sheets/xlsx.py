"""The survey of an .xlsx workbook."""

import posixpath
import re
from functools import cache, cached_property

from zconf._config.tables.sheets.archive import Archive, Attributes, local
from zconf._config.tables.sheets.sheet import UNCALCULATED, error_cell
from zconf._config.tables.sheets.survey import Survey, telling_format

_TRUE = ("1", "true")
_DIGITS = "0123456789"
_SHARED_STRING = re.compile(rb't="s"[^>]*>\s*<(?:\w+:)?v>([0-9]+)')
# A visible row of values, and of formulas with a result other than 0. It gives its last column.
_PLAIN_ROW = re.compile(
    rb'<row r="([0-9]+)"(?: (?!hidden="[1t]|ht="0")[\w:]+="[^"]*")*+>(?:'
    rb'<c r="([A-Z]+)\1"(?: s="[0-9]+")?(?: t="(?:[nsb]|str|inlineStr)")?>'
    rb"(?:(?:<f[^>]*+>(?:[^<]*+</f>)?(?!<v>[0\s]*<))?<v>[^<]*+</v>|<is><t[^>]*+>[^<]*+</t></is>)</c>"
    rb"|<c [^>]*/>)*</row>"
)
_STYLED_NUMBER = rb'<c r="([A-Z]+)([0-9]+)" s="(%b)"(?: t="n")?>(?!</c>)'


@cache
def _column(letters: str) -> int:
    return (_column(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - 65 if letters else -1


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


class Xlsx:
    def __init__(self, archive: Archive) -> None:
        archive.weigh(b"c", b"row")
        self.archive = archive
        links = archive.elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {x["Id"]: posixpath.join("/xl", x["Target"])[1:] for _, x in links}
        parts = archive.elements("xl/workbook.xml", "sheet", "calcPr")
        self._members = {x["name"]: targets[x["id"]] for tag, x in parts if tag == "sheet"}
        self.names = list(self._members)
        # A library that cannot calculate stores 0 for each formula, and sets this.
        self.is_uncalculated = any(x.get("fullCalcOnLoad") in _TRUE for _, x in parts)

    def survey(self, name: str) -> Survey:
        surveyor = _Surveyor(self)
        self.archive.parse(
            self._members[name], surveyor.start, surveyor.texts.append, None, surveyor.sieve
        )
        surveyor.close_cell()
        return surveyor.survey

    @cached_property
    def formats(self) -> dict[str, str]:
        """The telling ones, by a cell's style."""
        parts = self.archive.elements("xl/styles.xml", "numFmt", "cellXfs", "xf")
        tags = [tag for tag, _ in parts]
        start = tags.index("cellXfs") if "cellXfs" in tags else len(tags)
        codes = {int(x["numFmtId"]): x["formatCode"] for _, x in parts[:start] if "formatCode" in x}
        numbers = (int(x.get("numFmtId", 0)) for tag, x in parts[start:] if tag == "xf")
        every = (telling_format(number, codes) for number in numbers)
        return {str(style): code for style, code in enumerate(every) if code}

    @cached_property
    def string_lengths(self) -> list[int]:
        lengths = [0]

        def start(tag: str, _: Attributes) -> None:
            if local(tag) == "si":
                lengths.append(0)

        def text(part: str) -> None:
            lengths[-1] += len(part)

        if "xl/sharedStrings.xml" in self.archive:
            self.archive.parse("xl/sharedStrings.xml", start, text)
        return lengths[1:]


class _Surveyor:
    """Ends of tags are not heard, to save time: a cell is closed by what follows it."""

    def __init__(self, book: Xlsx) -> None:
        self.book = book
        self.survey = Survey()
        self.texts: list[str] = []
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.has_value = self.has_formula = False

    def sieve(self, xml: bytes) -> bytes:
        """Takes out the rows with only their size and formats to tell. Parsing is far slower."""
        if used := _SHARED_STRING.findall(xml):
            self.survey.characters += sum(map(self.book.string_lengths.__getitem__, map(int, used)))
        if "0" in self.book.formats:  # the style of a cell that names none
            return xml
        if formats := self.book.formats:
            for column, row, style in re.findall(_STYLED_NUMBER % "|".join(formats).encode(), xml):
                at = (int(row) - 1, _column(column.decode()))
                self.survey.formats[at] = formats[style.decode()]
        parts = _PLAIN_ROW.split(xml)
        for last, row in dict(zip(parts[2::3], parts[1::3], strict=True)).items():
            if last:
                self.survey.reach(int(row) - 1, _column(last.decode()))
        return b"".join(parts[::3])

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            self.close_cell()
            self.cell = attributes
            reference = attributes.get("r")
            self.row, self.column = (
                _position(reference) if reference else (self.row, self.column + 1)
            )
        elif tag == "v" or tag == "is":
            self.has_value = True
            self.texts.clear()
        elif tag == "f":
            self.has_formula = True
        elif tag != "t":
            self._start_other(tag, attributes)

    def _start_other(self, tag: str, attributes: Attributes) -> None:
        self.close_cell()
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                self.survey.hidden.append(self.row)
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.survey.merged.append((*_position(first), *_position(last or first)))
        elif tag == "extLst":  # it has formulas of its own, which are no cell's
            self.row = -1

    def close_cell(self) -> None:
        if (self.has_value or self.has_formula) and self.row >= 0:
            survey, kind, at = self.survey, self.cell.get("t"), (self.row, self.column)
            survey.reach(*at)
            stored = "".join(self.texts).strip() if self.has_value else None
            if kind == "e":
                survey.broken[at] = error_cell(stored or "")
            elif self.has_formula and self._is_placeholder(stored, kind):
                survey.broken[at] = UNCALCULATED
            elif code := self.book.formats.get(self.cell.get("s", "0")):
                survey.formats[at] = code
        self.has_value = self.has_formula = False

    def _is_placeholder(self, stored: str | None, kind: str | None) -> bool:
        if self.book.is_uncalculated and stored in ("", "0"):
            return True
        return stored is None or (not stored and kind != "str")
