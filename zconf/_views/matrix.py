"""How three or more tenants differ: what differs down the side, tenants across."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from zconf._core.text import counted, shortened
from zconf._core.tree import dotted
from zconf._engine.planning.fleet import attributed
from zconf._engine.promotion.matrix import Cell, Matrix, Row
from zconf._engine.promotion.skips import skipped_count
from zconf._kinds.registry import title_of
from zconf._views.comparison import ignored_lines, skipped_lines
from zconf._views.lines import Line, grid, notes, prose, shown, table
from zconf._views.view import Block, View

_WIDEST_CELL = 28


def cell_text(row: Row, cell: Cell) -> str:
    if not row.path:
        return cell.state
    return shown(cell.value) if cell.state == "present" else "-"


def _row_json(row: Row) -> dict[str, Any]:
    return {
        **row.ref._asdict(),
        "path": dotted(row.path) or None,
        "cells": [{"state": x.state, "value": x.value, "odd": x.is_odd} for x in row.cells],
    }


class MatrixView(View):
    command = "diff"

    def __init__(self, matrix: Matrix, *, is_verbose: bool = False) -> None:
        self.matrix = matrix
        self._is_verbose = is_verbose
        self._members = matrix.fleet.members
        failures = attributed({member.name: member.problems for member in self._members})
        self.diagnostics = [*matrix.fleet.diagnostics, *matrix.warnings, *failures]
        different = len({row.ref for row in matrix.rows})
        self.counts = {
            "different": different,
            "same": len(matrix.compared) - different,
            "skipped": skipped_count(matrix.skipped),
            "failed": sum(bool(member.problems) for member in self._members),
        }

    def heading(self) -> str:
        return f"Comparing {counted(len(self._members), 'tenant')}"

    def blocks(self) -> Iterator[Block]:
        surveys = self.matrix.surveys
        tenants = (
            (x.name, str(surveys[x].tenant) if x in surveys else "failed") for x in self._members
        )
        yield list(table(tenants, 2))
        if self.matrix.rows:
            yield from self._matrix()
        yield from ([line] for line in skipped_lines(self.matrix.skipped))

    def _matrix(self) -> Iterator[Block]:
        objects = [[["", *(f"  {member.name}" for member in self._members)]]]
        for title, group in groupby(self.matrix.rows, lambda row: title_of(row.ref)):
            rows = list(group)
            if rows[0].path:
                objects.append([[title, *[""] * len(self._members)]])
            else:
                objects.append([[title, *self._cells(rows.pop(0))]])
            objects[-1] += ([f"  {dotted(row.path)}", *self._cells(row)] for row in rows)
        texts = iter(grid([row for each in objects for row in each]))
        for rows_of_one in objects:
            yield [Line(next(texts), "bold" if not row[0] else "") for row in rows_of_one]

    def _cells(self, row: Row) -> Iterator[str]:
        for cell in row.cells:
            text = cell_text(row, cell)
            text = text if self._is_verbose else shortened(text, _WIDEST_CELL)
            yield f"{'*' if cell.is_odd else ' '} {text}"

    def lines(self) -> Iterator[Line]:
        """With no empty line between objects, which would break up the columns."""
        tenants, *rest = self.blocks()
        heading, grid_lines = [prose(self.heading(), "bold")], (x for each in rest for x in each)
        return self._paragraphs(heading, tenants, grid_lines, *self.remarks())

    def kept(self) -> list[str]:
        return [
            f"{title_of(row.ref)}: {dotted(row.path)} differs, and is kept: {row.kept.text}."
            for row in self.matrix.kept
            if row.kept
        ]

    def remarks(self) -> Iterator[Block]:
        key = [prose("* is unlike most of its row, or in a tie unlike the first.", "dim")]
        lines = key * bool(self.matrix.rows) + notes(self.kept(), is_verbose=self._is_verbose)
        return filter(None, [lines + ignored_lines(len(self.matrix.ignored))])

    def summary(self) -> Line:
        counts, tenants = self.counts, counted(len(self._members), "tenant")
        skipped = f", {counts['skipped']:,} skipped" if counts["skipped"] else ""
        if self.matrix.is_match:
            same = f"{counted(counts['same'], 'object')} across {tenants}"
            return prose(f"No differences in {same}{skipped}.", "yellow" if skipped else "green")
        found = f"{counts['different']:,} different, {counts['same']:,} the same{skipped}."
        if counts["failed"]:
            rest = f" Among the rest: {found}" * (len(self.matrix.surveys) > 1)
            return prose(f"Diff failed for {counts['failed']:,} of {tenants}.{rest}", "red")
        return prose(f"Diff of {tenants}: {found}", "bold")

    def fields(self) -> dict[str, Any]:
        matrix = self.matrix
        return {
            "environments": [
                {
                    "environment": member.name,
                    "tenant": survey.tenant.to_json()
                    if (survey := matrix.surveys.get(member))
                    else None,
                    "failed": bool(member.problems),
                }
                for member in self._members
            ],
            "differences": [_row_json(row) for row in matrix.rows],
            "kept": [_row_json(row) | {"reason": row.kept.word} for row in matrix.kept if row.kept],
            "skipped": [each.to_json() for each in matrix.skipped],
            "summary": self.counts,
        }
