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
@options.all_kinds
@options.only
@options.variables
@options.with_console
def command(
    console: "Console",
    env: str | None,
    out: str | None,
    is_all: bool,
    only: tuple[str, ...],
    variables: dict[str, str],
) -> int:
    """Write the tenant's settings as declarations.

    Existing files keep their comments and variables: only values that differ are changed.
    """
    from pathlib import Path

    from zconf._config.environment import choose_environment, open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.promotion.export import export
    from zconf._views.revision import ExportView

    environment = open_environment(choose_environment(env), variables)
    folder = Path(out) if out else None
    view = ExportView(*export(environment, folder, only, console, is_all=is_all))
    console.warnings += unused([environment.variables])
    console.show(view)
    return 0
