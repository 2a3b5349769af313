"""Copies of the files that updates replace. A report names one by its digest, and holds none."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from zconf._core.diagnostics import ZconfError
from zconf._core.files import write_atomically
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.contents import Content


def back_up(content: Content, folder: Path) -> None:
    write_atomically({folder / f"file-{content.digest}": content.data})


def back_up_replaced(writes: Iterable[Change], folder: Path) -> None:
    """For `undo`, which a read-only checkout must do without."""
    for held in (each.live for change in writes for each in change.diff):
        if isinstance(held, Content):
            with suppress(ZconfError):
                back_up(held, folder)


def recovered(shown: str, folder: Path) -> str:
    """The content that is shown so, if there is a copy; otherwise the same text."""
    if digest := re.search("[0-9a-f]{16}$", shown):
        with suppress(OSError):
            content = Content((folder / f"file-{digest[0]}").read_bytes())
            return content if content == shown else shown
    return shown
