"""From rows to objects. Rows with one identity are one object, and each adds an item to it."""

from typing import Any

from zconf._config.reading.variables import Unresolved
from zconf._config.tables import sums
from zconf._config.tables.columns import Column, Grid
from zconf._config.tables.headers import Field, Headers, Path
from zconf._core.diagnostics import Diagnostic, error, refusal
from zconf._core.text import listed, quoted
from zconf._core.tree import Map, Mark, Origin, Seq
from zconf._kinds.contract.amounts import Monetary
from zconf._kinds.contract.fields import fields_of

Read = tuple[Column, list[str]]  # with its values


class _Part:
    """The object, or a mapping or list inside it, and the columns that fill it."""

    def __init__(self, field: Field, *, is_items: bool) -> None:
        self.field, self.is_items = field, is_items
        self.reads: list[Read] = []
        self.parts: dict[str, _Part] = {}
        self.defaults: dict[str, Origin] = {}
        self.filled: list[bool] = []  # by row; empty if no column leads here
        self.column = 0  # the first that does

    def part(self, path: Path, headers: Headers) -> "_Part":
        part = self
        for depth, key in enumerate(path, 1):
            inner = _Part(headers.by_path[path[:depth]], is_items=headers.is_items(path[:depth]))
            part = part.parts.setdefault(key, inner)
        return part

    def prepare(self) -> list[Read]:
        reads = self.reads + [each for part in self.parts.values() for each in part.prepare()]
        if reads:
            self.filled = [*map(any, zip(*(values for _, values in reads), strict=True))]
            self.column = min(column.index for column, _ in reads)
        return reads

    def is_given(self, index: int) -> bool:
        """A list that only defaults fill still gets an entry for each row."""
        return self.filled[index] if self.filled else self.field.is_list

    def grows(self, index: int) -> bool:
        """Whether this row has an entry for any list in it."""
        for part in self.parts.values():
            if part.is_given(index) and (part.field.is_list or part.grows(index)):
                return True
        return any(column.field.is_list and values[index] for column, values in self.reads)


class Objects:
    def __init__(
        self, grid: Grid, values: list[list[str]], headers: Headers, found: list[Diagnostic]
    ) -> None:
        self._grid, self._kind, self._found = grid, headers.kind, found
        self._top = _Part(headers.by_path[()], is_items=False)
        for column, own in zip(grid.columns, values, strict=True):
            self._top.part(column.field.path[:-1], headers).reads.append((column, own))
        for default, origin in grid.defaults.items():
            self._top.part(default.path[:-1], headers).defaults[default.path[-1]] = origin
        self._reads = self._top.prepare()
        self._is_money = isinstance(headers.kind, Monetary)
        self._name = ""  # of the object at hand
        self.rows = 0

    def build(self, *, has_control_total: bool) -> dict[str, Origin]:
        grid, top, objects = self._grid, self._top, dict[str, Origin]()
        names, numbers, problems = self._names(), grid.numbers, len(self._found)
        labels = sums.sum_labels(grid) if self._is_money else {}
        for index, is_filled in enumerate(top.filled):
            if not is_filled:
                continue
            self.rows += 1
            name = names[index]
            if not name:
                self._found.append(self._nameless(index))
                continue
            self._name, origin = name, objects.get(name)
            if not origin and self._is_money and sums.SAYS_SUM.fullmatch(name):
                self._found.append(sums.labelled(grid, index, name))
            elif not origin:
                naming = (x.index for x, values in top.reads if values[index] == name)
                objects[name] = Origin(Map(), self._mark(index, next(naming, top.column)))
                self._fill(top, objects[name].node, index)
            elif (label := labels.get(numbers[index])) and label != labels.get(origin.mark[1]):
                self._found.append(sums.labelled(grid, index, label))
            elif top.grows(index):
                self._fill(top, origin.node, index)
            else:
                message = (
                    f"The {self._kind.title(name)} is in row {origin.at().line} too, and this row "
                    "adds no item to it."
                )
                hint = "Complete the row, or delete it."
                self._found.append(error(message, hint, self._grid.at(index, origin.mark[2])))
        if self._is_money and not has_control_total and len(self._found) == problems:
            self._found.extend(sums.unlabelled(grid, names, self._reads))
        for origin in objects.values() if grid.defaults else ():
            _complete(top, origin.node, origin.mark)
        return objects

    def _names(self) -> list[str | None]:
        """By row."""
        top = self._top
        usual = {key: origin.node for key, origin in top.defaults.items()}
        keys = [column.field.path[-1] for column, _ in top.reads]
        rows = [*zip(*(values for _, values in top.reads), strict=True)] or [()] * len(top.filled)
        given = ((row, {k: x for k, x in zip(keys, row, strict=True) if x}) for row in {*rows})
        names = {row: self._kind.identify(usual | own) for row, own in given}
        return [names[row] for row in rows]

    def _mark(self, index: int, column: int) -> Mark:
        row = self._grid.numbers[index]
        return (self._grid.source, row, column, row, column)

    def _fill(self, part: _Part, node: Map, index: int) -> None:
        source, row = self._grid.source, self._grid.numbers[index]
        for column, values in part.reads:
            if not (value := values[index]):
                continue
            key = column.field.path[-1]
            if node.get(key) is value:  # as on most later rows of a document
                continue
            mark = (source, row, column.index, row, column.index)
            if column.field.is_list:
                _add(_child(node, key, Seq, mark), value, mark, is_distinct=True)
            elif key not in node:
                node[key], node.marks[key] = value, mark
            elif node[key] != value and Unresolved not in (type(value), type(node[key])):
                message = (
                    f"The rows of the {self._kind.title(self._name)} disagree on {column.field}: "
                    f"{quoted(node[key])} in row {node.marks[key][1] + 1}, and {quoted(value)} in "
                    f"row {row + 1}."
                )
                hint = f"Rows with one identity are one {self._kind.noun}. Correct the wrong one."
                self._found.append(error(message, hint, self._grid.at(index, column.index)))
        for key, inner in part.parts.items():
            if not inner.is_given(index):
                continue
            mark = (source, row, inner.column, row, inner.column)
            if not inner.field.is_list:
                self._fill(inner, _child(node, key, Map, mark), index)
                continue
            self._fill(inner, entry := Map(), index)
            _add(_child(node, key, Seq, mark), entry, mark, is_distinct=not inner.is_items)

    def _nameless(self, index: int) -> Diagnostic:
        if label := sums.label_in(self._grid, index):
            return sums.labelled(self._grid, index, label)
        kind, source = self._kind, self._grid.source
        keys = [x for x in fields_of(kind.model) if kind.identify({x: "x"})]  # each enough alone
        needs = listed(keys, "or") if keys else listed(kind.identity)
        columns = [source.columns[x,] for x in keys or kind.identity if (x,) in source.columns]
        if not columns:
            raise refusal(
                f"No column gives {needs}, so no row has an identity.",
                "Add one, or map one under columns. A row's position cannot stand in for it.",
                source.at(source.header_row),
            )
        hint = f"Every row needs it, to tell its {kind.noun}. If this is a totals row, delete it."
        return error(f"This row has no {needs}.", hint, self._grid.at(index, columns[0]))


def _child(node: Map, key: str, make: type, mark: Mark) -> Any:
    if key not in node:
        node[key], node.marks[key] = make(), mark
    return node[key]


def _add(entries: Seq, entry: Any, mark: Mark, *, is_distinct: bool) -> None:
    if not (is_distinct and entry in entries):
        entries.append(entry)
        entries.marks.append(mark)


def _complete(part: _Part, node: Map, mark: Mark) -> None:
    """Fills in the defaults. Those of a part that has columns go only where a row gave it."""
    for key, inner in part.parts.items():
        if key in node and inner.field.is_list:
            for entry in node[key]:
                _complete(inner, entry, mark)
        elif key in node or (not inner.filled and not inner.field.is_list):
            _complete(inner, _child(node, key, Map, mark), mark)
    for key, origin in part.defaults.items():
        if key not in node:
            node[key], node.marks[key] = origin.node, origin.mark
