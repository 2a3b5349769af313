"""zconf's own plan and apply, on files of the run's making."""

import json
import tempfile
from pathlib import Path

from acceptance.sandbox import Sandbox, Unanswered, status_of
from zconf._config.declarations import load_declarations
from zconf._config.environment import Environment
from zconf._core.text import counted
from zconf._engine.applying.apply import apply_plan
from zconf._engine.planning.plan import Plan
from zconf._engine.planning.planner import make_plan
from zconf._engine.planning.selection import Selection
from zconf._views.report import ReportView, tally

SETS_LEFT, UNITS_LEFT = 2, 1


class RoundTrip:
    """Only the connection is the environment's. None of its declarations is read."""

    def __init__(self, sandbox: Sandbox, environment: Environment) -> None:
        self._sandbox, self._environment = sandbox, environment

    def create(self) -> str:
        return self._apply(self._plan(), "created", SETS_LEFT + UNITS_LEFT)

    def rerun(self) -> str:
        if changes := self._plan().changes:
            raise Unanswered(f"the plan still has {counted(len(changes), 'change')}")
        return "Yes: no changes"

    def update(self) -> str:
        return self._apply(self._plan(is_edited=True), "updated", 2)

    def _plan(self, *, is_edited: bool = False) -> Plan:
        sandbox, own = self._sandbox, self._environment
        invoice = sandbox.numbering("AI", 20 if is_edited else 10)
        shown = sandbox.name("A2" if is_edited else "A")
        declared = {
            "sequenceSets": [sandbox.sequence_set("A", invoice=invoice), sandbox.sequence_set("B")],
            "unitsOfMeasure": [sandbox.unit("A", displayAs=shown)],
        }
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch).resolve()
            (folder / "acceptance.json").write_text(json.dumps(declared))
            settings = own.settings.model_copy(update={"policy": "upsert"})
            environment = own._replace(root=folder, layers=[folder], settings=settings)
            files = load_declarations(environment)
        return make_plan(environment, files, sandbox.tenant, Selection())

    def _apply(self, plan: Plan, outcome: str, expected: int) -> str:
        if outcome == "updated" and plan.summary["create"]:
            raise Unanswered("what was to be updated is not in the tenant")
        report = apply_plan(plan, self._sandbox.tenant)
        for found in ReportView(report, follows_plan=True).diagnostics:
            self._sandbox.client.listener.notice(found.message)
        if report.has_failed or report.has_drift or report.summary[outcome] != expected:
            failures = {status_of(x.failure) for x in report.results.values() if x.failure}
            drift = ["it reads back differently"] * report.has_drift
            raise Unanswered("; ".join([tally(report), *drift, *sorted(failures)]))
        return f"Yes: {tally(report)} and read back"
