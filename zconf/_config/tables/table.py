"""One entry under `tables:`, from its file to its objects."""

from collections.abc import Callable

from zconf._config.named_files import NamedFiles
from zconf._config.reading.budget import Budget
from zconf._config.reading.validation import validated
from zconf._config.reading.variables import Unresolved
from zconf._config.tables.columns import Grid, Naming, grid_of
from zconf._config.tables.controls import Contents
from zconf._config.tables.entry import Expect, Table
from zconf._config.tables.headers import headers_of
from zconf._config.tables.rows import Objects
from zconf._config.tables.sheets.delimited import read_delimited
from zconf._config.tables.sheets.sheet import Sheet
from zconf._config.tables.values import Values
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, refusal, warning
from zconf._core.text import quoted, suggestion
from zconf._core.tree import Origin
from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.nesting import Nested
from zconf._kinds.registry import KEYS, kind_named

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(
    entry: Origin, files: NamedFiles, budget: Budget, found: list[Diagnostic]
) -> Contents | None:
    table = validated(Table, entry, "the table", found)
    if not table or isinstance(entry.node["file"], Unresolved):
        return None
    kind = _kind(table.kind, entry.at("kind"))
    naming = Naming(headers_of(kind), entry)
    grid = grid_of(_sheet(table, entry, naming, files, budget, found), naming, found)
    values = [Values(x.field, x.cells, _places(grid, x.index), table, found) for x in grid.columns]
    builder = Objects(grid, [each.read() for each in values], naming.headers, found)
    objects = builder.build()
    if not builder.rows:
        message, hint = "This table has a header and no rows.", "It declares nothing."
        found.append(warning(message, hint, grid.source.at(grid.source.header_row)))
    expect = table.expect or Expect.model_construct()
    return Contents(kind, expect, entry.nearest(["expect"]), table.file, objects, builder.rows)


def _kind(key: str, place: Place) -> Declarable:
    if key not in KEYS:
        hint = suggestion(key, KEYS, "Name a kind that is a list, such as invoices.")
        raise refusal(f"There is no kind {quoted(key)}.", hint, place)
    if not kind_named(key).identity:
        message = f"A table cannot declare {key}, of which a tenant has only one."
        raise refusal(message, f"Write them under {key}: in this file.", place)
    if isinstance(kind_named(key), Nested):
        message = f"A table cannot declare {key}, whose objects stand inside one another."
        raise refusal(message, f"Write them under {key}: in this file.", place)
    return kind_named(key)


def _sheet(
    table: Table,
    entry: Origin,
    naming: Naming,
    files: NamedFiles,
    budget: Budget,
    found: list[Diagnostic],
) -> Sheet:
    """The content tells the format: many a program exports text under the name .xls."""
    path, content = files.read(entry.nearest(["file"]), limits.TABLE_BYTES)
    if not content.startswith(_WORKBOOK_STARTS):
        return read_delimited(path, content, table.encoding, naming.fit, budget, found)
    from zconf._config.tables.sheets.workbook import read_workbook

    named_at = entry.at("sheet" if table.sheet else "file")
    return read_workbook(path, content, table.sheet, named_at, budget)


def _places(grid: Grid, column: int) -> Callable[[int], Place]:
    return lambda index: grid.source.at(grid.numbers[index], column)
