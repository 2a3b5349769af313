"""Lines of text output, before any terminal or Markdown has seen them."""

import json
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from zconf._core.text import counted, printable, shortened

Tone = Literal["", "bold", "dim", "green", "yellow", "red", "cyan"]

_LONGEST_VALUE = 200
_WIDEST_LABEL = 60
_NOTES_SHOWN = 10
# What a CI runner takes for a command: "::" opening a line, or "##[" anywhere in it.
_RUNNER_COMMAND = r"(^\s*:)(?=:)|(##(?:vso)?)(?=\[)"


class Look(NamedTuple):
    """How an action or an outcome is shown. Colour is never the only signal."""

    sign: str
    tone: Tone
    word: str


class Line(NamedTuple):
    text: str = ""
    tone: Tone = ""
    hang: int | None = None  # the indent of its later rows, if a terminal may wrap it

    @property
    def safe(self) -> str:
        """Text from files and tenants is in here: it must stay text."""
        text = printable(self.text)
        return re.sub(_RUNNER_COMMAND, r"\g<0>\\", text) if "::" in text or "##" in text else text


def prose(text: str, tone: Tone = "", indent: int = 0) -> Line:
    return Line(" " * indent + text, tone, indent)


def notes(texts: Sequence[str], *, is_verbose: bool) -> list[Line]:
    limit = len(texts) if is_verbose else _NOTES_SHOWN
    more = [prose(f"{counted(len(texts) - limit, 'more note')}; -v shows all.", "dim")]
    return [Line(f"Note: {text}", "dim", 2) for text in texts[:limit]] + more * (len(texts) > limit)


def bullet(text: str) -> Line:
    return Line(f"  - {text}", "", 4)


def table(rows: Iterable[tuple[str, str]], indent: int = 6) -> Iterator[Line]:
    rows = list(rows)
    width = max([len(label) for label, _ in rows if len(label) <= _WIDEST_LABEL], default=0)
    for label, text in rows:
        if len(label) > width:  # on a line of its own, so that the column holds
            yield Line(" " * indent + label)
            label = ""
        yield Line(f"{' ' * indent}{label.ljust(width)}  {text}".rstrip(), "", indent + width + 2)


def shown(value: Any) -> str:
    if value is None:
        return "(not set)"
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, dict):
        text = "{" + ", ".join(f"{key}: {shown(item)}" for key, item in value.items()) + "}"
    elif isinstance(value, list):
        text = "[" + ", ".join(map(shown, value)) + "]"
    else:
        text = json.dumps(value, ensure_ascii=False)
    return shortened(text, _LONGEST_VALUE)


def grid(rows: Sequence[Sequence[str]], numeric: Container[int] = ()) -> list[str]:
    """Cells in columns. Those at the indexes in `numeric` are set to the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.rjust(widths[index]) if index in numeric else cell.ljust(widths[index])
            for index, cell in enumerate(row)
        ).rstrip()
        for row in cells
    ]
