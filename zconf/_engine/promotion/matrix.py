"""Three or more live tenants, compared by name: what differs, and what each of them has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, Literal, NamedTuple

from zconf._config.declarations import Declarations, load_declarations
from zconf._config.environment import Environment
from zconf._config.reading.shelf import Shelf
from zconf._core.diagnostics import Diagnostic
from zconf._core.events import Listener
from zconf._core.tree import Step
from zconf._engine.planning.fleet import Fleet, Member
from zconf._engine.planning.order import in_order
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.coverage import Coverage, coverage_of, portable_kind
from zconf._engine.promotion.keeping import Keeps, Reason
from zconf._engine.promotion.skips import Skip
from zconf._engine.promotion.survey import Survey, require_two_tenants, settled, survey_of
from zconf._engine.promotion.values import leaves, value_at
from zconf._kinds.contract.compare import differences
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.references import Ref
from zconf._zuora.connection import Tenant

State = Literal["present", "missing", "skipped", "failed"]  # of an object in one tenant


class Cell(NamedTuple):
    state: State
    value: Any = None  # of the row's field
    is_odd: bool = False  # unlike most of the row; in a tie, unlike the first


class Row(NamedTuple):
    ref: Ref
    path: tuple[Step, ...]  # empty: whether the object is there at all
    cells: list[Cell]  # one for each environment
    kept: Reason | None = None  # why it is meant to differ


@dataclass(frozen=True)
class Matrix:
    fleet: Fleet
    surveys: dict[Member, Survey]  # of those that could be read
    coverage: Coverage
    keeps: Keeps

    @cached_property
    def compared(self) -> list[Ref]:
        """Those of which at least two tenants could say whether they have them."""
        refs = {ref for survey in self.surveys.values() for ref in survey.objects}
        usable = (x for x in refs if sum(y in ("present", "missing") for y in self._states(x)) > 1)
        return in_order(usable)

    @cached_property
    def _all_rows(self) -> list[Row]:
        return [row for ref in self.compared for row in self._rows_of(ref)]

    @property
    def rows(self) -> list[Row]:
        return [row for row in self._all_rows if not row.kept]

    @property
    def kept(self) -> list[Row]:
        return [row for row in self._all_rows if row.kept]

    @property
    def ignored(self) -> set[Ref]:
        return {ref for survey in self.surveys.values() for ref in survey.ignored}

    @property
    def skipped(self) -> list[Skip]:
        """A kind that every tenant lacks hides no difference."""
        surveys = self.surveys.values()
        every = (skip for survey in surveys for skip in survey.skipped)
        return [x for x in every if not all(x.kind in survey.lacking for survey in surveys)]

    @property
    def warnings(self) -> list[Diagnostic]:
        surveys = list(self.surveys.values())
        patterns = [*(surveys[0].selection.warnings if surveys else ()), *self.keeps.warnings]
        return [*patterns, *(found for survey in surveys for found in survey.warnings)]

    @property
    def is_match(self) -> bool:
        return not (self.rows or self.coverage.is_missed(self.skipped) or self.fleet.has_failed)

    def _states(self, ref: Ref) -> list[State]:
        def state(survey: Survey | None) -> State:
            if not survey:
                return "failed"
            if ref.kind not in survey.keys or ref in survey.ambiguous:
                return "skipped"
            return "present" if ref in survey.objects else "missing"

        return [state(self.surveys.get(member)) for member in self.fleet.members]

    def _rows_of(self, ref: Ref) -> Iterator[Row]:
        states, comparable = self._states(ref), portable_kind(ref.kind).comparable
        if "missing" in states:
            known = {i: x for i, x in enumerate(states) if x in ("present", "missing")}
            odd = _odd_ones(known)
            yield Row(ref, (), [Cell(x, None, i in odd) for i, x in enumerate(states)])
        members = enumerate(self.fleet.members)
        holders = {i: self.surveys[member] for i, member in members if states[i] == "present"}
        held = {i: comparable(x.portable(ref)) | x.own_name(ref) for i, x in holders.items()}
        for field, path in _differing(list(held.values())):
            values = {index: value_at(value, path) for index, value in held.items()}
            odd = _odd_ones(values)
            cells = [Cell(x, values.get(i), i in odd) for i, x in enumerate(states)]
            yield Row(ref, path, cells, self.keeps.reason(ref, field))


def _differing(objects: Sequence[Value]) -> Iterator[tuple[tuple[str, ...], tuple[Step, ...]]]:
    """Each field that differs, with its path; or for a list, with each path inside it that does."""
    others = [each for each in objects[1:] if each != objects[0]]
    fields = (field for each in (objects[0], *others) for field, _ in leaves(each))
    for field in dict.fromkeys(fields) if others else ():
        first = value_at(objects[0], field)
        found = (x for each in others for x in differences(first, value_at(each, field), *field))
        yield from ((field, path) for path in dict.fromkeys(x.path for x in found))


def _odd_ones(values: dict[int, Any]) -> set[int]:
    every = list(values.values())
    usual = max(every, key=every.count)
    return {index for index, value in values.items() if value != usual}


def compare_many(fleet: Fleet, selection: Selection, listener: Listener, *, is_all: bool) -> Matrix:
    files: dict[Member, Declarations] = {}
    environments: list[Environment] = []
    read: dict[Member, Survey] = {}
    shelf = Shelf()

    def load(member: Member, environment: Environment) -> None:
        files[member] = load_declarations(environment, shelf=shelf)
        environments.append(environment)

    fleet.prepare(load)  # all of them first, since what any one declares is read in all
    fleet.note_unused_variables()
    declared = [each.by_kind for each in files.values()]
    coverage = coverage_of(selection, environments, declared, is_all=is_all)

    def survey(member: Member, environment: Environment, tenant: Tenant) -> None:
        read[member] = survey_of(environment, tenant, coverage, files.values())

    fleet.read(lambda environment: environment, survey, listener)
    for first, second in combinations([x for x in fleet.members if x in read], 2):
        with second.contained():
            require_two_tenants(read[first], read[second])
    members = [member for member in fleet.members if not member.problems]
    with fleet.looking_up():
        surveys = settled([read[member] for member in members], files.values(), coverage)
        keeps = Keeps.of(surveys)
    return Matrix(fleet, dict(zip(members, surveys, strict=True)), coverage, keeps)
