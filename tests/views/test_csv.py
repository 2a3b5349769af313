"""--format csv."""

import csv
import io

import pytest

from tests.support.project import REPOSITORY

COLUMNS = ("name", "outcome", "number", "account", "currency", "amount")


def rows(outcome, *columns):
    assert outcome.out.startswith("\ufeffenvironment,kind,name,outcome,")
    records = csv.DictReader(io.StringIO(outcome.out[1:]))
    return [tuple(record[name] for name in columns) for record in records]


def test_a_row_for_each_object_before_and_after(project):
    example = REPOSITORY / "examples/opening-balances/environments/go-live"
    for name in ("settings.yaml", "balances.yaml", "open-items.csv"):
        project.write((example / name).read_bytes(), name)
    project.connect(None, allowDocuments=True, vars={"cutover": "2026-12-31"})
    planned = rows(project.run("plan", "--format", "csv"), *COLUMNS)
    assert planned[0] == ("OPENING", "create", "", "", "", "")
    assert planned[3] == ("alder-balance", "create", "", "A00000001", "USD", "1200.00")

    applied = rows(project.run("apply", "--auto-approve", "--format", "csv"), *COLUMNS)
    assert applied[3:7] == [
        ("alder-balance", "created", "OB-INV00000001", "A00000001", "USD", "1200.00"),
        ("LEGACY-20417", "created", "LEGACY-20417", "A00000002", "EUR", "350.00"),
        ("LEGACY-20452", "created", "LEGACY-20452", "A00000002", "EUR", "2480.25"),
        ("alder-interest", "created", applied[6][2], "A00000001", "USD", "36.00"),
    ]
    assert applied[6][2] and applied[7][3:] == ("A00000001", "USD", "1236.00")
    for command, outcome in ((["plan"], "unchanged"), (["apply", "--auto-approve"], "skipped")):
        again = rows(project.run(*command, "--format", "csv"), *COLUMNS)
        assert again == [(name, outcome, *rest) for name, _, *rest in applied]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-A1", "'-A1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("a; =1+1", "a;' =1+1"),
        ("00042", "'00042"),
        ("1234567890123456", "'1234567890123456"),
        ('Café, "net"', 'Café, "net"'),
    ],
)
def test_text_stays_text(project, name, cell):
    project.write({"paymentTerms": [{"name": name, "intervalNumber": 1}]})
    assert rows(project.run("plan", "--format", "csv"), "name") == [(cell,)]


def test_several_environments(project):
    project.connect(None, "test")
    project.connect(None, "broken")
    for env, interval in (("dev", 1), ("test", 1), ("broken", "x")):
        project.write({"paymentTerms": [{"name": "N", "intervalNumber": interval}]}, env=env)
    planned = project.run("plan", "dev", "broken", "--format", "csv", code=1)
    assert rows(planned, "environment", "outcome") == [("dev", "create"), ("broken", "failed")]
    applied = project.run("apply", "dev", "test", "--auto-approve", "--format", "csv")
    assert rows(applied, "environment", "outcome") == [("dev", "created"), ("test", "created")]


def test_a_failure_lists_no_object(project):
    project.write("paymentTerms: [{}]")
    failed = project.run("plan", "--format", "csv", code=1)
    assert len(failed.out.splitlines()) <= 1 and "name is missing" in failed.err
