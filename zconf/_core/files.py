"""Writing files whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from zconf._core.diagnostics import refusal, shown_path


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Stage every file before replacing any, so that a full disk changes nothing."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            if path.exists() and not path.is_file():
                raise OSError(0, "it is not a regular file")
            target = path.resolve()  # through a link, not over it
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = staged[target] = target.with_name(f".{target.name}.{os.getpid()}.tmp")
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
        for path, draft in staged.items():
            draft.replace(path)
    except OSError as problem:
        raise refusal(
            f"Cannot write {shown_path(path)}: {problem.strerror}.",
            "Check the path, its permissions and the free space, then run again.",
        ) from problem
    finally:
        for draft in staged.values():
            with contextlib.suppress(OSError):
                draft.unlink(missing_ok=True)
