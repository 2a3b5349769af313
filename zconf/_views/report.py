"""What an apply did, to read or to keep as an audit record."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from zconf._core.diagnostics import Diagnostic, error
from zconf._core.git import current_commit
from zconf._engine.applying import traces
from zconf._engine.applying.report import Report, Result
from zconf._views.diagnostics import place_json
from zconf._views.lines import Line, Look, prose, table
from zconf._views.plan import diff_json, drift_rows
from zconf._views.records import report_records
from zconf._views.view import Block, Record, View

LOOKS = {
    "created": Look("+", "green", "created"),
    "updated": Look("~", "yellow", "updated"),
    "skipped": Look("=", "dim", "already in place"),
    "drift": Look("!", "red", "drifted"),
    "failed": Look("x", "red", "failed"),
    "unconfirmed": Look("?", "red", "unconfirmed"),
    "not-attempted": Look("-", "yellow", "not attempted"),
}


def _failure(result: Result) -> Diagnostic:
    declaration = result.change.declaration
    state = "not updated"
    if result.change.action == "create":
        state = "created, but not completed" if result.diff else "not created"
    message = f"The {declaration} was {state}: {result.failure}"
    return error(message, result.note, declaration.place)


def _timestamp(moment: datetime) -> str:
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")


def tally(report: Report) -> str:
    counts = (f"{count:,} {LOOKS[x].word}" for x, count in report.summary.items() if count)
    return ", ".join(counts) or "nothing to do"


class ReportView(View):
    command = "apply"

    def __init__(self, report: Report, *, follows_plan: bool = False) -> None:
        """After the plan has been printed, its heading, warnings and drift are not repeated."""
        self.report = report
        self._follows_plan = follows_plan
        self._results = list(report.results.values())
        failures = [_failure(each) for each in self._results if each.outcome == "failed"]
        warnings = [] if follows_plan else report.plan.warnings
        self.diagnostics = [*warnings, *failures, *report.errors]

    def heading(self) -> str:
        plan = self.report.plan
        return "" if self._follows_plan else f"Environment {plan.environment.name}: {plan.tenant}"

    def blocks(self) -> Iterator[Block]:
        # Trouble comes first, where a comment that is cut short still shows it.
        return map(self._result, sorted(self._results, key=lambda result: not result.is_trouble))

    def lines(self) -> Iterator[Line]:
        if self.heading():
            yield from (prose(self.heading(), "bold"), Line())
        news = [x for x in self._results if not (self._follows_plan and x.outcome == "drift")]
        # In a terminal it comes last, next to the summary.
        for result in sorted(news, key=lambda result: result.is_trouble):
            yield from self._result(result)
        yield from (Line(), self.summary()) if news else (self.summary(),)

    def _result(self, result: Result) -> Block:
        sign, tone, word = LOOKS[result.outcome]
        declaration = result.change.declaration
        number = f" as {result.number}" if result.number not in (None, declaration.name) else ""
        differs = ", but reads back differently" * bool(result.diff and result.outcome == "created")
        explanations = [str(result.failure or ""), result.note]
        return [
            Line(f"  {sign} {declaration} {word}{number}{differs}", tone, 4),
            *table(drift_rows(result.diff)),
            *(prose(text, indent=6) for text in explanations if text),
        ]

    def summary(self) -> Line:
        report = self.report
        if report.has_failed:
            return prose(f"Apply failed: {tally(report)}.", "red")
        if report.has_drift:
            return prose(f"Apply complete, but drift remains: {tally(report)}.", "yellow")
        return prose(f"Apply complete: {tally(report)}.", "green")

    def records(self) -> Iterator[Record]:
        return report_records(self.report)

    def fields(self) -> dict[str, Any]:
        report, plan = self.report, self.report.plan
        counts = report.summary
        counts["notAttempted"] = counts.pop("not-attempted")
        return {
            "environment": plan.environment.name,
            "tenant": plan.tenant.to_json(),
            "policy": plan.environment.settings.policy,
            "startedAt": _timestamp(report.started),
            "finishedAt": _timestamp(report.finished),
            "gitCommit": current_commit(plan.environment.folder),
            "undoFormat": traces.FORMAT,
            "results": [
                _result_json(result) | traces.trace_of(result, plan).model_dump(by_alias=True)
                for result in self._results
            ],
            "summary": counts,
        }


def _result_json(result: Result) -> dict[str, Any]:
    declaration, failure = result.change.declaration, result.failure
    return {
        "kind": declaration.kind.key,
        "name": declaration.name,
        "action": result.change.action,
        "outcome": result.outcome,
        "id": result.id,
        "number": result.number,
        "requestId": result.request_id,
        "error": failure
        and {"message": failure.message, "code": failure.code, "status": failure.status},
        "note": result.note or None,
        "diff": diff_json(result.diff),
        **place_json(declaration.place),
    }
