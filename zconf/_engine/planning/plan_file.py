"""The file that a plan is saved in: it holds this run's plan, or none."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from zconf._core import limits
from zconf._core.diagnostics import refusal, shown_path


def _content(path: Path) -> bytes:
    if not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it never raises
        return b""
    with path.open("rb") as file:
        return file.read(limits.SAVED_PLAN_BYTES + 1)


def _is_saved_plan(content: bytes) -> bool:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        return False
    return isinstance(document, dict) and {"formatVersion", "approval"} <= document.keys()


def withdraw(path: Path) -> None:
    """Remove the plan at `path`. Any other file stays."""
    if _is_saved_plan(_content(path)):
        try:
            path.resolve().unlink()
        except OSError:
            path.write_bytes(b"")  # a file can be writable in a folder that is not


@contextmanager
def replacing(path: Path) -> Iterator[None]:
    """The old plan goes first, so that not even a kill leaves it for the next step to apply."""
    try:
        content = _content(path)
        mode = path.stat().st_mode if content else None
        withdraw(path)
    except OSError as problem:
        message = f"Cannot replace {shown_path(path)}: {problem.strerror}."
        raise refusal(message, "Do not apply it. Check its permissions, and plan again.") from None
    if content.strip() and not _is_saved_plan(content):
        raise refusal(
            f"{shown_path(path)} exists and is not a saved plan, so zconf does not replace it.",
            "Save the plan under another name, or remove that file.",
        )
    yield
    if mode is not None and mode != path.stat().st_mode:
        path.chmod(mode)
