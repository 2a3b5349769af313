"""Two live tenants, compared by name."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from zconf._config.declarations import Declarations, load_declarations
from zconf._config.environment import Environment
from zconf._core.events import Listener
from zconf._core.threads import side_by_side
from zconf._core.tree import Step
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.survey import Skip, Survey, kinds_for, portable_kind, take_survey
from zconf._kinds.contract.compare import differences
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS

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


@dataclass(frozen=True)
class Comparison:
    source: Survey
    target: Survey
    target_files: Declarations
    selection: Selection

    @cached_property
    def pairs(self) -> list[Pair]:
        sides = (self.source, self.target)
        refs = {ref for side in sides for ref in side.objects}
        usable = (
            ref
            for ref in refs
            if all(ref.kind in x.scene.live and ref not in x.ambiguous for x in sides)
        )
        return [self._pair(x) for x in sorted(usable, key=lambda x: (KEYS.index(x.kind), x.name))]

    @property
    def differing(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.status != "same"]

    @property
    def skipped(self) -> list[Skip]:
        """What could not be compared. A kind that both tenants lack hides no difference."""
        in_neither = set(self.source.lacking) & set(self.target.lacking)
        return [x for x in (*self.source.skipped, *self.target.skipped) if x.kind not in in_neither]

    @property
    def is_match(self) -> bool:
        return not (self.differing or self.skipped)

    def _pair(self, ref: Ref) -> Pair:
        if ref not in self.target.objects:
            return Pair(ref, "only-from", [], [])
        if ref not in self.source.objects:
            return Pair(ref, "only-to", [], [])
        kind = portable_kind(ref.kind)
        source, target = self.source.portable(ref), self.target.portable(ref)
        diff = list(_contrasts(kind.comparable(source), kind.comparable(target)))
        counted = {each.path[0] for each in diff}
        expected = [
            each
            for each in _contrasts(source, target)
            if each.path[0] not in counted and None not in each
        ]
        return Pair(ref, "different" if diff else "same", diff, expected)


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
    only: Iterable[str],
    listener: Listener,
    *,
    is_all: bool,
) -> Comparison:
    selection = Selection.parse(only)
    source_files, target_files = load_declarations(source), load_declarations(target)
    keys = kinds_for(selection, {*source_files.by_kind, *target_files.by_kind}, is_all=is_all)
    # One tenant under two names would get twice its share of calls at once.
    workers = 1 if source.target.url == target.target.url else 2
    surveys = side_by_side(
        lambda each: take_survey(each, keys, selection, listener), [source, target], workers
    )
    known = [ref for survey in surveys for ref in (*survey.objects, *survey.ambiguous)]
    selection.require_among(known, "in either tenant")
    return Comparison(surveys[0], surveys[1], target_files, selection)
