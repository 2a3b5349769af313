"""What an export or a promotion wrote into the files."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from zconf._config.discovery import real
from zconf._config.reading.variables import Filled
from zconf._core.diagnostics import shown_path
from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.promotion.edits import Edit
from zconf._engine.promotion.keeping import Kept
from zconf._engine.promotion.revision import Revision
from zconf._engine.promotion.skips import skipped_count
from zconf._engine.promotion.survey import Survey
from zconf._engine.promotion.values import value_at
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.registry import title_of
from zconf._views.comparison import (
    ignored_lines,
    kept_json,
    kept_why,
    side_json,
    side_text,
    skipped_lines,
)
from zconf._views.diagnostics import place_json
from zconf._views.lines import Line, Tone, prose, shown, table
from zconf._views.view import Block, View

_OVERWRITE = "--overwrite replaces overrides and variables too."
_PRUNE = "--prune removes those that are in the folder being written."


class ExportView(View):
    command = "export"

    def __init__(self, survey: Survey, revision: Revision, *, is_pruning: bool = False) -> None:
        self.survey = survey
        self.revision = revision
        self.diagnostics = revision.warnings
        self._counts = {
            "added": sum(edit.diff is None for edit in revision.edits),
            "changed": sum(edit.diff is not None for edit in revision.edits),
            **({"removed": len(revision.removed)} if is_pruning else {}),
            "unchanged": revision.unchanged,
            "skipped": skipped_count(revision.skipped),
        }

    def heading(self) -> str:
        return f"Environment {side_text(self.survey)}"

    def blocks(self) -> Iterator[Block]:
        for path in self.revision.files:
            edits = (edit for edit in self.revision.edits if edit.path == path)
            lines = [line for edit in edits for line in _lines(edit)]
            removed = (each for each in self.revision.removed if _file(each) == path)
            yield [Line(shown_path(path)), *lines, *(Line(f"  - {x}", "red", 4) for x in removed)]

    def remarks(self) -> Iterator[Block]:
        revision = self.revision
        kept = [line for each in revision.kept for line in _kept_lines(each)]
        if kept:
            is_liftable = any(x.reason.word in ("override", "variable") for x in revision.kept)
            yield [Line("Kept:"), *kept, *[prose(_OVERWRITE, "dim", 2)] * is_liftable]
        if revision.stale:
            stale = (Line(f"  ! {each} ({each.place})", "yellow", 4) for each in revision.stale)
            yield [Line("Declared, but not in the tenant:"), *stale, prose(_PRUNE, "dim", 2)]
        yield from filter(
            None, [[*skipped_lines(revision.skipped)], ignored_lines(revision.ignored)]
        )

    def summary(self) -> Line:
        tone: Tone = "yellow" if self.revision.skipped else "green"
        others = {"kept": len(self.revision.kept), "not in the tenant": len(self.revision.stale)}
        counts = self._counts | others
        tally = ", ".join(f"{count:,} {word}" for word, count in counts.items() if count)
        if not self.revision.files:
            return prose(f"No file needed a change ({tally or 'nothing to write'}).", tone)
        return prose(f"Wrote {counted(len(self.revision.files), 'file')}: {tally}.", tone)

    def written(self) -> dict[str, Any]:
        return {
            "files": [shown_path(path) for path in self.revision.files],
            "objects": [
                {
                    **edit.ref._asdict(),
                    "action": "added" if edit.diff is None else "changed",
                    "file": shown_path(edit.path),
                    "diff": [
                        {"path": dotted(path), "before": before, "after": after}
                        | place_json(edit.places[path])
                        for path, after, before in edit.diff or ()
                    ],
                }
                for edit in self.revision.edits
            ]
            + [
                {**x.ref._asdict(), "action": "removed", "file": shown_path(_file(x)), "diff": []}
                for x in self.revision.removed
            ],
            "skipped": [each.to_json() for each in self.revision.skipped],
            "summary": self._counts,
        }

    def fields(self) -> dict[str, Any]:
        stale = [each.ref._asdict() | place_json(each.place) for each in self.revision.stale]
        return side_json(self.survey) | self.written() | {"stale": stale}


def _file(declaration: Declaration) -> Path:
    return real(declaration.place.source.path)


def _kept_lines(kept: Kept) -> Iterator[Line]:
    title = title_of(kept.ref)
    values = f"stays {shown(kept.target)}, not {shown(kept.source)}"
    yield Line(f"  = {title}: {dotted(kept.path)} {values}", "cyan", 4)
    yield prose(kept_why(kept), "dim", 6)


def _row(edit: Edit, change: Difference) -> tuple[str, str]:
    path, new, old = change
    written = value_at(edit.patch, path)
    through = f" as {shown(written.expression)}" if isinstance(written, Filled) else ""
    line = "" if old is None else f"  (line {edit.places[path].line})"
    return dotted(path), f"{shown(old)} -> {shown(new)}{through}{line}"


def _lines(edit: Edit) -> Iterator[Line]:
    title = title_of(edit.ref)
    yield (
        Line(f"  + {title}", "green", 4) if edit.diff is None else Line(f"  ~ {title}", "yellow", 4)
    )
    yield from table(_row(edit, each) for each in edit.diff or ())


class PromotionView(ExportView):
    """The first half of a promotion. In JSON and Markdown, `around` adds the second."""

    command = "promote"

    def __init__(self, source: Survey, target: Survey, revision: Revision) -> None:
        super().__init__(source, revision)
        self.target = target

    def heading(self) -> str:
        return f"Promoting from {side_text(self.survey)}"

    def fields(self) -> dict[str, Any]:
        sides = {"from": side_json(self.survey), "to": side_json(self.target)}
        return sides | self.written() | {"kept": [kept_json(x) for x in self.revision.kept]}

    def around(self, outcome: View) -> View:
        return Promoted(self, outcome)


class Promoted(View):
    command = "promote"

    def __init__(self, promotion: PromotionView, outcome: View) -> None:
        self.promotion = promotion
        self.outcome = outcome
        self.diagnostics = [*promotion.diagnostics, *outcome.diagnostics]

    def heading(self) -> str:
        return self.outcome.heading()

    def blocks(self) -> Iterable[Block]:
        return [*self.outcome.blocks(), *self.promotion.blocks()]

    def remarks(self) -> Iterator[Block]:
        yield [Line(self.promotion.heading()), self.promotion.summary()]
        yield from self.outcome.remarks()  # first, since a long list of kept values may be cut
        yield from self.promotion.remarks()

    def summary(self) -> Line:
        return self.outcome.summary()

    def fields(self) -> dict[str, Any]:
        return self.outcome.fields() | {"promotion": self.promotion.fields()}
