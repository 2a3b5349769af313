"""Finding a sheet's header, and the field and the cells of each column."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from zconf._config.tables.headers import Field, Headers, squashed
from zconf._config.tables.sheets.sheet import Broken, Cell, Row, Sheet, SheetSource, letters
from zconf._config.tables.values import text_of
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, ZconfError, error, refusal, warning
from zconf._core.text import counted, quoted, suggestion
from zconf._core.tree import Origin
from zconf._kinds.contract.fields import Invalid

_CUT_NUMBER = re.compile(r"\D{0,4}([0-9]{1,3},[0-9]{3}(\.[0-9]+)?|[0-9.]+,[0-9]{1,2})\)?")


@dataclass
class Column:
    index: int
    field: Field
    cells: list[Cell]  # one for each row of the grid


@dataclass
class Grid:
    source: SheetSource
    numbers: list[int]  # of the rows below the header
    columns: list[Column]  # skipped ones aside
    skipped: list[list[Cell]]
    defaults: dict[Field, Origin]

    @property
    def every(self) -> list[list[Cell]]:
        return [column.cells for column in self.columns] + self.skipped

    def texts(self, index: int) -> list[str]:
        return [text_of(cells[index]) for cells in self.every]

    def at(self, index: int, column: int) -> Place:
        return self.source.at(self.numbers[index], column)


class Naming:
    """What an entry's `columns` and `defaults` add to the names of a kind's fields."""

    def __init__(self, headers: Headers, entry: Origin) -> None:
        self.headers = headers
        self.mapped = _children(entry, "columns")
        self.defaults = _children(entry, "defaults")
        self._by_header = {squashed(header): to for header, to in self.mapped.items()}

    def mapping_of(self, header: str) -> Origin | None:
        return self._by_header.get(squashed(header))

    def fit(self, cells: Sequence[Cell]) -> tuple[int, int]:
        texts = [text for text in map(text_of, cells[:1000]) if text]
        known = (bool(self.mapping_of(x) or self.headers.candidates(x)) for x in texts)
        return sum(known), len(texts)


def _children(entry: Origin, key: str) -> dict[str, Origin]:
    return {name: entry.nearest([key, name]) for name in entry.node.get(key) or ()}


def grid_of(sheet: Sheet, naming: Naming, found: list[Diagnostic]) -> Grid:
    source, top = sheet.source, sheet.rows[: limits.ROWS_ABOVE_HEADER + 1]
    if not top:
        raise refusal("This table is empty.", "Save it with its header and rows.", source.at(0))
    start = max(range(len(top)), key=lambda index: naming.fit(top[index][1]))
    source.header_row, header = top[start]
    source.headers = {index: text for index, text in enumerate(map(text_of, header)) if text}
    problems = [*_data_above(top[:start], source)]
    fields, defaults = _fields(source, naming, problems)
    source.columns = {field.path: index for index, field in fields.items()}
    rows = [row for row in sheet.rows[start + 1 :] if row[1] != header]  # as on each printed page
    numbers = [number for number, _ in rows]
    every = [*map(list, zip_longest(header, *(cells for _, cells in rows), fillvalue=""))]
    for cells in every:
        del cells[0]
    problems += _headless(every, numbers, source)
    if problems:
        raise ZconfError(*problems)
    if sheet.widths:
        found.extend(_uneven(sheet, start))
    columns = [Column(index, field, every[index]) for index, field in fields.items()]
    found.extend(_cut_numbers(sheet, start, columns) if sheet.separator == "," else ())
    _unmerge(sheet, numbers, columns, naming.headers)
    found.extend(_hidden(sheet, numbers))
    skipped = [every[index] for index in source.headers if index not in fields]
    return Grid(source, numbers, columns, skipped, defaults)


def _data_above(rows: list[Row], source: SheetSource) -> list[Diagnostic]:
    """A title is dropped, but a row that sorting has moved above the header must not be."""
    enough = max(min(len(source.headers), 3), len(source.headers) // 2 + 1, 2)
    return [
        error(
            f"This row looks like data, but stands above the header in row "
            f"{source.header_row + 1}.",
            "Move it below the header, or delete it.",
            source.at(number),
        )
        for number, cells in rows
        if sum(bool(text_of(x)) for index, x in enumerate(cells) if index in source.headers)
        >= enough
    ][:1]


def _fields(
    source: SheetSource, naming: Naming, problems: list[Diagnostic]
) -> tuple[dict[int, Field], dict[Field, Origin]]:
    names = {}
    for index, header in source.headers.items():
        mapping = naming.mapping_of(header)
        if not mapping or mapping.node is not None:
            names[index] = mapping.node if mapping else header
    used = naming.headers.lists_used([*names.values(), *naming.defaults])
    fields: dict[int, Field] = {}
    for index, name in names.items():
        header, place = source.headers[index], source.at(source.header_row, index)
        try:
            field = naming.headers.field(name, used)
            _require_one_value(field)
        except Invalid as problem:
            if mapping := naming.mapping_of(header):
                problems.append(error(f"{quoted(name)} {problem}.", problem.hint, mapping.at()))
            else:
                how = f"Under columns, map it to a field, or skip it with {quoted(header)}: null."
                message = f"The header {quoted(header)} {problem}."
                problems.append(error(message, f"{problem.hint} {how}", place))
            continue
        if twins := [other for other in fields if fields[other] == field]:
            message = f"Columns {letters(twins[0])} and {letters(index)} both give {field}."
            problems.append(error(message, "Rename one, and skip it with null in columns.", place))
        fields[index] = field

    present = {squashed(header) for header in source.headers.values()}
    for header, mapping in naming.mapped.items():
        if mapping.node is not None and squashed(header) not in present:
            hint = suggestion(header, source.headers.values())
            message = f"{source.path.name} has no header {quoted(header)}."
            problems.append(error(message, hint, mapping.key_at()))
    defaults = {}
    for name, value in naming.defaults.items():
        try:
            defaults[naming.headers.field(name, used)] = value
        except Invalid as problem:
            problems.append(error(f"{quoted(name)} {problem}.", problem.hint, value.key_at()))
    return fields, defaults


def _require_one_value(field: Field) -> None:
    if field.has_free_keys and field.model:
        raise Invalid("is nested too deeply for a table", "Declare these objects in YAML.")
    if field.model or field.has_free_keys:
        raise Invalid("has fields of its own", f"Give each a column, as in {field}.NAME.")


def _headless(every: list[list[Cell]], numbers: list[int], source: SheetSource) -> list[Diagnostic]:
    problems = []
    for index, cells in enumerate(every):
        if index not in source.headers and (cell := next(filter(text_of, cells), "")) != "":
            message = f"Column {letters(index)} has no header, but holds {quoted(text_of(cell))}."
            hint = "Give it one. In a text file, a cell that holds the separator needs quotes."
            problems.append(error(message, hint, source.at(numbers[cells.index(cell)], index)))
    return problems[:10]


def _uneven(sheet: Sheet, start: int) -> list[Diagnostic]:
    """A separator too many or too few moves every later cell under the wrong header."""
    header, widths = sheet.widths[start], sheet.widths[start + 1 :]
    if not widths:
        return []
    usual = min(widths) if min(widths) > header else header  # each row may end with a separator
    least = min(max(sheet.source.headers) + 1, Counter(widths).most_common(1)[0][0])
    problems = []
    for (number, _), width in zip(sheet.rows[start + 1 :], widths, strict=True):
        if width > usual or width < least:
            message = f"This row has {counted(width, 'cell')}, and the header has {header}."
            hint = (
                "Put quotes around a cell that holds the separator."
                if width > usual
                else "Check that each stands under its header, and that the file is whole."
            )
            problems.append(
                (error if width > usual else warning)(message, hint, sheet.source.at(number))
            )
    return sorted(problems, key=lambda each: each.severity)[:10]


def _cut_numbers(sheet: Sheet, start: int, columns: list[Column]) -> list[Diagnostic]:
    """Where rows drop their empty last cells, a comma too many does not make a row too long."""
    widths, problems = sheet.widths[start + 1 :], []
    narrowest = min(widths, default=sheet.widths[start])
    if narrowest >= sheet.widths[start]:
        return []
    for (number, cells), width in zip(sheet.rows[start + 1 :], widths, strict=True):
        for index in (x.index for x in columns if x.field.holds == "number" and width > narrowest):
            if _CUT_NUMBER.fullmatch(text := ",".join(map(text_of, cells[index : index + 2]))):
                message = f"A comma may have cut the number {text} in two."
                hint = "If so, put quotes around it. If not, give every row all of its commas."
                problems.append(error(message, hint, sheet.source.at(number, index)))
    return problems[:10]


def _unmerge(sheet: Sheet, numbers: list[int], columns: list[Column], headers: Headers) -> None:
    """A merged cell counts for each of its rows, in its first column."""
    for top, left, bottom, right in sheet.merged:
        rows = range(bisect_left(numbers, top), bisect_right(numbers, bottom))
        for column in (each for each in columns if rows and left <= each.index <= right):
            is_first = column.index == left and numbers[rows[0]] == top
            cell = column.cells[rows[0]] if is_first else ""
            column.cells[rows.start : rows.stop] = [cell] * len(rows)
            path = column.field.path
            is_counted = column.field.holds == "number" and headers.is_items(path[:1])
            if is_counted and len(rows) > 1 and cell != "":
                hint = "It could count once, or for each. Unmerge it, and give each row its own."
                column.cells[rows[0]] = Broken(f"is merged over {len(rows)} rows", hint)


def _hidden(sheet: Sheet, numbers: list[int]) -> list[Diagnostic]:
    hint = "zconf reads what is hidden too. Delete what must not be applied."
    if sheet.is_hidden:
        return [warning("This sheet is hidden.", hint, sheet.source.at(0))]
    rows = sorted(set(sheet.hidden).intersection(numbers))
    message = f"This table has {counted(len(rows), 'hidden row')}, starting with this one."
    return [warning(message, hint, sheet.source.at(rows[0]))] if rows else []
