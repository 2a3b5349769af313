from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "undo",
    epilog=options.examples("zconf undo production --report applied.json"),
)
@options.environment()
@click.option(
    "--report",
    required=True,
    metavar="FILE",
    type=click.Path(),
    help="The output of `apply --format json`.",
)
@options.auto_approve
@options.variables
@options.with_console
def command(
    console: "Console", env: str | None, report: str, auto_approve: bool, variables: dict[str, str]
) -> int:
    """Put back what an apply changed. Never deletes."""
    from pathlib import Path

    from zconf._cli.applying import Applier, exit_code
    from zconf._config.choosing import choose_environment
    from zconf._config.environment import open_environment
    from zconf._engine.planning.planner import open_tenant
    from zconf._engine.promotion.undoing.report_file import load_report
    from zconf._engine.promotion.undoing.undo import plan_undo
    from zconf._views.undo import UndoPlanView, UndoReportView

    environment = open_environment(choose_environment(env), variables)
    applied = load_report(Path(report), environment.name)
    applier, is_verbose = Applier(console, is_approved=auto_approve), console.is_verbose
    with open_tenant(environment, console) as tenant:
        undo = plan_undo(applied, Path(report), environment, tenant)
        done = applier.apply_fresh(undo.plan, tenant, UndoPlanView(undo, is_verbose=is_verbose))
    follows_plan = applier.has_printed_plan
    console.show(UndoReportView(undo, done, follows_plan=follows_plan, is_verbose=is_verbose))
    return exit_code(done) or (options.DRIFT_REMAINS if undo.left else 0)
