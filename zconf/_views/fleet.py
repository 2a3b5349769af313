"""The plans of several environments, and their rollout: a table, then each one's own result."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from zconf._core.text import counted, listed
from zconf._engine.applying.rollout import Leg
from zconf._engine.planning.fleet import Fleet, Member, attributed
from zconf._engine.planning.plan import Plan
from zconf._views.lines import Line, Tone, grid, prose
from zconf._views.outcomes import FailureView
from zconf._views.plan import PlanView
from zconf._views.report import ReportView, tally
from zconf._views.view import Block, Record, View

_COUNTS = ("create", "update", "drift", "unchanged")
_STATUSES: dict[str, tuple[str, Tone]] = {
    "applied": ("applied", "green"),
    "drift": ("applied with drift", "yellow"),
    "failed": ("failed", "red"),
    "not-attempted": ("not attempted", "yellow"),
}


def _tenant_text(member: Member) -> str:
    if not member.tenant:
        return ""
    where = "PRODUCTION " * member.tenant.is_production
    if not member.plan:
        return f"{where}{member.tenant.target.url}"
    entity = member.tenant.target.entity_id
    return f"{where}{member.plan.tenant}" + (f", entity {entity}" if entity else "")


def _cautions(name: str, plan: Plan) -> Iterator[Line]:
    previews = [plan.preview(change) for change in plan.writes]
    counts = {
        "will collect payment": sum(bool(each.collects) for each in previews),
        "will start to send messages": sum(bool(each.contacts) for each in previews),
        "cannot be undone": sum(bool(each.irreversible) for each in previews),
    }
    if said := [f"{counted(count, 'change')} {does}" for does, count in counts.items() if count]:
        yield prose(f"{name}: {listed(said)}.", "yellow")


class _Several(View):
    def __init__(self, fleet: Fleet, views: Mapping[str, View]) -> None:
        self.fleet = fleet
        self.views = views  # of every environment, in order

    def fields(self) -> dict[str, Any]:
        return {"environments": [view.document() for view in self.views.values()]}

    def records(self) -> Iterator[Record]:
        return (record for view in self.views.values() for record in view.records())

    @abstractmethod
    def result_of(self, name: str) -> str: ...


class FleetPlanView(_Several):
    command = "plan"

    def __init__(self, fleet: Fleet, *, is_verbose: bool = False) -> None:
        views = {
            x.name: PlanView(x.plan, is_verbose=is_verbose)
            if x.plan and not x.problems
            else FailureView(x.problems, x.name)
            for x in fleet.members
        }
        super().__init__(fleet, views)
        self._is_verbose = is_verbose
        self._plans = {x.name: x.plan for x in fleet.members if x.plan and not x.problems}
        own = attributed({name: view.diagnostics for name, view in views.items()})
        self.diagnostics = [*fleet.diagnostics, *own]

    def result_of(self, name: str) -> str:
        plan = self._plans.get(name)
        return "failed" if not plan else "differs" if plan.changes else "in sync"

    def remarks(self) -> Iterator[Block]:
        rows = [["environment", "result", *_COUNTS, "tenant"]]
        tones: list[Tone] = ["bold"]
        for member in self.fleet.members:
            plan = self._plans.get(member.name)
            counts = [f"{plan.summary[key]:,}" if plan else "-" for key in _COUNTS]
            rows.append([member.name, self.result_of(member.name), *counts, _tenant_text(member)])
            tones.append("red" if not plan else "yellow" if plan.changes else "")
        yield from ([Line(*each)] for each in zip(grid(rows, range(2, 6)), tones, strict=True))
        yield from ([x] for name, plan in self._plans.items() for x in _cautions(name, plan))

    def parts(self) -> Mapping[str, View]:
        return {
            name: self.views[name]
            for name, plan in self._plans.items()
            if plan.changes or self._is_verbose or any(x.notes for x in plan.previews.values())
        }

    def lines(self) -> Iterator[Line]:
        table = (line for block in self.remarks() for line in block)
        return self._paragraphs(table, *(view.lines() for view in self.parts().values()))

    def summary(self) -> Line:
        total: Counter[str] = Counter()
        for plan in self._plans.values():
            total.update(plan.summary)
        subject = counted(len(self.views), "environment")
        failed = len(self.views) - len(self._plans)
        counts = "{:,} to create, {:,} to update, {:,} drifted, {:,} unchanged".format(
            *(total[key] for key in _COUNTS)
        )
        if failed:
            rest = f" The rest: {counts}." if self._plans else ""
            return prose(f"Plan failed for {failed:,} of {subject}.{rest}", "red")
        if any(plan.changes for plan in self._plans.values()):
            return prose(f"Plan of {subject}: {counts}.", "bold")
        return prose(f"No changes in {subject} ({total['unchanged']:,} unchanged).", "green")


class RolloutView(_Several):
    command = "apply"

    def __init__(self, fleet: Fleet, legs: Sequence[Leg], *, follows_plan: bool = False) -> None:
        """After the plans have been printed, what they said is not repeated."""
        views = {
            leg.member.name: ReportView(leg.report, follows_plan=follows_plan)
            if leg.report
            else FailureView(leg.member.problems, leg.member.name)
            for leg in legs
        }
        super().__init__(fleet, views)
        self.legs = legs
        self._follows_plan = follows_plan
        own = attributed({name: view.diagnostics for name, view in views.items()})
        self.diagnostics = own if follows_plan else [*fleet.diagnostics, *own]

    def result_of(self, name: str) -> str:
        return next(_STATUSES[leg.status][0] for leg in self.legs if leg.member.name == name)

    def remarks(self) -> Iterator[Block]:
        rows = [["environment", "result", "objects", "tenant"]]
        for leg in self.legs:
            objects = tally(leg.report) if leg.report else "-"
            rows.append(
                [leg.member.name, _STATUSES[leg.status][0], objects, _tenant_text(leg.member)]
            )
        tones: list[Tone] = ["bold", *(_STATUSES[leg.status][1] for leg in self.legs)]
        yield from ([Line(*each)] for each in zip(grid(rows), tones, strict=True))
        if left := self._not_attempted:
            yield [prose(f"Not attempted: {listed(left)}.", "yellow")]

    @property
    def _not_attempted(self) -> list[str]:
        return [leg.member.name for leg in self.legs if leg.status == "not-attempted"]

    def parts(self) -> Mapping[str, View]:
        tried = (leg for leg in self.legs if leg.status != "not-attempted")
        return {
            x.member.name: self.views[x.member.name] for x in tried if x.report and x.report.results
        }

    def lines(self) -> Iterator[Line]:
        """In a terminal the table comes last, next to the summary."""
        parts = (
            [*[prose(f"Environment {name}", "bold"), Line()] * self._follows_plan, *view.lines()]
            for name, view in self.parts().items()
        )
        return self._paragraphs(*parts, (line for block in self.remarks() for line in block))

    def summary(self) -> Line:
        counts: Counter[str] = Counter(leg.status for leg in self.legs)
        told = ", ".join(f"{counts[x]:,} {word}" for x, (word, _) in _STATUSES.items() if counts[x])
        if counts["failed"] or counts["not-attempted"]:
            reports = (leg.report for leg in self.legs if leg.report)
            outcomes = {x.outcome for report in reports for x in report.results.values()}
            when = " before any write" * (outcomes <= {"not-attempted", "drift", "skipped"})
            return prose(f"Rollout stopped{when}: {told}.", "red")
        if counts["drift"]:
            return prose(f"Rollout complete, but drift remains: {told}.", "yellow")
        return prose(
            f"Rollout complete: {counted(len(self.legs), 'environment')} applied.", "green"
        )

    def fields(self) -> dict[str, Any]:
        documents = zip(super().fields()["environments"], self.legs, strict=True)
        return {
            "environments": [document | {"status": leg.status} for document, leg in documents],
            "notAttempted": self._not_attempted,
        }
