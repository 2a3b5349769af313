"""Problems as values: each has a place, a cause and a remedy, and they accumulate."""

import os
import re
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Literal, NamedTuple

from zconf._core import secrets


def shown_path(path: Path) -> str:
    """A path as the user would type it from the current folder."""
    try:
        return Path(os.path.relpath(path)).as_posix()
    except (ValueError, OSError):  # another drive, or the current folder is gone
        return path.as_posix()


class Source:
    """A file's text, kept so that a diagnostic can quote its line."""

    def __init__(self, path: Path, text: str = "") -> None:
        self.path = path
        self.text = text

    @cached_property
    def name(self) -> str:
        return shown_path(self.path)

    @cached_property
    def _line_starts(self) -> Sequence[int]:
        return array("I", chain([0], (found.end() for found in re.finditer("\n", self.text))))

    def line(self, number: int) -> str:
        if not 1 <= number <= len(self._line_starts):
            return ""
        start = self._line_starts[number - 1]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]

    @cached_property
    def _secrets(self) -> list[tuple[int, int]]:
        return list(secrets.secret_spans(self.text))

    def secrets_on(self, number: int) -> list[tuple[int, int]]:
        """The spans of that line that hold a secret."""
        if not self._secrets or not 1 <= number <= len(self._line_starts):
            return []
        start, length = self._line_starts[number - 1], len(self.line(number))
        first = bisect_left(self._secrets, start, key=lambda span: span[1])
        last = bisect_left(self._secrets, start + length, key=lambda span: span[0])
        return [(max(a - start, 0), min(b - start, length)) for a, b in self._secrets[first:last]]

    def bearings(self, line: int, column: int) -> str:
        """What ends a message about this place, in a file that has no line to quote."""
        return ""

    def place_for(self, missing: Sequence[str | int], holder: "Place") -> "Place":
        """Where a value that is missing belongs."""
        return holder

    def place_of(self, offset: int) -> "Place":
        line_start = self.text.rfind("\n", 0, offset) + 1
        return Place(self, self.text.count("\n", 0, offset) + 1, offset - line_start + 1)


class Place(NamedTuple):
    source: Source
    line: int = 1
    column: int = 1

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    @property
    def excerpt(self) -> str:
        return self.source.line(self.line)


@dataclass(frozen=True, slots=True)
class Diagnostic:
    severity: Literal["error", "warning"]
    message: str
    hint: str = ""
    place: Place | None = None

    def __post_init__(self) -> None:
        """Whoever words a message, it quotes no secret from its line."""
        if place := self.place:
            for start, end in place.source.secrets_on(place.line):
                message = secrets.without(place.excerpt[start:end], self.message)
                object.__setattr__(self, "message", message)
            bearings = place.source.bearings(place.line, place.column)
            object.__setattr__(self, "message", self.message.removesuffix(bearings) + bearings)

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.severity}: {self.message} {self.hint}".rstrip()


def error(message: str, hint: str = "", place: Place | None = None) -> Diagnostic:
    return Diagnostic("error", message, hint, place)


def warning(message: str, hint: str = "", place: Place | None = None) -> Diagnostic:
    return Diagnostic("warning", message, hint, place)


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """By file and line, each once: a layer's mistake is found by every environment above it."""

    def position(found: Diagnostic) -> tuple[str, int, int]:
        place = found.place
        return (place.source.name, place.line, place.column) if place else ("", 0, 0)

    return sorted({str(found): found for found in diagnostics}.values(), key=position)


class ZconfError(Exception):
    """zconf cannot go on. The text lists every problem found, with its place and remedy."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self._diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self._diagnostics))


def diagnostics_of(problem: ZconfError) -> list[Diagnostic]:
    return list(problem._diagnostics)


def explained(problem: BaseException, output: str) -> list[Diagnostic]:
    """Any failure, foreseen or not. `output` says what a report of a fault should bring."""
    if isinstance(problem, ZconfError):
        return diagnostics_of(problem)
    if isinstance(problem, OSError):
        subject = f"{problem.filename}: " if problem.filename else ""
        return [error(f"{subject}{problem.strerror or problem}.", "Mend that, then run again.")]
    hint = f"Please report it, with {output} under -v."
    return [error(f"zconf has a fault: {type(problem).__name__}.", hint)]


def refusal(message: str, hint: str = "", place: Place | None = None) -> ZconfError:
    return ZconfError(error(message, hint, place))


def only_warnings(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Return the warnings, or raise them all at once if an error is among them."""
    ordered = in_order(diagnostics)
    if any(found.severity == "error" for found in ordered):
        raise ZconfError(*ordered)
    return ordered
