"""Files as people save them."""

import gzip
import os
import shutil
import textwrap
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from werkzeug import Response

from zconf._core import limits

CLEAN = textwrap.dedent("""\
    # Réglages
    sequenceSets:
      - name: FR
        invoice: {prefix: FA, startNumber: 100}
        creditMemo: {prefix: AV, startNumber: 100}
        debitMemo: {prefix: ND, startNumber: 100}
    invoiceGroups:
      - name: Société
        meta:
          subscriptionGroup: [{objectType: Subscription, field: Name}]
    """)
INVOICE = """
    invoices:
      - invoiceNumber: I1
        accountNumber: A00000001
        invoiceDate: {date}
        invoiceItems:
          - {{chargeName: Goods, serviceStartDate: 2027-01-01, amount: {amount}}}
    """


def changes(outcome):
    return [(x["kind"], x["name"], x["action"], x["diff"]) for x in outcome.json["changes"]]


@pytest.fixture
def clean(project):
    path = project.write(CLEAN)
    expected = changes(project.plan())
    assert [name for _, name, _, _ in expected] == ["FR", "Société"]
    path.unlink()
    return expected


VARIANTS = {
    "UTF-8 with a BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no BOM": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "several documents": "---\n" + CLEAN.replace("invoiceGroups", "---\n---\ninvoiceGroups"),
    "accents as separate characters": CLEAN.replace("é", "e\u0301"),
    "whole numbers with a point": CLEAN.replace("100", "100.0"),
    "quoted numbers": CLEAN.replace("100", '"100"'),
    "leading zeros": CLEAN.replace("100", "00000100"),
    "stray spaces": CLEAN.replace("FR", '"  FR "').replace("100", "' 100'").replace("\n", " \n"),
    "anchors and merge keys": "x-start: &start {startNumber: 100}\n"
    + CLEAN.replace("startNumber: 100", "<<: *start"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_form_gives_the_clean_plan(project, clean, variant):
    project.write(VARIANTS[variant])
    assert changes(project.plan()) == clean


def test_so_do_odd_names_and_empty_files(project, clean):
    project.write(CLEAN, "mes réglages/SETS.YML")
    for name, content in {"a.yaml": b"", "b.json": b"\n", "c.yaml": b"\xef\xbb\xbf# none"}.items():
        project.write(content, name)
    assert changes(project.plan()) == clean


def test_an_exponent_is_read_exactly(project):
    project.connect(None, allowDocuments=True)
    project.write(INVOICE.format(date="2027-01-01", amount="1.2345E+2"))
    assert project.plan().json["totals"][0]["amount"] == "123.45"


def test_and_any_locale(project, clean):
    project.write(CLEAN, "é à.yaml")
    moved = shutil.move(project.root, project.root.with_name("dépôt à moi"))
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert changes(project.execute("plan", "--format", "json", cwd=moved, env=ascii_only)) == clean
    assert "Société" in project.execute("plan", cwd=moved, env=ascii_only).out


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CLEAN.replace("    creditMemo", "\tcreditMemo"), 5, "indented with a tab"),
        (CLEAN.replace("creditMemo", "invoice"), 5, "appears twice; first on line 4"),
        (CLEAN.replace("FR", "\u201cFR\u201d"), 3, "a curly quote"),
        (CLEAN.replace("Société", "Big\u00a0firms"), 8, "a non-breaking space"),
        (CLEAN.replace("creditMemo", "CreditMemo"), 5, "Letter case counts"),
        (CLEAN.replace("invoiceG", "<<<<<<< HEAD\ninvoiceG"), 7, "merge-conflict marker"),
        (CLEAN.replace("prefix: FA", "prefix: FA${year}"), 4, "needs quotes"),
        (CLEAN.replace("100", "1,000", 1), 4, "comma"),
        (CLEAN.replace("100", "1.000", 1), 4, "not a whole number"),
        (INVOICE.format(date="01/02/2026", amount="1"), 4, "either order"),
        (INVOICE.format(date="2026-02-30", amount="1"), 4, "not a day of the calendar"),
        (INVOICE.format(date="2026-01-02", amount="1,50"), 6, "comma"),
        (INVOICE.format(date="2026-01-02", amount="'1,50'"), 6, "comma"),
        (INVOICE.format(date="2026-01-02", amount="$150"), 6, "not a plain number"),
    ],
)
def test_an_ambiguous_or_wrong_form_names_its_cause_and_line(project, text, line, cause):
    project.connect(None, allowDocuments=True)
    project.write(text)
    (error,) = project.run("validate", "--format", "json", code=1).json["errors"]
    assert error["line"] == line
    assert cause in error["message"] + error["hint"]


@pytest.mark.parametrize("name", ["sets.yaml.txt", "sets.yml~", "sets.ymal", "sets.json.bak"])
def test_a_near_miss_ending_gets_a_warning(project, name):
    project.write(CLEAN, name)
    project.write("Notes", "README.md")
    assert [x["file"] for x in project.plan().json["warnings"]] == [f"environments/dev/{name}"]


def alias_bomb():
    levels = [f"x-{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    return "\n".join(["x-0: &a0 [x]", *levels])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"#" * (limits.FILE_BYTES + 1), "larger than the limit"),
        (lambda: b"[" * 1_000_000, "nested deeper"),
        (lambda: b"- " * 500_000, "nested deeper"),
        (alias_bomb, "aliases and variables expanded"),
        (lambda: "".join(f"k{n}: v\n" for n in range(100_000)), "stops at 2,000 errors"),
        (lambda: "x-a: &a [*a]", "no complete anchor"),
        (lambda: "sequenceSets:\n" + "- {}\n" * (limits.OBJECTS + 1), "25,000 objects"),
    ],
)
def test_input_past_a_limit_is_refused_and_crashes_nothing(project, content, message):
    project.write(content())
    assert message in project.execute("validate", code=1).err


def test_extends_has_a_depth_limit_and_no_loops(project):
    project.connect(None, extends=["../l0"])
    for level in range(20):
        project.write({"extends": [f"../l{level + 1}"]}, "environment.yaml", f"l{level}")
    assert "deeper than the limit of 16" in project.errors("validate", "dev")
    project.write({"extends": ["../dev"]}, "environment.yaml", "l1")
    assert "loop: dev -> l0 -> l1 -> dev" in project.errors("validate", "dev")


def test_a_reply_is_limited_after_decompression(project, tenant):
    bomb = gzip.compress(b" " * (limits.REPLY_BYTES + 1), 1)
    tenant.on("GET", "/v1", lambda *_: Response(bomb, headers={"Content-Encoding": "gzip"}))
    project.write(CLEAN)
    assert "larger than the limit of 32 MB" in project.errors("plan")


@pytest.mark.parametrize("link", ["leak.yaml", "environment.yaml", "folder"])
def test_a_link_cannot_pull_an_outside_file_into_a_message(project, tmp_path, link):
    secret = tmp_path / "outside" / "secret.yaml"
    secret.parent.mkdir()
    secret.write_text("password: hunter2")
    project.path(link).unlink(missing_ok=True)
    project.path(link).symlink_to(secret.parent if link == "folder" else secret)
    errors = project.errors()
    assert "symbolic link" in errors and "hunter2" not in errors


def test_a_link_inside_the_repository_is_followed(project, clean):
    Path("common.yaml").write_text(CLEAN, encoding="utf-8")
    project.path("link.yaml").symlink_to("../../common.yaml")
    assert changes(project.plan()) == clean


SAMPLE = (CLEAN + textwrap.dedent(INVOICE.format(date="2027-01-01", amount="1.50"))).encode()
PIECES = [
    *b"debitMemos memos paymentSchedules billingRules paymentTerms".split(),
    *b"items key name meta sourceType useSingleTransaction null ~".split(),
    *(bytes([each]) for each in b"\n\t :-[]{},'\"#&*!|>?%@`\\\x00\xff"),
    *(b": ", b"- ", b"\n  ", b"&a ", b"*a", b"<<: ", b"${", b"---\n", b"\\ud800", b"!!binary "),
]
noise = st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=12).map(b"".join)
edits = st.tuples(st.integers(0, len(SAMPLE)), st.integers(0, 20), noise)
mutants = edits.map(lambda edit: SAMPLE[: edit[0]] + edit[2] + SAMPLE[edit[0] + edit[1] :])


@settings(max_examples=400)
@given(content=noise | mutants, name=st.sampled_from(["a.yaml", "a.json", "environment.yaml"]))
def test_any_bytes_give_a_result_or_a_diagnostic(project, content, name):
    project.connect(None, allowDocuments=True)
    path = project.write(content, name)
    outcome = project.run("validate", "--format", "json", code=None)
    path.unlink()
    assert outcome.json["valid"] == (outcome.code == 0) == (not outcome.json["errors"])
