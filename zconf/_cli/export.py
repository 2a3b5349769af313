from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "export", epilog=options.examples("zconf export dev", "zconf export dev --all --out snapshot")
)
@options.environment()
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False),
    help="Write here, not into the environment's folder.",
)
@click.option("--prune", is_flag=True, help="Remove declarations that the tenant does not have.")
@options.all_kinds
@options.selection
@options.strict
@options.variables
@options.with_console
def command(
    console: "Console",
    env: str | None,
    out: str | None,
    prune: bool,
    is_all: bool,
    only: tuple[str, ...],
    exclude: tuple[str, ...],
    strict: bool,
    variables: dict[str, str],
) -> int:
    """Write the tenant's settings as declarations.

    Existing files keep their comments and variables: only values that differ are changed.
    """
    from pathlib import Path

    from zconf._config.choosing import choose_environment
    from zconf._config.environment import open_environment
    from zconf._engine.planning.selection import Selection
    from zconf._engine.promotion.export import Export
    from zconf._engine.promotion.skips import under_strict
    from zconf._views.revision import ExportView

    environment = open_environment(choose_environment(env), variables)
    folder = Path(out) if out else None
    export = Export(environment, folder, variables, Selection.parse(only, exclude), is_all, prune)
    survey, revision = export.run(console)
    errors = under_strict(revision.skipped) if strict else []
    console.warnings += errors
    console.show(ExportView(survey, revision, is_pruning=prune))
    return 1 if errors else 0
