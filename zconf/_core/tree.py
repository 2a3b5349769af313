"""Parsed data that remembers where each part stands. Scalars are plain text or None."""

from collections.abc import Sequence
from typing import Any

from zconf._core.diagnostics import Place, Source

Step = str | int
# Source, then the line and column of the key and of the value. A tuple, as there are many.
Mark = tuple[Source, int, int, int, int]


class Map(dict[str, Any]):
    __slots__ = ("marks",)

    def __init__(self) -> None:
        self.marks: dict[str, Mark] = {}


class Seq(list[Any]):
    __slots__ = ("marks",)

    def __init__(self) -> None:
        self.marks: list[Mark] = []


class Padded(str):
    """Text without the outer spaces that it had inside its quotes."""

    exact: str


def exact(value: Any) -> Any:
    """With those spaces, for the few names to which they belong."""
    return value.exact if isinstance(value, Padded) else value


class Origin:
    """A node and where it stands."""

    __slots__ = ("mark", "node")

    def __init__(self, node: Any, mark: Mark) -> None:
        self.node = node
        self.mark = mark

    def child(self, step: Step) -> "Origin | None":
        node = self.node
        if isinstance(node, Map) and isinstance(step, str) and step in node:
            return Origin(node[step], node.marks[step])
        if isinstance(node, Seq) and isinstance(step, int) and step < len(node):
            return Origin(node[step], node.marks[step])
        return None

    def nearest(self, path: Sequence[Step]) -> "Origin":
        """The node at `path`, or the last one on the way there."""
        origin = self
        for step in path:
            child = origin.child(step)
            if child is None:
                break
            origin = child
        return origin

    def under(self, key: str) -> "Origin":
        """This node as the one field of a mapping that stands in the same place."""
        mapping = Map()
        mapping[key], mapping.marks[key] = self.node, self.mark
        return Origin(mapping, self.mark)

    def enlist(self, fields: Sequence[str], key: str) -> None:
        """Move these fields of a mapping into the one entry of a new list under `key`."""
        top, entry, entries = self.node, Map(), Seq()
        for name in fields:
            entry[name], entry.marks[name] = top.pop(name), top.marks[name]
        entries.append(entry)
        entries.marks.append(self.mark)
        top[key], top.marks[key] = entries, self.mark

    def at(self, *path: Step) -> Place:
        """Where the value stands; for a mapping or list on later lines, where its key does."""
        found = self.nearest(path)
        source, key_line, key_column, line, column = found.mark
        if line != key_line and not isinstance(found.node, str):
            return Place(source, key_line + 1, key_column + 1)
        return Place(source, line + 1, column + 1)

    def key_at(self, *path: Step) -> Place:
        source, line, column, _, _ = self.nearest(path).mark
        return Place(source, line + 1, column + 1)


def dotted(path: Sequence[Step]) -> str:
    """A path as it is shown: `meta.subscriptionGroup[0].field`."""
    parts = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return "".join(parts).removeprefix(".")
