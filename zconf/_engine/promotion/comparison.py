"""Two live tenants, compared by name."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from zconf._config.declarations import Declarations, load_declarations
from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, refusal
from zconf._core.events import Listener
from zconf._core.tree import Step
from zconf._engine.planning.order import in_order
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.coverage import Coverage, coverage_of, portable_kind
from zconf._engine.promotion.keeping import Keeps, Kept
from zconf._engine.promotion.nesting import told_apart
from zconf._engine.promotion.renames import as_renamed
from zconf._engine.promotion.skips import Skip
from zconf._engine.promotion.survey import Survey, survey_tenants
from zconf._engine.promotion.values import leaves, value_at, with_value
from zconf._kinds.contract.compare import differences
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.references import Ref

Status = Literal["only-from", "only-to", "different", "same"]


class Contrast(NamedTuple):
    path: tuple[Step, ...]
    source: Any
    target: Any


class Pair(NamedTuple):
    ref: Ref
    status: Status
    diff: list[Contrast]
    expected: list[Contrast]  # differences that do not count, such as how far a counter has got
    kept: list[Kept]  # nor do these

    @property
    def own_fields(self) -> set[Step]:
        """Whole fields that each tenant is expected to have its own of, and that differ."""
        return {each.path[0] for each in self.expected if len(each.path) == 1}


@dataclass(frozen=True)
class Comparison:
    source: Survey
    target: Survey
    source_files: Declarations
    target_files: Declarations
    coverage: Coverage
    keeps: Keeps

    @property
    def selection(self) -> Selection:
        return self.source.selection

    @cached_property
    def pairs(self) -> list[Pair]:
        sides = (self.source, self.target)
        refs = {ref for side in sides for ref in side.objects}
        usable = (
            ref for ref in refs if all(ref.kind in x.keys and ref not in x.ambiguous for x in sides)
        )
        return [self._pair(ref) for ref in in_order(usable)]

    @property
    def differing(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.status != "same"]

    @property
    def kept(self) -> list[Kept]:
        return [each for pair in self.pairs for each in pair.kept]

    @property
    def ignored(self) -> set[Ref]:
        return self.source.ignored | self.target.ignored

    @property
    def skipped(self) -> list[Skip]:
        """What could not be compared. A kind that both tenants lack hides no difference."""
        in_neither = set(self.source.lacking) & set(self.target.lacking)
        return [x for x in (*self.source.skipped, *self.target.skipped) if x.kind not in in_neither]

    @property
    def warnings(self) -> list[Diagnostic]:
        patterns = [*self.selection.warnings, *self.keeps.warnings]
        return [*patterns, *self.source.warnings, *self.target.warnings]

    @property
    def is_match(self) -> bool:
        return not (self.differing or self.coverage.is_missed(self.skipped))

    def _pair(self, ref: Ref) -> Pair:
        if ref not in self.target.objects:
            return Pair(ref, "only-from", [], [], [])
        if ref not in self.source.objects:
            return Pair(ref, "only-to", [], [], [])
        source, target = self.source.portable(ref), self.target.portable(ref)
        mine, theirs = map(portable_kind(ref.kind).comparable, (source, target))
        kept = list(self._kept(ref, mine, theirs))
        for each in kept:
            mine, theirs = with_value(mine, each.path, None), with_value(theirs, each.path, None)
        diff = [*self._renaming(ref), *_contrasts(mine, theirs)]
        counted = {each.path[0] for each in diff} | {each.path[0] for each in kept}
        expected = [
            each
            for each in _contrasts(source, target)
            if each.path[0] not in counted and None not in each
        ]
        return Pair(ref, "different" if diff else "same", diff, expected, kept)

    def _renaming(self, ref: Ref) -> Iterator[Contrast]:
        """A rename that only one of the tenants has had."""
        return _contrasts(self.source.own_name(ref), self.target.own_name(ref))

    @cached_property
    def as_renamed(self) -> tuple[Declarations, Declarations]:
        """FROM's files and TO's, with each object under its latest name."""
        renames = self.source.renames
        return as_renamed(self.source_files, renames), as_renamed(self.target_files, renames)

    def _kept(self, ref: Ref, source: Value, target: Value) -> Iterator[Kept]:
        for path in dict([*leaves(source), *leaves(target)]) if source != target else ():
            mine, theirs = value_at(source, path), value_at(target, path)
            if mine != theirs and (reason := self.keeps.reason(ref, path)):
                yield Kept(ref, path, mine, theirs, reason)


def _contrasts(source: dict[str, Any], target: dict[str, Any]) -> Iterator[Contrast]:
    for name in source | target:
        mine, theirs = source.get(name), target.get(name)
        if mine != theirs and isinstance(mine, dict) and isinstance(theirs, dict):
            yield from (each._replace(path=(name, *each.path)) for each in _contrasts(mine, theirs))
        else:
            yield from (Contrast(*each) for each in differences(mine, theirs, name))


def compare_tenants(
    source: Environment,
    target: Environment,
    selection: Selection,
    listener: Listener,
    *,
    is_all: bool,
) -> Comparison:
    if source.folder == target.folder:
        raise refusal("FROM and TO are the same environment.", "Name another one as TO.")
    environments = [source, target]
    files = [load_declarations(each) for each in environments]
    declared = [each.by_kind for each in files]
    coverage = coverage_of(selection, environments, declared, is_all=is_all)
    surveys = survey_tenants(environments, files, coverage, listener)
    files = [told_apart(each, (ref for x in surveys for ref, _ in x.held)) for each in files]
    return Comparison(surveys[0], surveys[1], files[0], files[1], coverage, Keeps.of(surveys))
