"""Any view as a pull-request comment.

Whatever came from a file or a tenant goes inside a code fence, where it cannot become
Markdown, HTML or a mention. Outside the fences there are only zconf's own words and numbers,
and the names of environments, reduced to harmless characters.
"""

import re
from collections.abc import Iterable, Mapping

from zconf._core.text import counted, shortened
from zconf._views.diagnostics import diagnostic_lines
from zconf._views.lines import Line
from zconf._views.view import Block, View

# GitHub takes 65,536 characters. These shares count bytes, and leave room for the frame.
_ROOM = 62_000
_REMARKS_SHARE = 6_000
_TABLE_SHARE = 18_000  # the remarks on several environments are a row for each
_DIAGNOSTICS_SHARE = 20_000
_LEAST_SHARE = 1_000  # of one environment among several
_FRAME = 600  # the most that the tags and sentences around a part take
_LONGEST_LINE = 500
_FENCE = "````"
_LONG_RUN = re.compile("`{3,}")
_SIGN = re.compile(r"^  (?=[-+~!x?=] )")


def _text(block: Block) -> str:
    # In the first column, a diff fence colours the sign.
    lines = (_SIGN.sub("", shortened(line.safe, _LONGEST_LINE)) for line in block)
    return "\n".join(_LONG_RUN.sub(lambda run: " ".join(run[0]), line) for line in lines)


def _cut(count: int, noun: str) -> str:
    more = counted(count, f"more {noun}")
    return f"_{more} cut to fit a comment. The text and JSON formats have everything._"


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
        parts.append(_cut(cut, noun))
    return "\n\n".join(parts)


def _folded(title: str, body: str, *, is_open: bool = False) -> str:
    tag = "<details open>" if is_open else "<details>"
    return f"{tag}\n<summary>{title}</summary>\n\n{body}\n\n</details>" if body else ""


def _remarks(view: View, room: int) -> str:
    heading = [[Line(view.heading())]] if view.heading() else []
    return _fenced([*heading, *view.remarks()], room, "text", "remark")


def _part(name: str, view: View, room: int) -> str:
    harmless = re.sub(r"[^\w./ -]", "?", shortened(name, 60))
    room -= _FRAME
    remarks = _remarks(view, min(room, _REMARKS_SHARE))
    details = _fenced(view.blocks(), room - len(remarks.encode()), "diff", "object")
    title = f"<code>{harmless}</code> {view.summary().text}"
    return _folded(title, "\n\n".join(filter(None, [remarks, details])))


def _parts(parts: Mapping[str, View], room: int) -> list[str]:
    """Equal shares, and what a short part leaves goes to the longer: none crowds out another."""
    names = list(parts)[: room // _LEAST_SHARE]
    texts = {name: _part(name, parts[name], room) for name in names}
    for done, name in enumerate(sorted(names, key=lambda name: len(texts[name].encode()))):
        share = room // (len(names) - done)
        if len(texts[name].encode()) > share:
            texts[name] = _part(name, parts[name], share)
        room -= len(texts[name].encode())
    cut = len(parts) - len(names)
    return [*texts.values(), _cut(cut, "environment") if cut else ""]


def markdown_text(view: View) -> str:
    remarks = _remarks(view, _TABLE_SHARE if view.parts() else _REMARKS_SHARE)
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
        *_parts(view.parts(), room),
    ]
    return "\n\n".join(filter(None, sections)) + "\n"
