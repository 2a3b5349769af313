"""Tables under the commands that read or edit an environment."""

import csv
import shutil
import subprocess
import sys
from datetime import datetime

import pytest

from tests.support.project import REPOSITORY
from tests.support.workbooks import percent, saved

TERMS = "name,intervalNumber\nNet 45,45\n"


def typed(header, cell):
    if cell and header == "Invoice Date":
        return datetime.strptime(cell, "%d/%m/%Y").date()
    if cell and header in ("Quantity", "Net"):
        return float(cell.replace(",", "").replace("(", "-").rstrip(")"))
    return cell or None


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_the_example_plans_alike_from_a_workbook(project, ending):
    shutil.copytree(REPOSITORY / "examples/opening-balances", project.root, dirs_exist_ok=True)
    table = project.path("open-items.csv", "go-live")
    from_csv = project.plan("go-live").out
    title, gap, header, *rows = csv.reader(table.read_text().splitlines())
    rows = [title[:1], gap[:0], header, *([*map(typed, header, row)] for row in rows)]
    table.with_suffix(f".{ending}").write_bytes(saved(ending, rows))
    table.unlink()
    naming = project.read("balances.yaml", "go-live")
    project.write(naming.replace(".csv", f".{ending}"), "balances.yaml", "go-live")
    assert '"LEGACY-20417"' in from_csv
    assert project.plan("go-live").out == from_csv.replace(".csv", f".{ending}")


def test_tax_rates_keep_their_order(tables, project):
    rows = [["Tax Code", "Country", "City", "Tax Rate 1"]]
    rows += [["VAT", "Spain", "Ceuta", percent(0.005)], ["VAT", "Spain", None, "21 %"]]
    rows += [["VAT", "Austria", None, "0,2"]]
    defaults = {"startDate": "2027-01-01", "taxName1": "VAT", "taxRateType1": "Percentage"}
    project.write({"taxCodes": [{"name": "VAT", "taxEngine": "Zuora Tax"}]}, "codes.yaml")
    read = tables.read(saved("xlsx", rows), "t.xlsx", "taxRatePeriods", defaults=defaults)
    rates = [(x["country"], str(x["taxRate1"])) for x in read["VAT/2027-01-01"]["taxRates"]]
    assert rates == [("Spain", "0.005"), ("Spain", "0.21"), ("Austria", "0.2")]
    assert project.apply().outcomes["VAT/2027-01-01"] == "created"
    project.assert_in_sync()


@pytest.fixture
def drifted(tables, project):
    """The tenant has the table's term with another interval."""
    project.write({"paymentTerms": [{"name": "Net 45", "intervalNumber": 44}]})
    project.apply()
    tables.write(TERMS, kind="paymentTerms")


def test_export_leaves_a_table_and_says_so(project, drifted):
    result = project.run("export", "--only", "paymentTerms", "--format", "json").json
    assert project.read("t.csv") == TERMS and "Net 30" in project.read("payment-terms.yaml")
    assert [(x["name"], x["reason"]) for x in result["skipped"]] == [("Net 45", "table")]
    (warning,) = result["warnings"]
    assert "never edits a table" in warning["message"] and "intervalNumber: 44" in warning["hint"]
    assert "declared in a table" in project.errors("export", "--only", "paymentTerms/Net 45")


def test_prune_leaves_a_table_and_says_so(tables, project):
    tables.write(TERMS, kind="paymentTerms")
    said = project.run("export", "--only", "paymentTerms", "--prune").err
    assert project.read("t.csv") == TERMS and "t.csv:2:1" in said and "never edits a table" in said


def test_promote_leaves_a_table_and_says_so(project, drifted):
    project.connect(None, "test")
    project.write({"paymentTerms": [{"name": "Net 45", "intervalNumber": 43}]}, env="test")
    project.apply("test")
    before = project.files()
    said = project.run("promote", "test", "dev", "--only", "paymentTerms").err
    assert project.files() == before and "never edits a table" in said


def test_a_later_layer_takes_the_export_of_a_row(project, drifted):
    project.write(
        {"tenant": {"local": "../dev/.zconf/dev.db"}, "extends": ["../dev"]},
        "environment.yaml",
        "top",
    )
    project.run("export", "top", "--only", "paymentTerms/Net 45")
    assert project.read("t.csv") == TERMS
    project.assert_in_sync("top")


@pytest.mark.parametrize(("has_table", "loaded"), [(False, []), (True, ["table"])])
def test_readers_are_imported_only_when_needed(tables, project, has_table, loaded):
    if has_table:
        tables.write(TERMS, kind="paymentTerms")
    script = (
        "import sys; from zconf._cli.main import run; run(['validate']); "
        "print([x.split('.')[-1] for x in sys.modules if x.endswith(('calamine', 'tables.table'))])"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.splitlines()[-1] == str(loaded)
