from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "apply",
    epilog=options.examples(
        "zconf apply dev",
        "zconf apply production --plan next.plan.json",
        "zconf apply staging production --plan plans",
    ),
)
@options.environment("names", nargs=-1, metavar="[ENV]...")
@click.option(
    "--plan",
    "saved",
    metavar="PATH",
    type=click.Path(),
    help="Apply a saved plan, or those in a folder, unasked.",
)
@options.auto_approve
@click.option(
    "--resend-missing",
    is_flag=True,
    help="Send a billing document again that Zuora accepted but does not show.",
)
@options.selection
@options.variables
@options.page
@options.printing("html", "csv")
def command(
    console: "Console",
    names: tuple[str, ...],
    saved: str | None,
    auto_approve: bool,
    resend_missing: bool,
    only: tuple[str, ...],
    exclude: tuple[str, ...],
    variables: dict[str, str],
) -> int:
    """Show the plan, ask, apply it and read it back.

    Several environments are applied in the order given, up to the first that fails.
    """
    from pathlib import Path

    from zconf._cli.applying import Applier
    from zconf._config.choosing import choose_environment
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.planning.planner import planned
    from zconf._engine.planning.selection import Selection

    applier = Applier(
        console, is_approved=auto_approve, resend_missing=resend_missing, takes_saved_plans=True
    )
    if saved and (only or exclude):
        flag = "--only" if only else "--exclude"
        raise click.UsageError(f"A saved plan is applied whole. Give {flag} to `plan` instead.")
    selection = Selection.parse(only, exclude)
    if len(names) > 1:
        from zconf._cli import several

        return several.apply(applier, names, variables, selection, saved=saved)
    environment = open_environment(choose_environment(names[0] if names else None), variables)
    if saved:
        report = applier.apply_saved(Path(saved), environment)
    else:
        with planned(environment, selection, console) as (plan, tenant):
            console.warnings += unused([environment.variables])
            report = applier.apply_fresh(plan, tenant)
    return applier.conclude(report)
