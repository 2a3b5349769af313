"""Any view as a pull-request comment.

Whatever came from a file or a tenant goes inside a code fence, where it cannot become
Markdown, HTML or a mention. Outside the fences there are only zconf's own words and numbers.
"""

import re
from collections.abc import Iterable

from zconf._core.text import counted, shortened
from zconf._views.diagnostics import diagnostic_lines
from zconf._views.lines import Line
from zconf._views.view import Block, View

# GitHub takes 65,536 characters. These shares count bytes, and leave room for the frame.
_ROOM = 62_000
_REMARKS_SHARE = 6_000
_DIAGNOSTICS_SHARE = 20_000
_LONGEST_LINE = 500
_FENCE = "````"
_LONG_RUN = re.compile("`{3,}")
_SIGN = re.compile(r"^  (?=[-+~!x?=] )")


def _text(block: Block) -> str:
    # In the first column, a diff fence colours the sign.
    lines = (_SIGN.sub("", shortened(line.safe, _LONGEST_LINE)) for line in block)
    return "\n".join(_LONG_RUN.sub(lambda run: " ".join(run[0]), line) for line in lines)


def _fenced(blocks: Iterable[Block], room: int, language: str, noun: str) -> str:
    kept: list[str] = []
    cut = 0
    for block in blocks:
        text = "" if cut else _text(block)
        room -= len(text.encode()) + 1
        if cut or room < 0:
            cut += 1
        else:
            kept.append(text)
    parts = ["\n".join([_FENCE + language, *kept, _FENCE])] if kept else []
    if cut:
        parts.append(
            f"_{counted(cut, f'more {noun}')} cut to fit a comment. The text and JSON formats "
            "have everything._"
        )
    return "\n\n".join(parts)


def _folded(title: str, body: str, *, is_open: bool = False) -> str:
    tag = "<details open>" if is_open else "<details>"
    return f"{tag}\n<summary>{title}</summary>\n\n{body}\n\n</details>" if body else ""


def markdown_text(view: View) -> str:
    heading = [[Line(view.heading())]] if view.heading() else []
    remarks = _fenced([*heading, *view.remarks()], _REMARKS_SHARE, "text", "remark")
    ordered = sorted(view.diagnostics, key=lambda found: found.severity)
    problems = _fenced(
        (list(diagnostic_lines(found)) for found in ordered), _DIAGNOSTICS_SHARE, "text", "problem"
    )
    room = _ROOM - len((remarks + problems).encode())
    sections = [
        f"### zconf {view.command}",
        f"**{view.summary().text}**",
        remarks,
        _folded(counted(len(ordered), "problem"), problems, is_open=True),
        _folded("Details", _fenced(view.blocks(), room, "diff", "object")),
    ]
    return "\n\n".join(filter(None, sections)) + "\n"
