"""This tree and the first release, laid out alike so that neither starts with an advantage."""

import compileall
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.workloads import ROOT

FIRST = "71e12b5"

Command = list[str | Path]


def current(folder: Path) -> Command:
    shutil.copytree(ROOT / "zconf", folder / "zconf", ignore=shutil.ignore_patterns("__pycache__"))
    return _installed(folder)


def first(folder: Path) -> Command | None:
    """None without git or without that commit, as in a shallow clone."""
    folder.mkdir()
    archive = folder / "zconf.zip"
    command: Command = ["git", "archive", "--output", archive, FIRST, "zconf"]
    if not shutil.which("git") or subprocess.run(command, cwd=ROOT, capture_output=True).returncode:
        return None
    shutil.unpack_archive(archive, folder)
    return _installed(folder)


def _installed(folder: Path) -> Command:
    """A script finds the package beside it before any that is installed."""
    compileall.compile_dir(folder / "zconf", quiet=1)
    (folder / "start.py").write_text("from zconf.__main__ import main\n\nmain()\n")
    return [sys.executable, folder / "start.py"]
