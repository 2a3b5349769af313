"""How two tenants differ."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.promotion.comparison import Comparison, Contrast
from zconf._engine.promotion.survey import Skip, Survey
from zconf._kinds.registry import kind_named
from zconf._views.lines import Line, notes, prose, shown, table
from zconf._views.view import Block, View

_REASONS = {
    "ambiguous": "more than one has this name in {}",
    "unsupported": "the tenant of {} does not support them",
    "invalid": "the files of {} could not validly hold it",
}


def skipped_count(skipped: Iterable[Skip]) -> int:
    """What both tenants skip counts once."""
    return len({(each.kind, each.name) for each in skipped})


def skipped_lines(skipped: Iterable[Skip]) -> Iterator[Line]:
    for key, name, reason, environment in skipped:
        subject = key if name is None else kind_named(key).title(name)
        yield Line(f"  ? {subject} skipped: {_REASONS[reason].format(environment)}", "yellow", 4)


def side_text(survey: Survey) -> str:
    return f"{survey.environment.name}: {survey.tenant}"


def side_json(survey: Survey) -> dict[str, Any]:
    return {"environment": survey.environment.name, "tenant": survey.tenant.to_json()}


def _diff_json(diff: Iterable[Contrast]) -> list[dict[str, Any]]:
    return [{"path": dotted(path), "from": source, "to": target} for path, source, target in diff]


class ComparisonView(View):
    command = "diff"

    def __init__(self, comparison: Comparison, *, is_verbose: bool = False) -> None:
        self._comparison = comparison
        self._is_verbose = is_verbose
        self._from, self._to = (x.environment.name for x in (comparison.source, comparison.target))
        self._counts: Counter[str] = Counter(pair.status for pair in comparison.pairs)
        self._counts["skipped"] = skipped_count(comparison.skipped)
        self.diagnostics = [*comparison.source.warnings, *comparison.target.warnings]

    def heading(self) -> str:
        return f"Comparing {self._from} with {self._to}"

    def _row(self, each: Contrast) -> tuple[str, str]:
        both = f"{shown(each.source)} in {self._from}, {shown(each.target)} in {self._to}"
        return dotted(each.path), both

    def blocks(self) -> Iterator[Block]:
        sides = {"FROM": self._comparison.source, "TO": self._comparison.target}
        yield list(table(((label, side_text(side)) for label, side in sides.items()), 2))
        for ref, status, diff, _ in self._comparison.differing:
            title = kind_named(ref.kind).title(ref.name)
            if status == "only-from":
                yield [Line(f"  + {title} is only in {self._from}", "green", 4)]
            elif status == "only-to":
                yield [Line(f"  - {title} is only in {self._to}", "red", 4)]
            else:
                yield [Line(f"  ~ {title} differs", "yellow", 4), *table(map(self._row, diff))]
        yield from ([line] for line in skipped_lines(self._comparison.skipped))

    def remarks(self) -> Iterator[Block]:
        expected = [
            "{}: {} is {}, which is not a difference.".format(
                kind_named(pair.ref.kind).title(pair.ref.name), *self._row(each)
            )
            for pair in self._comparison.pairs
            for each in pair.expected
        ]
        return filter(None, [notes(expected, is_verbose=self._is_verbose)])

    def summary(self) -> Line:
        counts = self._counts
        if self._comparison.is_match:
            return prose(f"No differences in {counted(counts['same'], 'object')}.", "green")
        skipped = f", {counts['skipped']:,} skipped" if counts["skipped"] else ""
        # No names here: Markdown sets this line outside its fences.
        return prose(
            f"Diff: {counts['only-from']:,} only in FROM, {counts['only-to']:,} only in TO, "
            f"{counts['different']:,} different, {counts['same']:,} the same{skipped}.",
            "bold",
        )

    def fields(self) -> dict[str, Any]:
        comparison, counts = self._comparison, self._counts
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
            "skipped": [each._asdict() for each in comparison.skipped],
            "summary": {
                "onlyFrom": counts["only-from"],
                "onlyTo": counts["only-to"],
                "different": counts["different"],
                "same": counts["same"],
                "skipped": counts["skipped"],
            },
        }
