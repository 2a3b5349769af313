"""The commands in the README, the examples and the help texts, run as written."""

import os
import re
import shutil
import subprocess
import sys

import pytest
import yaml

from tests.support.project import REPOSITORY, ZCONF
from zconf._cli.main import zconf

EXAMPLES = REPOSITORY / "examples"


def copy(folder, project):
    shutil.rmtree(project.root / "environments")
    shutil.copytree(folder, project.root, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*"))


def shell(commands, **variables):
    path = f"{ZCONF.parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", "\n".join(commands)],
        env=os.environ | {"PATH": path} | variables,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def commands_in(readme):
    blocks = re.findall(r"```(?:sh|console)\n(.*?)```", readme.read_text(), re.S)
    return re.findall(r"^(?:\$ )?((?:zconf|cd billing)\b.*)", "".join(blocks), re.M)


@pytest.fixture
def starter(project):
    shutil.rmtree("environments")
    project.run("init")


def test_the_readmes_commands_work_and_its_plan_is_real(project):
    shutil.rmtree("environments")
    readme = REPOSITORY / "README.md"
    commands = commands_in(readme)
    assert len(commands) > 5
    shown = re.search(r"\$ zconf plan\n(.*?)```", readme.read_text(), re.S)[1]
    assert re.sub(r"tenant \d+", "", shown) in re.sub(r"tenant \d+", "", shell(commands))


@pytest.mark.parametrize(
    ("name", "ending"),
    [("adopt-and-promote", "No differences"), ("opening-balances", "No changes")],
)
def test_walk_throughs(project, name, ending):
    copy(EXAMPLES / name, project)
    output = shell(commands_in(EXAMPLES / name / "README.md"))
    assert "Apply complete" in output
    assert output.splitlines()[-1].startswith(ending)


def strings_in(value):
    if isinstance(value, dict):
        value = [each for key, each in value.items() if key != "name"]
    return [x for each in value for x in strings_in(each)] if isinstance(value, list) else [value]


@pytest.mark.parametrize(
    ("files", "count"),
    [
        (["github-actions/plan.yml", "github-actions/apply.yml", "github-actions/drift.yml"], 5),
        (["gitlab-ci/gitlab-ci.yml"], 5),
    ],
)
def test_pipelines(project, starter, new_tenant, files, count):
    tenant = new_tenant()
    project.connect(tenant, "production", extends=["../base"])
    steps = [x for name in files for x in strings_in(yaml.safe_load((EXAMPLES / name).read_text()))]
    commands = [step for step in steps if str(step).startswith("zconf ")]
    assert len(commands) == count
    shell(commands, GITHUB_STEP_SUMMARY="summary.md")
    assert "Plan: 1 to create" in (project.root / "plan.md").read_text()
    assert "Plan: 1 to create" in (project.root / "plan.html").read_text()
    assert "Apply complete: 1 created" in (project.root / "report.html").read_text()
    assert '"outcome": "created"' in (project.root / "report.json").read_text()
    assert tenant.names() == ["DEFAULT", "FR"]


def test_the_pre_commit_hook(starter):
    config = yaml.safe_load((EXAMPLES / "pre-commit/pre-commit-config.yaml").read_text())
    assert "The files are valid" in shell([config["repos"][0]["hooks"][0]["entry"]])


def test_the_library_example(starter):
    script = EXAMPLES / "library/apply_settings.py"
    assert "Apply complete: 1 created." in shell([f'"{sys.executable}" "{script}"'])


def test_the_examples_in_help(project, starter):
    project.connect(None, "production")
    lines = [x.strip() for each in zconf.commands.values() for x in each.epilog.splitlines()]
    examples = [x.split()[1:] for x in lines if x.startswith("zconf") and "|" not in x]
    assert len(examples) > 12
    for words in examples:
        if words[0] == "undo":
            (project.root / words[-1]).write_text(project.apply("production").out)
        if words[0] != "emulator":
            approval = ["--auto-approve"] * ("apply" in words or "--apply" in words)
            project.run(*words, *approval)
