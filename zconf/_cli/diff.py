from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command(
    "diff",
    epilog=options.examples("zconf diff dev staging --all", "zconf diff dev staging production"),
)
@options.two_environments
@options.environment("more", nargs=-1, metavar="[ENV]...")
@options.detailed_exitcode
@options.all_kinds
@options.selection
@options.strict
@options.variables
@options.printing("html")
def command(
    console: "Console",
    source: str,
    target: str,
    more: tuple[str, ...],
    detailed_exitcode: bool,
    is_all: bool,
    only: tuple[str, ...],
    exclude: tuple[str, ...],
    strict: bool,
    variables: dict[str, str],
) -> int:
    """Compare the settings of two live tenants.

    With more, the result is a matrix: what differs down the side, tenants across.
    """
    from zconf._config.discovery import folder_of
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._engine.planning.selection import Selection
    from zconf._engine.promotion.comparison import compare_tenants
    from zconf._engine.promotion.skips import under_strict
    from zconf._views.comparison import ComparisonView

    if more:
        from zconf._cli import several

        names, selection = (source, target, *more), Selection.parse(only, exclude)
        return several.diff(
            console,
            names,
            variables,
            selection,
            is_all=is_all,
            strict=strict,
            detailed_exitcode=detailed_exitcode,
        )
    first, second = (open_environment(folder_of(name), variables) for name in (source, target))
    comparison = compare_tenants(
        first, second, Selection.parse(only, exclude), console, is_all=is_all
    )
    errors = under_strict(comparison.skipped) if strict else []
    console.warnings += [*unused([first.variables, second.variables]), *errors]
    console.show(ComparisonView(comparison, is_verbose=console.is_verbose))
    if errors:
        return 1
    return options.CHANGES if detailed_exitcode and not comparison.is_match else 0
