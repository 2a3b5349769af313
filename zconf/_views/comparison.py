"""How two tenants differ."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.promotion.comparison import Comparison, Contrast
from zconf._engine.promotion.keeping import Kept
from zconf._engine.promotion.skips import Skip, skipped_count
from zconf._engine.promotion.survey import Survey
from zconf._kinds.registry import title_of
from zconf._views.diagnostics import place_json
from zconf._views.lines import Line, notes, prose, shown, table
from zconf._views.view import Block, View


def skipped_lines(skipped: Iterable[Skip]) -> Iterator[Line]:
    return (Line(f"  ? {each}", "yellow", 4) for each in skipped)


def ignored_notes(count: int) -> list[str]:
    return [f"ignore leaves out {counted(count, 'object')}."] if count else []


def ignored_lines(count: int) -> list[Line]:
    return notes(ignored_notes(count), is_verbose=True)


def kept_why(kept: Kept) -> str:
    place = kept.reason.place
    return f"{kept.reason.text} ({place})" if place else kept.reason.text


def kept_json(kept: Kept) -> dict[str, Any]:
    return {
        **kept.ref._asdict(),
        "path": dotted(kept.path),
        "from": kept.source,
        "to": kept.target,
        "reason": kept.reason.word,
        **place_json(kept.reason.place),
    }


def side_text(survey: Survey) -> str:
    return f"{survey.environment.name}: {survey.tenant}"


def side_json(survey: Survey) -> dict[str, Any]:
    return {"environment": survey.environment.name, "tenant": survey.tenant.to_json()}


def _diff_json(diff: Iterable[Contrast]) -> list[dict[str, Any]]:
    return [{"path": dotted(path), "from": source, "to": target} for path, source, target in diff]


class ComparisonView(View):
    command = "diff"

    def __init__(self, comparison: Comparison, *, is_verbose: bool = False) -> None:
        self.comparison = comparison
        self._is_verbose = is_verbose
        self._from, self._to = (x.environment.name for x in (comparison.source, comparison.target))
        self._counts: Counter[str] = Counter(pair.status for pair in comparison.pairs)
        self._counts["skipped"] = skipped_count(comparison.skipped)
        self.diagnostics = comparison.warnings

    def heading(self) -> str:
        return f"Comparing {self._from} with {self._to}"

    def _row(self, each: Contrast | Kept) -> tuple[str, str]:
        both = f"{shown(each.source)} in {self._from}, {shown(each.target)} in {self._to}"
        return dotted(each.path), both

    def blocks(self) -> Iterator[Block]:
        sides = {"FROM": self.comparison.source, "TO": self.comparison.target}
        yield list(table(((label, side_text(side)) for label, side in sides.items()), 2))
        for ref, status, diff, *_ in self.comparison.differing:
            title = title_of(ref)
            if status == "only-from":
                yield [Line(f"  + {title} is only in {self._from}", "green", 4)]
            elif status == "only-to":
                yield [Line(f"  - {title} is only in {self._to}", "red", 4)]
            else:
                yield [Line(f"  ~ {title} differs", "yellow", 4), *table(map(self._row, diff))]
        yield from ([line] for line in skipped_lines(self.comparison.skipped))

    def remarks(self) -> Iterator[Block]:
        expected = [
            "{}: {} is {}, which is not a difference.".format(title_of(pair.ref), *self._row(each))
            for pair in self.comparison.pairs
            for each in pair.expected
        ]
        kept = [
            "{}: {} is {}, and is kept: {}.".format(
                title_of(each.ref), *self._row(each), kept_why(each)
            )
            for each in self.comparison.kept
        ]
        lines = notes([*kept, *expected], is_verbose=self._is_verbose)
        return filter(None, [lines + ignored_lines(len(self.comparison.ignored))])

    def summary(self) -> Line:
        counts = self._counts
        skipped = f", {counts['skipped']:,} skipped" if counts["skipped"] else ""
        if self.comparison.is_match:
            same = counted(counts["same"], "object")
            return prose(f"No differences in {same}{skipped}.", "yellow" if skipped else "green")
        # No names here: Markdown sets this line outside its fences.
        return prose(
            f"Diff: {counts['only-from']:,} only in FROM, {counts['only-to']:,} only in TO, "
            f"{counts['different']:,} different, {counts['same']:,} the same{skipped}.",
            "bold",
        )

    def fields(self) -> dict[str, Any]:
        comparison, counts = self.comparison, self._counts
        return {
            "from": side_json(comparison.source),
            "to": side_json(comparison.target),
            "differences": [
                {**pair.ref._asdict(), "status": pair.status, "diff": _diff_json(pair.diff)}
                for pair in comparison.differing
            ],
            "ignored": [
                {**pair.ref._asdict(), "diff": _diff_json(pair.expected)}
                for pair in comparison.pairs
                if pair.expected
            ],
            "kept": [kept_json(each) for each in comparison.kept],
            "skipped": [each.to_json() for each in comparison.skipped],
            "summary": {
                "onlyFrom": counts["only-from"],
                "onlyTo": counts["only-to"],
                "different": counts["different"],
                "same": counts["same"],
                "skipped": counts["skipped"],
            },
        }
