"""What the example pipelines do around zconf. A script stands in for `gh` and `pip`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from tests.support.project import REPOSITORY

MARKER = "<!-- zconf plan production -->"
BOT = "github-actions[bot]"
STAND_IN = """#!/bin/bash
if [ "${*: -2:1}" = --jq ]; then jq -r "${*: -1}" reply.json; else echo "$*" >> calls; fi
"""
needs_jq = pytest.mark.skipif(not shutil.which("jq"), reason="jq is not installed")


def definition(name):
    return yaml.safe_load((REPOSITORY / "examples" / name).read_text())


def step(workflow, job, step_id):
    steps = definition(f"github-actions/{workflow}.yml")["jobs"][job]["steps"]
    return next(each for each in steps if each.get("id") == step_id)


@pytest.fixture
def run(project):
    for name in ("gh", "pip"):
        Path(name).write_text(STAND_IN)
        Path(name).chmod(0o755)

    def run(script, reply=None, **variables):
        Path("reply.json").write_text(json.dumps(reply))
        variables["PATH"] = f"{project.root}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(
            ["bash", "-ec", script], env=variables, capture_output=True, text=True
        )

    return run


def test_a_merge_applies_nothing_and_only_the_apply_can_write():
    jobs = definition("github-actions/apply.yml")["jobs"]
    assert jobs.pop("apply")["if"] == "github.event_name == 'workflow_dispatch'"
    others = str([jobs, *(definition(f"github-actions/{x}.yml") for x in ("plan", "drift"))])
    assert "zconf apply" not in others and "WRITE" not in others


def test_a_fork_is_validated_without_variables_or_secrets():
    steps = definition("github-actions/plan.yml")["jobs"]["plan"]["steps"]
    always = str([each for each in steps if "if" not in each])
    assert "zconf validate" in always and "$" not in always


@needs_jq
@pytest.mark.parametrize(
    ("runs", "approved", "code"), [([8], "8", 0), ([8], "7", 1), ([8], "", 1), ([], "", 1)]
)
def test_only_the_latest_merges_plan_is_applied(run, runs, approved, code):
    reply = [{"databaseId": each} for each in runs]
    done = run(step("apply", "apply", "latest")["run"], reply, RUN=approved)
    assert (done.returncode, "latest merge's plan" in done.stderr) == (code, bool(code))


@needs_jq
@pytest.mark.parametrize(
    ("comments", "call"),
    [
        ([], "POST repos/o/r/issues/5/comments"),
        ([(BOT, "Coverage"), ("somebody", MARKER)], "POST repos/o/r/issues/5/comments"),
        ([(BOT, f"{MARKER}\nOld"), (BOT, "Coverage")], "PATCH repos/o/r/issues/comments/0"),
    ],
)
def test_the_plan_replaces_no_comment_but_its_own(run, comments, call):
    reply = [{"id": n, "user": {"login": x}, "body": y} for n, (x, y) in enumerate(comments)]
    comment = step("plan", "plan", "comment")
    Path("plan.md").write_text("The plan")
    variables = comment["env"] | {"NUMBER": "5", "GITHUB_REPOSITORY": "o/r"}
    assert run(comment["run"], reply, **variables).returncode == 0
    assert Path("calls").read_text() == f"api -X {call} -F body=@comment.md --silent\n"
    assert Path("comment.md").read_text() == f"{MARKER}\n\nThe plan"


@pytest.mark.parametrize("withheld", [None, "ZCONF_SOURCE", "ZUORA_CLIENT_SECRET", "COMMENT_TOKEN"])
def test_gitlab_names_a_variable_that_protection_keeps_from_a_merge_request(run, withheld):
    pipeline = definition("gitlab-ci/gitlab-ci.yml")
    lines = [*pipeline["default"]["before_script"], *pipeline["comment"]["script"]]
    names = {"ZCONF_SOURCE", "ZUORA_CLIENT_ID", "ZUORA_CLIENT_SECRET", "COMMENT_TOKEN"}
    script = "\n".join(line for line in lines if not line.startswith("zconf"))
    done = run(script, **dict.fromkeys(names - {withheld}, "x"))
    assert bool(done.returncode) == bool(withheld)
    assert not withheld or (withheld in done.stderr and "not protected" in done.stderr)
