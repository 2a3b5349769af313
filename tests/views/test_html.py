"""What the pages say. How they look and behave is in test_browser.py."""

import html
import re

import pytest

from tests.support.samples import invoice, sequence_set
from tests.support.tenant import reply


def text_of(page):
    body = re.sub(r"(?s)<(style|script)>.*?</\1>", "", page)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def page(project, *arguments, code=0):
    return text_of(project.run(*arguments, "--format", "html", code=code).out)


def test_a_plan_names_its_commit_and_each_changes_place(busy, monkeypatch):
    monkeypatch.setenv("GITHUB_SHA", "c0ffee" * 6 + "abcd")
    text = page(busy, "plan")
    assert f"commit {'c0ffee' * 6}abcd" in text
    assert 'sequence set "FR" environments/dev/main.yaml:3' in text
    assert "Production This concerns" not in text


def test_a_long_page_repeats_little(project, monkeypatch):
    monkeypatch.setattr("zconf._views.html.dossier._MANY", 50)
    project.connect(None, policy="upsert")
    file = "finance/the-netherlands/numbering-from-the-earlier-system/sets.yaml"
    project.write({"sequenceSets": [sequence_set(f"S{x}") for x in range(100)]}, file)
    project.apply()
    project.write({"sequenceSets": [sequence_set(f"S{x}", 500) for x in range(100)]}, file)
    markup = project.run("plan", "--format", "html").out
    text = text_of(markup)
    assert len(markup[markup.index("id=changes") : markup.index("<footer>")]) < 100 * 450
    assert 'sequence set "S0" sets.yaml:3 Field Before After invoice.startNumber 1 500' in text
    assert f"sets.yaml is environments/dev/{file}." in text
    assert "the first 200 of 300." in text


def test_an_environment_that_was_not_attempted_has_no_times(busy):
    busy.write("nope: 1", env="prod")
    assert "The apply ran" not in page(busy, "apply", "dev", "prod", "--auto-approve", code=1)


def test_production_is_said_first(busy, monkeypatch):
    monkeypatch.setattr("zconf._zuora.target.Target.is_production", True)
    assert "Production This concerns real customers: dev zconf" in page(busy, "plan")


def test_an_apply_counts_only_the_money_that_it_sent(project, tenant):
    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("A")]})
    refusal = {"success": False, "reasons": [{"code": 50000020, "message": "Closed period"}]}
    tenant.on("POST", "/v1/invoices/batch", lambda *_: reply(refusal, 400), times=9)
    text = page(project, "apply", "--auto-approve", code=1)
    assert 'x failed invoice "A"' in text and "Closed period" in text
    assert "Billing documents" not in text and "Cannot be undone Nothing" in text


def test_a_failed_environment_hides_no_other(busy):
    busy.write("paymentTerms: [{nam: X}]", env="prod")
    text = page(busy, "plan", "--all-envs", code=1)
    assert 'prod: Unknown key "nam"' in text and 'sequence set "FR" dev' in text


def test_a_promotion_shows_what_was_kept_and_edited(busy):
    busy.run("apply", "dev", "staging", "prod", "--auto-approve")
    busy.connect(None, "prod", keep=["billingRules/timeOfDailyInvoice"])
    text = page(busy, "promote", "dev", "prod")
    assert "Promotion from dev to prod" in text
    assert "kept billingRules page Field In dev In prod timeOfDailyInvoice 4 0" in text
    assert re.search(r'edited in the files payment term "Net 45" .* intervalNumber 60 45', text)


def test_a_page_is_kept_beside_the_json_of_the_same_run(busy):
    assert busy.apply("--html", "report.html").json["summary"]["created"] == 6
    assert "Apply complete: 6 created" in text_of((busy.root / "report.html").read_text())


def test_the_page_of_an_apply_in_a_terminal_keeps_the_plans_warnings(busy):
    busy.run("apply", "--auto-approve", "--var", "yaer=1", "--html", "report.html")
    text = text_of((busy.root / "report.html").read_text())
    assert "Apply complete" in text and text.count("Nothing uses --var yaer") == 1


@pytest.mark.parametrize("slip", [["--only", "nothing"], ["--no-such-flag"]])
def test_a_failed_run_leaves_its_own_page_and_not_yesterdays(busy, slip):
    busy.run("plan", "--html", "plan.html")
    busy.run("plan", "--html", "plan.html", *slip, code=1)
    text = text_of((busy.root / "plan.html").read_text())
    assert "zconf could not go on" in text and "to create" not in text


def test_a_command_without_the_flag_leaves_the_file_alone(busy):
    (busy.root / "notes.html").write_text("Mine")
    assert "--html" in busy.run("validate", "--html", "notes.html", code=1).err
    assert (busy.root / "notes.html").read_text() == "Mine"


@pytest.mark.parametrize("path", ["environments/dev/main.yaml", "no/such/folder.html"])
def test_a_bad_path_for_the_page_stops_an_apply_before_it_writes(busy, path):
    before = busy.files()
    busy.apply("--html", path, code=1)
    assert busy.files() == before and busy.plan().json["summary"]["create"] == 6
