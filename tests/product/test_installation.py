"""zconf installed outside the checkout, from a wheel and from a git URL."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support.project import REPOSITORY


def call(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(source):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return next(source.glob("dist/*"))


def git_url(source):
    git = ("git", "-c", "user.name=t", "-c", "user.email=t@example.test")
    for command in (["init"], ["add", "."], ["commit", "-m", "Start"]):
        call(*git, *command, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_it_runs_init_plan_and_apply(tmp_path, package):
    source, home, work = (tmp_path / name for name in ("source", "venv", "work"))
    shutil.copytree(REPOSITORY / "zconf", source / "zconf")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(REPOSITORY / name, source)
    venv.create(home)
    python = home / "bin/python"
    # It borrows the dependencies, so that the test needs no network. zconf itself is not among
    # them: an editable install is a .pth file, and those are not read from a borrowed folder.
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    call(python, "-m", "pip", "install", *offline, package(source))
    shutil.rmtree(source)

    work.mkdir()
    where = call(python, "-c", "import zconf; print(zconf.__file__)", cwd=work)
    assert Path(where).is_relative_to(packages)
    call(home / "bin/zconf", "init", cwd=work)
    plan = json.loads(call(home / "bin/zconf", "plan", "--format", "json", cwd=work))
    assert plan["summary"]["create"] == 1
    assert "1 created" in call(home / "bin/zconf", "apply", "--auto-approve", cwd=work)
