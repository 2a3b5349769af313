from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command("diff", epilog=options.examples("zconf diff dev staging --all"))
@options.two_environments
@options.detailed_exitcode
@options.all_kinds
@options.only
@options.variables
@options.with_console
def command(
    console: "Console",
    source: str,
    target: str,
    detailed_exitcode: bool,
    is_all: bool,
    only: tuple[str, ...],
    variables: dict[str, str],
) -> int:
    """Compare the settings of two live tenants."""
    from zconf._config.discovery import folder_of
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.promotion.comparison import compare_tenants
    from zconf._views.comparison import ComparisonView

    first, second = (open_environment(folder_of(name), variables) for name in (source, target))
    comparison = compare_tenants(first, second, only, console, is_all=is_all)
    console.warnings += unused([first.variables, second.variables])
    console.show(ComparisonView(comparison, is_verbose=console.is_verbose))
    return options.CHANGES if detailed_exitcode and not comparison.is_match else 0
