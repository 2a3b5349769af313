"""Errors and warnings, for a terminal, for JSON and for GitHub's annotations."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from zconf._core.diagnostics import Diagnostic, Place
from zconf._core.secrets import HIDDEN
from zconf._core.text import printable
from zconf._views.lines import Line, Tone, prose

_EXCERPT_WIDTH = 120


def diagnostic_lines(found: Diagnostic) -> Iterator[Line]:
    where = f"{found.place}: " if found.place else ""
    tone: Tone = "red" if found.severity == "error" else "yellow"
    yield Line(f"{where}{found.severity}: {found.message}", tone, 2)
    if found.place and found.place.excerpt.strip():
        yield from _excerpt(found.place)
    if found.hint:
        yield prose(found.hint, indent=2)


def _excerpt(place: Place) -> Iterator[Line]:
    line, column = place.excerpt, place.column
    for start, end in reversed(place.source.secrets_on(place.line)):
        line = line[:start] + HIDDEN + line[end:]
        column = column + len(HIDDEN) - (end - start) if column > end else min(column, start + 1)
    # A whole JSON file may be one line, so show only the part around the column.
    start = max(column - _EXCERPT_WIDTH * 2 // 3, 0) * (len(line) > _EXCERPT_WIDTH)
    text = line[start : start + _EXCERPT_WIDTH].replace("\t", " ")
    before = printable(text[: column - 1 - start])
    gutter = str(place.line).rjust(4)
    yield Line(f"{gutter} | {text}".rstrip(" "))
    yield Line(f"{' ' * len(gutter)} | {' ' * len(before)}^", "dim")


def place_json(place: Place | None) -> dict[str, Any]:
    return {
        "file": place and place.source.name,
        "line": place and place.line,
        "column": place and place.column,
    }


def diagnostic_json(found: Diagnostic) -> dict[str, Any]:
    return {"message": found.message, "hint": found.hint, **place_json(found.place)}


def annotation(found: Diagnostic) -> str:
    """A GitHub Actions command. Its escapes keep the text from starting another."""

    def data(text: str) -> str:
        return Line(text).safe.replace("%", "%25")

    where = ""
    if place := found.place:
        workspace = os.environ.get("GITHUB_WORKSPACE")
        path = place.source.path.absolute()
        is_inside = workspace and path.is_relative_to(workspace)
        name = (
            path.relative_to(Path(workspace or "")).as_posix() if is_inside else place.source.name
        )
        name = data(name).replace(":", "%3A").replace(",", "%2C")
        where = f" file={name},line={place.line},col={place.column}"
    return f"::{found.severity}{where}::{data(f'{found.message} {found.hint}'.strip())}"
