from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "promote",
    epilog=options.examples("zconf promote dev staging", "zconf promote dev staging --apply"),
)
@options.two_environments
@click.option("--apply", "is_applied", is_flag=True, help="Apply TO's plan as well.")
@options.auto_approve
@click.option(
    "--overwrite",
    is_flag=True,
    help="Replace TO's overrides and variables too. `keep` still holds.",
)
@options.all_kinds
@options.selection
@options.strict
@options.variables
@options.printing("html")
def command(
    console: "Console",
    source: str,
    target: str,
    is_applied: bool,
    auto_approve: bool,
    overwrite: bool,
    is_all: bool,
    only: tuple[str, ...],
    exclude: tuple[str, ...],
    strict: bool,
    variables: dict[str, str],
) -> int:
    """Write into TO's files what FROM's tenant has, then plan TO.

    Review the result with `git add . && git diff --staged`. Only --apply writes to TO's tenant.
    """
    from zconf._cli.applying import Applier
    from zconf._config.discovery import folder_of
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.planning.planner import make_plan, open_tenant
    from zconf._engine.planning.selection import Selection
    from zconf._engine.promotion.comparison import compare_tenants
    from zconf._engine.promotion.promote import promote
    from zconf._engine.promotion.skips import under_strict
    from zconf._views.lines import Line
    from zconf._views.plan import PlanView
    from zconf._views.revision import PromotionView

    if auto_approve and not is_applied:
        raise click.UsageError("--auto-approve has nothing to approve without --apply.")
    first, second = (open_environment(folder_of(name), variables) for name in (source, target))
    selection = Selection.parse(only, exclude)
    comparison = compare_tenants(first, second, selection, console, is_all=is_all)
    revision = promote(comparison, console, overwrite=overwrite)
    errors = under_strict(revision.skipped, revision.fields_left_out) if strict else []
    console.warnings += [*unused([first.variables, second.variables]), *errors]
    promotion = PromotionView(comparison.source, comparison.target, revision)
    if console.format == "text":
        console.show(promotion)
        console.print([Line()])
    else:
        console.aside([promotion.summary()])  # the files are written even if the plan fails
        console.frame = promotion.around

    applier = Applier(console, is_approved=auto_approve)
    with open_tenant(second, console) as tenant:
        plan = make_plan(second, revision.declarations, tenant, comparison.selection)
        if is_applied and not errors:
            return applier.conclude(applier.apply_fresh(plan, tenant))
    console.show(PlanView(plan, is_verbose=console.is_verbose))
    return 1 if errors else 0
