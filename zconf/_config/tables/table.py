"""One entry under `tables:`, from its file to its objects."""

from functools import partial
from pathlib import Path

from zconf._config.named_files import NamedFiles
from zconf._config.reading.budget import Budget
from zconf._config.reading.shelf import Shelf
from zconf._config.reading.validation import validated
from zconf._config.reading.variables import Unresolved
from zconf._config.tables.columns import Naming, grid_of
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
    entry: Origin, files: NamedFiles, shelf: Shelf | None, budget: Budget, found: list[Diagnostic]
) -> Contents | None:
    table = validated(Table, entry, "the table", found)
    if not table or isinstance(entry.node["file"], Unresolved):
        return None
    kind = _kind(table.kind, entry.at("kind"))
    naming = Naming(headers_of(kind), entry)
    path, content = files.read(entry.nearest(["file"]), limits.TABLE_BYTES)
    read = partial(_sheet, path, content, table, entry, naming)
    key = (entry.mark, path, table.kind, table.sheet, table.encoding)
    sheet = shelf.once(key, read, budget, found) if shelf else read(budget, found)
    grid = grid_of(sheet, naming, found)
    values = [
        Values(x.field, x.cells, partial(grid.at, column=x.index), table, found).read()
        for x in grid.columns
    ]
    expect = table.expect or Expect.model_construct()
    builder = Objects(grid, values, naming.headers, found)
    objects = builder.build(has_control_total=bool(expect.total))
    if not builder.rows:
        message, hint = "This table has a header and no rows.", "It declares nothing."
        found.append(warning(message, hint, grid.source.at(grid.source.header_row)))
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
    path: Path,
    content: bytes,
    table: Table,
    entry: Origin,
    naming: Naming,
    budget: Budget,
    found: list[Diagnostic],
) -> Sheet:
    """The content tells the format: many a program exports text under the name .xls."""
    if not content.startswith(_WORKBOOK_STARTS):
        return read_delimited(path, content, table.encoding, naming.fit, budget, found)
    from zconf._config.tables.sheets.workbook import read_workbook

    named_at = entry.at("sheet" if table.sheet else "file")
    return read_workbook(path, content, table.sheet, named_at, budget)
