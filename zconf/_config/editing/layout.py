"""A YAML or JSON file as a tree that keeps every character, so that joining it gives it back."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal

from yaml import events

from zconf._config.reading.syntax import STRING, Loader, json_as_yaml
from zconf._core.text import trimmed

_DASH = re.compile(r"(?:\s|#.*|[&!]\S*)*+(-)")
_AFTER_IN_BLOCK = re.compile(r"()([ \t]*(?:#.*)?)")
_AFTER_IN_FLOW = re.compile(r"((?:[ \t]*,)?)((?:[ \t]*#.*)?)")


@dataclass(eq=False, slots=True)
class Node:
    shape: Literal["scalar", "alias", "map", "seq"]
    head: str = ""  # all of a scalar or alias; of a flow collection, its bracket and comment
    entries: list["Entry"] = field(default_factory=list)
    tail: str = ""
    is_flow: bool = False
    column: int = 0  # of a collection's entries
    value: Any = None  # a scalar's text as typed, or the node that an alias stands for
    aliases: list["Node"] = field(default_factory=list)  # that stand for this node

    def __str__(self) -> str:
        inside = (f"{x.gap}{x.lead}{x.node}{x.comma}{x.trail}" for x in self.entries)
        return "".join([self.head, *inside, self.tail])

    def entry(self, key: str) -> "Entry | None":
        return next((entry for entry in self.entries if entry.key == key), None)

    def walk(self) -> Iterator["Node"]:
        yield self
        for entry in self.entries:
            yield from entry.node.walk()

    def plain(self) -> Any:
        """Its value, with aliases and merge keys followed and variables as typed."""
        if self.shape == "seq":
            return [entry.node.plain() for entry in self.entries]
        if self.shape != "map":
            return self.value.plain() if self.shape == "alias" else self.value
        own = {entry.key: entry.node.plain() for entry in self.entries}
        merged = own.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            own |= {key: item for key, item in other.items() if key not in own}
        return own


@dataclass(eq=False, slots=True)
class Entry:
    gap: str  # since the entry before: spaces, line breaks, comments
    lead: str  # its key or its dash
    node: Node
    comma: str = ""
    trail: str = ""  # the comment that ends its last line
    key: str | None = None


class Layout:
    """Of text that the loader has accepted, so its depth is bounded."""

    def __init__(self, text: str, *, is_json: bool = False) -> None:
        self._text = text
        self._is_json = is_json
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._anchors: dict[str, Node] = {}
        self.at: dict[tuple[int, int], Node] = {}  # by line and column, the outermost
        self.root = Node("seq")  # of documents
        loader, position = Loader(json_as_yaml(text) if is_json else text), 0
        self._next = loader.get_event
        while event := self._next():
            if isinstance(event, events.NodeEvent):
                node, start, end = self._node(event, None)
                self.root.entries.append(Entry(self._text[position:start], "", node))
                position = end
        self.root.tail = self._text[position:]

    def _offset(self, mark: Any) -> int:
        return min(self._line_starts[mark.line] + int(mark.column), len(self._text))

    def _node(self, event: Any, floor: int | None) -> tuple[Node, int, int]:
        """The node and its span. `floor` is where its key or dash ends."""
        start, end = self._offset(event.start_mark), self._offset(event.end_mark)
        if isinstance(event, events.AliasEvent):
            node = Node("alias", self._text[start:end], value=self._anchors[str(event.anchor)])
            node.value.aliases.append(node)
        elif isinstance(event, events.ScalarEvent):
            if self._is_json and (string := STRING.match(self._text, start)):
                end = string.end()  # the parser saw it shorter, if it has a surrogate pair
            is_null = event.value in ("null", "~") and not event.style and not event.tag
            node = Node("scalar", self._text[start:end].rstrip(" \t\n"))
            node.value, end = None if is_null else event.value, start + len(node.head)
        else:
            is_map = isinstance(event, events.MappingStartEvent)
            node = Node("map" if is_map else "seq", is_flow=bool(event.flow_style))
            start, end = self._fill(node, start, end, floor)
        if event.anchor and node.shape != "alias":
            self._anchors[event.anchor] = node
        self.at[event.start_mark.line, event.start_mark.column] = node
        return node, start, end

    def _after(self, node: Node, position: int) -> tuple[str, str]:
        """The comma and the comment that follow an entry of `node`."""
        if node.is_flow and not node.head:  # a pair with no braces leaves them to its list
            return "", ""
        found = (_AFTER_IN_FLOW if node.is_flow else _AFTER_IN_BLOCK).match(self._text, position)
        assert found
        return found[1], found[2]

    def _fill(self, node: Node, start: int, opened: int, floor: int | None) -> tuple[int, int]:
        text = self._text
        if node.is_flow and text[start:opened].endswith(("[", "{")):
            node.head = text[start:opened]
            node.head += self._after(node, opened)[1]
        position = start + len(node.head)
        while not isinstance(event := self._next(), events.CollectionEndEvent):
            key, opens = None, self._offset(event.start_mark)
            if node.shape == "map":
                name, opens, inner_floor = self._node(event, None)
                key, event = trimmed(str(name.plain())), self._next()
            elif not node.is_flow and (dash := _DASH.match(text, position)):
                opens, inner_floor = dash.span(1)
            else:
                inner_floor = opens
            child, child_start, child_end = self._node(event, inner_floor)
            if not node.entries:
                node.column = opens - text.rfind("\n", 0, opens) - 1
            if not node.entries and not node.is_flow:
                # Comments above the first entry go with it, as they do with the others.
                line_break = -1 if floor is None else text.find("\n", floor, opens)
                start = position = opens if line_break < 0 else line_break
            comma, trail = self._after(node, child_end)
            node.entries.append(
                Entry(text[position:opens], text[opens:child_start], child, comma, trail, key)
            )
            position = child_end + len(comma) + len(trail)
        if not node.head:
            return start, position
        end = self._offset(event.end_mark)
        node.tail = text[position:end]
        return start, end
