"""Rows, saved in each format that a table can have."""

import csv
import io
import zipfile
from dataclasses import dataclass, field
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
import xlwt


@dataclass
class Styled:
    value: float
    code: str  # Excel's number format
    ods: str  # the attributes of the cell
    shown: str


class Error(str):
    pass


class Formula(str):
    """As a library writes it: with no result."""


@dataclass
class Page:
    rows: list
    hidden_rows: tuple = ()  # counted from 0
    merged: tuple = ()  # top, left, bottom, right
    is_hidden: bool = False
    strays: dict = field(default_factory=dict)  # by row and column

    def cells(self):
        for row, cells in enumerate(self.rows):
            yield from ((row, column, x) for column, x in enumerate(cells) if x is not None)
        yield from ((*at, x) for at, x in self.strays.items())


def percent(fraction):
    attributes = f'office:value-type="percentage" office:value="{fraction}"'
    return Styled(fraction, "0.00%", attributes, f"{fraction:.2%}")


def padded(number, prefix=""):
    attributes = f'office:value-type="float" office:value="{number}"'
    return Styled(
        number, f'"{prefix}"' * bool(prefix) + "00000", attributes, f"{prefix}{number:05}"
    )


def euros(amount):
    attributes = f'office:value-type="currency" office:currency="EUR" office:value="{amount}"'
    return Styled(amount, "#,##0.00\\ [$€-407]", attributes, f"{amount} €")


def dressed(amount, layout):
    attributes = f'office:value-type="float" office:value="{amount}"'
    code = '"{}"#,##0.00"{}"'.format(*layout.split("{}"))
    return Styled(amount, code, attributes, layout.format(f"{abs(amount):,.2f}"))


def as_csv(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def saved(ending, pages, **options):
    """`pages` is a list of rows, a `Page`, or those by the sheets' names."""
    pages = pages if isinstance(pages, dict) else {"Items": pages}
    pages = {name: x if isinstance(x, Page) else Page(x) for name, x in pages.items()}
    content = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[ending](pages, content, **options)
    return content.getvalue()


def repacked(content, change):
    """`change` takes and gives the bytes of each member."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)), zipfile.ZIP_DEFLATED)
    return result.getvalue()


def _xlsx(pages, file, from_1904=False):
    book = openpyxl.Workbook()
    book.remove(book.active)
    if from_1904:
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for name, page in pages.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if page.is_hidden else "visible"
        for row, column, value in page.cells():
            plain = str(value) if isinstance(value, str) else getattr(value, "value", value)
            cell = sheet.cell(row + 1, column + 1, plain)
            if isinstance(value, Styled):
                cell.number_format = value.code
        for row in page.hidden_rows:
            sheet.row_dimensions[row + 1].hidden = True
        for top, left, bottom, right in page.merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(file)


def _xls(pages, file, from_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    for name, page in pages.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(page.is_hidden)
        for row, column, value in page.cells():
            if isinstance(value, Error):
                sheet.row(row).set_cell_error(column, str(value))
            elif isinstance(value, Formula):
                sheet.write(row, column, xlwt.Formula(value[1:]))
            else:
                code = "DD/MM/YYYY" if isinstance(value, date) else getattr(value, "code", None)
                style = xlwt.easyxf(num_format_str=code)
                sheet.write(row, column, getattr(value, "value", value), style)
        for row in page.hidden_rows:
            sheet.row(row).hidden = True
        sheet.merged_ranges.extend((a, c, b, d) for a, b, c, d in page.merged)
    book.save(file)


def _ods_cell(value, spans):
    text = value.shown if isinstance(value, Styled) else escape(str(value))
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, Formula):
        return f'<table:table-cell table:formula="of:{value}"/>'
    if isinstance(value, Error):
        attributes = 'table:formula="of:=A0" office:value-type="float" office:value="0"'
    elif isinstance(value, Styled):
        attributes = value.ods
    elif isinstance(value, date):
        attributes = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, bool):
        attributes = f'office:value-type="boolean" office:boolean-value="{text.lower()}"'
    elif isinstance(value, str):
        attributes = 'office:value-type="string"'
    else:
        attributes = f'office:value-type="float" office:value="{value}"'
    lines = "".join(f"<text:p>{line}</text:p>" for line in text.split("\n"))
    return f"<table:table-cell {attributes}{spans}>{lines}</table:table-cell>"


def _ods_rows(page):
    spans = {
        (a, b): f' table:number-rows-spanned="{c - a + 1}"'
        f' table:number-columns-spanned="{d - b + 1}"'
        for a, b, c, d in page.merged
    }
    empty_rows = '<table:table-row table:number-rows-repeated="{}"><table:table-cell/>'
    empty_cells = '<table:table-cell table:number-columns-repeated="{}"/>'
    for row, cells in enumerate(page.rows):
        yield "<table:table-row" + ' table:visibility="filter"' * (row in page.hidden_rows) + ">"
        yield from (_ods_cell(x, spans.get((row, column), "")) for column, x in enumerate(cells))
        yield empty_cells.format(1000) + "</table:table-row>"
    for (row, column), value in page.strays.items():
        yield empty_rows.format(row - len(page.rows)) + "</table:table-row><table:table-row>"
        yield empty_cells.format(column) + _ods_cell(value, "") + "</table:table-row>"
    yield empty_rows.format(900_000) + "</table:table-row>"  # as LibreOffice ends a styled sheet


def _ods(pages, file):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text", "style")
    )
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{"hidden" * page.is_hidden}">'
        f"{''.join(_ods_rows(page))}</table:table>"
        for name, page in pages.items()
    )
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>"
            '<style:style style:name="hidden" style:family="table">'
            '<style:table-properties table:display="false"/></style:style>'
            f"</office:automatic-styles><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
