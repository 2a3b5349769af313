"""Files that several environments of a run share: read once, and filled in for each."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from zconf._config.reading.budget import Budget, Findings
from zconf._config.reading.decoding import decode, read_bytes
from zconf._config.reading.parser import CHARACTERS_PER_VALUE, parse
from zconf._config.reading.variables import fill_in
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, Source, ZconfError
from zconf._core.tree import Map, Mark, Origin, Seq
from zconf._kinds.contract.objects import Declaration

T = TypeVar("T")


class _Template(NamedTuple):
    source: Source
    documents: list[Origin]  # with every ${name} as it was typed
    left: Budget  # of a whole one
    warnings: list[Diagnostic]


class _NotPlain(Exception):
    """Something may be wrong with the file, for this environment at least."""


@dataclass
class _Filler:
    variables: Mapping[str, str]
    place: Place
    values_left: int

    def copy(self, node: Any) -> Any:
        """A tree of the environment's own, since kinds rearrange what they are given."""
        copied: Map | Seq
        if type(node) is Map:
            copied = Map()
            for key, item in node.items():
                if "${" in key:  # through an anchor, a key can be a value too
                    raise _NotPlain
                copied[key] = self.copy(item)
        elif type(node) is Seq:
            copied = Seq()
            copied.extend(map(self.copy, node))
        else:
            return self._filled(node) if node and "${" in node else node
        copied.marks = node.marks.copy()
        return copied

    def _filled(self, text: str) -> str:
        problems: list[Diagnostic] = []
        references = text.count("${")
        longest = max(map(len, self.variables.values()), default=0)
        if references + references * longest // CHARACTERS_PER_VALUE >= self.values_left:
            raise _NotPlain
        filled = fill_in(text, self.variables, self.place, problems)
        if problems:
            raise _NotPlain
        growth = len(filled) // CHARACTERS_PER_VALUE - len(text) // CHARACTERS_PER_VALUE
        self.values_left -= references - 1 + growth  # as the parser counts
        return filled


class Shelf:
    def __init__(self) -> None:
        self._templates: dict[Path, _Template | None] = {}
        self._sheets: dict[Hashable, tuple[Any, int, int, list[Diagnostic]]] = {}
        self.valid: dict[Mark, Declaration] = {}  # the latest to be declared at each place

    def once(
        self,
        key: Hashable,
        read: Callable[[Budget, list[Diagnostic]], T],
        budget: Budget,
        found: list[Diagnostic],
    ) -> T:
        """A sheet. Each environment gets its warnings, and pays for its rows and cells."""
        if key not in self._sheets:
            left, warnings = replace(budget), list[Diagnostic]()
            new = read(left, warnings)
            self._sheets[key] = (new, budget.rows - left.rows, budget.cells - left.cells, warnings)
        sheet: T
        sheet, rows, cells, warnings = self._sheets[key]
        if rows > budget.rows or cells > budget.cells:
            return read(budget, found)  # to be refused at the right row
        budget.rows, budget.cells = budget.rows - rows, budget.cells - cells
        found.extend(warnings)
        return sheet

    def documents(
        self, path: Path, variables: Mapping[str, str], budget: Budget, found: list[Diagnostic]
    ) -> list[Origin] | None:
        """None at any mistake or near any limit: the parser words those, with their places."""
        if path not in self._templates:
            self._templates[path] = _template(path)
        if not (template := self._templates[path]):
            return None
        objects = budget.objects - (limits.OBJECTS - template.left.objects)
        values = budget.values - (limits.VALUES - template.left.values)
        if min(objects, values) < 0:
            return None
        filler = _Filler(variables, Place(template.source), values)
        try:
            documents = [Origin(filler.copy(x.node), x.mark) for x in template.documents]
        except _NotPlain:
            return None
        budget.objects, budget.values = objects, filler.values_left
        found.extend(template.warnings)
        return documents


def _template(path: Path) -> _Template | None:
    found, left = Findings(), Budget()
    try:
        source, _ = decode(path, read_bytes(path), found)
        documents = parse(source, None, left, found)
    except ZconfError:
        return None
    is_sound = all(each.severity == "warning" for each in found)
    return _Template(source, documents, left, found) if is_sound else None
