from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "apply",
    epilog=options.examples("zconf apply dev", "zconf apply production --plan next.plan.json"),
)
@options.environment()
@click.option(
    "--plan", "saved", metavar="FILE", type=click.Path(), help="Apply a saved plan, unasked."
)
@options.auto_approve
@click.option(
    "--resend-missing",
    is_flag=True,
    help="Send a billing document again that Zuora accepted but does not show.",
)
@options.only
@options.variables
@options.with_console
def command(
    console: "Console",
    env: str | None,
    saved: str | None,
    auto_approve: bool,
    resend_missing: bool,
    only: tuple[str, ...],
    variables: dict[str, str],
) -> int:
    """Show the plan, ask, apply it and read it back."""
    from pathlib import Path

    from zconf._cli.applying import Applier
    from zconf._config.environment import choose_environment, open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.planning.planner import planned

    applier = Applier(console, is_approved=auto_approve, resend_missing=resend_missing)
    if saved and only:
        raise click.UsageError("A saved plan is applied whole. Give --only to `plan` instead.")
    environment = open_environment(choose_environment(env), variables)
    if saved:
        report = applier.apply_saved(Path(saved), environment)
    else:
        with planned(environment, only, console) as (plan, tenant):
            console.warnings += unused([environment.variables])
            report = applier.apply_fresh(plan, tenant)
    return applier.conclude(report)
