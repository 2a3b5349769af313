"""Edits to one layer's folder: which file each goes into."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from zconf._config import schemas
from zconf._config.declarations import Layer
from zconf._config.discovery import ENVIRONMENTS, real
from zconf._config.editing.attachments import Attachments, dashed, safe_stem
from zconf._config.editing.draft import Draft
from zconf._config.nesting import Part
from zconf._config.tables.sheets.sheet import is_in_table
from zconf._core.diagnostics import Diagnostic, shown_path, warning
from zconf._core.text import counted
from zconf._core.tree import Origin
from zconf._kinds.contract.objects import Kind
from zconf._kinds.contract.references import Ref


class FolderEdit:
    def __init__(self, folder: Path, layers: Sequence[Layer]) -> None:
        """New files go into `folder`, which is in the last of the layers."""
        self._folder = folder
        self._own = {ref: x for ref, x in layers[-1].items() if not is_in_table(x.at())}
        self._attachments = Attachments(folder, layers)
        self._drafts: dict[Path, Draft] = {}
        is_shared = folder.parent.name == ENVIRONMENTS
        homes = [each / schemas.FOLDER for each in (folder, *folder.parents[:2])]
        self._schemas = next(filter(Path.is_dir, homes), homes[is_shared])

    def _draft(self, path: Path) -> Draft:
        if path not in self._drafts:
            where = Path(os.path.relpath(self._schemas, path.parent)).as_posix()
            self._drafts[path] = Draft(path, schemas.comment(where, "declarations"))
        return self._drafts[path]

    def patch(self, ref: Ref, patch: Mapping[str, Any]) -> Path:
        """Like `add`, returns the file that will change, which a link may lead to."""
        origin = self._own[ref]
        path = origin.mark[0].path
        if isinstance(origin.node, Part):
            origin = Origin(origin.node.whole, origin.mark)
        if patch := self._attachments.placed(ref, patch, path, origin):
            self._draft(path).patch(origin, patch)
        return real(path)

    def add(self, kind: Kind, new: Mapping[str, Any]) -> Path:
        if kind.bare and kind.identity:
            new = {name: each[kind.bare] for name, each in new.items()}

        def seen_from(home: Path) -> dict[str, Any]:
            placed = self._attachments.placed
            return {name: placed(Ref(kind.key, name), x, home) for name, x in new.items()}

        others = {ref.name: origin for ref, origin in self._own.items() if ref.kind == kind.key}
        if others:
            path = next(reversed(others.values())).mark[0].path
            beside = {name: each for name, each in others.items() if each.mark[0].path == path}
            is_own = real(path).is_relative_to(self._folder)
            if is_own and self._draft(path).add_beside(beside, seen_from(path)):
                return real(path)
        path = self._folder / f"{dashed(kind.key)}.yaml"
        new = seen_from(path)
        value = [new[name] for name in sorted(new)] if kind.identity else new[kind.key]
        self._draft(path).add_kind(kind.key, value)
        return real(path)

    def add_apart(self, kind: Kind, value: Mapping[str, Any]) -> Path:
        """In a file of its own, for an object that holds many."""
        folder, stem = self._folder / dashed(kind.key), safe_stem(value["name"])
        first = 2 if stem == "environment" else 1  # whose file would make the folder one
        paths = (folder / f"{stem}{f'-{n}' * (n > 1)}.yaml" for n in count(first))
        path = next(x for x in paths if x not in self._drafts and not os.path.lexists(x))
        self._draft(path).add_kind(kind.key, [value])
        return real(path)

    def remove(self, refs: Iterable[Ref]) -> None:
        """After any additions, which are placed by their neighbours."""
        groups: dict[tuple[Path, str], list[Origin]] = {}
        for ref in refs:
            groups.setdefault((self._own[ref].mark[0].path, ref.kind), []).append(self._own[ref])
        for (path, key), origins in groups.items():
            self._draft(path).remove(key, origins)

    def contents(self) -> dict[Path, bytes]:
        drafts = {path: draft.content() for path, draft in self._drafts.items()}
        drafts |= self._attachments.contents
        return {
            path: x for path, x in drafts.items() if not path.exists() or x != path.read_bytes()
        }

    def warnings(self, changed: Collection[Path]) -> Iterator[Diagnostic]:
        if copies := sum(path in changed for path in self._attachments.contents):
            yield warning(
                f"zconf copied {counted(copies, 'file')} from the tenant, without looking inside.",
                "Templates can hold bank details or keyed links. Read them before you commit.",
            )
        for path in changed:
            if real(path) != path and not real(path).is_relative_to(self._folder):
                yield warning(
                    f"{shown_path(real(path))} was changed, through a symbolic link at "
                    f"{shown_path(path)}.",
                    "Whatever else reads that file changes too. To keep environments apart, share "
                    "it as a layer with extends.",
                )

    def missing_schemas(self) -> dict[Path, bytes]:
        """Those that a new file's first line points at."""
        if all(path.exists() for path in self._drafts) or self._schemas.is_dir():
            return {}
        return schemas.files_in(self._schemas)
