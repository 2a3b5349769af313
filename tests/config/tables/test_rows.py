"""From headers and rows to declarations."""

import json
from decimal import Decimal

import jsonschema
import pytest

from tests.support.samples import invoice_memo
from zconf._config.tables import table

TWO = "Invoice Number,Amount\nA,1.50\nB,2\nA,3\n"


def test_rows_with_one_identity_are_one_document_adjacent_or_not(tables):
    assert tables.amounts(TWO) == {"A": ["1.50", "3.00"], "B": ["2.00"]}


def test_equal_rows_are_two_items(tables):
    assert tables.amounts("key,amount\nA,5\nA,5\n") == {"A": ["5.00", "5.00"]}


@pytest.mark.parametrize("header", ["invoiceNumber", "INVOICE_NUMBER", " invoice  number ", "No"])
def test_headers(tables, header):
    columns = {"No": "invoice number"} if header == "No" else {}
    content = f"{header},invoiceItems.amount,Remarks\nA,1,#REF!\n"
    assert tables.amounts(content, columns=columns | {"remarks": None}) == {"A": ["1.00"]}


@pytest.mark.parametrize(
    ("content", "entry", "said"),
    [
        ("key,Amout\nA,1\n", {}, 't.csv:1:2: error: The header "Amout" is no field of invoices'),
        ("key,Amout\nA,1\n", {}, 'Did you mean "amount"?'),
        ("key,amount,\nA,1,7\n", {}, 't.csv:2:3: error: Column C has no header, but holds "7"'),
        ("key,amount,Net\nA,1,1\n", {"columns": {"Net": "amount"}}, "Columns B and C both give"),
        ("key,Net\nA,1\n", {"columns": {"Net": "amont"}}, '"amont" is no field of invoices'),
        ("key,amount\nA,1\n", {"columns": {"Tax": "sku"}}, 't.csv has no header "Tax"'),
        ("key,amount\nA,1\n", {"defaults": {"staus": "Posted"}}, 'Did you mean "status"?'),
        ("key,amount,billToContact\nA,1,x\n", {}, "has fields of its own"),
        ("key,amount\nA,1\n,2\n", {}, "t.csv:3:1: error: This row has no key or invoiceNumber"),
        ("sku,amount\nA,1\nB,2\n", {}, "t.csv:1:1: error: No column gives key or invoiceNumber"),
        ("key,sku,amount\nA,x,\n", {}, "t.csv:2:3: error: amount is missing"),
        ("key,amount,status\nA,1,Open\n", {}, '(Cell C2, under "status".)'),
        ("A,1\nkey,amount\nB,2\n", {}, "t.csv:1:1: error: This row looks like data"),
        ("key,amount\nA,1\nA,\n", {}, 't.csv:3:1: error: The invoice "A" is in row 2 too, and'),
        ("key,amount,Note\nA,1,\nA,1,Total\n", {"columns": {"Note": None}}, "a totals row"),
        ("", {}, "This table is empty"),
        (TWO, {"kind": "invoice"}, 'Did you mean "invoices"?'),
        (TWO, {"kind": "billingRules"}, "A table cannot declare billingRules"),
        (TWO, {"kind": "products"}, "A table cannot declare products"),
        ("object,properties.A__c.type\nA,x\n", {"kind": "customObjects"}, "nested too deeply"),
        (TWO, {"file": "t.pdf"}, '"t.pdf" is not a table'),
        (TWO, {"encoding": "base64"}, 'encoding "base64" is not known'),
        (TWO, {"file": "../../../t.csv"}, "outside the repository"),
        (TWO, {"file": ".private/t.csv"}, "or hidden"),
        ("name,intervalNumber\nA,1\nA,1\n", {"kind": "paymentTerms"}, '"A" is in row 2 too'),
    ],
)
def test_mistakes(tables, content, entry, said):
    assert said in tables.refusal(content, **entry)


def test_a_link_out_of_the_repository_is_not_followed(tables, project, tmp_path):
    tables.write(TWO)
    project.path("t.csv").rename(tmp_path / "t.csv")
    project.path("t.csv").symlink_to(tmp_path / "t.csv")
    assert "outside the repository" in project.errors()


def test_disagreeing_rows_are_both_named(tables):
    said = tables.refusal("key,amount,status\nA,1,Posted\nB,1,\nA,2,\nA,3,Draft\n")
    assert 't.csv:5:3: error: The rows of the invoice "A" disagree on status' in said
    assert '"Posted" in row 2, and "Draft" in row 5' in said


def test_a_default_yields_to_any_row_of_the_document(tables):
    read = tables.read("key,amount,status\nA,1,\nA,2,Draft\nB,1,\n", defaults={"status": "Posted"})
    assert [each["status"] for each in read.values()] == ["Draft", "Posted"]


def test_variables_fill_defaults_and_never_cells(tables, project):
    project.connect(None, allowDocuments=True, vars={"x": "filled"})
    read = tables.read("key,amount,comments\nA,1,${x} $${x}\n", defaults={"sku": "${x}"})["A"]
    assert (read["comments"], read["invoiceItems"][0]["sku"]) == ("${x} $${x}", "filled")


@pytest.mark.parametrize(
    "row", ["Total,,3", ",Grand total,3", ",Summe:,3", "A Total,,3", "B,Subtotal,2", ",,3"]
)
def test_a_totals_row_is_refused(tables, row):
    said = tables.refusal(f"key,description,amount\nA,x,1\nB,y,2\n{row}\n")
    assert "t.csv:4:" in said and "totals row" in said


def test_names_that_only_resemble_a_total(tables):
    content = "key,chargeName,amount\ntotal-oil,Total,1\nsummer,Sum insured,2\nsummer,Total care,4"
    assert list(tables.read(content)) == ["total-oil", "summer"]


@pytest.mark.parametrize(
    ("rows", "row"),
    [
        ("A,x,1.10\nB,y,2.20\nBalance,,3.30", 4),
        ("Balance,,3.30\nA,x,1.10\nB,y,2.20", 2),
        ("A,x,1\nA,y,2\nA,Invoice total,3\nB,z,9", 4),
        ("A,x,1\nB,z,9\nA,y,2\nA,,3", 5),
        ("A,x,1\nB,x,2\nC,x,3\nD,x,4\nE,x,-5\nAll,x,5", 7),
    ],
)
def test_a_totals_row_is_told_by_its_amount(tables, rows, row):
    said = tables.refusal(f"key,description,amount\n{rows}")
    assert f"t.csv:{row}:3: error: This looks like a totals row" in said


def test_items_that_happen_to_add_up(tables):
    content = "key,description,amount\nA,x,100\nA,y,100\nA,{},200"
    assert tables.amounts(content.format("z")) == {"A": ["100.00", "100.00", "200.00"]}
    assert len(tables.amounts(content.format(""), expect={"total": 400})["A"]) == 3


@pytest.mark.parametrize("file", ["t.csv", "main.yaml"])
def test_what_cannot_be_read_is_not_missed_elsewhere(tables, project, file):
    tables.write("key,amount\nA,1\n")
    memo = invoice_memo("M", None, invoiceKey="A", items=[{"skuName": "Balance", "amount": 1}])
    project.write({"debitMemos": [memo]}, "memos.yaml")
    project.run("validate")
    project.write("key: [", file)
    assert project.errors().count("error:") == 1


def test_a_shared_sheet_is_read_once(tables, project, monkeypatch):
    tables.write("key,amount,comments\nA,1,Café\n".encode("cp1252"), defaults={"currency": "${c}"})
    for name, currency in (("eu", "EUR"), ("us", "USD")):
        project.connect(None, name, allowDocuments=True, extends=["../dev"], vars={"c": currency})
    reads, real = [], table.read_delimited
    monkeypatch.setattr(table, "read_delimited", lambda *x: reads.append(x) or real(*x))
    plans = project.plan("eu", "us").json["environments"]
    assert len(reads) == 1
    for plan, currency in zip(plans, ("EUR", "USD"), strict=True):
        assert f"1.00 {currency}" in str(plan["changes"][0]["details"])
        assert "Windows-1252" in plan["warnings"][0]["message"]


def test_nested_fields_and_custom_ones(tables):
    defaults = {"name": "VAT", "taxCode": "V", "taxDate": "2027-01-01", "taxMode": "TaxExclusive"}
    defaults = {f"taxItems.{x}": y for x, y in (defaults | {"taxRateType": "Percentage"}).items()}
    read = tables.read(
        """
        key,amount,taxItems.taxAmount,taxItems.taxRate,Region__c,invoiceItems.Line__c
        A,100,19,19%,North,007
        A,50,,,,
        """,
        defaults=defaults,
    )["A"]
    taxed, untaxed = read["invoiceItems"]
    assert (read["Region__c"], taxed["Line__c"]) == ("North", "007")
    assert taxed["taxItems"][0]["taxRate"] == Decimal("0.19") and "taxItems" not in untaxed


def test_a_setting(tables, project):
    content = "Name,invoice.prefix,Invoice.Start Number,creditMemo.prefix,debitMemo.prefix\n"
    tables.write(content + 'EU,EU-I,"1,000",EU-C,EU-D\n', kind="sequenceSets", decimal=".")
    assert project.apply().outcomes == {"EU": "created"}
    project.write(
        """
        sequenceSets:
          - name: EU
            invoice: {prefix: EU-I, startNumber: 1000}
        """.rstrip()
        + "\n            creditMemo: {prefix: EU-C}\n            debitMemo: {prefix: EU-D}\n"
    )
    project.assert_in_sync()


def test_a_bare_amount_is_that_of_the_list_in_use(tables):
    content = "key,invoiceNumber,skuName,amount\nM,I-1,Balance,4\n"
    assert tables.read(content, kind="debitMemos")["M"]["items"][0]["amount"] == 4
    said = tables.refusal("key,accountNumber,amount\nM,A1,4\n", kind="debitMemos")
    assert "could be items.amount or charges.amount" in said

    content = "key,accountNumber,startDate,period,occurrences,amount\nS,A1,2027-02-01,Weekly,2,5\n"
    assert tables.read(content, kind="paymentSchedules")["S"]["amount"] == 5
    read = tables.read(
        """
        key,accountNumber,scheduledDate,amount,currency,billingDocuments.number
        S,A1,2027-02-01,5,EUR,I-1
        S,A1,2027-03-01,6,EUR,I-1
        """,
        kind="paymentSchedules",
        defaults={"billingDocuments.type": "Invoice"},
    )["S"]
    assert [(x["amount"], x["currency"]) for x in read["items"]] == [(5, "EUR"), (6, "EUR")]
    assert read["billingDocuments"] == [{"type": "Invoice", "number": "I-1"}]


@pytest.mark.parametrize(
    ("expect", "said"),
    [
        ({"count": 3}, "t.csv holds 2 invoices in 3 rows, but expect.count is 3."),
        ({"rows": 2}, "in 3 rows, but expect.rows is 2."),
        ({"total": "6.49"}, "t.csv totals 6.50, but expect.total is 6.49."),
        ({"total": {"EUR": 6}}, "t.csv totals 6.50, but expect.total is 6."),
    ],
)
def test_a_failed_control_total_gives_both_figures(tables, expect, said):
    tables.read(TWO, expect={"count": 2, "rows": 3, "total": "6.5"})
    assert said in tables.refusal(TWO, expect=expect)


def test_totals_by_currency(tables):
    content = "key,currency,amount\nA,EUR,1\nB,USD,2\n"
    tables.read(content, expect={"total": {"EUR": 1, "USD": 2}})
    said = tables.refusal(content, expect={"total": {"EUR": 3}})
    assert "totals 1.00 EUR, but expect.total is 3 EUR" in said
    assert "totals 2.00 USD, but expect.total is 0 USD" in said


def test_currencies_that_only_the_tenant_knows_are_checked_before_any_write(
    tables, project, new_tenant
):
    tenant = new_tenant()
    project.connect(tenant, allowDocuments=True)
    tables.write(TWO, expect={"total": {"EUR": "6.50"}})
    project.run("validate")
    assert "totals 6.50 USD, but expect.total is 0 USD" in project.apply(code=1).err
    tables.write("key,amount\nA,€5.00\n")
    assert 'marked €, but the invoice "A" is in USD' in project.apply(code=1).err
    assert not tenant.writes


def test_layers_saved_plans_and_reruns(tables, project):
    tables.write(TWO, expect={"total": "6.50"})
    item = {"chargeName": "X", "amount": 9, "serviceStartDate": "2027-01-01"}
    project.connect(None, "live", allowDocuments=True, extends=["../dev"])
    project.write({"invoices": [{"invoiceNumber": "B", "invoiceItems": [item]}]}, env="live")
    plan = project.plan("live", "--out", "next.plan.json").json
    assert plan["totals"][0]["amount"] == "13.50"
    assert [plan["changes"][0][x] for x in ("file", "line")] == ["environments/dev/t.csv", 2]
    project.run("apply", "live", "--plan", "next.plan.json")
    project.assert_in_sync("live")


def test_a_spreadsheet_that_nothing_names_gets_a_warning(tables, project):
    tables.write(TWO)
    for name in ("other.XLSX", "~$t.xlsx", "notes.txt"):
        project.write(b"x", name)
    (only,) = project.run("validate", "--format", "json").json["warnings"]
    assert only["file"].endswith("other.XLSX") and "no table names it" in only["message"]


def test_the_schema_for_editors(project):
    schema = json.loads(project.run("schema").out)
    table = {"kind": "invoices", "file": "t.csv", "columns": {"Net": "amount", "Remarks": None}}
    table |= {"defaults": {"status": "Posted"}, "dates": "DMY", "decimal": ","}
    for total in (1.5, {"EUR": 1.5}):
        jsonschema.validate({"tables": [table | {"expect": {"count": 1, "total": total}}]}, schema)
    for wrong in ({"kind": "billingRules"}, {"dates": "DDD"}, {"shet": "x"}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate({"tables": [table | wrong]}, schema)
