"""Writing files whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from zconf._core.diagnostics import refusal, shown_path


def _copy_owner(model: Path, path: Path) -> None:
    """As far as this user may: only root can give a file away, but anyone can set a group."""
    if hasattr(os, "chown"):
        status = model.stat()
        for owner in (status.st_uid, -1):
            with contextlib.suppress(OSError):
                os.chown(path, owner, status.st_gid, follow_symlinks=False)
                return


def _leave_to_folder_owner(path: Path) -> None:
    """What root creates in a user's checkout, as in a container, must stay theirs to edit."""
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        _copy_owner(path.parent, path)


def _make_folder(folder: Path) -> None:
    missing = [each for each in (folder, *folder.parents) if not each.is_dir()]
    for each in reversed(missing):
        each.mkdir(exist_ok=True)
        _leave_to_folder_owner(each)


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Stage every file before replacing any, so that a full disk changes nothing."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            if path.exists() and not path.is_file():
                raise OSError(0, "it is not a regular file")
            target = path.resolve()  # through a link, not over it
            _make_folder(target.parent)
            draft = staged[target] = target.with_name(f".{target.name}.{os.getpid()}.tmp")
            draft.unlink(missing_ok=True)
            with draft.open("xb") as file:
                if target.exists():
                    _copy_owner(target, draft)
                    shutil.copystat(target, draft)  # with access lists; writing renews the time
                else:
                    _leave_to_folder_owner(draft)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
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
