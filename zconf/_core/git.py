"""The commit that a run worked from, for the audit record."""

import os
import subprocess
from pathlib import Path


def current_commit(folder: Path) -> str | None:
    try:
        answer = subprocess.run(
            ["git", "rev-parse", "--verify", "HEAD"],
            cwd=folder,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=10,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):  # a pipeline's image may have no git
        return os.environ.get("GITHUB_SHA") or os.environ.get("CI_COMMIT_SHA")
    return answer.stdout.strip()
