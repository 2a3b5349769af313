"""Adding, removing and moving a collection's entries. A comment goes where its entry goes."""

import re
from collections.abc import Sequence

from zconf._config.editing.layout import Entry, Node

_COMMENT = re.compile(r"\s*(?<!\S)#.*")
_QUOTED_KEY = re.compile(r"""^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')""")
# Anchors, tags and the first line of `|` or `>` text: where a scalar can hold a comment.
_SCALAR_OPENING = re.compile(r"(?:[&!]\S*|\s|#.*)*+(?:[|>].*)?")
_COMMA = re.compile(r"(#.*)|,")


def comments_in_lead(entry: Entry) -> str:
    return "".join(_COMMENT.findall(_QUOTED_KEY.sub("", entry.lead)))


def comments_in(node: Node) -> str:
    """Those that belong to none of its entries, each with the space before it."""
    opening = _SCALAR_OPENING.match(node.head) if node.shape == "scalar" else None
    texts = [opening[0]] if opening else [node.head, node.tail]
    return "".join(comment for text in texts for comment in _COMMENT.findall(text))


def _indent(gap: str) -> str:
    return gap.rpartition("\n")[2]


def _spacing(gap: str) -> str:
    """What `gap` would be with no comments."""
    return "\n" * gap.partition("#")[0].count("\n") + _indent(gap) if "#" in gap else gap


def _respaced(gap: str, spacing: str) -> str:
    if "#" not in gap:
        return spacing
    if "\n" not in spacing:
        return gap
    return "\n" * spacing.count("\n") + gap[gap.rfind("\n", 0, gap.index("#")) + 1 :]


def _detached(gap: str) -> str:
    """The comments above an entry that a blank line or their indentation sets apart from it."""
    *lines, indent = gap.split("\n")
    while lines and lines[-1].startswith(f"{indent}#"):
        lines.pop()
    return "\n".join(lines).rstrip()


def _spacings(node: Node, is_spaced: bool) -> tuple[str, str]:
    """What stands before its first entry, and before each of the others."""
    first, *others = [_spacing(entry.gap) for entry in node.entries] or [""]
    if not node.is_flow:
        is_spaced = is_spaced or (bool(others) and all("\n\n" in each for each in others))
        return first, "\n" * (1 + is_spaced) + " " * node.column
    if not node.entries and "\n" in node.tail:
        first = f"\n{_indent(node.tail)[:-1]}  "
    usual = others[-1] if others else first
    return first, f"\n{_indent(usual)}" if "\n" in usual else " "


def _take_commas(node: Node) -> bool:
    """Those that stand apart from their entry. Says whether the last entry had one."""
    before = node.tail
    node.tail = _COMMA.sub(lambda found: found[1] or "", node.tail)
    for entry in node.entries:
        entry.gap = _COMMA.sub(lambda found: found[1] or " ", entry.gap)
    return node.tail != before or any(entry.comma for entry in node.entries[-1:])


def end_comments(node: Node) -> None:
    """Inside brackets, whatever has come to follow a comment moves to the next line."""

    def after(before: str, text: str) -> str:
        is_cut_off = "#" in _indent(before) and not re.match(r"[ \t]*\n", text)
        return "\n" + " " * node.column + text.lstrip() if is_cut_off else text

    if node.is_flow:
        before = node.head
        for entry in node.entries:
            entry.gap, before = after(before, entry.gap), entry.trail
        node.tail = after(before, node.tail)


def arrange(node: Node, entries: Sequence[Entry], *, is_spaced: bool = False) -> None:
    """Make these its entries. `is_spaced` puts a blank line before new ones in a block."""
    old = node.entries
    if list(entries) == old:
        return
    has_last_comma = node.is_flow and _take_commas(node)
    first, usual = _spacings(node, is_spaced)
    in_place, kept = set(old[1:]), set(entries)
    detached = {entry: _detached(entry.gap) for entry in old if entry not in kept}
    for index, entry in enumerate(entries):
        if index == 0 and [entry] != old[:1]:
            entry.gap = _respaced(entry.gap, first)
            if not first and not node.is_flow:  # it shares a line with a dash, or starts the file
                entry.gap = entry.gap.lstrip()
        elif index > 0 and entry not in in_place:
            entry.gap = _respaced(entry.gap, usual)

    orphans = ""
    for entry in old:
        if entry in detached:
            orphans += detached[entry]
        elif orphans:
            is_inline = not re.match(r"[ \t]*\n", entry.gap)
            opening = "\n" + " " * node.column if is_inline else ""
            entry.gap, orphans = orphans + opening + entry.gap, ""
    if orphans and not re.match(r"[ \t]*\n", node.tail) and node.is_flow:
        orphans += "\n" + " " * node.column
    node.tail = orphans + (node.tail if old or "\n" in node.tail else node.tail.lstrip())

    node.entries = list(entries)
    if node.is_flow:
        if not node.head:  # a pair with no braces, as in [a: 1]
            node.head, node.tail = "{", node.tail + "}"
        for entry in entries:
            entry.comma = (entry.comma or ",") * (has_last_comma or entry is not entries[-1])
        end_comments(node)
