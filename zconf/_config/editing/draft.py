"""One file being edited."""

from bisect import bisect
from collections.abc import Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from zconf._config.editing.arranging import arrange, comments_in, comments_in_lead, end_comments
from zconf._config.editing.layout import Entry, Layout, Node
from zconf._config.editing.matching import says, sources
from zconf._config.editing.rendering import block_entry, flow, scalar
from zconf._config.reading.decoding import Encoding, decode, read_bytes
from zconf._config.reading.variables import escaped
from zconf._core.tree import Origin
from zconf._kinds.contract.fields import as_text

REMOVE: Any = object()  # in a patch; None writes `null`, which also hides a layer's value


class ListPatch(dict[int, Any]):
    """A patch for each place in a list. A place past its end has a new entry."""


def mapped(value: Any, change: Any) -> Any:
    """With `change` applied to each scalar."""
    if isinstance(value, dict):
        items = {key: mapped(item, change) for key, item in value.items()}
        return ListPatch(items) if isinstance(value, ListPatch) else items
    if isinstance(value, list):
        return [mapped(item, change) for item in value]
    return value if value is None or value is REMOVE else change(value)


def patched(value: Any, patch: Any) -> Any:
    if isinstance(patch, ListPatch):
        return list(patched(dict(enumerate(value)), dict(patch)).values())
    if not isinstance(patch, dict):
        return patch
    result = dict(value) if isinstance(value, dict) else {}
    result |= {key: patched(result.get(key), item) for key, item in patch.items()}
    return {key: item for key, item in result.items() if item is not REMOVE}


def _literal(value: Any) -> Any:
    return mapped(value, lambda each: escaped(each) if isinstance(each, str) else each)


def _patch_between(held: Any, wanted: Any) -> Any:
    """A list's entry is wanted whole, so what it does not name goes."""
    if not (isinstance(held, dict) and isinstance(wanted, dict)):
        return wanted
    return {
        key: _patch_between(held.get(key), wanted[key]) if key in wanted else REMOVE
        for key in wanted | held
        if not says(held.get(key), wanted.get(key))
    }


class Draft:
    def __init__(self, path: Path, heading: str) -> None:
        """`heading` starts the file if it is new."""
        self._is_json = path.suffix.lower() == ".json"
        text, self._encoding = heading, Encoding()
        if path.exists():
            # Comments count here: they are saved again as they were read.
            content = read_bytes(path)
            source, self._encoding = decode(path, content, [], significant=lambda x: x.text)
            text = source.text
        self._layout = Layout(text, is_json=self._is_json)
        self._is_blank = not self._layout.root.entries

    def content(self) -> bytes:
        return self._encoding.encode(str(self._layout.root))

    def patch(self, origin: Origin, patch: Mapping[str, Any]) -> None:
        """Mappings are patched by key. Whatever already has the right value stays as typed."""
        node = self._layout.at[origin.mark[3:]]
        if isinstance(node.plain(), dict):
            self._patch(node, origin.node, patch)
            return
        # The file gives one field alone, with no mapping around it.
        ((key, held),) = origin.node.items()
        homes = ((x, y) for x in self._layout.root.walk() for y in x.entries)
        parent, entry = next((x, y) for x, y in homes if y.node is node)
        if patch.keys() == {key}:
            self._change(parent, entry, held, patch[key])
        else:
            self._replace(parent, entry, patched(_literal(origin.node), _literal(patch)), 0)

    def add_beside(self, others: Mapping[str, Origin], new: Mapping[str, Any]) -> bool:
        """Into the list that the last of `others` is in, if any; in order, if that list is."""
        names = {self._layout.at[origin.mark[3:]]: name for name, origin in others.items()}
        last = next(reversed(names))
        lists = (node for node in self._layout.root.walk() if node is not self._layout.root)
        home = next(
            (x for x in lists if x.shape == "seq" and any(y.node is last for y in x.entries)), None
        )
        if home is None:
            return False
        listed = [names.get(entry.node, "") for entry in home.entries]
        is_sorted = listed == sorted(listed)
        is_spaced = any("\n\n" in entry.gap for entry in home.entries) or len(listed) == 1
        entries = list(home.entries)
        for count, name in enumerate(sorted(new)):
            index = (bisect(listed, name) if is_sorted else len(listed)) + count
            entries.insert(index, self._entry(home, None, _literal(new[name]), 1))
        arrange(home, entries, is_spaced=is_spaced)
        return True

    def add_kind(self, key: str, value: Any) -> None:
        root = self._layout.root
        for document in (entry.node for entry in root.entries):
            entry = document.entry(key)
            if entry and not entry.node.plain():
                self._replace(document, entry, _literal(value), 0)
                return
        opening = "\n" * (root.tail[-1:] not in "\n" or (not root.tail and not self._is_blank))
        opening += "" if self._is_blank else "---\n"
        root.tail += opening + "\n".join(block_entry(key, _literal(value), 0)) + "\n"
        self._is_blank = False

    def remove(self, key: str, origins: Iterable[Origin]) -> None:
        """Objects of one kind. A list that has lost its last one stays, empty."""
        nodes = {self._layout.at[origin.mark[3:]]: origin for origin in origins}
        root = self._layout.root
        for node in (entry.node for entry in root.entries if entry.node in nodes):
            self._patch(
                node, {}, {key: [], **dict.fromkeys(nodes[node].node, REMOVE)}
            )  # a bare body
        for parent, entry in [(x, y) for x in root.walk() if x is not root for y in x.entries]:
            home = entry.node
            if home.shape == "seq" and (gone := [x for x in home.entries if x.node in nodes]):
                for each in gone:
                    self._release(each.node)
                if len(gone) < len(home.entries):
                    arrange(home, [each for each in home.entries if each.node not in nodes])
                else:
                    self._replace(parent, entry, [], 0)

    def _patch(self, node: Node, held: Any, patch: Mapping[str, Any]) -> None:
        """`held` is the node's value as the loader read it, with variables filled in."""
        self._own(node)
        inherited = node.plain()
        # Removals go last, since a block cannot be empty.
        for key, wanted in sorted(patch.items(), key=lambda pair: pair[1] is REMOVE):
            entry = node.entry(key)
            if entry and wanted is REMOVE and not node.entry("<<"):
                self._release(entry.node)
                arrange(node, [each for each in node.entries if each is not entry])
            elif wanted is REMOVE or not entry:
                value = None if wanted is REMOVE else patched(inherited.get(key), _literal(wanted))
                if entry:
                    self._replace(node, entry, value, 2)
                else:
                    arrange(node, [*node.entries, self._entry(node, key, value, 2)])
            else:
                self._change(node, entry, held.get(key), wanted)

    def _change(self, parent: Node, entry: Entry, held: Any, wanted: Any) -> None:
        if mapped(wanted, as_text) == held:
            return
        if isinstance(wanted, ListPatch):
            self._patch_list(parent, entry, held, wanted)
        elif isinstance(wanted, dict) and isinstance(held, dict) and patched(held, wanted):
            self._patch(entry.node, held, wanted)
        elif isinstance(wanted, list) and isinstance(held, list) and wanted:
            self._change_list(entry.node, held, wanted)
        else:
            self._replace(parent, entry, patched(None, _literal(wanted)), 2)

    def _patch_list(self, parent: Node, entry: Entry, held: list[Any], patch: ListPatch) -> None:
        if not patched(held, patch):
            self._replace(parent, entry, [], 2)
            return
        self._own(node := entry.node)
        entries = dict(enumerate(node.entries))
        for place, each in patch.items():
            if place not in entries:
                entries[place] = self._entry(node, None, patched(None, _literal(each)), 2)
            elif each is REMOVE:
                self._release(entries.pop(place).node)
            else:
                self._patch(entries[place].node, held[place], each)
        arrange(node, list(entries.values()))

    def _change_list(self, node: Node, held: list[Any], wanted: list[Any]) -> None:
        self._own(node)
        old, found = list(node.entries), sources(held, wanted)
        order = [found[place] for place in sorted(found)]
        if order != sorted(order):  # an alias must not come before its anchor
            inside = set(node.walk())
            for alias in [x for x in node.walk() if x.shape == "alias" and x.value in inside]:
                self._own(alias)
        for index in set(range(len(old))) - set(order):
            self._release(old[index].node)
        for place, index in found.items():
            if not says(held[index], wanted[place]):
                patch = _patch_between(held[index], wanted[place])
                self._change(node, old[index], held[index], patch)
        entries = [
            old[found[place]] if place in found else self._entry(node, None, _literal(item), 2)
            for place, item in enumerate(wanted)
        ]
        arrange(node, entries)

    def _own(self, node: Node) -> None:
        """Make sure that changing this node changes nothing else."""
        for alias in [node, *node.aliases]:
            if alias.shape == "alias":
                copy = Layout(flow(alias.plain())).root.entries[0].node
                for each in fields(Node):
                    if each.name != "aliases":
                        setattr(alias, each.name, getattr(copy, each.name))

    def _release(self, node: Node) -> None:
        for inner in list(node.walk()):
            for alias in inner.aliases:
                self._own(alias)

    def _lines(self, parent: Node, key: str | None, value: Any, depth: int) -> str:
        if not parent.is_flow:
            lines = block_entry(key, value, depth)
            return "\n".join([lines[0], *(x and " " * parent.column + x for x in lines[1:])])
        lead = "" if key is None else f"{scalar(key, is_quoted=self._is_json)}: "
        return lead + flow(value, is_json=self._is_json)

    def _entry(self, parent: Node, key: str | None, value: Any, depth: int) -> Entry:
        return Entry("", "", Node("scalar", self._lines(parent, key, value, depth)), key=key)

    def _replace(self, parent: Node, entry: Entry, value: Any, depth: int) -> None:
        self._release(entry.node)
        old = entry.node
        arrange(old, [])
        comments = comments_in(old)
        if comments and entry.trail.strip():
            comments += "\n" + " " * parent.column
        comments += " " * entry.trail.startswith("#") + entry.trail
        if old.shape == "scalar" and old.head and not isinstance(value, dict | list):
            is_quoted = self._is_json or old.head.startswith('"')
            text, entry.trail = scalar(value, is_quoted=is_quoted), comments
        else:
            text, line_break, rest = self._lines(parent, entry.key, value, depth).partition("\n")
            entry.lead, entry.trail = "", comments_in_lead(entry) + comments
            if line_break:
                text, entry.trail = text + entry.trail + line_break + rest, ""
        entry.node = Node("scalar", text, value=value)
        end_comments(parent)
