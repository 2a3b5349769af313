"""CSV as programs and people save it."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.workbooks import as_csv
from zconf._config.tables.numbers import written
from zconf._core import limits

ROWS = [
    ["Invoice Number", "Description", "Amount"],
    ["A", 'Café; "first", then\nsecond', "1234.50"],
    ["B", "Straße", "0.30"],
]


@pytest.mark.parametrize(
    "content",
    [
        as_csv(ROWS, delimiter=";"),
        as_csv(ROWS, delimiter="\t", encoding="utf-16"),
        as_csv(ROWS, encoding="utf-8-sig"),
        as_csv(ROWS, encoding="cp1252"),
        as_csv(ROWS, lineterminator="\r", quoting=1),
        b"sep=~\r\n" + as_csv(ROWS, delimiter="~"),
        as_csv([["Open items, as of today; EUR"], [], ["", "", ""], *ROWS, [], [" "]]),
        as_csv([["", row[0], "", *row[1:], ""] for row in ROWS]),
        as_csv([ROWS[0], *([*row, ""] for row in ROWS[1:])]),
        as_csv([*ROWS[:2], [], ROWS[0], ROWS[2]]),
        as_csv([ROWS[0], *([f'="{row[0]}"', row[1], f" {row[2]}\xa0"] for row in ROWS[1:])]),
    ],
)
def test_ways_of_saving(tables, content):
    assert tables.read(content) == tables.read(as_csv(ROWS))


def test_text_under_the_name_of_a_workbook(tables):
    assert tables.read(as_csv(ROWS, delimiter="\t"), "t.xls") == tables.read(as_csv(ROWS))
    assert "a web page or XML" in tables.refusal("<html><table>", "t.xls")


def test_another_code_page_needs_its_name(tables):
    content = "key;amount;comments\nA;1;Остаток на начало\n".encode("cp1251")
    assert "encoding: setting" in tables.refusal(content)
    assert tables.read(content, encoding="cp1251")["A"]["comments"] == "Остаток на начало"


def test_rows_are_numbered_as_a_spreadsheet_shows_them(tables):
    said = tables.refusal('sep=,\nTitle\n\nkey,comments,amount\nA,"two\nlines",1\nB,,x\n')
    assert 't.csv:5:3: error: This cell holds "x", which is not a number.' in said


@pytest.mark.parametrize(
    ("cells", "amounts"),
    [
        (["1.234,50", "2.000", "(12,00)"], ["1234.50", "2000.00", "-12.00"]),
        (["1 234,50", "1\u202f234,5", "12,00-"], ["1234.50", "1234.50", "-12.00"]),
        (["1,234.50", "2,000", "(12.00)"], ["1234.50", "2000.00", "-12.00"]),
        (["1'234.50", "1,23,456.00", "\u221212"], ["1234.50", "123456.00", "-12.00"]),
        (["$1,234.50", "($ 12.00)", "-$1", "5 USD"], ["1234.50", "-12.00", "-1.00", "5.00"]),
        (["1,234,567", "1,000"], ["1234567.00", "1000.00"]),
        (["0.30000000000000004", "12.5000", ".5"], ["0.30", "12.50", "0.50"]),
    ],
)
def test_amounts(tables, cells, amounts):
    content = as_csv([["key", "amount"], *(["A", cell] for cell in cells)])
    assert tables.amounts(content, defaults={"currency": "USD"}) == {"A": amounts}


@given(st.decimals(-(10**12), 10**12, places=2), st.sampled_from([",.", ".,", " ,", "'."]))
def test_any_amount_has_one_reading(amount, marks):
    text = f"{amount:,f}".translate(str.maketrans(",.", marks))
    assert written(text).readings == {marks[1]: amount}


@pytest.mark.parametrize(
    ("cells", "entry", "said"),
    [
        (["1.234", "5"], {}, 'Add decimal: "." to the table for 1.234, or decimal: "," for 1234'),
        (["1.50", "2,50"], {}, '"2,50" has a decimal comma, but "1.50" in row 2 has a decimal'),
        (["1.50"], {"decimal": ","}, 'but the table says decimal: ","'),
        (["1,505", "1,5"], {}, "t.csv:2:2: error: amount is 1.505, but EUR has 2 decimal places"),
        (["1.000", "1.50"], {}, "amount is 1.000, but EUR has 2 decimal places"),
        (["$5.00"], {}, 'amount is marked $, but the invoice "A" is in EUR'),
        (["#REF!"], {}, "t.csv:2:2: error: This cell holds the error #REF!"),
        (["#NV"], {}, "holds the error #NV"),
        (["1.23457E+11"], {}, "how a spreadsheet cuts a number short"),
        (["19%"], {}, "is a percentage"),
        *(([x], {}, "is not a number") for x in ("-", "12 CR", "(-1)", "1,2,3", "(1", "1 2")),
    ],
)
def test_doubtful_amounts(tables, cells, entry, said):
    content = as_csv([["key", "amount"], *(["A", cell] for cell in cells)])
    assert said in tables.refusal(content, defaults={"currency": "EUR"}, **entry)


def test_the_setting_decides_a_mark_that_the_column_leaves_open(tables):
    assert tables.read("key;amount\nA;1.234\n", decimal=",")["A"]["invoiceItems"][0][
        "amount"
    ] == Decimal(1234)


def dated(*cells):
    return as_csv([["key", "amount", "invoiceDate"], *([x, 1, x] for x in cells)])


@pytest.mark.parametrize(
    ("cells", "entry", "first"),
    [
        (["01/02/2027", "13/02/2027"], {}, date(2027, 2, 1)),
        (["01/02/2027", "2/13/2027"], {}, date(2027, 1, 2)),
        (["01.02.2027"], {"dates": "DMY"}, date(2027, 2, 1)),
        (["01/02/2027", "2027-03-04"], {"dates": "MDY"}, date(2027, 1, 2)),
        (["03/03/2027", "1 Feb 2027"], {}, date(2027, 3, 3)),
    ],
)
def test_date_order(tables, cells, entry, first):
    assert tables.read(dated(*cells), **entry)[cells[0]]["invoiceDate"] == str(first)


@pytest.mark.parametrize(
    ("cells", "entry", "said"),
    [
        (["01/02/2027", "13 Feb 2027"], {}, "Add dates: DMY to the table for 2027-02-01, or dates"),
        (["13/02/2027", "02/14/2027"], {}, 'has the month first, but "13/02/2027" in row 2 has'),
        (["13/02/2027"], {"dates": "MDY"}, "but the table says dates: MDY"),
        (["31/01/27"], {"dates": "DMY"}, "no four-digit year"),
        (["46053"], {}, "which is not a date"),
    ],
)
def test_doubtful_dates(tables, cells, entry, said):
    assert said in tables.refusal(dated(*cells), **entry)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("key,amount\n1.23E+15,1\n", "t.csv:2:1: error: This cell holds 1.23E+15, which is how"),
        ('key,comments,amount\nA,"open,1\nB,x,2\n', "t.csv:2:1: error: This row cannot be split"),
        ("key,amount,sku\nA,5,\nB,1,234.50,\n", "t.csv:3:1: error: This row has 4 cells"),
        ("key,amount,sku\nA,5\nB,1,250.00\n", "t.csv:3:2: error: A comma may have cut the number"),
        ("key,amount,sku\nA,5\nB,1250,50\n", "cut the number 1250,50 in two"),
    ],
)
def test_damaged_files(tables, content, said):
    assert said in tables.refusal(content)


def test_too_many_rows(tables):
    said = tables.refusal(b"key,amount\n" + b"A,1\n" * limits.TABLE_ROWS)
    assert "limit of 200,000 rows" in said


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_header_alone_declares_nothing_and_says_so(tables, separator):
    assert tables.read(separator.join(ROWS[0])) == {}
    assert any("has a header and no rows" in each for each in tables.warnings)
    assert "holds 0 invoices in 0 rows" in tables.refusal(ROWS[0][0], expect={"count": 1})


_CELLS = st.sampled_from(["", " ", "A", "1.50", "1,5", "Total", '"', "#N/A", *ROWS[0]])


@settings(max_examples=60)
@given(st.lists(st.lists(_CELLS, max_size=4), max_size=3), st.integers(0, 1))
def test_any_small_table_is_read_or_refused_in_words(tables, rows, above):
    tables.write("\n".join(map(",".join, [*rows[:above], ROWS[0], *rows[above:]])))
    assert "zconf has a fault" not in tables.project.run("validate", code=None).err
