"""The conversation around an apply: show, ask, write, report."""

from dataclasses import dataclass
from pathlib import Path

from zconf._cli.console import Console
from zconf._cli.options import DRIFT_REMAINS
from zconf._cli.signals import stopping_gently
from zconf._config.discovery import is_folder
from zconf._config.environment import Environment
from zconf._core.diagnostics import refusal
from zconf._core.text import counted
from zconf._engine.applying.apply import apply_plan
from zconf._engine.applying.report import Report
from zconf._engine.planning.approval import approval_of, recheck, require_same_tenant
from zconf._engine.planning.plan import Plan
from zconf._engine.planning.plan_file import file_in
from zconf._engine.planning.planner import open_tenant
from zconf._views.lines import Line
from zconf._views.plan import PlanView
from zconf._views.report import ReportView
from zconf._views.view import View
from zconf._zuora.connection import Tenant


def exit_code(report: Report) -> int:
    return 1 if report.has_failed else DRIFT_REMAINS if report.has_drift else 0


@dataclass
class Applier:
    console: Console
    is_approved: bool
    resend_missing: bool = False
    takes_saved_plans: bool = False
    has_printed_plan: bool = False

    def apply_saved(self, path: Path, environment: Environment) -> Report:
        from zconf._engine.planning.saved_plan import load_plan

        path = file_in(path, environment.name) if is_folder(path) else path
        approval, self.console.warnings = load_plan(path, environment)
        with open_tenant(environment, self.console) as tenant:
            require_same_tenant(approval.tenant, tenant.identity)
            return self._write(recheck(approval, environment, tenant), tenant, is_rechecked=True)

    def propose(self, view: View, question: str | None, *, has_changes: bool) -> bool:
        """Show a plan, and ask unless there is no need. Says whether it asked; raises at a no."""
        console = self.console
        question = None if self.is_approved else question
        if console.format == "text":
            console.show(view)
            self.has_printed_plan = True
        elif question:
            console.report([*console.warnings, *view.diagnostics])
            console.aside(view.lines())
        if not question:
            console.print([Line()] if has_changes and self.has_printed_plan else [])
            return False
        if not console.can_ask:
            other = ", or apply a saved plan with --plan" * self.takes_saved_plans
            raise refusal(
                "There is no terminal to ask for approval on, so nothing was written.",
                f"Add --auto-approve{other}.",
            )
        if not console.confirm(question):
            raise refusal("Cancelled. Nothing was written.")
        return True

    def apply_fresh(self, plan: Plan, tenant: Tenant, view: View | None = None) -> Report:
        view = view or PlanView(plan, is_verbose=self.console.is_verbose)
        where = "PRODUCTION " * tenant.is_production
        question = f"Apply {counted(len(plan.writes), 'change')} to {where}{plan.tenant}?"
        if not self.propose(
            view, question if plan.writes else None, has_changes=bool(plan.changes)
        ):
            return self._write(plan, tenant, is_rechecked=False)
        # The answer may have been a long time coming.
        plan = recheck(approval_of(plan), plan.environment, tenant)
        return self._write(plan, tenant, is_rechecked=True)

    def conclude(self, report: Report) -> int:
        if report.results or not self.has_printed_plan:
            self.console.show(ReportView(report, follows_plan=self.has_printed_plan))
        return exit_code(report)

    def _write(self, plan: Plan, tenant: Tenant, *, is_rechecked: bool) -> Report:
        with stopping_gently(tenant.client.clock.stop):
            return apply_plan(
                plan, tenant, resend_missing=self.resend_missing, lists_skipped=is_rechecked
            )
