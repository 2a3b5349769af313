"""The commit that a run worked from, for the audit record."""

import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path

_COMMIT = re.compile("[0-9a-f]{40}|[0-9a-f]{64}")


def current_commit(folder: Path) -> str | None:
    with suppress(OSError, subprocess.SubprocessError):
        return _ask_git(folder)
    # A pipeline's image may have no git, and git will not look at another user's checkout.
    with suppress(OSError, ValueError):
        if _COMMIT.fullmatch(commit := _read_head(folder.resolve())):
            return commit
    return os.environ.get("GITHUB_SHA") or os.environ.get("CI_COMMIT_SHA")


def _ask_git(folder: Path) -> str:
    answer = subprocess.run(
        ["git", "rev-parse", "--verify", "HEAD"],
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=10,
        check=True,
    )
    return answer.stdout.strip()


def _read_head(folder: Path) -> str:
    """From the files alone, so that none of the checkout's configuration has to be trusted."""
    marks = (each / ".git" for each in (folder, *folder.parents))
    if not (git := next((each for each in marks if each.exists()), None)):
        return ""
    if git.is_file():  # a worktree or a submodule
        git = git.parent / _text(git).removeprefix("gitdir: ")
    head = _text(git / "HEAD")
    if not head.startswith("ref: "):
        return head
    branch, shared = head.removeprefix("ref: "), git / _text(git / "commondir")
    packed = (line.partition(" ") for line in _text(shared / "packed-refs").splitlines())
    return _text(shared / branch) or next((x for x, _, name in packed if name == branch), "")


def _text(path: Path) -> str:
    return os.fsdecode(path.read_bytes()).strip() if path.is_file() else ""
