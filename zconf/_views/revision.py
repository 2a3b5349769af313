"""What an export or a promotion wrote into the files."""

from collections.abc import Iterable, Iterator
from typing import Any

from zconf._core.diagnostics import shown_path
from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.promotion.revision import Edit, Revision
from zconf._engine.promotion.survey import Survey
from zconf._kinds.registry import kind_named
from zconf._views.comparison import side_json, side_text, skipped_count, skipped_lines
from zconf._views.lines import Line, Tone, prose, shown, table
from zconf._views.view import Block, View


class ExportView(View):
    command = "export"

    def __init__(self, survey: Survey, revision: Revision) -> None:
        self._survey = survey
        self._revision = revision
        self.diagnostics = [*survey.warnings, *revision.warnings]
        self._counts = {
            "added": sum(edit.diff is None for edit in revision.edits),
            "changed": sum(edit.diff is not None for edit in revision.edits),
            "unchanged": revision.unchanged,
            "skipped": skipped_count(revision.skipped),
        }

    def heading(self) -> str:
        return f"Environment {side_text(self._survey)}"

    def blocks(self) -> Iterator[Block]:
        for path in self._revision.files:
            edits = (edit for edit in self._revision.edits if edit.path == path)
            yield [Line(shown_path(path)), *(line for edit in edits for line in _lines(edit))]

    def remarks(self) -> Iterator[Block]:
        return filter(None, [list(skipped_lines(self._revision.skipped))])

    def summary(self) -> Line:
        tone: Tone = "yellow" if self._revision.skipped else "green"
        tally = ", ".join(f"{count:,} {word}" for word, count in self._counts.items() if count)
        if not self._revision.files:
            return prose(f"No file needed a change ({tally or 'nothing to write'}).", tone)
        return prose(f"Wrote {counted(len(self._revision.files), 'file')}: {tally}.", tone)

    def written(self) -> dict[str, Any]:
        return {
            "files": [shown_path(path) for path in self._revision.files],
            "objects": [
                {
                    **edit.ref._asdict(),
                    "action": "added" if edit.diff is None else "changed",
                    "file": shown_path(edit.path),
                    "diff": [
                        {"path": dotted(path), "before": before, "after": after}
                        for path, after, before in edit.diff or ()
                    ],
                }
                for edit in self._revision.edits
            ],
            "skipped": [each._asdict() for each in self._revision.skipped],
            "summary": self._counts,
        }

    def fields(self) -> dict[str, Any]:
        return side_json(self._survey) | self.written()


def _lines(edit: Edit) -> Iterator[Line]:
    title = kind_named(edit.ref.kind).title(edit.ref.name)
    yield (
        Line(f"  + {title}", "green", 4) if edit.diff is None else Line(f"  ~ {title}", "yellow", 4)
    )
    yield from table(
        (dotted(at), f"{shown(old)} -> {shown(new)}") for at, new, old in edit.diff or ()
    )


class PromotionView(ExportView):
    """The first half of a promotion. In JSON and Markdown, `around` adds the second."""

    command = "promote"

    def __init__(self, source: Survey, target: Survey, revision: Revision) -> None:
        super().__init__(source, revision)
        self._target = target
        self.diagnostics = [*self.diagnostics, *target.warnings]

    def heading(self) -> str:
        return f"Promoting from {side_text(self._survey)}"

    def fields(self) -> dict[str, Any]:
        return {"from": side_json(self._survey), "to": side_json(self._target), **self.written()}

    def around(self, outcome: View) -> View:
        return _Promoted(self, outcome)


class _Promoted(View):
    command = "promote"

    def __init__(self, promotion: PromotionView, outcome: View) -> None:
        self._promotion = promotion
        self._outcome = outcome
        self.diagnostics = [*promotion.diagnostics, *outcome.diagnostics]

    def heading(self) -> str:
        return self._outcome.heading()

    def blocks(self) -> Iterable[Block]:
        return self._outcome.blocks()

    def remarks(self) -> Iterator[Block]:
        yield [Line(self._promotion.heading()), self._promotion.summary()]
        yield from self._promotion.remarks()
        yield from self._outcome.remarks()

    def summary(self) -> Line:
        return self._outcome.summary()

    def fields(self) -> dict[str, Any]:
        return self._outcome.fields() | {"promotion": self._promotion.fields()}
