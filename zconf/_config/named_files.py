"""Files that a declarations file names, such as a table or a template."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from zconf._config.discovery import is_folder, is_within, real
from zconf._config.reading.decoding import read_bytes
from zconf._core import limits
from zconf._core.diagnostics import refusal
from zconf._core.text import quoted, suggestion
from zconf._core.tree import Origin


@dataclass(eq=False, repr=False)
class NamedFiles:
    root: Path  # of the repository
    drafts: Mapping[Path, bytes] = field(default_factory=dict)  # about to be written
    seen: set[Path] = field(default_factory=set)  # with links followed

    def read(self, name: Origin, limit: int = limits.FILE_BYTES) -> tuple[Path, bytes]:
        """`name` is text: a path from the folder of the file that it stands in."""
        typed = name.node.replace("\\", "/").replace("\0", "")
        path = name.at().source.path.parent / typed
        target = real(path)
        self.seen.add(target)
        if not is_within(target, self.root):
            message = f"{quoted(name.node)} is outside the repository, or hidden."
            raise refusal(message, "Put the file itself beside this one.", name.at())
        if target in self.drafts:
            return target, self.drafts[target]
        if is_folder(target) or not os.path.lexists(target):
            hint = suggestion(path.name, _beside(target), "The path is relative to this file.")
            raise refusal(f"There is no file {quoted(name.node)}.", hint, name.at())
        path = path if ".." not in path.parts else target
        if target.is_file() and target.stat().st_size > limit:
            message = f"{quoted(name.node)} is larger than the limit of {limit // 2**20} MB."
            raise refusal(message, "Make it smaller.", name.at())
        return path, read_bytes(path, limit)


def _beside(path: Path) -> list[str]:
    try:
        return [each.name for each in path.parent.iterdir() if not each.name.startswith(".")]
    except OSError:
        return []
