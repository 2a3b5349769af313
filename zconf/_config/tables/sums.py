"""Telling a totals row, by its label or its amount. Read as an item, it would double the money."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import fsum

from zconf._config.reading.variables import Unresolved
from zconf._config.tables.columns import Column, Grid
from zconf._config.tables.values import text_of
from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import quoted

_SUM = (
    "(?:(?:grand|sub|sous)[ _-]?)?(?:total[est]?|totaal|totaux)|sum|summ[ae]|somme|soma|suma"
    "|(?:gesamt|zwischen|end)(?:summe|ergebnis|betrag)?|ergebnis|razem|celkem|yhteensä|toplam"
    "|összesen|итого|всего|[合小総总][計计]"
)
_IS_SUM = re.compile(rf"(?:{_SUM})\s*:?", re.IGNORECASE)
SAYS_SUM = re.compile(rf"(?:{_SUM})(?:[\s:].*)?|.*\s(?:{_SUM}):?", re.IGNORECASE)
_NO_COINCIDENCE = 5  # rows of a table, for a further one to be their sum


def sum_labels(grid: Grid) -> dict[int, str]:
    """The cells that say nothing but "total", by their row's number."""
    labels: dict[int, str] = {}
    every = [x.cells for x in grid.columns if x.field.holds in ("text", "name")] + grid.skipped
    for cells in every:
        if found := {x for x in {*cells} if isinstance(x, str) and _IS_SUM.fullmatch(x.strip())}:
            pairs = zip(grid.numbers, cells, strict=True)
            labels |= {row: text_of(cell) for row, cell in pairs if cell in found}
    return labels


def label_in(grid: Grid, index: int) -> str | None:
    return next(filter(SAYS_SUM.fullmatch, grid.texts(index)), None)


def labelled(grid: Grid, index: int, label: str) -> Diagnostic:
    columns = (x.index for x in grid.columns if text_of(x.cells[index]) == label)
    hint = "Delete the row, and give its figure under expect to have it checked."
    place = grid.at(index, next(columns, grid.columns[0].index))
    return error(f"{quoted(label)} marks this as a totals row.", hint, place)


def unlabelled(
    grid: Grid, names: Sequence[str | None], reads: Iterable[tuple[Column, list[str]]]
) -> Iterator[Diagnostic]:
    """A first or last row, of the table or of a document, that is the sum of the others."""
    for column, values in reads:
        if column.field.holds != "number" or not str(column.field).lower().endswith("amount"):
            continue
        if Unresolved in map(type, values):
            continue
        amounts = {index: x for index, text in enumerate(values) if text and (x := float(text))}
        documents = defaultdict(list)
        for index in amounts:
            documents[names[index]].append(index)
        whole = [*amounts]
        for rows in (whole, *(x for x in documents.values() if len(x) < len(whole))):
            if len(rows) < 3:
                continue
            total = fsum(map(amounts.__getitem__, rows))
            for index, others in ((rows[-1], rows[:-1]), (rows[0], rows[1:])):
                if abs(total - 2 * amounts[index]) < 1e-4 and (
                    (rows is whole and len(others) >= _NO_COINCIDENCE)
                    or _stands_out(grid, index, others)
                ):
                    first, last = (grid.numbers[x] + 1 for x in (others[0], others[-1]))
                    yield error(
                        f"This looks like a totals row: {values[index]} is the sum of "
                        f"{len(others):,} others, from row {first} to row {last}.",
                        "If it is one, delete it. If not, give the table's total under expect.",
                        grid.at(index, column.index),
                    )


def _stands_out(grid: Grid, index: int, others: Sequence[int]) -> bool:
    """100, 100 and 200 are ordinary items, unless the row says "total" or lacks what all have."""
    gaps = (cells for cells in grid.every if not text_of(cells[index]))
    return bool(label_in(grid, index)) or any(all(text_of(x[y]) for y in others) for x in gaps)
