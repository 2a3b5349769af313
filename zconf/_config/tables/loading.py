"""The tables of one environment. What reads them is imported only when one is named."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from zconf._config.discovery import real
from zconf._config.named_files import NamedFiles
from zconf._config.reading.budget import Budget, OverLimit
from zconf._config.reading.validation import wrong_shape
from zconf._core.diagnostics import Diagnostic, Place, Source, ZconfError, diagnostics_of, warning
from zconf._core.tree import Origin, Seq
from zconf._kinds.contract.objects import Scene

if TYPE_CHECKING:
    from zconf._config.reading.shelf import Shelf
    from zconf._config.tables.controls import Contents

TABLES = "tables"


@dataclass(eq=False, repr=False)
class Tables:
    shelf: "Shelf | None" = None
    contents: list["Contents"] = field(default_factory=list)
    met: list[Path] = field(default_factory=list)  # the spreadsheets in its folders
    has_unread: bool = False

    def read(
        self, entries: Origin, files: NamedFiles, budget: Budget, found: list[Diagnostic]
    ) -> Iterator["Contents"]:
        from zconf._config.tables.table import read_table

        if entries.node and not isinstance(entries.node, Seq):
            found.append(wrong_shape(entries, TABLES, "a list", "Start each table with a dash."))
            return
        for index in range(len(entries.node or ())):
            try:
                contents = read_table(entries.nearest([index]), files, self.shelf, budget, found)
            except OverLimit:
                raise
            except ZconfError as problem:
                found.extend(diagnostics_of(problem))
                contents = None
            self.has_unread |= not contents
            if contents:
                self.contents.append(contents)
                yield contents

    def check(self, scene: Scene) -> Iterator[Diagnostic]:
        """The control totals: once from the files alone, and once with the tenant's currencies."""
        for contents in self.contents:
            yield from contents.counts()
            yield from contents.totals(scene)

    def unnamed(self, files: NamedFiles) -> Iterator[Diagnostic]:
        for path in self.met:
            if real(path) not in files.seen:
                hint = (
                    "To have it read, write in a YAML file beside it: "
                    f"tables: [{{kind: KIND, file: {path.name}}}]"
                )
                message = "This spreadsheet is not read, since no table names it."
                yield warning(message, hint, Place(Source(path)))
