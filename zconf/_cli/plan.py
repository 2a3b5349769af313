from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "plan",
    epilog=options.examples(
        "zconf plan dev",
        "zconf plan production --out next.plan.json",
        "zconf plan staging production --out plans",
    ),
)
@options.environment("names", nargs=-1, metavar="[ENV]...")
@click.option("--all-envs", is_flag=True, help="Plan every environment.")
@click.option(
    "--out",
    metavar="PATH",
    type=click.Path(),
    help="Save the plan, for `apply --plan`. With several environments, in this folder.",
)
@options.detailed_exitcode
@options.selection
@options.variables
@options.page
@options.printing("html", "csv")
def command(
    console: "Console",
    names: tuple[str, ...],
    all_envs: bool,
    out: str | None,
    detailed_exitcode: bool,
    only: tuple[str, ...],
    exclude: tuple[str, ...],
    variables: dict[str, str],
) -> int:
    """Show what apply would do. Writes nothing to the tenant.

    Several environments are read side by side.
    """
    from contextlib import nullcontext
    from pathlib import Path

    from zconf._config.choosing import choose_environment
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.planning.plan_file import replacing
    from zconf._engine.planning.planner import planned
    from zconf._engine.planning.selection import Selection
    from zconf._views.plan import PlanView

    if all_envs and names:
        raise click.UsageError("Give either --all-envs or the names of environments.")
    if all_envs or len(names) > 1:
        from zconf._cli import several

        selection = Selection.parse(only, exclude)
        return several.plan(
            console, names, variables, selection, out=out, detailed_exitcode=detailed_exitcode
        )
    env = names[0] if names else None
    with replacing(Path(out)) if out else nullcontext():
        environment = open_environment(choose_environment(env), variables)
        with planned(environment, Selection.parse(only, exclude), console) as (plan, _):
            view = PlanView(plan, is_verbose=console.is_verbose)
        view.diagnostics = [*unused([environment.variables]), *view.diagnostics]
        if out:
            from zconf._engine.planning.saved_plan import save_plan

            save_plan(plan, view.document(), Path(out))
    console.show(view)
    return options.CHANGES if detailed_exitcode and plan.changes else 0
