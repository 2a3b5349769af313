"""The file or folder that plans are saved in: it holds this run's, or none."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from zconf._config.discovery import is_folder
from zconf._core import limits
from zconf._core.diagnostics import ZconfError, refusal, shown_path

_ENDING = ".plan.json"


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(limits.SAVED_PLAN_BYTES + 1)


def _content(path: Path) -> bytes:
    is_file = os.path.isfile(path)  # noqa: PTH113 - unlike Path.is_file, it never raises
    return _start_of(path) if is_file else b""


def read_whole(path: Path, unusable: Callable[..., ZconfError]) -> bytes:
    """A saved plan or a report. `unusable` takes the path, a cause and perhaps a hint."""
    try:
        content = _start_of(path)
    except OSError as problem:
        raise unusable(path, f"cannot be read: {problem.strerror}", "Check the path.") from None
    if len(content) > limits.SAVED_PLAN_BYTES:
        raise unusable(path, f"is larger than the limit of {limits.SAVED_PLAN_BYTES // 2**20} MB")
    return content


def _saved_plan(content: bytes) -> dict[str, Any]:
    """Empty for anything else."""
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        return {}
    is_plan = isinstance(document, dict) and {"formatVersion", "approval"} <= document.keys()
    return document if is_plan else {}


def file_in(folder: Path, environment: str) -> Path:
    """The plan of `eu/prod` is in a folder `eu`, so that no two names meet in one file."""
    return folder / f"{environment}{_ENDING}"


def _plans_in(folder: Path) -> Iterator[Path]:
    """Those that `apply --plan` would find there."""
    for path in folder.rglob(f"*{_ENDING}"):
        name = _saved_plan(_content(path)).get("environment")
        if name and file_in(folder, name) == path:
            yield path


def withdraw(path: Path) -> None:
    """Remove the plan at `path`, or the plans of the folder there. Any other file stays."""
    if is_folder(path):
        for each in [*_plans_in(path)]:
            withdraw(each)
    elif _saved_plan(_content(path)):
        try:
            path.resolve().unlink()
        except OSError:
            path.write_bytes(b"")  # a file can be writable in a folder that is not


def _irreplaceable(path: Path, problem: OSError) -> ZconfError:
    message = f"Cannot replace {shown_path(path)}: {problem.strerror}."
    return refusal(message, "Do not apply it. Check its permissions, and plan again.")


def clear(folder: Path) -> None:
    """Of environments that this run does not plan too: theirs would pass for as fresh."""
    try:
        withdraw(folder)
    except OSError as problem:
        raise _irreplaceable(folder, problem) from None
    require_folder(folder, "--out")


def require_folder(path: Path, flag: str) -> None:
    if os.path.lexists(path) and not is_folder(path):
        raise refusal(
            f"{shown_path(path)} is a file, but with several environments {flag} names a folder.",
            f"Name a folder, as in {flag} plans. It holds a plan for each environment.",
        )


@contextmanager
def replacing(path: Path) -> Iterator[None]:
    """The old plan goes first, so that not even a kill leaves it for the next step to apply."""
    try:
        content = _content(path)
        mode = path.stat().st_mode if content else None
        withdraw(path)
    except OSError as problem:
        raise _irreplaceable(path, problem) from None
    if content.strip() and not _saved_plan(content):
        raise refusal(
            f"{shown_path(path)} exists and is not a saved plan, so zconf does not replace it.",
            "Save the plan under another name, or remove that file.",
        )
    yield
    if mode is not None and mode != path.stat().st_mode:
        path.chmod(mode)
