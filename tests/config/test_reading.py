"""Dates, code pages and pasted text: read right, or refused with the cause."""

import json
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.samples import invoice
from zconf._config.reading.decoding import decode
from zconf._kinds.contract.fields import Invalid, as_day

LAST_OF_JANUARY = [
    *("31/01/2026", "1/31/2026", "31.01.2026", "31. 1. 2026", "31-01-2026", "20260131"),
    *("31 Jan 2026", "31-JAN-2026", "31Jan2026", "Jan. 31, 2026", "January 31st, 2026"),
    *("Saturday, 31 January 2026", "31st of January 2026", "2026-Jan-31", "2026年1月31日"),
    *("31 janv. 2026", "31. Januar 2026", "31 de enero de 2026", "31\u00a0Jan\u00a02026"),
    *("2026-01-31T00:00:00.000Z", "31/01/2026 00:00", "1/31/2026 12:00:00 AM"),
]


@pytest.mark.parametrize("text", LAST_OF_JANUARY)
def test_a_date_with_one_reading_is_read(text):
    assert as_day(text) == "2026-01-31"


def test_and_reaches_the_tenant_as_that_day(project, tenant):
    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1") | {"invoiceDate": "31/01/2026"}]})
    project.apply()
    project.write({"invoices": [invoice("I1") | {"invoiceDate": "2026-01-31"}]})
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("01/02/2026", "2026-01-02 or 2026-02-01"),
        ("31/01/26", "four-digit year"),
        ("31-Jan-26", "four-digit year"),
        ("31/02/2026", "not a day of the calendar"),
        ("2026-31-01", "not a day of the calendar"),
        ("Monday, 31 January 2026", "not a day of the calendar"),
        ("2026-01-31T23:00:00Z", "no time of day"),
        *((text, "not a date") for text in ("Jan 2026", "46053", "3 jui 2026", "1 ² 2026")),
    ],
)
def test_any_other_date_is_refused(text, cause):
    with pytest.raises(Invalid) as refused:
        as_day(text)
    assert cause in f"{refused.value} {refused.value.hint}"


@given(day=st.dates(date(1900, 1, 1), date(2199, 12, 31)))
def test_no_day_is_read_as_another(day):
    for order, text in (("day-first", f"{day:%d/%m/%Y}"), ("month-first", f"{day:%m/%d/%Y}")):
        assert as_day(text, order=order) == as_day(f"{day:%d %b %Y}", order=order) == str(day)
        if day.day > 12 or day.day == day.month:
            assert as_day(text) == str(day)
        else:
            with pytest.raises(Invalid, match="either order"):
                as_day(text)


def test_a_given_order_is_never_turned_round():
    with pytest.raises(Invalid, match="not a day of the calendar"):
        as_day("01/31/2026", order="day-first")


PROFILE = "communicationProfiles:\n  - name: A\n    description: {}\n"
WESTERN = [
    *(
        "é",
        "Café",
        "à",
        "Größe",
        "„Gruß“",
        "«\u00a0payé\u00a0»",
        "CAFÉ® crème",
        "Œuvre créée",
        "çà et là",
    ),
    *(
        "¿Qué año?",
        "¡É!",
        "¡¡Hola!!",
        "Acme® ©2026",
        "informações",
        "Nº 5, 2ª via",
        "5 m³ à 20 °C ± ½",
        "£10, 5 €, § 14",
    ),
    *("Blåbærsyltetøy", "päättää", "jäääär", "Þórður á Alþingi", "col·lecció", "l\u2019été…"),
    *("Müller-Lefèvre", "Zoë Ñandú", "äöüß", "10 µm", "Škoda", "Preis¹", "2\xd7A4", "São João"),
]
FOREIGN = {
    "cp1251": ["Счета за услуги", "Заказ", "ИП", "Invoice #1 Счет", "IT-услуги"],
    "koi8-r": ["Счета"],
    "gbk": ["发票", "服务费", "上海贸易有限公司", "100年", "A公司"],
    "big5": ["發票", "公司"],
    "cp932": ["請求書", "サービス", "株式会社"],
    "cp949": ["청구서", "문서"],
    "cp1250": [
        "Opłata",
        "100 zł",
        "Łódź",
        "Płatność",
        "Wyjście",
        "Příliš",
        "Měsíční poplatek",
        "Bucureşti",
        "Hűtő",
    ],
    "cp1253": ["Τιμολόγιο"],
    "cp1254": ["Ödeme koşullar\u0131", "İstanbul Şubesi"],
    "cp1255": ["חשבונית"],
    "cp1256": ["فاتورة"],
    "cp1257": ["Sąskaita faktūra už mėnesį", "Rēķins"],
    "cp874": ["ใบแจ้งหนี้"],
    "mac-roman": ["Größe", "Société"],
    "cp850": ["Société"],
}


@pytest.mark.parametrize("text", WESTERN)
def test_western_text_is_read_with_a_warning(text):
    found = []
    source, _ = decode(Path("a.yaml"), PROFILE.format(text).encode("cp1252"), found)
    assert source.text == PROFILE.format(text)
    assert [(each.severity, each.place.line) for each in found] == [("warning", 3)]


@pytest.mark.parametrize(("codec", "text"), [(x, y) for x in FOREIGN for y in FOREIGN[x]])
def test_another_code_page_is_refused_unless_it_is_stated(project, codec, text):
    content = PROFILE.format(f'"{text}"').encode(codec)
    path = project.write(content)
    (error,) = project.run("validate", "--format", "json", code=1).json["errors"]
    assert error["line"] == 3 and "as UTF-8" in error["hint"]
    found = []
    assert text in decode(path, content, found, encoding=codec)[0].text and not found


@pytest.mark.parametrize(
    ("text", "codec"), [("100元", "gbk"), ("系统", "gbk"), ("CAFÉ®", "cp1252")]
)
def test_text_that_is_utf8_by_chance_gets_a_warning(project, text, codec):
    project.write(PROFILE.format(text).encode(codec))
    assert "another encoding" in project.run("validate").err


def test_the_refusal_suggests_the_encoding(project):
    project.write(PROFILE.format("Счета за услуги").encode("cp1251"))
    assert '"Счета за услуги" (cp1251)' in project.errors()


def test_a_comment_may_be_in_any_code_page_but_block_text_may_not(project):
    project.write(PROFILE.format("plain  # Счета").encode("cp1251"))
    assert project.run("validate", "--format", "json").json["warnings"] == []
    project.write(PROFILE.format("|\n      # Счета").encode("cp1251"))
    assert "garbled" in project.errors()


TERMS = '{"paymentTerms": [\n  {"name": "A",\n   "intervalNumber": 30\n  }\n]}\n'


@pytest.mark.parametrize("name", ["a.json", "a.yaml"])
@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("// ours\n" + TERMS, 1, "a // comment"),
        (TERMS.replace('"A",', '"A", // ours'), 2, "a // comment"),
        (TERMS + "/* ours */", 6, "a /* comment"),
        (f"```json\n{TERMS}```\n", 1, "Markdown code fence"),
        (f"Here's the file:\n\n```\n{TERMS}```\n", 3, "Markdown code fence"),
    ],
)
def test_a_pasted_comment_or_fence_is_named(project, name, text, line, cause):
    project.write(text, name)
    (error,) = project.run("validate", "--format", "json", code=1).json["errors"]
    assert error["line"] == line and cause in error["message"]


def test_a_json_comment_never_becomes_part_of_a_value(project):
    project.write('{"communicationProfiles": [{"name": 1 // ours\n}]}', "a.json")
    assert "a // comment" in project.errors()


def test_the_same_signs_inside_a_string_are_text(project):
    profile = {"name": "A", "description": 'a " // b /* c */ ``` https://example.com'}
    project.write(json.dumps({"communicationProfiles": [profile]}), "a.json")
    project.run("validate")
