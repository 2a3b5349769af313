"""What a workbook holds beyond its values, in each format."""

import io
import struct
import zipfile
from datetime import date, datetime
from decimal import Decimal

import pytest

from tests.support.workbooks import (
    Error,
    Formula,
    Page,
    dressed,
    euros,
    padded,
    percent,
    repacked,
    saved,
)
from zconf._core import limits

HEADER = ["Invoice Number", "Amount", "Invoice Date"]
DAY = date(2027, 2, 1)


@pytest.fixture(params=["xlsx", "xls", "ods"])
def book(request):
    return lambda pages, **options: (saved(request.param, pages, **options), f"t.{request.param}")


def test_values(tables, book):
    rows = [
        [None, "Open items"],
        [],
        [None, *HEADER, None, "Auto Pay", "Comments"],
        [None, 1001, 0.1 + 0.2, DAY, None, True, "two\nlines"],
        [],
        [None, padded(42), 100.1 - 100, "2027-02-01", None, False, 7],
        [None, "C", "1.234,50", DAY],
    ]
    assert tables.read(*book(rows)) == tables.read(
        """
        invoiceNumber,amount,invoiceDate,autoPay,comments
        1001,0.30,2027-02-01,true,"two
        lines"
        00042,0.10,2027-02-01,false,7
        C,1234.50,2027-02-01,,
        """
    )


@pytest.mark.parametrize("ending", ["xlsx", "xls"])
def test_dates_counted_from_1904(tables, ending):
    content = saved(ending, [HEADER, ["A", 1, DAY]], from_1904=True)
    assert tables.read(content, f"t.{ending}")["A"]["invoiceDate"] == "2027-02-01"


@pytest.mark.parametrize(
    ("row", "column", "said"),
    [
        (["A", Error("#REF!"), DAY], 2, "holds the error #REF!"),
        (["A", 1, Error("#DIV/0!")], 3, "holds the error #DIV/0!"),
        (["A", 1, Formula("=TODAY()")], 3, "a formula with no stored value"),
        ([1.23e15, 1, DAY], 1, "keeps only 15 digits"),
        ([DAY, 1, DAY], 1, "has been turned into the date 2027-02-01"),
        ([2027.1, 1, DAY], 1, "has been turned into the number 2027.1"),
        (["A", DAY, DAY], 2, "has been turned into the date"),
        (["A", percent(0.19), DAY], 2, "is a percentage"),
        (["A", 1.005, DAY], 2, "amount is 1.005, but USD has 2 decimal places"),
        (["A", euros(5), DAY], 2, 'but the invoice "A" is in USD'),
        (["A", dressed(5, "{} €"), DAY], 2, 'but the invoice "A" is in USD'),
        (["A", dressed(5, "{} zł"), DAY], 2, 'but the invoice "A" is in USD'),
        (["A", dressed(5, "{} Cr"), DAY], 2, 'its format adds "Cr"'),
        (["A", dressed(5, "({})"), DAY], 2, 'its format adds "()"'),
        (["A", dressed(5, "{} k$"), DAY], 2, 'its format adds "k$"'),
        (["A", 1, datetime(2027, 2, 1, 23)], 3, "with no time of day"),
    ],
)
def test_cells_that_cannot_be_trusted(tables, book, row, column, said):
    content, file = book([["Title"], HEADER, row])
    told = tables.refusal(content, file, defaults={"currency": "USD"})
    assert f"{file}:3:{column}: error:" in told and said in told
    assert f'(Sheet "Items", cell {"ABC"[column - 1]}3, under "{HEADER[column - 1]}".)' in told


def test_formats_that_leave_an_amount_as_it_is(tables, book):
    cells = [dressed(5, "{} Dr"), dressed(-3, "({})"), dressed(1234.5, "$ {}")]
    rows = [HEADER, *(["A", cell, DAY] for cell in cells)]
    assert tables.amounts(*book(rows)) == {"A": ["5.00", "-3.00", "1234.50"]}


def test_a_format_that_adds_to_an_identity_is_never_dropped(tables):
    rows = [HEADER, [padded(42, "INV-"), 1, DAY]]
    assert list(tables.read(saved("ods", rows), "t.ods")) == ["INV-00042"]
    for ending in ("xlsx", "xls"):
        assert "its format shows more" in tables.refusal(saved(ending, rows), f"t.{ending}")


def test_a_formula_gives_its_stored_value(tables):
    def storing(value):
        content = saved("xlsx", [HEADER, ["A", Formula("=2+3"), DAY]])
        return repacked(content, lambda xml: xml.replace(b"<v />", b"<v>%d</v>" % value))

    assert tables.amounts(storing(5), "t.xlsx") == {"A": ["5.00"]}
    assert "no stored value" in tables.refusal(storing(0), "t.xlsx")
    calculated = repacked(storing(0), lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    assert tables.amounts(calculated, "t.xlsx") == {"A": ["0.00"]}


def test_a_percentage_is_a_fraction_where_zuora_takes_one(tables, book):
    header = ["key", "invoiceNumber", "skuName", "amount", "taxItems.taxRate"]
    read = tables.read(*book([header, ["M", "I", "S", 1, percent(0.0725)]]), "debitMemos")
    assert read["M"]["items"][0]["taxItems"] == [{"taxRate": Decimal("0.0725")}]


def test_dates_that_a_spreadsheet_has_half_converted(tables, book):
    rows = [HEADER, ["A", 1, date(2027, 1, 2)], ["B", 1, "13/02/2027"]]
    assert "may have swapped" in tables.refusal(*book(rows))


def test_hidden_rows_are_read_with_a_warning(tables, book):
    page = Page([HEADER, ["A", 1], ["B", 2], ["C", 3]], hidden_rows=(2, 3))
    assert list(tables.read(*book(page))) == ["A", "B", "C"]
    (warning,) = tables.warnings
    assert ":3:1: warning: This table has 2 hidden rows" in warning


def test_choosing_a_sheet(tables, book):
    rows = [HEADER, ["A", 1]]
    assert list(tables.read(*book({"Empty": [], "Items": rows}))) == ["A"]
    both = book({"Items": rows, "Old": Page([HEADER, ["B", 1]], is_hidden=True)})
    assert 'hold data: "Items" and "Old"' in tables.refusal(*both)
    assert 'Did you mean "Items"?' in tables.refusal(*both, sheet="Item")
    assert list(tables.read(*both, sheet="old")) == ["B"]
    assert "This sheet is hidden" in tables.warnings[0]


def test_a_merged_cell_counts_for_each_row_unless_it_is_an_amount(tables, book):
    rows = [["Title"], HEADER, ["A", 1, DAY], [None, 2]]
    merged = [(0, 0, 0, 2), (2, 0, 3, 0), (2, 2, 3, 2)]
    assert tables.amounts(*book(Page(rows, merged=merged))) == {"A": ["1.00", "2.00"]}
    page = Page([HEADER, ["A", 1], ["A"]], merged=[(1, 1, 2, 1)])
    assert ":2:2: error: This cell is merged over 2 rows" in tables.refusal(*book(page))


def test_a_stray_cell_far_away_is_refused_before_it_costs_memory(tables, book):
    page = Page([HEADER, ["A", 1]], strays={(65_000, 250): "x"})
    assert "any stray cell far from the data" in tables.refusal(*book(page))


def test_a_declared_range_counts_for_nothing(tables):
    content = saved("xlsx", [HEADER, ["A", 1]])
    content = repacked(content, lambda xml: xml.replace(b'ref="A1:C2"', b'ref="A1:XFD1048576"'))
    assert list(tables.read(content, "t.xlsx")) == ["A"]


def test_a_damaged_workbook(tables, book):
    content, file = book([HEADER, ["A", 1]])
    assert "damaged, or is not a workbook" in tables.refusal(content[: len(content) // 2], file)


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
@pytest.mark.parametrize("is_honest", [True, False])
def test_an_archive_that_unpacks_to_too_much(tables, monkeypatch, ending, is_honest):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**21)
    content = io.BytesIO(saved(ending, [HEADER, ["A", 1]]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", b" " * 2**23)
    stated = struct.pack("<I", 2**23 if is_honest else 10)
    content = content.getvalue().replace(struct.pack("<I", 2**23), stated)
    assert "unpacks to more than the limit of 2 MB" in tables.refusal(content, f"t.{ending}")
