"""What every command's result offers."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.fields import as_text
from zconf._views.diagnostics import diagnostic_json
from zconf._views.lines import Line, prose

FORMAT_VERSION = 1

Block = Sequence[Line]


class Record(NamedTuple):
    """A row of CSV. The names are its header."""

    environment: str
    kind: str = ""
    name: str = ""
    outcome: str = ""
    number: str = ""
    account: str = ""
    currency: str = ""
    amount: Decimal | None = None
    id: str = ""
    note: str = ""
    file: str = ""
    line: int | None = None


class View(ABC):
    """Text and Markdown arrange the same three parts: a heading, blocks and a summary."""

    command: str
    diagnostics: Sequence[Diagnostic] = ()

    def heading(self) -> str:
        return ""

    def blocks(self) -> Iterable[Block]:
        """The details, an object to a block. Markdown may leave some out."""
        return ()

    def remarks(self) -> Iterable[Block]:
        """What a reviewer must see even when the details are cut."""
        return ()

    def parts(self) -> Mapping[str, "View"]:
        """Of a result for several environments: those that have more to show, by name."""
        return {}

    def records(self) -> Iterable[Record]:
        """One for each object, of a command that can print CSV."""
        return ()

    @abstractmethod
    def summary(self) -> Line: ...

    @abstractmethod
    def fields(self) -> dict[str, Any]: ...

    def lines(self) -> Iterator[Line]:
        heading = [[prose(self.heading(), "bold")]] if self.heading() else []
        for block in (*heading, *self.blocks(), *self.remarks()):
            yield from block
            yield Line()
        yield self.summary()

    def _paragraphs(self, *paragraphs: Iterable[Line]) -> Iterator[Line]:
        for lines in filter(None, map(list, paragraphs)):
            yield from (*lines, Line())
        yield self.summary()

    def document(self) -> dict[str, Any]:
        def having(severity: str) -> list[dict[str, Any]]:
            return [diagnostic_json(each) for each in self.diagnostics if each.severity == severity]

        return {
            "formatVersion": FORMAT_VERSION,
            **self.fields(),
            "errors": having("error"),
            "warnings": having("warning"),
        }


def json_text(document: Any) -> str:
    """ASCII only, whatever the locale. Amounts are strings, so that no reader rounds them."""
    text = json.dumps(document, indent=2, default=as_text)
    return text.replace("##", "#\\u0023").replace("\x7f", "\\u007f") + "\n"
