"""Where content goes that a declaration keeps in a file."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

from zconf._config.contents import Loaded
from zconf._config.declarations import Layer
from zconf._config.discovery import real
from zconf._core.tree import Origin
from zconf._kinds.contract.contents import Content, file_fields
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_named

_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d|")  # by Windows, whatever the ending
_LONGEST_STEM = 60


def dashed(key: str) -> str:
    return re.sub("(?=[A-Z])", "-", key).lower()


def safe_stem(name: str) -> str:
    """Safe on any system, and never hidden."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    stem = re.sub("[^a-z0-9]+", "-", plain)[:_LONGEST_STEM].strip("-")
    return f"file-{stem}".strip("-") if _RESERVED.fullmatch(stem) else stem


class Attachments:
    def __init__(self, folder: Path, layers: Iterable[Layer]) -> None:
        self._folder = folder
        held = (x for layer in layers for ref in layer for x in _loaded(ref, layer[ref]).values())
        self._users = Counter(real(each.path) for each in held)
        self._places: dict[tuple[Ref, str], Path] = {}
        self.contents: dict[Path, bytes] = {}

    def placed(self, ref: Ref, patch: Any, home: Path, own: Origin | None = None) -> Any:
        """`patch` for the file `home`, with a path for each content, or nothing if it has one."""
        fields = file_fields(kind_named(ref.kind).model)
        result = dict(patch) if fields else patch
        for field, how in fields.items():
            if not isinstance(content := patch.get(field), Content):
                continue
            before = _loaded(ref, own).get(field) if own else None
            path = real(before.path) if before else None
            # A file that anything else may name is never overwritten.
            if path and path.is_relative_to(self._folder) and self._users[path] == 1:
                del result[field]
            else:
                path = self._places.get((ref, field)) or self._new_path(ref, content)
                result[field] = how.spelt(Path(os.path.relpath(path, home.parent)).as_posix())
            self._places[ref, field], self.contents[path] = path, content.data
        return result

    def _new_path(self, ref: Ref, content: Content) -> Path:
        folder, stem = real(self._folder / dashed(ref.kind)), safe_stem(ref.name)
        ending = Path(content.file_name).suffix or ".html"
        paths = (folder / f"{stem}{f'-{n}' * (n > 1)}{ending}" for n in count(1))
        return next(each for each in paths if self._is_free(each, content))

    def _is_free(self, path: Path, content: Content) -> bool:
        if path in self.contents or path in self._users or path.is_symlink():
            return False
        return not path.exists() or (path.is_file() and path.read_bytes() == content.data)


def _loaded(ref: Ref, origin: Origin) -> dict[str, Loaded]:
    fields = file_fields(kind_named(ref.kind).model)
    return {x: origin.node[x] for x in fields if isinstance(origin.node.get(x), Loaded)}
