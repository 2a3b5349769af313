"""JSON, Markdown and annotations, and keeping foreign text as text."""

import re
import subprocess

import pytest
from markdown_it import MarkdownIt

from tests.support.samples import sequence_set, sequence_sets
from tests.support.tenant import refused

HOSTILE = "x\n::error::boo\r\n````\n# Title <b>bold</b> @team [red]a[/red] \x1b[2J ##[group]\u202e"


@pytest.mark.parametrize(
    "arguments",
    [
        ("validate",),
        ("plan",),
        ("plan", "--bad-flag"),
        ("plan", "nowhere"),
        ("apply",),
        ("apply", "--auto-approve", "-v"),
        ("apply", "--plan", "missing.json"),
        ("export",),
        ("diff", "dev", "dev"),
        ("diff", "dev"),
        ("promote", "dev", "qa"),
        ("promote", "dev", "qa", "--apply"),
        ("doctor",),
        ("init",),
    ],
    ids=" ".join,
)
def test_json_is_exactly_one_document_errors_included(project, arguments):
    project.connect(None, default=True)
    project.connect(None, "qa")
    project.write({"sequenceSets": [sequence_set("FR")]})
    outcome = project.run(*arguments, "--format", "json", code=None)
    assert outcome.json["formatVersion"] == 1
    assert bool(outcome.json["errors"]) == (outcome.code == 1)


def test_applys_report_is_an_audit_record(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")]})
    git = ["git", "-c", "user.name=t", "-c", "user.email=t@example.test"]
    for command in (["init", "-q"], ["commit", "-q", "--allow-empty", "-m", "Start"]):
        subprocess.run([*git, *command], check=True)
    report = project.apply().json
    assert (
        report["gitCommit"] == subprocess.check_output([*git, "rev-parse", "HEAD"], text=True)[:40]
    )
    assert report["tenant"]["tenantId"] == tenant.emulator.tenant_id
    assert report["startedAt"] == report["finishedAt"] == "2027-01-15T08:00:00Z"
    (result,) = report["results"]
    assert (result["outcome"], result["id"]) == ("created", tenant.named("FR")["id"])
    assert re.fullmatch("[0-9a-f-]{36}", result["requestId"])


def test_markdown_for_5000_changes_fits_a_comment_and_says_what_it_cut(project):
    project.write({"sequenceSets": sequence_sets(5000)})
    comment = project.run("plan", "--format", "markdown").out
    assert len(comment) < 65_000
    assert comment.index("**Plan: 5,000 to create") < comment.index("<details>")
    cut = int(re.search(r"_([\d,]+) more objects cut", comment)[1].replace(",", ""))
    assert cut + comment.count("+ sequence set") == 5000


def test_diagnostics_become_annotations_on_github(project, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    project.write("sequenceSets: [{name: 100%, invoice: {prefix: A}}]", "a,b.yaml")
    assert (
        '::error file=environments/dev/a%2Cb.yaml,line=1,col=23::name "100%25" holds "%25".'
        in project.errors()
    )


@pytest.fixture(params=["tenant value", "tenant error", "file value", "file name"])
def hostile_command(request, project, tenant, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    project.write({"communicationProfiles": [{"name": "P", "description": "plain"}]})
    if request.param == "tenant value":
        profile = {"name": "P", "description": HOSTILE}
        tenant.by_hand("POST", "/settings/communication-profiles", profile)
    elif request.param == "tenant error":
        tenant.on("POST", "/settings/comm", lambda *_: refused(400, 50000020, HOSTILE))
    elif request.param == "file value":
        project.write(
            {"communicationProfiles": [{"name": "P", "description": HOSTILE}], HOSTILE: 1}
        )
    else:
        project.write("oops: 1", HOSTILE.replace("/", "") + ".yaml")
    return lambda *flags: project.run("apply", "--auto-approve", *flags, code=None)


def test_foreign_text_is_no_escape_or_workflow_command(hostile_command):
    outcome = hostile_command()
    text = outcome.out + outcome.err
    assert "boo" in text
    assert not re.search(r"[\x1b\r\u202e]|##\[", text)
    assert all(
        re.match("::error file=", line)
        for line in text.split("\n")
        if line.strip().startswith("::")
    )


def test_foreign_text_is_no_markdown_html_or_mention(hostile_command):
    html = MarkdownIt().render(hostile_command("--format", "markdown").out)
    assert "@team" in html
    outside_code = re.sub(r"<pre>.*?</pre>", "", html, flags=re.S)
    assert not re.search("@team|Title|<b>|boo", outside_code)


def test_foreign_text_is_no_tag_or_control_character_in_a_page(project):
    project.write({"communicationProfiles": [{"name": "P", "description": HOSTILE}]})
    page = project.run("plan", "--format", "html").out
    assert "boo" in page and not re.search("[\x1b\r\u202e]|<b>bold", page)


def test_a_log_gets_a_progress_line_every_twenty_seconds(capsys, monkeypatch):
    from zconf._cli.console import Console

    console = Console()
    for second in range(60):
        monkeypatch.setattr("zconf._cli.console.monotonic", lambda now=second: 1000.0 + now)
        console.progress("Creating", second, 60)
    assert capsys.readouterr().err.splitlines() == [f"Creating: {x} of 60" for x in (0, 20, 40)]
