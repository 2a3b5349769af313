"""The results that are little more than a sentence."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from zconf._core.diagnostics import Diagnostic, shown_path
from zconf._core.text import counted
from zconf._views.lines import Line, prose, table
from zconf._views.view import Block, Record, View


def _tally(diagnostics: Sequence[Diagnostic], severity: str) -> int:
    return sum(each.severity == severity for each in diagnostics)


class FailureView(View):
    command = "failed"

    def __init__(self, diagnostics: Sequence[Diagnostic], environment: str = "") -> None:
        """`environment` names the one that failed among several."""
        self.diagnostics = diagnostics
        self._environment = environment

    def records(self) -> list[Record]:
        errors = (each.message for each in self.diagnostics if each.severity == "error")
        record = Record(self._environment, outcome="failed", note=next(errors, ""))
        return [record] if self._environment else []

    def summary(self) -> Line:
        return prose(f"Stopped by {counted(_tally(self.diagnostics, 'error'), 'error')}.", "red")

    def fields(self) -> dict[str, Any]:
        return {"environment": self._environment} if self._environment else {}


class ValidationView(View):
    command = "validate"

    def __init__(self, objects: Mapping[str, int | None], diagnostics: Sequence[Diagnostic]):
        """`objects` counts each environment's; None marks one with errors."""
        self._objects = objects
        self.diagnostics = diagnostics

    def blocks(self) -> Iterator[Block]:
        yield list(
            table(
                (
                    (name, "not valid" if count is None else f"valid, {counted(count, 'object')}")
                    for name, count in self._objects.items()
                ),
                indent=2,
            )
        )

    def summary(self) -> Line:
        errors, warnings = _tally(self.diagnostics, "error"), _tally(self.diagnostics, "warning")
        if errors:
            return prose(f"{counted(errors, 'error')}, {counted(warnings, 'warning')}.", "red")
        caveat = f", with {counted(warnings, 'warning')}" if warnings else ""
        return prose(f"The files are valid{caveat}.", "green")

    def fields(self) -> dict[str, Any]:
        return {
            "valid": None not in self._objects.values(),
            "environments": [
                {"name": name, "valid": count is not None, "objects": count}
                for name, count in self._objects.items()
            ],
        }


class StarterView(View):
    command = "init"

    def __init__(self, folder: Path, files: Sequence[Path]) -> None:
        self._folder = shown_path(folder)
        self._files = [shown_path(path) for path in files]

    def blocks(self) -> Iterator[Block]:
        yield [Line(f"  + {name}", "green") for name in self._files]

    def remarks(self) -> Iterator[Block]:
        move = [] if self._folder == "." else [Line(f"  cd {shlex.quote(self._folder)}")]
        yield [
            Line("Try it on a local tenant:"),
            *move,
            Line("  zconf plan"),
            Line("  zconf apply"),
        ]

    def summary(self) -> Line:
        return prose(f"Wrote {counted(len(self._files), 'file')}.", "green")

    def fields(self) -> dict[str, Any]:
        return {"files": self._files}
